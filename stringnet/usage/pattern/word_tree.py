"""A word tree (Wattenberg and Viégas 2008): the commonest ways in which a pattern goes on, or is led up to."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from stringnet.corpus.capitals import spelling_at
from stringnet.corpus.hits import Hits
from stringnet.corpus.index import TokenIndex
from stringnet.corpus.query import evaluator, tree
from stringnet.corpus.vocabulary import END_TYPES
from stringnet.errors import UserError
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.resolving import Typed
from stringnet.numeric.arrays import Array
from stringnet.usage.results import Counted, Mention, Selector, typed_mention

MAX_PATH = 12
SEPARATOR = "\t"  # no token holds one
_DEPTH = 4
_BRANCHES = (9, 4, 3, 2)  # at each depth
_NODES = 42


@dataclass
class Branch:
    word: str
    written: str
    """The word with the capitals that it mostly has here."""
    parent: int | None
    """A place in `branches`; null at the root."""
    path: str
    frequency: int
    examples: Selector
    """The parameters with which the examples route gives just those."""


@dataclass
class Tree(Counted):
    pattern: Mention
    path: list[str]
    branches: list[Branch]
    """The commonest, each followed by its own."""


@dataclass
class _Twig:
    word: str
    written: str
    frequency: int
    twigs: list["_Twig"] = field(default_factory=list)


def word_tree(net: LoadedNet, typed: Typed, direction: str, path: list[str]) -> Tree:
    """What comes `before` or `after` the pattern, beyond the words of `path`."""
    hits, side = net.index.hits(typed.pattern), 1 if direction == "after" else -1
    pattern = typed_mention(net, typed, len(hits))
    hits = follow(net.index, hits, side, path)
    branches: list[Branch] = []

    def add(twigs: list[_Twig], parent: int | None, words: list[str]) -> None:
        for twig in twigs if len(words) < MAX_PATH else ():
            own = SEPARATOR.join([*words, twig.word])
            branches.append(
                Branch(
                    twig.word, twig.written, parent, own, twig.frequency, net.selector(pattern.key, **{direction: own})
                )
            )
            add(twig.twigs, len(branches) - 1, [*words, twig.word])

    add(_grown(net.index, (hits.ends - 1 if side > 0 else hits.starts) + side * len(path), side), None, path)
    return Tree(len(hits), net.selector(pattern.key, **{direction: SEPARATOR.join(path)}), pattern, path, branches)


def path_of(given: str) -> list[str]:
    """The words of a path, from the parameter that holds them."""
    words = given.split(SEPARATOR) if given else []
    if len(words) > MAX_PATH:
        raise UserError(f"Up to {MAX_PATH} words can be asked for on each side.")
    return words


def _grown(index: TokenIndex, edges: Array, side: int) -> list[_Twig]:
    """`edges` are the outermost positions so far, and `side` is 1 or -1. The commonest branches grow first."""
    root, forms = _Twig("", "", len(edges)), index.attributes["form"]
    waiting: list[tuple[int, int, int, _Twig, _Twig, Array, Array]] = []

    def offer(parent: _Twig, positions: Array, depth: int) -> None:
        types = index.types_at(positions + side)
        positions, types = positions[types >= END_TYPES] + side, types[types >= END_TYPES]
        ranks = forms.codes[types]
        values, counts = np.unique(ranks, return_counts=True)
        for place in np.argsort(-counts, kind="stable")[: _BRANCHES[depth]].tolist():
            if depth == 0 or counts[place] > 1:
                chosen = ranks == values[place]
                word = forms.values[values[place]]
                branch = _Twig(word, word, int(counts[place]))
                # The first level goes in whole, however rare.
                priority = -branch.frequency - (depth == 0) * len(edges)
                heapq.heappush(waiting, (priority, depth, next(numbers), parent, branch, positions, chosen))

    numbers = count()
    offer(root, edges, 0)
    for _ in range(_NODES):
        if waiting:
            _, depth, _, parent, branch, positions, chosen = heapq.heappop(waiting)
            parent.twigs.append(branch)
            branch.written = spelling_at(index, positions[chosen], branch.word)
            if depth + 1 < _DEPTH:
                offer(branch, positions[chosen], depth + 1)
    return root.twigs


def follow(index: TokenIndex, hits: Hits, side: int, words: Sequence[str]) -> Hits:
    """Those that go on with these words and marks, the nearest first."""
    query = tree.Sequence(tuple(tree.one_of("form", word) for word in words[::side]))
    return hits.filter((evaluator.followed if side > 0 else evaluator.preceded)(index, hits, query))
