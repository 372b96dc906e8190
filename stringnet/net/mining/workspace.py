"""What the miner's compiled steps share: the lexicon, the buffers, and counting in a column of windows.

An anchor's occurrences are copied into windows, one row each. A pattern spans some columns of them, and has a list of
the rows that match it. An *entry* of that list is the offset of its row in the flat windows.

A share counts only if the narrower pattern is frequent enough *itself*, and that pattern can have occurrences which
this one lacks: `put/verb the` is narrower than `[vvd] the`, yet also occurs as a participle. So behind its matches
each list carries its *near misses*: rows that fail in one column only, and there by such an ambiguity. The entry of a
near miss adds that column to the offset.
"""

from typing import NamedTuple

from stringnet.corpus.context.windows import WIDTH
from stringnet.numeric.compiled import Pointer, helper

# Fields of a node that waits on the stack. `PRUNER` is a narrower gram that is likely to prune it, or 0.
START, MATCHES, MISSES, LOW, HIGH, GRAM, PRUNER, PRUNER_COLUMN, NODE = range(9)
# Cells of `Work.used`: how much of each buffer is in use, and three running numbers.
PATTERNS, READINGS, NODES, ENTRIES, BASE, TOP, STAMP = range(7)
ENTRIES_A_PATTERN = 16
"""The buffers' sizes go together: for each pattern there is room for so many entries, a node and a reading."""
FULL = -1
"""What a step returns when a buffer is too small."""


class Node(NamedTuple):
    """A pattern over the columns `low` to `high`. Its matches are the entries from `start`, its near misses from
    `end`, and they stop at `last`."""

    low: int
    high: int
    start: int
    end: int
    last: int


class Rules(NamedTuple):
    min_frequency: int
    function_frequency: int
    max_length: int
    vertical: int
    horizontal: int
    phrase: int
    """The gram `[np]`, or 0 if the net has no phrasal patterns."""


class Grams(NamedTuple):
    """The lexicon's arrays of these names, or in the compiled steps pointers to them; likewise `Work`."""

    type_grams: Pointer
    level: Pointer
    content: Pointer
    word_class: Pointer
    usual: Pointer
    ambiguous: Pointer
    rival_bounds: Pointer
    rivals: Pointer


class Work(NamedTuple):
    windows: Pointer
    phrases: Pointer
    """For each cell of the windows, the byte that marks noun phrases."""
    entries: Pointer
    """All lists. Entry 0 is left free, as the place for what no list wants."""
    stack: Pointer
    survivors: Pointer
    readings: Pointer
    used: Pointer
    pattern: Pointer
    """The current node's gram in each column."""
    seen: Pointer
    """For each document, the stamp of the last survivor that was found in it."""
    column: Pointer
    misses: Pointer
    listed: Pointer
    # One cell a gram. The last two are zero between uses.
    counts: Pointer
    pruner: Pointer
    cursor: Pointer
    capacity: int


@helper
def gram_at(entry: int, column: int, level: int, grams: Grams, work: Work) -> int:
    return grams.type_grams[4 * work.windows[work.entries[entry] + column] + level]


@helper
def count_matches(node: Node, column: int, gram: int, grams: Grams, work: Work) -> int:
    """How many of the node's matches have this gram in this column."""
    level, count = grams.level[gram], 0
    for entry in range(node.start, node.end):
        count += gram_at(entry, column, level, grams, work) == gram
    return count


@helper
def gather(start: int, end: int, column: int, grams: Grams, work: Work) -> None:
    """Copy the four grams that each entry has in a column to `work.column`.

    Reading is kept apart from counting: in a loop that does both, the address of each store hangs on three loads,
    and the processor stalls. For the same reason other loops do all of a row's loads before its stores.
    """
    of_type = grams.type_grams
    for entry in range(end - start):
        cell = 4 * work.windows[(work.entries[start + entry] & -WIDTH) + column]
        four = of_type[cell], of_type[cell + 1], of_type[cell + 2], of_type[cell + 3]
        for level in range(4):
            work.column[4 * entry + level] = four[level]


@helper
def tally(size: int, first: int, levels: int, least: int, work: Work) -> int:
    """Count the gathered grams of so many levels from `first` on. Puts those that reach `least` in `work.listed`, and
    returns how many they are."""
    counts, column = work.counts, work.column
    # Counters start from a new base each time, so they never need clearing.
    base = work.used[BASE] = work.used[TOP]
    work.used[TOP] += 4 * size
    listed = 0
    for row in range(first, 4 * size, 4):
        four = column[row], column[row + 1], column[row + 2], column[row + 3]
        for level in range(4):
            count = counts[four[level]] = max(counts[four[level]], base) + 1
            if count == base + least:
                work.listed[listed] = four[level]
                listed += four[level] > 0
            if level + 1 == levels:
                break
    return listed


@helper
def tallied(gram: int, work: Work) -> int:
    """A gram's count in the latest tally."""
    return max(work.counts[gram] - work.used[BASE], 0)
