"""Search the net: match, rank and fold."""

from dataclasses import dataclass, field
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


class Row(NamedTuple):
    number: int
    score: float
    variants: Array
    """The numbers of the patterns folded under it, best first."""


@dataclass
class Results:
    count: int
    """Rows."""
    patterns: int
    """Matching patterns, folded or not."""
    cut: bool
    """Whether there may be more of either."""
    rows: list[Row] = field(default_factory=list)
    typed: Pattern | None = None
    """The query itself read as a pattern, in the net or not."""


def search(
    net: LoadedNet,
    query: Query,
    filters: Filters = Filters(),  # noqa: B008 - frozen
    sort: str = DEFAULT_SORT,
    *,
    folded: bool = True,
    offset: int = 0,
    limit: int = 30,
) -> Results:
    words, accepted = word_terms(net, query), accepted_grams(net, query)
    numbers, cut = find_candidates(net, query, words, accepted, filters)
    typed = readings(net, query) if is_plain(query) and len(query.terms) > 1 else []
    results = Results(len(numbers), len(numbers), cut, typed=typed[0] if typed else None)
    if not len(numbers):
        return results
    scores = SORTS[sort](net, numbers)

    if folded and words:
        pivot, positions = pivot_positions(net, words)
        order = best_first(scores, min(MAX_FOLDED, _FOLDING_WORK // (len(positions) + 1)))
        grams = net.table.grams[numbers[order]]
        heads = order[fold(cover(net, positions, grams, accepted[grams] >> pivot & 1))]
        results.cut |= len(order) < len(numbers)
    else:
        order = heads = best_first(scores, offset + limit)
    if sort == DEFAULT_SORT:
        order, heads = _typed_first(net, typed, numbers, order, heads)
    rows = order[heads == order]
    if folded and words:
        results.count = len(rows)
    results.rows = [
        Row(int(numbers[row]), float(scores[row]), numbers[order[(heads == row) & (order != row)]])
        for row in rows[offset : offset + limit]
    ]
    return results


def _typed_first(
    net: LoadedNet, typed: list[Pattern], numbers: Array, order: Array, heads: Array
) -> tuple[Array, Array]:
    """Someone who types a whole pattern gets that pattern first, in a row of its own."""
    found = [number for number in map(net.table.find, typed) if number is not None]
    places = np.searchsorted(numbers, found)
    first = places[numbers[np.minimum(places, len(numbers) - 1)] == found]
    rest = ~np.isin(order, first)
    return np.concatenate([first, order[rest]]), np.concatenate([first, heads[rest]])
