"""The arcs of texts from before trees were stored, which still open, and still move by `export`.

Such an arc has the distance to the head in its low byte, then one of the first eight `RELATIONS` counted from 1, then
whether the sentence came with a parse.
"""

from stringnet.text.parsing.trees import REACH

PARSED = 1 << 12
LABELS = ("dep", "obj", "nsubj", "amod", "compound", "advmod", "advmod", "compound:prt", "prep")


def dependency(arc: int) -> tuple[int, str]:
    """The distance and the label that an export gives it; an empty label unless it came with the input."""
    return ((arc & 0xFF ^ 0x80) - 0x80, LABELS[arc >> 8 & 15]) if arc & PARSED else (0, "")


def arc(distance: int, label: str, head_class: str) -> int:
    """The arc that was exported so."""
    relation = LABELS.index(label) + (label == "advmod" and head_class == "adj")
    return PARSED | (relation << 8 | distance & 0xFF if relation and 0 < abs(distance) <= REACH else 0)
