"""The orders in which occurrences can be listed, and random samples of them."""

from collections.abc import Callable

import numpy as np

from stringnet.corpus.context import places
from stringnet.corpus.hits import Hits
from stringnet.corpus.index import MARGIN, TokenIndex
from stringnet.corpus.lines.gdex import rate
from stringnet.corpus.vocabulary import END_TYPES
from stringnet.errors import UserError
from stringnet.numeric.arrays import Array, best_first
from stringnet.numeric.compiled import kernel

ORDERS = ("good", "corpus", "left", "right", "sample")
MAX_RATED = 30_000
"""Occurrences that are rated as examples. Of more, an even sample is, and the rest follow in corpus order."""
MAX_SORTED = 2_000_000
"""How far a sorted or shuffled list can be read."""

Keys = Callable[[Hits], Array]
"""Gives a number for each hit of a batch."""


def ordered(index: TokenIndex, hits: Hits, order: str, seed: int, page: slice, scores: Keys | None = None) -> Hits:
    """One page of the hits in one of `ORDERS`. `scores` say how good they are, if not GDEX alone."""
    wanted = range(len(hits))[page]
    if order == "corpus" or not wanted:
        return hits.filter(page)
    if order == "good":
        step = -(-len(hits) // MAX_RATED)
        rated = hits.filter(slice(None, None, step))
        best = step * best_first(scores(rated) if scores else rate(index, rated.starts), wanted.stop)
        unrated = np.arange(max(wanted.start, len(best)), wanted.stop) - len(best)
        return hits.filter(np.concatenate([best[page], unrated + unrated // max(step - 1, 1) + 1]))
    if order == "sample":
        return lowest(hits, lambda batch: batch.random_keys(seed), page)
    return lowest(hits, by_place(index, "form", "L1" if order == "left" else "R1"), page)


def sample(hits: Hits, size: int, seed: int) -> Hits:
    """As `Hits.sample`, in memory that does not grow with the hits."""
    if size >= len(hits):
        return hits
    drawn = lowest(hits, lambda batch: batch.random_keys(seed), slice(size))
    return drawn.filter(np.argsort(drawn.starts, kind="stable"))


def lowest(hits: Hits, keys_of: Keys, page: slice) -> Hits:
    """One page of the hits by ascending keys. Ties keep their order."""
    wanted, best, keys = range(len(hits))[page], Hits.of_spans(), np.empty(0, np.int64)
    if wanted and wanted.stop > MAX_SORTED:
        raise UserError(f"Only the first {MAX_SORTED:,} lines can be read in this order. Filter or sample them.")
    for batch in places.batches(hits) if wanted else ():
        own = keys_of(batch)
        better = own < keys[-1] if len(keys) == wanted.stop else slice(None)
        keys = np.concatenate([keys, own[better]])
        order = best_first(-keys, wanted.stop)
        best, keys = Hits.joined([best, batch.filter(better)]).filter(order), keys[order]
    return best.filter(page)


def by_place(index: TokenIndex, attribute: str, place: str) -> Keys:
    """Alphabetical from one of `places.PLACES` outwards, or through the match."""
    values = places.Values(index, attribute)
    step = 0 if place == places.MATCH else -1 if places.OFFSETS.get(place, 0) < 0 else 1
    bits = len(values.column.values).bit_length()

    def keys_of(batch: Hits) -> Array:
        spans, keys = places.spans_at(index, batch, place), np.empty(len(batch), np.int64)
        _context_keys(index.layout.tokens, values.numbers, spans.starts, spans.lengths, step, bits, keys)
        return keys

    return keys_of


@kernel
def _context_keys(tokens: Array, order: Array, firsts: Array, sizes: Array, step: int, bits: int, keys: Array) -> None:
    """Pack the ranks of the nearest words, as many as fit, into one number each. A `step` of 0 reads a whole span."""
    for number in range(len(firsts)):
        key, room = np.int64(0), min(62 // bits, MARGIN - 1)
        for distance in range(room if step else sizes[number]):
            kind = tokens[firsts[number] + distance * (step or 1)]
            if room == 0 or (step and kind < END_TYPES):
                break
            if kind >= END_TYPES:
                room -= 1
                key |= np.int64(order[kind]) << bits * room
        keys[number] = key
