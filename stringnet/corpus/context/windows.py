"""Kernels that read the tokens around a word's occurrences, where a batch of `TokenIndex.windows` would be too slow."""

import numpy as np

from stringnet.corpus.grams import MAX_LENGTH
from stringnet.corpus.index import TokenIndex
from stringnet.corpus.layout import Layout
from stringnet.corpus.phrases import FIRST, LEFT
from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import Pointer, helper, kernel, pointer

CENTRE = MAX_LENGTH - 1
DOCUMENT = 2 * CENTRE + 1
WIDTH = DOCUMENT + 1
"""A window is the 15 types that a pattern around the centre can span, and a document's number: one cache line."""
_POSITION = 0  # of the centre, in a folded window, where no pattern reaches so far left


@helper
def copy_windows(
    index: Layout, lexeme: int, wanted: Pointer, folded: bool, windows: Pointer, phrases: Pointer, rows: int, most: int
) -> int:
    """Append a window for each occurrence of a lexeme whose type is wanted. Returns the new `rows`, at most `most`.

    `phrases` gets the bytes that mark noun phrases. If `folded`, one of those must follow the lexeme, and is folded.
    """
    tokens, marks, starts, document = pointer(index.tokens), pointer(index.phrases), index.document_edges, 0
    for position in index.postings[index.posting_bounds[lexeme] : index.posting_bounds[lexeme + 1]]:
        if wanted[tokens[position]] and rows < most and (not folded or marks[position + 1] >= FIRST):
            step = 1
            while step:  # gallop on to the position's document
                ahead = document + step < len(starts) and starts[document + step] <= position
                document, step = (document + step, 2 * step) if ahead else (document, step // 2)
            for column in range(DOCUMENT):
                windows[rows * WIDTH + column] = tokens[position - CENTRE + column]
                phrases[rows * WIDTH + column] = marks[position - CENTRE + column]
            windows[rows * WIDTH + DOCUMENT] = document
            if folded:
                windows[rows * WIDTH + _POSITION] = position
                fold_phrases(index, windows, phrases, rows * WIDTH, 0)
            rows += 1
    return rows


@helper
def fold_phrases(index: Layout, windows: Pointer, phrases: Pointer, row: int, second: int) -> None:
    """Fill a window's right half so that the noun phrases after the centre and at `second` take one column each.

    That column gets the type of a phrase of one token, and else a break.
    """
    tokens, marks, at = pointer(index.tokens), pointer(index.phrases), windows[row + _POSITION] + 1
    for column in range(CENTRE + 1, DOCUMENT):
        length = marks[at] & LEFT if column in (CENTRE + 1, second) else 1
        windows[row + column], phrases[row + column] = tokens[at] * (length == 1), marks[at]
        at += length


def near_all(index: TokenIndex, positions: Array, slots: list[list[int]]) -> Array:
    """Those of the positions whose window holds a gram of each slot."""
    found = np.empty(len(positions), np.uint8)
    _slots_in_windows(index.layout.tokens, index.accepted(slots), positions, found)
    return positions[found == (1 << len(slots)) - 1]


@kernel
def _slots_in_windows(tokens: Array, accepted: Array, positions: Array, found: Array) -> None:
    for row, position in enumerate(positions):
        bits = 0
        for near in range(position - CENTRE, position + CENTRE + 1):
            bits |= accepted[tokens[near]]
        found[row] = bits
