"""A pattern's one-step neighbours in the corpus, whether they are in the net or not."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from stringnet.corpus.context.fillers import tally, with_gram
from stringnet.corpus.grams import CLASS, FORM, GAP, LEXEME, MAX_LENGTH, PHRASE, TAG, Pattern
from stringnet.net.loaded import LoadedNet
from stringnet.net.membership import Groups, longer, narrower
from stringnet.numeric.arrays import Array

SHOWN = 4
"""Narrower and longer neighbours are many, so only the commonest are given."""
_CONSIDERED = 30
_ONE_STEP_DOWN = {FORM: (), LEXEME: (FORM,), TAG: (FORM,), CLASS: (LEXEME, TAG), PHRASE: (FORM,), GAP: ()}
_TALLIED = 50_000  # occurrences that are enough to tell which those are


class Neighbour(NamedTuple):
    pattern: Pattern
    frequency: int
    mostly: tuple[int, float] | None = None
    """For a parent, the lexeme that nearly always fills the broadened slot, and its share."""


def neighbours(net: LoadedNet, pattern: Pattern, starts: Array, linked: Array) -> dict[str, list[Neighbour]]:
    """By relation, the neighbours that occur and are not among the `linked` numbers."""
    numbers = set(linked.tolist())

    def is_new(other: Pattern) -> bool:
        is_whole = len(other) > 1 and net.lexicon.gap not in (other[0], other[-1])
        return is_whole and net.lexicon.has_word(other) and net.table.find(other) not in numbers

    def counted(patterns: Iterable[Pattern]) -> list[Neighbour]:
        return [Neighbour(other, net.frequency(other)) for other in islice(filter(is_new, patterns), SHOWN)]

    def commonest(groups: Groups, *, exact: bool) -> list[Neighbour]:
        tallied = (share for group in groups for share in islice(group, _CONSIDERED))
        found = [Neighbour(other, count) for count, other in sorted(tallied, key=lambda pair: -pair[0])]
        if not exact:
            return counted(one.pattern for one in found)
        return list(islice((one for one in found if is_new(one.pattern)), SHOWN))

    sample, added = _sample(starts), [FORM] if len(pattern) < MAX_LENGTH else []
    found = {
        "parents": [_parent(net, other, slot) for other, slot in _broader(net, pattern, sample) if is_new(other)],
        # A form also occurs under other tags and lexemes than this pattern's.
        "children": commonest(narrower(net, pattern, sample, _ONE_STEP_DOWN), exact=False),
        "contractions": counted(dict.fromkeys([pattern[1:], pattern[:-1]])),
        "expansions": commonest(longer(net, pattern, sample, added), exact=len(sample) == len(starts)),
    }
    return {
        relation: sorted((one for one in group if one.frequency), key=lambda one: -one.frequency)
        for relation, group in found.items()
    }


def _sample(starts: Array) -> Array:
    return starts[:: len(starts) // _TALLIED + 1]


def _broader(net: LoadedNet, pattern: Pattern, starts: Array) -> Iterator[tuple[Pattern, int]]:
    edges = net.index.slot_edges(pattern, starts)
    for slot, gram in enumerate(pattern):
        for broader in _steps_up(net, gram, edges[:, slot]):
            yield with_gram(pattern, slot, broader), slot


def _parent(net: LoadedNet, parent: Pattern, slot: int) -> Neighbour:
    starts = net.index.occurrences(parent)
    lexemes, counts = tally(net.index, net.index.slot_edges(parent, _sample(starts))[:, slot], LEXEME)
    share = counts[0] / counts.sum() if len(starts) and net.lexicon.level[parent[slot]] >= TAG else 0
    return Neighbour(parent, len(starts), (int(lexemes[0]), float(share)) if share > 0.5 else None)


def _steps_up(net: LoadedNet, gram: int, positions: Array) -> list[int]:
    """The next broader grams, passing over any that match no more tokens: `{the}` says nothing beyond `the`."""
    lexicon = net.lexicon
    steps = []
    for level in (LEXEME, TAG) if lexicon.level[gram] == FORM else ():
        grams, counts = tally(net.index, positions, level)
        if not len(positions):
            steps.append(int(lexicon.usual[gram, level]))
        elif len(grams) and 2 * counts[0] > len(positions):
            steps.append(int(grams[0]))
    steps = [step for step in steps if step and not _same_tokens(net, gram, step)]
    return steps or ([] if lexicon.level[gram] >= CLASS else [int(lexicon.word_class[gram])])


def _same_tokens(net: LoadedNet, one: int, other: int) -> bool:
    lexicon = net.lexicon
    if lexicon.frequency[one] != lexicon.frequency[other]:
        return False
    return lexicon.types_of(one).tolist() == lexicon.types_of(other).tolist()
