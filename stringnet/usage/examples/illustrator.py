"""Chooses the examples of one page."""

from collections.abc import Sequence

import numpy as np

from stringnet.corpus.grams import Pattern
from stringnet.corpus.hits import Hits
from stringnet.corpus.lines import gdex
from stringnet.corpus.lines.concordance import sentence_start
from stringnet.usage.results import Example, Quote
from stringnet.usage.subcorpus import Subcorpus

Row = Pattern | Hits
_RATED = 400


class Illustrator:
    """It gives no sentence twice."""

    def __init__(self, corpus: Subcorpus, quote: Quote, *, easy: bool = False) -> None:
        self.quote, self._corpus, self._easy = quote, corpus, easy
        self._given: set[int] = set()

    def one_each(self, rows: Sequence[Row]) -> list[Example | None]:
        """None for a row that has no sentence left."""
        spans = [self._take(self._candidates(row), 1) for row in rows]
        quoted = iter(self.quote(Hits.of_spans([span for own in spans for span in own])))
        return [next(quoted) if own else None for own in spans]

    def several(self, row: Row, most: int) -> list[Example]:
        """The best first."""
        return self.quote(Hits.of_spans(self._take(self._candidates(row), most)))

    def of_any(self, rows: Sequence[Row], most: int) -> list[Example]:
        """The best among those of all the rows."""
        hits = Hits.joined([Hits.of_spans(), *map(self._candidates, rows)])
        return self.several(hits.sort(hits.starts), most)

    def _take(self, hits: Hits, most: int) -> list[tuple[int, int]]:
        index = self._corpus.net.index
        taken: list[tuple[int, int]] = []
        for start, length in hits.filter(np.argsort(-gdex.rate(index, hits.starts), kind="stable")).spans():
            if len(taken) == most:
                break
            if (sentence := sentence_start(index, start)) not in self._given:
                self._given.add(sentence)
                taken.append((start, length))
        return taken

    def _candidates(self, row: Row) -> Hits:
        return (row if isinstance(row, Hits) else self._corpus.hits(row)).thinned(_RATED)
