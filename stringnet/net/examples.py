"""Order a pattern's occurrences, and write them out as text."""

from typing import NamedTuple

import numpy as np

from stringnet.net import traits
from stringnet.net.arrays import Array, best_first
from stringnet.net.compiled import kernel
from stringnet.net.grams import Pattern
from stringnet.net.index import MARGIN, TokenIndex
from stringnet.net.vocabulary import END_TYPES, PARAGRAPH_END

ORDERS = ("good", "corpus", "left", "right", "sample")
MAX_CONTEXT = 60
"""Tokens shown on each side, where a sentence is longer."""
MAX_RATED = 30_000
"""Occurrences that are rated as examples. Of more, an even sample is, and the rest follow in corpus order."""
_RATED_FOR_ONE, _FEWEST_RATED = 60, 8
_TRIED_FOR_ONE = 15_000
_WIDE_CONTEXT = 70


class Line(NamedTuple):
    """The three parts make up the sentence when they are joined as they are."""

    left: str
    match: str
    right: str


def ordered(index: TokenIndex, starts: Array, ends: Array, order: str, seed: int, page: slice) -> Array:
    """One page of the occurrences in one of `ORDERS`, as places in `starts`."""
    if order == "corpus" or not len(starts[page]):
        return np.arange(*page.indices(len(starts)))
    if order == "good":
        step = -(-len(starts) // MAX_RATED)
        best = step * best_first(rate(index, np.ascontiguousarray(starts[::step])), page.stop)
        if len(best) < page.stop:
            best = np.concatenate([best, np.delete(np.arange(len(starts)), np.s_[::step])])
        return best[page]
    keys = np.empty(len(starts), np.int64)
    if order == "sample":
        _shuffle_keys(starts, seed, keys)
    else:
        bits = len(index.lexicon.type_order).bit_length()
        firsts, step = (starts - 1, -1) if order == "left" else (ends, 1)
        _context_keys(index.tokens, index.lexicon.type_order, firsts, step, bits, keys)
    return best_first(-keys, page.stop)[page]


def good_example(index: TokenIndex, pattern: Pattern, frequency: int) -> int:
    """The position of a good one among some of the occurrences, of which there must be one."""
    # Among very common words each occurrence takes long to find, so fewer are rated.
    rarest = int(index.lexicon.frequency[list(pattern)].min())
    step = max(1, frequency // _RATED_FOR_ONE, min(rarest // _TRIED_FOR_ONE, frequency // _FEWEST_RATED))
    starts = index.occurrences(pattern, step)
    if not len(starts):
        starts = index.occurrences(pattern)[:_RATED_FOR_ONE]
    return int(starts[np.argmax(rate(index, starts))])


def rate(index: TokenIndex, positions: Array) -> Array:
    """How good the sentence around each position is for a learner: complete, short, common words, inoffensive."""
    scores = np.empty(len(positions), np.float32)
    _rate(index.tokens, index.traits, positions, scores)
    return scores


def line(index: TokenIndex, start: int, length: int) -> Line:
    first, end = _sentence(index.tokens, start)[0], _sentence(index.tokens, start + length - 1)[1]
    left, match, right = _write(index, first, start, start + length, end)
    before = "… " if index.tokens[first - 1] >= END_TYPES else ""
    after = " …" if index.tokens[end] >= END_TYPES else ""
    return Line(before + left, match, right + after)


def wide_line(index: TokenIndex, start: int, length: int) -> Line:
    """With the sentences around it, within its document. Paragraphs are parted by line breaks."""
    document = int(index.documents_at(np.array([start]))[0])
    bounds = [*index.document_starts[document : document + 2].tolist(), len(index.tokens) - MARGIN]
    first = _sentence(index.tokens, max(start - _WIDE_CONTEXT, bounds[0]))[0]
    end = _sentence(index.tokens, min(start + length + _WIDE_CONTEXT, bounds[1] - 1))[1]
    return _write(index, first, start, start + length, max(end, start + length))


def _write(index: TokenIndex, first: int, start: int, stop: int, end: int) -> Line:
    while start > first and index.lexicon.unwritten[index.tokens[start]]:
        start -= 1
    types = index.tokens[first:end]
    written = index.lexicon.written
    pieces = []
    gap = ""
    for number, glued in zip(types.tolist(), index.lexicon.glued[types].tolist(), strict=True):
        if number == PARAGRAPH_END:
            pieces.append("\n")
            gap = ""
        elif number < END_TYPES:
            pieces.append("")
        else:
            pieces.append(written[number] if glued else gap + written[number])
            gap = " "
    match = "".join(pieces[start - first : stop - first])
    left = "".join(pieces[: start - first]) + " " * match.startswith(" ")
    return Line(left, match.removeprefix(" "), "".join(pieces[stop - first :]))


@kernel
def _sentence(tokens: Array, position: int | np.int64) -> tuple[int, int]:
    first = end = int(position)
    while tokens[first - 1] >= END_TYPES and position - first < MAX_CONTEXT:
        first -= 1
    while tokens[end] >= END_TYPES and end - position <= MAX_CONTEXT:
        end += 1
    return first, end


@kernel
def _rate(tokens: Array, of_type: Array, positions: Array, scores: Array) -> None:
    for number in range(len(positions)):
        first, end = _sentence(tokens, np.int64(positions[number]))
        words = quotes = seen = 0
        cost = 0.0
        for position in range(first, end):
            bits = of_type[tokens[position]]
            if bits & traits.WORD and words == 0:
                cost += 3.0 * (bits & traits.CAPITAL == 0) + 1.0 * (bits & traits.LINKER != 0)
            elif bits & traits.CAPITAL:
                cost += 0.3
            cost += 0.4 * (bits & traits.UNCOMMON != 0) + 0.6 * (bits & traits.RARE != 0)
            cost += 0.3 * (bits & traits.COMMA != 0) + 1.0 * (bits & traits.CLUTTER != 0)
            cost += 100.0 * (bits & traits.OFFENSIVE != 0)
            # Stutters: "I I think".
            cost += 2.0 * (position > first and tokens[position] == tokens[position - 1])
            words += bits & traits.WORD
            quotes += bits & traits.QUOTE != 0
            seen |= bits
        last = end - 1
        while last > first and of_type[tokens[last]] & traits.QUOTE:
            last -= 1
        cost += 3.0 * (of_type[tokens[last]] & traits.FINAL == 0) + 3.0 * (seen & traits.VERB == 0)
        cost += 0.2 * quotes + 1.0 * (quotes % 2)
        scores[number] = -(cost + 0.6 * max(0, 8 - words) + 0.2 * max(0, words - 15))


@kernel
def _shuffle_keys(starts: Array, seed: int, keys: Array) -> None:
    for number in range(len(starts)):
        value = (starts[number] + (seed << 32) + 1) * 0x2545F4914F6CDD1D
        value = (value ^ value >> 31 & 0x1FFFFFFFF) * 0x2545F4914F6CDD1D
        keys[number] = (value ^ value >> 29 & 0x7FFFFFFFF) & 0x3FFFFFFFFFFFFFFF


@kernel
def _context_keys(tokens: Array, order: Array, firsts: Array, step: int, bits: int, keys: Array) -> None:
    """Pack the ranks of the nearest words on one side, as many as fit, into one number each."""
    for number in range(len(firsts)):
        key, ended = 0, False
        for distance in range(min(62 // bits, MARGIN - 1)):
            kind = tokens[firsts[number] + distance * step]
            ended |= kind < END_TYPES
            key = key << bits | (0 if ended else order[kind])
        keys[number] = key
