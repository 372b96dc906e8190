"""The evidence for a suggestion: exact counts of both wordings, a pattern, and examples."""

from math import log
from typing import NamedTuple

import numpy as np

from stringnet.check.english.orthography import joined
from stringnet.net import examples
from stringnet.net.arrays import best_first
from stringnet.net.grams import FORM, Gram, Pattern
from stringnet.net.index import TokenIndex
from stringnet.usage.spans import Spans

EXAMPLES, RATED = 2, 30
NO_SPANS = Spans(np.empty(0, np.int32), np.empty(0, np.int32))


class Wording(NamedTuple):
    parts: list[Gram | str]
    """A string is a gap, a mark, or a word whose capitals count."""
    frequency: int

    @property
    def text(self) -> str:
        grams = [Gram(FORM, part, "") if isinstance(part, str) else part for part in self.parts]
        return joined([gram.spelling if gram.level == FORM else gram.text for gram in grams])


class Evidence(NamedTuple):
    written: Wording
    suggested: Wording
    pattern: Pattern
    """In which to see the suggestion. It is empty if the corpus lacks the words."""
    examples: Spans

    @property
    def strength(self) -> float:
        return log((self.suggested.frequency + 0.1) / (self.written.frequency + 1))


def best_examples(index: TokenIndex, spans: Spans) -> Spans:
    """With no sentence twice."""
    spans = spans.where(np.arange(0, len(spans.starts), len(spans.starts) // RATED + 1))
    best = best_first(examples.rate(index, spans.starts), 2 * EXAMPLES).tolist()
    lines = {examples.line(index, int(spans.starts[at]), int(spans.lengths[at])): at for at in best[::-1]}
    return spans.where(np.array([at for at in best if at in lines.values()][:EXAMPLES], np.intp))
