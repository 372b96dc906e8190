"""Fold each pattern under a better one when over half of its occurrences are covered already."""

import numpy as np

from stringnet.net.arrays import Array
from stringnet.net.compiled import kernel
from stringnet.net.coverage import Coverage


def fold(coverage: Coverage) -> Array:
    """For patterns in order of rank, the index of the head that each goes under; a head has its own."""
    size = len(coverage.bounds) - 1
    heads = np.empty(size, np.int32)
    _fold(
        coverage.bounds, coverage.rows, np.full(len(coverage.positions), -1, np.int32), np.zeros(size, np.int32), heads
    )
    return heads


@kernel
def _fold(bounds: Array, rows: Array, owners: Array, votes: Array, heads: Array) -> None:
    for pattern in range(len(heads)):
        own = rows[bounds[pattern] : bounds[pattern + 1]]
        covered, head = 0, pattern
        for row in own:
            if owners[row] >= 0:
                covered += 1
                votes[owners[row]] += 1
                if votes[owners[row]] > votes[head]:
                    head = owners[row]
        heads[pattern] = head if 2 * covered > len(own) else pattern
        for row in own:
            if owners[row] >= 0:
                votes[owners[row]] = 0
            elif heads[pattern] == pattern:
                owners[row] = pattern
