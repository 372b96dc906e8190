"""Documents' metadata as something to filter by."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from typing_extensions import TypedDict

UNKNOWN = "unknown"
MAX_VALUES = 300  # a field with more, such as a URL, is not offered as a menu
MAX_FIELDS = 20
GENRE_FIELDS = ("genre", "domain", "category", "type", "source")
DATE_FIELDS = ("year", "date", "published", "pubdate", "created", "timestamp")
_MAX_GENRES = 50
_RUNS = 8
_LAST_YEAR = 9999


class FacetValue(TypedDict):
    value: str
    words: int


class Facet(TypedDict):
    field: str
    values: list[FacetValue]


def levels_of(value: str) -> list[str]:
    """`fiction/crime` is also `fiction`."""
    if "//" in value:
        return [value]
    return [value[: slash.start()] for slash in re.finditer("(?<=.)/", value)] + [value]


def year_of(value: str) -> int | None:
    """Of a year or a date."""
    found = re.search(r"(?<![0-9])[12][0-9]{3}(?![0-9])", value)
    return int(found[0]) if found else None


def document_year(metadata: Mapping[str, str]) -> int | None:
    """From the first of `DATE_FIELDS` that has one."""
    fields = {name.lower(): value for name, value in metadata.items()}
    return next(filter(None, (year_of(fields[name]) for name in DATE_FIELDS if name in fields)), None)


def years_of(choice: str) -> range | None:
    """Of a choice such as `1990..1999`, `1990..` or `..1999`. Any other choice is a value, or an upper level of one."""
    found = re.fullmatch(r"(?!\.\.$)([0-9]{4})?\.\.([0-9]{4})?", choice)
    return range(int(found[1] or 0), int(found[2] or _LAST_YEAR) + 1) if found else None


def choice_name(choice: str) -> str:
    if years_of(choice) is None:
        return choice
    first, last = choice.split("..")
    return f"from {first}" if not last else f"to {last}" if not first else first if first == last else f"{first}–{last}"


def common_choice(one: str, other: str) -> str | None:
    """The choice of what is within both, if anything can be."""
    first, second = years_of(one), years_of(other)
    if first is not None and second is not None:
        return f"{max(first.start, second.start):04}..{min(first.stop, second.stop) - 1:04}"
    if first is not None:
        return other if year_of(other) in first else None
    if second is not None:
        return common_choice(other, one)
    return one if other in levels_of(one) else other if one in levels_of(other) else None


def genres(metadata: Sequence[Mapping[str, str]]) -> list[int]:
    """Number each document's genre, at its top level. Without such a field, runs of documents stand in for genres."""
    for wanted in GENRE_FIELDS:
        values = [next((value for name, value in one.items() if name.lower() == wanted), "") for one in metadata]
        values = [levels_of(value)[0] for value in values]
        numbers = {value: number for number, value in enumerate(dict.fromkeys(values))}
        if 1 < len(numbers) <= _MAX_GENRES:
            return [numbers[value] for value in values]
    runs = min(_RUNS, len(metadata))
    return [number * runs // len(metadata) for number in range(len(metadata))]


def summarise(documents: Iterable[tuple[Mapping[str, str], int]]) -> list[Facet]:
    """From each document's metadata and words: the fields that divide the corpus, with the words of each value."""
    sizes: dict[str, Counter[str]] = defaultdict(Counter)
    total = 0
    for metadata, words in documents:
        total += words
        for field, value in metadata.items():
            if value and len(sizes[field]) <= MAX_VALUES:
                sizes[field][value] += words
    facets = []
    for field, values in sizes.items():
        values[UNKNOWN] += total - values.total()
        if 1 < len(+values) <= MAX_VALUES:
            levels: Counter[str] = Counter()
            for value, words in (+values).items():
                levels.update(dict.fromkeys(levels_of(value), words))
            listed = [FacetValue(value=value, words=words) for value, words in sorted(levels.items())]
            facets.append(Facet(field=field, values=listed))
    return sorted(facets, key=lambda facet: (len(facet["values"]), facet["field"]))[:MAX_FIELDS]
