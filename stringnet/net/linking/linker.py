"""Find each pattern's parents and contractions. Children and expansions are their inverses."""

from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import CLASS, LEXEME, MAX_LENGTH, TAG
from stringnet.corpus.lexicon import Lexicon
from stringnet.net.mining.survivors import PHRASES
from stringnet.net.table import PatternTable, count_grams, look_up
from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import helper, kernel

PARENTS, CHILDREN, CONTRACTIONS, EXPANSIONS = range(4)
RELATIONS = ("parents", "children", "contractions", "expansions")
INVERSE = {PARENTS: CHILDREN, CONTRACTIONS: EXPANSIONS}

# More than one pattern can have: 28 pairs of slots, with four ways each that are not broader than another, and
# 21 pairs of noun phrases.
_MOST_LINKS = 160


class _Net(NamedTuple):
    cells: Array
    grams: Array
    frequency: Array
    level: Array
    word_class: Array
    usual: Array
    phrase: int


class _Work(NamedTuple):
    probe: Array
    broader: Array
    """For each slot, the gram that it broadens to at each level, or 0."""
    found: Array


def link_range(lexicon: Lexicon, table: PatternTable, first: int, end: int, readings: Array) -> dict[int, Array]:
    """Rows of (pattern, target) for the patterns `first` to `end`, by relation. `readings` is as the miner gave it."""
    layout = table.layout
    of_grams = lexicon.level, lexicon.word_class, lexicon.usual, lexicon.phrase
    net = _Net(layout.cells, layout.grams, layout.frequency, *of_grams)
    work = _Work(np.zeros(MAX_LENGTH, np.int32), np.zeros((MAX_LENGTH, 4), np.int32), np.zeros(_MOST_LINKS, np.int32))
    links = {}
    for relation in INVERSE:
        parts, done = [np.empty((0, 2), np.int32)], first
        while done < end:
            out = np.empty((4 * (end - done) + _MOST_LINKS, 2), np.int32)
            pending = readings[np.searchsorted(readings[:, 0], done) :]
            done, count = _link(relation, done, end, pending, net, work, out)
            parts.append(out[:count])
        links[relation] = np.concatenate(parts)
    return links


def invert(links: Array) -> Array:
    """The same links seen from their targets, in order."""
    pairs = np.sort(links[:, 1].astype(np.int64) << 32 | links[:, 0])
    return np.column_stack([pairs >> 32, pairs & 0xFFFFFFFF]).astype(np.int32)


@kernel
def _link(relation: int, first: int, end: int, readings: Array, net: _Net, work: _Work, out: Array) -> tuple[int, int]:
    """Link until `out` is full. Returns the next pattern to link, and the number of links."""
    count = reading = 0
    for number in range(first, end):
        if count + _MOST_LINKS > len(out):
            return number, count
        pattern = net.grams[number]
        length = count_grams(pattern)
        if relation == CONTRACTIONS:
            found = _contractions(pattern, length, net, work)
        else:
            for slot in range(length):
                gram = pattern[slot]
                work.broader[slot, LEXEME] = net.usual[gram, LEXEME]
                work.broader[slot, TAG] = net.usual[gram, TAG]
                work.broader[slot, CLASS] = 0 if net.level[gram] >= CLASS else net.word_class[gram]
            firsts = lasts = 0
            while reading < len(readings) and readings[reading, 0] == number:
                if readings[reading, 1] == PHRASES:
                    firsts, lasts = readings[reading, 2], readings[reading, 3]
                else:
                    work.broader[readings[reading, 1], LEXEME] = readings[reading, 2]
                    work.broader[readings[reading, 1], TAG] = readings[reading, 3]
                reading += 1
            found = _parents(pattern, length, net.frequency[number], net, work)
            if firsts:
                found = _phrasal_parents(pattern, net.frequency[number], firsts, lasts, found, net, work)
        for target in work.found[:found]:
            out[count, 0], out[count, 1] = number, target
            count += 1
    return end, count


@kernel
def _try_parent(frequency: int, found: int, net: _Net, work: _Work) -> int:
    """Record the probe, and return 1, if it is in the net and no rarer."""
    number = look_up(net.cells, net.grams, work.probe)
    if number < 0 or net.frequency[number] < frequency:
        return 0
    work.found[found] = number
    return 1


