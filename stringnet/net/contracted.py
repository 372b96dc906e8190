"""Words that stand for several, as French "du" does for "de le". Patterns have the several, and texts the one."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stringnet.net.grams import FORM, normalise
from stringnet.net.index import TokenIndex


class Contracted(NamedTuple):
    words: list[str]
    frequency: int


@lru_cache(maxsize=4)
def contracted_words(index: TokenIndex) -> dict[str, Contracted]:
    """By spelling."""
    lexicon, tokens = index.lexicon, index.tokens
    if not lexicon.unwritten.any():
        return {}
    forms = lexicon.type_grams[:, FORM]
    positions = index.match([np.unique(forms[lexicon.unwritten]).tolist()])
    starts = positions[lexicon.unwritten[tokens[positions]] & ~lexicon.unwritten[tokens[positions - 1]]] - 1
    _, first, counts = np.unique(tokens[starts], return_index=True, return_counts=True)
    found: dict[str, Contracted] = {}
    for place in np.argsort(-counts, kind="stable").tolist():
        start = int(starts[first[place]])
        end = start + 1
        while lexicon.unwritten[tokens[end]]:
            end += 1
        if forms[tokens[start]]:
            spelling = normalise(lexicon.written[tokens[start]])
            words, earlier = found.get(spelling, ([lexicon.spelling[form] for form in forms[tokens[start:end]]], 0))
            found[spelling] = Contracted(words, earlier + int(counts[place]))
    return found
