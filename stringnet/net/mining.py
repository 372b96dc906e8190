"""Mine and prune patterns, anchor by anchor.

A pattern's anchor is its leftmost content form or lexeme, or without one its leftmost form or lexeme. Anchors are
independent of each other, so any range of them is a shard.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stringnet.net import mining_kernel as inner
from stringnet.net.arrays import Array
from stringnet.net.grams import FORM, LEXEME, MAX_LENGTH, TAG
from stringnet.net.index import TokenIndex
from stringnet.net.lexicon import Lexicon
from stringnet.net.options import Options, share_limit


class Mined(NamedTuple):
    """The survivors of one anchor."""

    anchor: int
    grams: Array
    frequency: Array
    documents: Array
    mi: Array
    vertical: Array
    """Shares, as numbers of occurrences."""
    horizontal: Array
    readings: Array
    """Rows of pattern, slot, lexeme and tag (0 without a majority), where they are not the form's usual ones."""


def anchor_weights(lexicon: Lexicon, options: Options) -> Array:
    """For each gram, roughly the work of mining it: 0 unless it can anchor a survivor."""
    floor = np.where(lexicon.content, options.min_frequency, options.function_frequency(lexicon.words))
    anchors = (lexicon.level <= LEXEME) & (lexicon.frequency >= floor)
    if options.vertical < 1:
        # A lexeme that has only one form is always pruned in favour of that form.
        pairs = lexicon.type_grams[:, LEXEME].astype(np.int64) << 32 | lexicon.type_grams[:, FORM]
        anchors &= np.bincount(np.unique(pairs) >> 32, minlength=len(lexicon)) != 1
    # The commoner a word is against its floor, the deeper the search around each of its occurrences goes.
    return np.where(anchors, lexicon.frequency * np.log2(1 + lexicon.frequency / floor) ** 2, 0)


def plan_shards(weights: Array, shards: int) -> list[tuple[int, int, float]]:
    """Cut the grams into about so many ranges of like weight, as (first, end, weight). Heavy anchors come first."""
    if not weights.any():
        return []
    total = np.cumsum(weights)
    ends = np.unique(np.searchsorted(total, np.linspace(0, total[-1], shards + 1)[1:]) + 1).tolist()
    return [(first, end, float(weights[first:end].sum())) for first, end in zip([0, *ends], ends, strict=False)]


class Miner:
    def __init__(self, index: TokenIndex, options: Options) -> None:
        lexicon = index.lexicon
        self._index = index
        self.weights = anchor_weights(lexicon, options)
        self._rules = inner.Rules(
            options.min_frequency,
            options.function_frequency(lexicon.words),
            options.max_length,
            share_limit(options.vertical),
            share_limit(options.horizontal),
        )
        forms = lexicon.type_grams[:, FORM]
        unusual = lexicon.type_grams[:, LEXEME : TAG + 1] != lexicon.usual[forms, LEXEME:]
        ambiguous = np.zeros(len(lexicon), np.bool_)
        ambiguous[forms[unusual.any(axis=1)]] = True
        self._grams = inner.Grams(
            lexicon.type_grams,
            lexicon.level,
            lexicon.content,
            lexicon.usual,
            ambiguous,
            lexicon.rival_bounds,
            lexicon.rivals,
        )
        self._capacity = 0
        self._reserve(1 << 16)

    def mine_range(self, first: int, end: int) -> Iterator[Mined]:
        for anchor in (first + np.flatnonzero(self.weights[first:end])).tolist():
            mined = self.mine(anchor)
            if len(mined.grams):
                yield mined

    def mine(self, anchor: int) -> Mined:
        matches, misses = self._positions(anchor)
        positions = np.concatenate([matches, misses])
        windows = np.empty(len(positions) * inner.WIDTH, np.int32)
        inner.copy_windows(self._index.tokens, positions, self._index.documents_at(positions), windows)
        # Pages that are never touched cost nothing, so a generous first guess is cheaper than starting again.
        self._reserve(min(64 * len(positions), 1 << 22))
        self._work.used.fill(0)
        while not inner.mine_anchor(anchor, windows, len(matches), len(misses), self._rules, self._grams, self._work):
            self._reserve(4 * self._capacity)
        used = self._work.used
        found = self._work.patterns[: used[inner.PATTERNS]]
        grams = found[:, :MAX_LENGTH].copy()
        frequency, documents, vertical, horizontal = found[:, MAX_LENGTH:].T.copy()
        mi = self._index.lexicon.mutual_information(grams, frequency).astype(np.float32)
        readings = self._work.readings[: used[inner.READINGS]].copy()
        return Mined(anchor, grams, frequency, documents, mi, vertical, horizontal, readings)

    def _positions(self, anchor: int) -> tuple[Array, Array]:
        """Where the anchor occurs, and where one of its forms belongs to another lexeme."""
        index, lexicon = self._index, self._index.lexicon
        level = lexicon.level[anchor]
        forms = np.unique(lexicon.type_grams[lexicon.types_of(anchor), FORM])
        if self._grams.ambiguous[forms].any():
            lexemes = lexicon.related(forms.tolist(), LEXEME)
            positions = np.sort(np.concatenate([index.postings(lexeme) for lexeme in lexemes]), kind="stable")
        else:
            positions = index.postings(lexicon.usual[forms[0], LEXEME])
        matching = index.grams_at(positions, level) == anchor
        others = positions[~matching] if level == LEXEME else positions[:0]
        if len(others):
            others = others[np.isin(index.grams_at(others, FORM), forms)]
        return positions[matching], others

    def _reserve(self, capacity: int) -> None:
        """Make room for so many patterns of one anchor, and for the lists and nodes that go with them."""
        if capacity <= self._capacity:
            return
        self._capacity = capacity
        cells = len(self._index.lexicon) + 1
        self._work = inner.Work(
            np.empty(16 * capacity, np.int32),
            np.empty((capacity // 4, 8), np.int64),
            np.empty((capacity, inner.HORIZONTAL + 1), np.int32),
            np.empty((capacity, 4), np.int32),
            np.zeros(4, np.int64),
            np.zeros(inner.WIDTH, np.int32),
            *np.zeros((4, cells), np.int32),
        )
