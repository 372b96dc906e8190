"""A few occurrences of each of many patterns, taken from what they cover of a search's node."""

from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import MAX_LENGTH
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.coverage import Coverage
from stringnet.numeric.arrays import Array, bounds_of

_SAMPLED = 32


class Samples(NamedTuple):
    """A few occurrences of each of several patterns: those of the nth are `bounds[n]:bounds[n + 1]`."""

    bounds: Array
    starts: Array
    ends: Array

    def starts_of(self, pattern: int) -> Array:
        return self.starts[self.bounds[pattern] : self.bounds[pattern + 1]]

    def shares(self, holds: Array) -> Array:
        """For each pattern, the share of its occurrences of which something holds; 0 if it has none."""
        return np.diff(bounds_of(holds)[self.bounds]) / np.maximum(np.diff(self.bounds), 1)


def samples(net: LoadedNet, coverage: Coverage, grams: Array, is_node: Array) -> Samples:
    """An even choice of the occurrences that each row of `grams` covers."""
    index, covered = net.index, coverage.ends - coverage.starts
    sizes = np.minimum(covered, _SAMPLED)
    owners = np.repeat(np.arange(len(grams)), sizes)
    chosen = (np.arange(len(owners)) - bounds_of(sizes)[owners]) * covered[owners] // sizes[owners]
    nodes = coverage.positions[coverage.rows[coverage.starts[owners] + chosen]]
    node, length = is_node.argmax(axis=1), np.count_nonzero(grams, axis=1)
    starts, ends = (nodes + offset.astype(np.int32)[owners] for offset in (-node, length - node))
    is_phrase = grams == net.lexicon.phrase
    for distance in range(1, MAX_LENGTH) if is_phrase.any() else ():
        # Outwards from the node, so that the edge reached so far is known.
        before = np.flatnonzero((is_phrase[np.arange(len(grams)), node - distance] & (node >= distance))[owners])
        starts[before] -= index.phrases_before(starts[before] + (node - distance + 1)[owners[before]]).clip(1) - 1
        slot = np.minimum(node + distance, MAX_LENGTH - 1)
        after = np.flatnonzero((is_phrase[np.arange(len(grams)), slot] & (node + distance < length))[owners])
        ends[after] += index.phrases_at(ends[after] - (length - slot)[owners[after]]).clip(1) - 1
    # A pattern that has the node twice also covers the second, which is not where it was taken to be.
    doubtful, kept = np.flatnonzero((np.count_nonzero(is_node, axis=1) > 1)[owners]), np.ones(len(owners), np.bool_)
    edges = starts[doubtful]
    for column in grams[owners[doubtful]].T if len(doubtful) else ():
        is_phrase, sizes = column == net.lexicon.phrase, index.phrases_at(edges)
        has_gram = (net.lexicon.type_grams[index.types_at(edges)] == column[:, None]).any(axis=1)
        kept[doubtful] &= np.where(is_phrase, sizes > 0, has_gram | (column == 0))
        edges = edges + np.where(is_phrase, sizes, column > 0)
    kept[doubtful] &= edges == ends[doubtful]
    return Samples(bounds_of(np.bincount(owners[kept], minlength=len(grams))), starts[kept], ends[kept])
