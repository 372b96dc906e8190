"""Slots that depend on each other, as a noun's number and its verb's ending do."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from stringnet.corpus.context.fillers import tally
from stringnet.corpus.grams import CLASS, FORM, GAP, PHRASE, TAG
from stringnet.corpus.index import TokenIndex
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.resolving import Typed
from stringnet.numeric.arrays import Array
from stringnet.usage.association import log_likelihood
from stringnet.usage.pattern.joint import filled
from stringnet.usage.pattern.places import heads_at
from stringnet.usage.results import Counted, Mention, Page, ShownGram, shown, typed_mention

SIGNIFICANCE = 0.01
"""Two slots depend on each other if one pairing passes this, after Bonferroni's correction."""
_LISTED = 0.05
_LEAST_CELL = 3
_LEAST_STRENGTH = 0.1
_VALUES = 12  # of one slot; the rarer ones are pooled
_PAIRINGS = 6


@dataclass
class Pairing(Counted):
    grams: list[ShownGram]
    expected: float
    log_likelihood: float


@dataclass
class Dependency:
    slots: list[int]
    grams: list[ShownGram]
    """The pattern's own, in those slots."""
    strength: float
    """Cramér's V, from 0 to 1."""
    pairings: list[Pairing]
    """What goes together significantly more often than by chance."""


@dataclass(kw_only=True)
class DependencyList(Page):
    results: list[Dependency]
    pattern: Mention


class _Variable(NamedTuple):
    slot: int
    grams: list[int]
    """The commonest of its narrower grams."""
    values: Array
    """For each occurrence a place in `grams`, or their number for any other."""


def dependency_list(net: LoadedNet, typed: Typed, page: slice) -> DependencyList:
    """Pairs of places whose narrower grams go together, the strongest first."""
    starts = net.index.occurrences(typed.pattern)
    pattern = typed_mention(net, typed, len(starts))
    variables = (
        _variable(net.index, heads_at(net.index, typed.pattern, starts, [slot])[:, 0], slot, gram.level)
        for slot, gram in enumerate(typed.grams)
        if gram.level not in (FORM, GAP)
    )
    pairs = list(combinations(filter(None, variables), 2))
    tests = sum(len(one.grams) * len(other.grams) for one, other in pairs)
    found = []
    for one, other in pairs:
        slots, shape = [one.slot, other.slot], (len(one.grams) + 1, len(other.grams) + 1)
        table = np.bincount(one.values * np.int32(shape[1]) + other.values, minlength=math.prod(shape)).reshape(shape)
        margins = table.sum(axis=1, keepdims=True), table.sum(axis=0, keepdims=True)
        expected, scores = margins[0] * margins[1] / len(starts), log_likelihood(table, *margins, len(starts))
        chi_square = ((table - expected) ** 2 / np.maximum(expected, 1e-300)).sum()
        strength = math.sqrt(chi_square / len(starts) / (min(map(np.count_nonzero, margins)) - 1))
        attracted = map(tuple, np.argwhere(((table >= _LEAST_CELL) & (scores > 0))[:-1, :-1]).tolist())
        cells = sorted((cell for cell in attracted if _p_value(scores[cell]) < _LISTED), key=lambda cell: -scores[cell])
        if not cells or _p_value(scores[cells[0]]) * tests >= SIGNIFICANCE or strength < _LEAST_STRENGTH:
            continue
        pairings = []
        for cell in cells[:_PAIRINGS]:
            grams = one.grams[cell[0]], other.grams[cell[1]]
            examples = net.selector(pattern.key, wording=net.lexicon.key(filled(typed.pattern, slots, grams)))
            figures = round(float(expected[cell]), 4), round(float(scores[cell]), 4)
            pairings.append(Pairing(int(table[cell]), examples, shown(net.lexicon.grams(grams)), *figures))
        found.append(Dependency(slots, [pattern.grams[slot] for slot in slots], round(strength, 5), pairings))
    found.sort(key=lambda dependency: -dependency.strength)
    return DependencyList(count=len(found), results=found[page], pattern=pattern)


def _variable(index: TokenIndex, positions: Array, slot: int, own_level: int) -> _Variable | None:
    """A class or a phrase's head varies by tag or else by form, and the rest by form. None if it does not vary."""
    for level in (TAG, FORM) if own_level in (CLASS, PHRASE) else (FORM,):
        grams = tally(index, positions, level).grams[:_VALUES]
        if len(grams) > 1:
            places = np.full(len(index.lexicon), len(grams), np.uint8)
            places[grams] = np.arange(len(grams))
            return _Variable(slot, grams.tolist(), places[index.grams_at(positions, level)])
    return None


def _p_value(g_squared: float) -> float:
    return math.erfc(math.sqrt(g_squared / 2))
