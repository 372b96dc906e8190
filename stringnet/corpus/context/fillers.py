"""What the corpus has in one slot of a pattern when that slot is left open."""

from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import Pattern
from stringnet.corpus.index import Slot, TokenIndex
from stringnet.numeric.arrays import Array


class Tally(NamedTuple):
    """Grams with their counts, commonest first."""

    grams: Array
    counts: Array


def tally(index: TokenIndex, positions: Array, level: int) -> Tally:
    """The grams of one level at these positions, breaks left out."""
    found = index.grams_at(positions, level)
    if len(found) > 20_000:  # counting beats sorting
        counts = np.bincount(found)
        grams = np.flatnonzero(counts)
        counts = counts[grams]
    else:
        grams, counts = np.unique(found, return_counts=True)
    order = np.argsort(-counts, kind="stable")
    order = order[grams[order] > 0]
    return Tally(grams[order], counts[order])


def open_slot(index: TokenIndex, pattern: Pattern, slot: int) -> Array:
    """The positions of the slot's fillers, which are single words."""
    slots: list[Slot] = [None if place == slot else [gram] if gram else [] for place, gram in enumerate(pattern)]
    starts = index.match(slots)
    return index.edges(slots, starts)[:, slot] if index.lexicon.is_elastic(pattern) else starts + slot


def with_gram(pattern: Pattern, slot: int, gram: int) -> Pattern:
    return (*pattern[:slot], int(gram), *pattern[slot + 1 :])
