"""Dispersion: how some hits are distributed over genres, modes, years and other metadata."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from stringnet.corpus import facets
from stringnet.corpus.hits import Hits
from stringnet.corpus.resources import DOCUMENTS
from stringnet.units import per_million
from stringnet.usage.results import Mention, Selector
from stringnet.usage.subcorpus import Subcorpus

# The names that a corpus may give to the field of each division.
_FIELDS = {"genres": facets.GENRE_FIELDS, "modes": ("mode", "modality", "medium"), "years": ("year", "date")}
_LACKING = {"genres": "genres", "modes": "written and spoken texts", "years": "years"}
_MOST_PERIODS = 16
_PERIOD_LENGTHS = (1, 2, 5, 10, 20, 50, 100, 200)
_MOST_VALUES = 30  # of another field


@dataclass
class Part:
    value: str
    """`fiction/crime` follows `fiction`, and is counted in it too."""
    frequency: int
    words: int
    per_million: float
    examples: Selector
    """The parameters with which the examples route gives just those."""


@dataclass
class FieldParts:
    field: str
    parts: list[Part]


@dataclass
class Divisions:
    genres: list[Part]
    modes: list[Part]
    years: list[Part]
    """Single years or periods, without the undated documents."""

    def lacking(self, names: Sequence[str] = tuple(_FIELDS)) -> list[str]:
        """A note for each of these divisions that the corpus does not have."""
        return [
            f"This corpus does not tell {_LACKING[name]} apart. That takes a field “{_FIELDS[name][0]}” that varies."
            for name in names
            if not getattr(self, name)
        ]


@dataclass
class Dispersion(Divisions):
    pattern: Mention
    others: list[FieldParts]
    """The other fields that have up to 30 values."""
    notes: list[str]


def dispersion(corpus: Subcorpus, hits: Hits, pattern: Mention) -> Dispersion:
    selector, used = corpus.selector(pattern.key), division_fields(corpus).values()
    found = divisions(corpus, hits, selector)
    others = [
        FieldParts(facet["field"], _parts(corpus, hits, selector, facet["field"], facets.levels_of))
        for facet in corpus.facets
        if facet["field"] not in used and len(facet["values"]) <= _MOST_VALUES
    ]
    notes = found.lacking() if corpus.is_whole else []
    return Dispersion(found.genres, found.modes, found.years, pattern, others, notes)


def divisions(corpus: Subcorpus, hits: Hits, selector: Selector) -> Divisions:
    """The hits by genre, mode and year. They are in corpus order, and `selector` selects them all."""
    found: dict[str, list[Part]] = {name: [] for name in _FIELDS}
    for name, field in division_fields(corpus).items():
        parts_of = _periods(corpus.resources[DOCUMENTS].named(field)[0]) if name == "years" else facets.levels_of
        found[name] = _parts(corpus, hits, selector, field, parts_of)
    return Divisions(**found)


def division_fields(corpus: Subcorpus) -> dict[str, str]:
    """For each division that the corpus has, the name of its field."""
    dividing = [facet["field"] for facet in corpus.facets]
    found = {}
    for name, wanted in _FIELDS.items():
        known = {
            field.lower(): field
            for field in (corpus.resources[DOCUMENTS].metadata_fields if name == "years" else dividing)
        }
        if field := next(filter(None, map(known.get, wanted)), None):
            found[name] = field
    return found


def _periods(dates: list[str]) -> Callable[[str], list[str]]:
    """A function that puts a date in its period, such as `1990..1999`. The periods are as short as can be shown."""
    years = set(filter(None, map(facets.year_of, dates)))
    fitting = (one for one in _PERIOD_LENGTHS if len({year // one for year in years}) <= _MOST_PERIODS)
    length = next(fitting, _PERIOD_LENGTHS[-1])

    def period(date: str) -> list[str]:
        year = facets.year_of(date) if len(years) > 1 else None
        return [f"{year // length * length}..{(year // length + 1) * length - 1}"] if year else []

    return period


def _parts(
    corpus: Subcorpus, hits: Hits, selector: Selector, field: str, parts_of: Callable[[str], list[str]]
) -> list[Part]:
    """The hits by one field. `parts_of` gives the parts in which a value is counted."""
    values, codes = corpus.resources[DOCUMENTS].named(field)
    by_document = np.diff(np.searchsorted(hits.starts, corpus.net.index.document_starts), append=len(hits))
    by_value = (np.bincount(codes, one, len(values)).tolist() for one in (by_document, corpus.document_words))
    counts, sizes = Counter[str](), Counter[str]()
    for value, count, words in zip(values, *by_value, strict=True):
        for part in parts_of(value) if words else ():
            counts[part] += int(count)
            sizes[part] += int(words)
    return [
        Part(
            facets.choice_name(part),
            counts[part],
            size,
            per_million(counts[part], size),
            selector | corpus.narrowed(field, part).parameters,
        )
        for part, size in sorted(sizes.items(), key=lambda item: item[0].split("/"))
    ]
