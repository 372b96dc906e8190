"""A net's patterns by their numbers, with look-up by grams. Only this package knows how they are laid out."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import MAX_LENGTH, Pattern
from stringnet.numeric.arrays import Array, Arrays, mix
from stringnet.numeric.compiled import inlined, kernel

MAX_PATTERNS = 2**31 - 1
_LOAD = 0.7
_CHUNK = 1 << 20

# Patterns by their numbers: one, or an array of any shape. What is asked about them comes back in the same shape.
Numbers = int | Array


class Layout(NamedTuple):
    """The arrays themselves, for the kernels of this package."""

    grams: Array
    frequency: Array
    documents: Array
    mi: Array
    vertical: Array
    horizontal: Array
    cells: Array
    """A hash table. A cell holds 31 bits of a pattern's hash above its number plus one, so that a miss, which is the
    usual outcome while linking, seldom has to read the pattern."""


COLUMNS = Layout._fields[:-1]


class PatternTable:
    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.layout = Layout(*(arrays[name] for name in Layout._fields))
        self.contiguous = int(arrays["contiguous"][0])
        """How many patterns have no `[np]`. They come first."""

    def __len__(self) -> int:
        return len(self.layout.frequency)

    def pattern(self, number: int) -> Pattern:
        return tuple(gram for gram in self.layout.grams[number].tolist() if gram)

    def find(self, pattern: Pattern) -> int | None:
        number = look_up(self.layout.cells, self.layout.grams, padded(pattern))
        return None if number < 0 else number

    def find_all(self, rows: Array) -> Array:
        """The number of the pattern in each row of `MAX_LENGTH` zero-padded grams, or -1."""
        numbers = np.empty(len(rows), np.int32)
        _look_up_all(self.layout.cells, self.layout.grams, np.ascontiguousarray(rows, np.int32), numbers)
        return numbers

    def grams_of(self, numbers: Numbers) -> Array:
        """A row of `MAX_LENGTH` grams for each pattern, padded with zeros."""
        return self.layout.grams.take(numbers, axis=0)

    def frequency_of(self, numbers: Numbers) -> Array:
        return self.layout.frequency[numbers]

    def documents_of(self, numbers: Numbers) -> Array:
        return self.layout.documents[numbers]

    def mi_of(self, numbers: Numbers) -> Array:
        return self.layout.mi[numbers]

    def shares_of(self, numbers: Numbers) -> tuple[Array, Array]:
        """The vertical and the horizontal share, as numbers of occurrences."""
        return self.layout.vertical[numbers], self.layout.horizontal[numbers]

    def chunks(self) -> Iterator[tuple[int, Array, Array]]:
        """The contiguous patterns in runs: the number of the run's first, their `grams_of` and `frequency_of`."""
        for first in range(0, self.contiguous, _CHUNK):
            run = slice(first, min(first + _CHUNK, self.contiguous))
            yield first, self.layout.grams[run], self.layout.frequency[run]


def padded(pattern: Pattern) -> Array:
    return np.array(pattern + (0,) * (MAX_LENGTH - len(pattern)), np.int32)


def table_arrays(
    allocate: Callable[..., Array], counts: tuple[int, int], read_into: Callable[[Arrays], None]
) -> Arrays:
    """The hash table over the columns, which are read straight into their file: a net may be larger than memory."""
    columns, count = {}, sum(counts)
    for name in COLUMNS:
        shape = (count, MAX_LENGTH) if name == "grams" else (count,)
        columns[name] = allocate(name, shape, np.float32 if name == "mi" else np.int32)
    read_into(columns)
    return {"cells": hash_cells(columns["grams"]), "contiguous": np.array(counts[:1])}


def hash_cells(grams: Array) -> Array:
    cells = np.zeros(int(len(grams) / _LOAD) + 1, np.int64)
    _fill(cells, grams)
    return cells


@inlined
def count_grams(pattern: Array) -> int:
    """The length of a zero-padded pattern."""
    length = 0
    for slot in range(MAX_LENGTH):
        length += pattern[slot] != 0
    return length


@inlined
def _hash(pattern: Array, size: int) -> tuple[int, int]:
    """Its first cell among `size`, and the 31 bits that mark it."""
    value = 0
    for slot in range(0, MAX_LENGTH, 2):
        value = mix(value ^ (pattern[slot] | pattern[slot + 1] << 32), 29)
    value = mix(value) & 0x7FFFFFFFFFFFFFFF
    return (value >> 32) * size >> 31, value >> 1 & 0x7FFFFFFF


@kernel
def _fill(cells: Array, grams: Array) -> None:
    for number in range(len(grams)):
        cell, mark = _hash(grams[number], len(cells))
        while cells[cell]:
            cell = cell + 1 if cell + 1 < len(cells) else 0
        cells[cell] = mark << 32 | number + 1


@kernel
def look_up(cells: Array, grams: Array, pattern: Array) -> int:
    """The number of a zero-padded pattern, or -1."""
    cell, mark = _hash(pattern, len(cells))
    while cells[cell]:
        if cells[cell] >> 32 == mark:
            number = (cells[cell] & 0xFFFFFFFF) - 1
            same = True
            for slot in range(MAX_LENGTH):
                same &= grams[number, slot] == pattern[slot]
            if same:
                return number
        cell = cell + 1 if cell + 1 < len(cells) else 0
    return -1


@inlined
def look_up_part(cells: Array, grams: Array, pattern: Array, start: int, size: int, probe: Array) -> int:
    """The number of the pattern that `size` grams of another make from `start` on, or -1. `probe` is scratch."""
    for slot in range(MAX_LENGTH):
        probe[slot] = pattern[start + slot] if slot < size else 0
    return look_up(cells, grams, probe)


@kernel
def _look_up_all(cells: Array, grams: Array, rows: Array, numbers: Array) -> None:
    for row in range(len(rows)):
        numbers[row] = look_up(cells, grams, rows[row])
