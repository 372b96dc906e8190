"""Documents' metadata as something to filter by."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

UNKNOWN = "unknown"
MAX_VALUES = 300  # a field with more, such as a URL, is not offered as a menu
MAX_FIELDS = 20


def value_of(metadata: Mapping[str, str], field: str) -> str:
    return metadata.get(field) or UNKNOWN


def levels_of(value: str) -> list[str]:
    """`fiction/crime` is also `fiction`."""
    if "//" in value:
        return [value]
    return [value[: slash.start()] for slash in re.finditer("(?<=.)/", value)] + [value]


def summarise(documents: Iterable[tuple[Mapping[str, str], int]]) -> list[dict[str, Any]]:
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
            listed = [{"value": value, "words": words} for value, words in sorted(levels.items())]
            facets.append({"field": field, "values": listed})
    return sorted(facets, key=lambda facet: (len(facet["values"]), facet["field"]))[:MAX_FIELDS]
