"""What both formats write of a token."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Any

from stringnet.text.documents import Sentence, Token
from stringnet.text.parsing import older_arcs, trees
from stringnet.text.tagsets.claws5 import BREAK
from stringnet.text.tagsets.conversion import universal_tag

CACHED_TOKENS = 1 << 17
_BY_TAG = {"vm0": "AUX", "np0": "PROPN", "cjs": "SCONJ", "cjt": "SCONJ"}


def columns(fields: tuple[Any, ...], claws5: bool) -> tuple[str, str, str, str]:
    """From a token's fields but the arc: its word, its lemma, its universal tag and its own."""
    token = Token(*fields)
    word = token.form or token.word or token.lemma
    if token.word_class == BREAK:
        universal = "X" if any(map(str.isalnum, word)) else "PUNCT"
    else:
        universal = (claws5 and _BY_TAG.get(token.tag)) or universal_tag(token).upper()
    return word, token.lemma, universal, token.tag or "_"


def parse_columns(sentence: Sentence) -> list[str]:
    """For each token, the number of its head from 1 and its relation. What is not known is `_`."""
    found = enumerate([_dependency(token.arc) for token in sentence], 1)
    return [f"{number + distance}{rest}" if distance else rest for number, (distance, rest) in found]


@cache
def _dependency(arc: int) -> tuple[int, str]:
    distance, label = trees.dependency(arc)
    if not label:
        distance, label = older_arcs.dependency(arc)
    if distance and label:
        return distance, f"\t{label}"
    return 0, "0\troot" if label == "root" else f"_\t{label or '_'}"


def multiword_spans(sentence: Sentence) -> Iterator[tuple[int, int]]:
    """The start and the end of each token that is written otherwise than its words."""
    starts = [place for place, token in enumerate(sentence) if token.word]
    for start, end in pairwise([*starts, len(sentence)]):
        if end - start > 1 or sentence[start].form:
            yield start, end


def is_plain(sentence: Sentence) -> bool:
    """Whether it has no such token. This is far quicker than looking for them."""
    words, *_, forms, _ = zip(*sentence, strict=True)
    return all(words) and not any(forms)
