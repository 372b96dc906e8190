"""The members of the net that are nearest to a pattern outside it, in each of the four directions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product

import numpy as np

from stringnet.corpus.grams import CLASS, FORM, LEXEME, MAX_LENGTH, TAG, Pattern
from stringnet.net.loaded import LoadedNet
from stringnet.net.membership import NARROWER
from stringnet.net.table import padded
from stringnet.numeric.arrays import Array, best_first, count_rows

MOST = 200
"""Of each direction, the commonest."""
_SAMPLE = 2000
_LEVELS = (FORM, LEXEME, TAG, CLASS)
_BROADER = {FORM: (LEXEME, TAG, CLASS), LEXEME: (CLASS,), TAG: (CLASS,)}
_MOST_BROADENED, _MOST_NARROWED, _MOST_ADDED = 3, 2, 3


def nearest_members(net: LoadedNet, pattern: Pattern, starts: Array) -> dict[str, Array]:
    """By relation, the numbers of those that change the fewest places, and then by the least. `starts` are its own."""
    edges = net.index.slot_edges(pattern, starts[:: len(starts) // _SAMPLE + 1])
    found = {
        "parents": _parents(net, pattern, edges),
        "children": _children(net, pattern, edges),
        "contractions": _contractions(net, pattern),
        "expansions": _expansions(net, pattern, edges),
    }
    return {relation: _commonest(net, numbers) for relation, numbers in found.items()}


def _parents(net: LoadedNet, pattern: Pattern, edges: Array) -> Array:
    if not all(pattern):
        return _members(net, [])
    lexicon, own = net.lexicon, list(pattern)
    if len(edges):
        usual = lexicon.type_grams[count_rows(net.index.types_at(edges[:, :-1]))[0][:1]]
    else:
        usual = np.column_stack([lexicon.usual[own], lexicon.word_class[own]])[None]
    found = [_outermost(net, _changed(net, pattern, usual, _BROADER, range(1, _MOST_BROADENED + 1)), broadest=False)]
    for first, end in combinations(range(1, len(pattern) + 1), 2) if len(edges) else ():
        is_phrase = net.index.phrases_at(edges[:, first]) == edges[:, end] - edges[:, first]
        if is_phrase.mean() > 0.5 and pattern[first:end] not in ((lexicon.phrase,), (lexicon.gap,)):
            phrasal, kept = (*pattern[:first], lexicon.phrase, *pattern[end:]), np.r_[: first + 1, end : len(pattern)]
            found.append(_outermost(net, _changed(net, phrasal, usual[:, kept], _BROADER, (0, 1)), broadest=False))
    return np.concatenate(found)


def _children(net: LoadedNet, pattern: Pattern, edges: Array) -> Array:
    lexicon = net.lexicon
    grams = lexicon.type_grams[net.index.types_at(edges[:, :-1])]
    single = {level: NARROWER[level] for level in _LEVELS}
    found = [_outermost(net, _changed(net, pattern, grams, single, range(1, _MOST_NARROWED + 1)), broadest=True)]
    for slot in (slot for slot, gram in enumerate(pattern) if lexicon.is_elastic((gram,))):
        before, after, sizes = pattern[:slot], pattern[slot + 1 :], edges[:, slot + 1] - edges[:, slot]
        spelt_out = (
            _around(before, net.index.grams_at(edges[sizes == size, slot, None] + np.arange(size), level), after)
            for size, level in product(range(1, MAX_LENGTH - len(pattern) + 2), _LEVELS)
        )
        found.append(_members(net, spelt_out))
        if pattern[slot] == lexicon.gap and len(edges):
            found.append(_members(net, [padded((*before, lexicon.phrase, *after))[None]]))
    return np.concatenate(found)


def _contractions(net: LoadedNet, pattern: Pattern) -> Array:
    """The members inside it that lie inside no other."""
    spans = {
        (first, end): number
        for first, end in combinations(range(len(pattern) + 1), 2)
        if all(pattern[first:end]) and (number := net.table.find(pattern[first:end])) is not None
    }
    outer = [
        one for one in spans if not any(other != one and other[0] <= one[0] < one[1] <= other[1] for other in spans)
    ]
    return np.array([spans[one] for one in outer], np.int32)


def _expansions(net: LoadedNet, pattern: Pattern, edges: Array) -> Array:
    """On each side, those that add the fewest grams. Without any, those that add one at both ends."""
    index, room, none = net.index, net.options.max_length - len(pattern), _members(net, [])

    def adding(left: int, right: int) -> Array:
        positions = np.hstack([edges[:, :1] + np.arange(-left, 0), edges[:, -1:] + np.arange(right)])
        grams, places = net.lexicon.type_grams[count_rows(index.types_at(positions))[0]], np.arange(left + right)
        added = (grams[:, places, levels] for levels in product(_LEVELS, repeat=left + right))
        return _members(net, (_around(one[:, :left], np.tile(pattern, (len(one), 1)), one[:, left:]) for one in added))

    sizes = range(1, min(room, _MOST_ADDED) + 1) if len(edges) else ()
    sides = (adding(size, 0) for size in sizes), (adding(0, size) for size in sizes)
    found = np.concatenate([next(filter(len, side), none) for side in sides])
    return adding(1, 1) if not len(found) and len(sizes) > 1 else found


def _changed(
    net: LoadedNet, pattern: Pattern, grams: Array, levels: Mapping[int, Sequence[int]], sizes: Iterable[int]
) -> Array:
    """The members that have other levels in the fewest places. `grams` has each place's four, for some occurrences."""
    choices = [levels.get(int(net.lexicon.level[gram]), ()) for gram in pattern]

    def rows(size: int) -> Iterator[Array]:
        for slots in combinations(range(len(pattern)), size):
            for chosen in product(*(choices[slot] for slot in slots)):
                changed = np.tile(pattern, (len(grams), 1))
                changed[:, slots] = grams[:, slots, chosen]
                yield _around((), changed, ())

    return next(filter(len, (_members(net, rows(size)) for size in sizes)), _members(net, []))


def _around(before: Pattern | Array, middle: Array, after: Pattern | Array) -> Array:
    """Padded rows of grams, less those that hold a break."""
    parts = [np.broadcast_to(np.asarray(one, np.int32), (len(middle), np.shape(one)[-1])) for one in (before, after)]
    rows = np.hstack([parts[0], middle, parts[1]])
    return np.pad(rows[rows.all(axis=1)], ((0, 0), (0, MAX_LENGTH - rows.shape[1])))


def _members(net: LoadedNet, batches: Iterable[Array]) -> Array:
    numbers = net.table.find_all(np.concatenate([np.empty((0, MAX_LENGTH), np.int32), *batches]))
    return np.unique(numbers[numbers >= 0])


def _outermost(net: LoadedNet, numbers: Array, *, broadest: bool) -> Array:
    """Of patterns of one length, those that are narrower than no other, or else broader than none."""
    numbers = _commonest(net.whole, numbers)
    grams, lexicon = net.table.grams_of(numbers), net.lexicon
    ways = (grams, lexicon.word_class[grams], lexicon.usual[grams, LEXEME], lexicon.usual[grams, TAG])
    is_under = np.any([way[:, None] == grams for way in ways], axis=0).all(axis=2) & ~np.eye(len(grams), dtype=np.bool_)
    return numbers[~is_under.any(axis=1 if broadest else 0)]


def _commonest(net: LoadedNet, numbers: Array) -> Array:
    numbers = np.unique(numbers)
    numbers = numbers[best_first(net.table.frequency_of(numbers), MOST)]
    return numbers[net.table.frequency_of(numbers) > 0]
