"""Search the net: match, rank and fold."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stringnet.net.arrays import Array, best_first
from stringnet.net.candidates import Filters, find_candidates, word_terms
from stringnet.net.coverage import cover, pivot_positions
from stringnet.net.folding import fold
from stringnet.net.grams import Pattern
from stringnet.net.loaded import LoadedNet
from stringnet.net.measures import DEFAULT_SORT, SORTS
from stringnet.net.query import Query
from stringnet.net.resolving import accepted_grams, is_plain, readings

# Folding looks at as many of the best patterns as these allow.
MAX_FOLDED = 20_000
_FOLDING_WORK = 150_000_000  # patterns times occurrences of the word
_NO_FILTERS = Filters()


class Row(NamedTuple):
    number: int
    score: float
    variants: Array
    """The numbers of the patterns folded under it, best first."""


@dataclass
class Ranking:
    numbers: Array
    """The patterns in their order: all that match, or with folding the best of them."""
    scores: Array
    heads: Array
    """For each, the index of the pattern whose row it is in."""
    patterns: int
    """How many match."""
    complete: bool
    """False if only shortlists were searched, so that more may match."""
    typed: Pattern | None
    """The query itself read as a pattern, in the net or not."""

    @property
    def cut(self) -> bool:
        return not self.complete or len(self.numbers) < self.patterns

    @property
    def count(self) -> int:
        return len(self._leaders())

    def rows(self, page: slice) -> list[Row]:
        leaders = self._leaders()
        followers = np.flatnonzero(self.heads != np.arange(len(self.heads)))
        followers = followers[np.argsort(self.heads[followers], kind="stable")]
        starts, ends = (np.searchsorted(self.heads[followers], leaders[page], side) for side in ("left", "right"))
        return [
            Row(int(self.numbers[leader]), float(self.scores[leader]), self.numbers[followers[start:end]])
            for leader, start, end in zip(leaders[page], starts, ends, strict=True)
        ]

    def row_of(self, number: int | None) -> Row | None:
        places = np.flatnonzero(self.numbers[self._leaders()] == number)
        return self.rows(slice(places[0], places[0] + 1))[0] if len(places) else None

    def _leaders(self) -> Array:
        return np.flatnonzero(self.heads == np.arange(len(self.heads)))


def rank(
    net: LoadedNet, query: Query, filters: Filters = _NO_FILTERS, sort: str = DEFAULT_SORT, *, folded: bool = True
) -> Ranking:
    words, accepted = word_terms(net, query), accepted_grams(net, query)
    numbers, cut = find_candidates(net, query, words, accepted, filters)
    scores = SORTS[sort](net, numbers)
    if folded and words and len(numbers):
        pivot, positions = pivot_positions(net, words)
        order = best_first(scores, min(MAX_FOLDED, _FOLDING_WORK // (len(positions) + 1)))
        grams = net.table.grams[numbers[order]]
        heads = order[fold(cover(net, positions, grams, accepted[grams] >> pivot & 1))]
    else:
        order = heads = best_first(scores, len(scores))
    typed = readings(net, query) if is_plain(query) and len(query.terms) > 1 else []
    if sort == DEFAULT_SORT and len(numbers):
        order, heads = _typed_first(net, typed, numbers, order, heads)
    places = np.empty(len(numbers), np.int64)
    places[order] = np.arange(len(order))
    return Ranking(numbers[order], scores[order], places[heads], len(numbers), not cut, typed[0] if typed else None)


def _typed_first(
    net: LoadedNet, typed: list[Pattern], numbers: Array, order: Array, heads: Array
) -> tuple[Array, Array]:
    """Someone who types a whole pattern gets that pattern first, in a row of its own."""
    found = [number for number in map(net.table.find, typed) if number is not None]
    places = np.searchsorted(numbers, found)
    first = places[numbers[np.minimum(places, len(numbers) - 1)] == found]
    rest = ~np.isin(order, first)
    return np.concatenate([first, order[rest]]), np.concatenate([first, heads[rest]])
