"""How kernels read a dependency tree."""

from typing import Any, NamedTuple

import numpy as np

from stringnet.corpus.vocabulary import END_TYPES
from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import helper, inlined
from stringnet.text.parsing import trees
from stringnet.text.parsing.trees import LABEL, REACH

_CLOSE = 20
_EVERY_CODE = (np.arange(256) << 8).astype(np.int16)
_LABEL_BITS = np.where(trees.has_tree(_EVERY_CODE), 1 << trees.labels_of(_EVERY_CODE).astype(np.int64), 0)


class Text(NamedTuple):
    """Whole sentences, with the end of one before the first."""

    types: Array
    kinds: Array
    """For each type, the bits of `kinds.py`."""
    arcs: Array


def frozen(text: Text) -> Text:
    """Read-only, as a cache's arrays are, so that a kernel is compiled for one signature."""
    return Text(*(np.frombuffer(column.data.toreadonly(), column.dtype) for column in text))


def labelled(*names: str) -> Any:
    """A set of labels, as bits. For each plain integer that a helper is handed, numba would compile it again."""
    return np.int64(sum(1 << LABEL[name] for name in names))


@inlined
def kind(text: Text, at: int) -> int:
    return int(text.kinds[text.types[at]])


@inlined
def label(text: Text, at: int) -> int:
    """As a bit, or 0 for a token that has no tree."""
    return int(_LABEL_BITS[text.arcs[at] >> 8 & 0xFF])


@inlined
def head(text: Text, at: int) -> int:
    """A root is its own."""
    return at + int(np.int8(text.arcs[at] & 0xFF))


@helper
def child(text: Text, parent: int, labels: int) -> int:
    """The position of the nearest dependent before it that has one of these labels, else of one after it, else 0."""
    for step in (-1, 1):
        at = parent + step
        while text.types[at] >= END_TYPES and abs(at - parent) <= REACH:
            if head(text, at) == parent and label(text, at) & labels:
                return at
            at += step
    return 0


@helper
def labels_below(text: Text, parent: int, step: int) -> int:
    """Those of its close dependents on one side: before it for a `step` of -1, and after it for 1."""
    at, found = parent + step, 0
    while text.types[at] >= END_TYPES and abs(at - parent) <= _CLOSE:
        found |= label(text, at) * (head(text, at) == parent)
        at += step
    return found


@helper
def hangs_from(text: Text, at: int, ancestor: int) -> bool:
    """Whether it is that word, or at most four steps below it."""
    for _ in range(4):
        if at != ancestor:
            at = head(text, at)
    return at == ancestor