@kernel
def _parents(pattern: Array, length: int, frequency: int, net: _Net, work: _Work) -> int:
    """Record the survivors that broaden one slot, or without any the narrowest that broaden two, and count them."""
    probe, broader = work.probe, work.broader
    for slot in range(MAX_LENGTH):
        probe[slot] = pattern[slot]
    found = 0
    for slot in range(length):
        tried = taken = 0
        for level in range(LEXEME, CLASS + 1):
            # The class is next for each branch that gave nothing, and for a gram that has no branches.
            if broader[slot, level] and (level < CLASS or tried == 0 or taken < tried):
                probe[slot] = broader[slot, level]
                taken += _try_parent(frequency, found + taken, net, work)
                tried += 1
        found += taken
        probe[slot] = pattern[slot]
    if found:
        return found

    for left in range(length):
        for right in range(left + 1, length):
            taken = 0  # a bit for each pair of levels; narrower pairs are tried first
            for left_level in range(LEXEME, CLASS + 1):
                for right_level in range(LEXEME, CLASS + 1):
                    probe[left], probe[right] = broader[left, left_level], broader[right, right_level]
                    if probe[left] == 0 or probe[right] == 0 or taken & _narrower_pairs(left_level, right_level):
                        continue
                    if _try_parent(frequency, found, net, work):
                        found += 1
                        taken |= 1 << 4 * left_level + right_level
            probe[left], probe[right] = pattern[left], pattern[right]
    return found


@helper
def _phrasal_parents(
    pattern: Array, frequency: int, firsts: int, lasts: int, found: int, net: _Net, work: _Work
) -> int:
    """Add the survivors that have `[np]` for one of the pattern's noun phrases, or without any for two.

    `firsts` and `lasts` have a bit for the slots where those begin and end. Returns the new `found`.
    """
    before = found
    for count in range(1, 3):
        chosen = firsts if count == 1 or found == before else 0
        while chosen:  # through all subsets of `firsts`
            size, phrases, skipping = 0, 0, False
            for slot in range(MAX_LENGTH):
                work.probe[slot] = 0
                if not skipping:
                    skipping = chosen >> slot & 1 > 0
                    work.probe[size] = net.phrase if skipping else pattern[slot]
                    size, phrases = size + 1, phrases + skipping
                skipping &= lasts >> slot & 1 == 0
            if phrases == count:
                found += _try_parent(frequency, found, net, work)
            chosen = chosen - 1 & firsts
    return found


@kernel
def _narrower_pairs(left_level: int, right_level: int) -> int:
    """Bits for the pairs of levels that are at most as broad. A lexeme and a tag are both under the class only."""
    right = 0b1111 if right_level == CLASS else 1 << right_level
    return right * 0x1111 if left_level == CLASS else right << 4 * left_level


@kernel
def _try_part(pattern: Array, start: int, length: int, found: int, net: _Net, work: _Work) -> int:
    """Record a part of the pattern, and return 1, if it is in the net."""
    has_word = False
    for slot in range(MAX_LENGTH):
        gram = pattern[start + slot] if slot < length else 0
        work.probe[slot] = gram
        has_word |= net.level[gram] <= LEXEME
    number = look_up(net.cells, net.grams, work.probe) if has_word else -1
    work.found[found] = number
    return int(number >= 0)


@kernel
def _contractions(pattern: Array, length: int, net: _Net, work: _Work) -> int:
    """Record the longest survivor without each end, or without any the longest without both, and count them."""
    found = 0
    for side in range(2):
        for size in range(length - 1, 1, -1):
            if _try_part(pattern, side * (length - size), size, found, net, work):
                found += 1
                break
    size = length - 2
    while found == 0 and size >= 2:
        for start in range(1, length - size):
            found += _try_part(pattern, start, size, found, net, work)
        size -= 1
    # `very very very` loses either end to the same pattern.
    distinct = 0
    for target in work.found[:found]:
        if target not in work.found[:distinct]:
            work.found[distinct] = target
            distinct += 1
    return distinct
