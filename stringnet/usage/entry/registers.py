"""The kind of text to which a word or phrase mainly belongs, by the corpus's own metadata."""

import numpy as np

from stringnet.corpus.columns import Column
from stringnet.corpus.facets import UNKNOWN, levels_of
from stringnet.corpus.resources import DOCUMENTS
from stringnet.memo import once_for_each
from stringnet.numeric.arrays import Array
from stringnet.usage.association import log_likelihood
from stringnet.usage.dispersion import division_fields
from stringnet.usage.subcorpus import Subcorpus

SHARE, RATIO, DOCUMENTS_NEEDED, SIGNIFICANT = 0.6, 8, 5, 15.13
"""A kind of text must have that share of the occurrences, at that many times the rate of the rest, in so many
documents, with a G² for p < 0.0001."""
_OWN_FIELDS = ("register", "style")


class Registers:
    def __init__(self, corpus: Subcorpus) -> None:
        self._index, self._fields = corpus.net.index, []
        table, divisions = corpus.resources[DOCUMENTS], division_fields(corpus)
        named = [facet["field"] for facet in corpus.facets if facet["field"].lower() in _OWN_FIELDS]
        for field in filter(None, [*named, divisions.get("modes"), divisions.get("genres")]):
            names, codes = _top_levels(table[field])
            self._fields.append((names, codes, np.bincount(codes, corpus.document_words, len(names))))

    def __bool__(self) -> bool:
        return bool(self._fields)

    def of(self, positions: Array) -> str | None:
        """Such as `mainly spoken`, from a word's or a phrase's positions or an even sample of them."""
        documents, found = self._index.documents_at(positions), []
        for names, codes, words in self._fields if len(positions) >= DOCUMENTS_NEEDED else ():
            counts = np.bincount(codes[documents], minlength=len(names))
            kind, total = int(counts.argmax()), len(positions)
            inside, size, rest = int(counts[kind]), words[kind], words.sum() - words[kind]
            if names[kind] == UNKNOWN or inside < SHARE * total or inside * rest < RATIO * (total - inside + 1) * size:
                continue
            spread = np.unique(documents[codes[documents] == kind], return_counts=True)[1]
            surprise = log_likelihood(np.array(inside), total, size, size + rest)
            if len(spread) >= DOCUMENTS_NEEDED and 2 * spread.max() <= inside and surprise >= SIGNIFICANT:
                found.append((2 * size > size + rest, names[kind]))
        # "Mainly written" says least, where most of a corpus is.
        return f"mainly {min(found, key=lambda one: one[0])[1]}" if found else None


@once_for_each
def _top_levels(column: Column) -> tuple[list[str], Array]:
    """The distinct top levels of a field's values, and each document's."""
    names, codes = np.unique([levels_of(value)[0] or UNKNOWN for value in column.values], return_inverse=True)
    return names.tolist(), codes[column.codes]
