"""A frame, which is a pattern with some places opened, and the lexemes that fill those places together."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stringnet.corpus.context.skip_grams import skip_gram_starts
from stringnet.corpus.grams import ELLIPSIS, GAP, LEXEME, TAG, Pattern
from stringnet.corpus.index import TokenIndex
from stringnet.errors import UserError
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.resolving import Typed
from stringnet.numeric.arrays import Array, count_rows
from stringnet.usage.association import log_likelihood
from stringnet.usage.pattern.places import head_words, heads_at
from stringnet.usage.pattern.slots import Filling
from stringnet.usage.results import Mention, Page, ShownGram, lazy, shown, typed_mention

MAX_WEIGHED = 1000
"""Of a frame's commonest fillers. Rarer ones are not counted in the corpus at large."""
_VARYING = "These places are not always as far apart, so their fillers are not counted in the corpus at large."


@dataclass
class Joint(Filling):
    pattern: str
    """The key of the frame with these fillers. Empty if one of them is the head of a noun phrase."""
    share: float
    at_large: int | None
    """How often these words stand so anywhere. Null if `[np]` or a gap makes their distance vary."""
    at_large_key: str | None
    """Of those words, if the slots are adjacent."""
    attraction: float | None
    """Signed log-likelihood of that against the frame."""


@dataclass(kw_only=True)
class FrameList(Page):
    pattern: Mention
    frame: Mention
    """The pattern with the chosen words broadened to their classes."""
    slots: list[int]
    notes: list[str]


@dataclass(kw_only=True)
class JointList(FrameList):
    results: Iterable[Joint]


class Frame(NamedTuple):
    typed: Typed
    opened: Typed
    """With the words in `slots` broadened to their classes."""
    slots: list[int]


def open_frame(net: LoadedNet, typed: Typed, places: Iterable[int]) -> Frame:
    """Without any places, it opens the pattern's slots, or else its last content word."""
    lexicon, pattern, grams = net.lexicon, list(typed.pattern), list(typed.grams)
    slots = (
        sorted(set(places))
        or [slot for slot, gram in enumerate(grams) if TAG <= gram.level < GAP]
        or [max(range(len(pattern)), key=lambda slot: (lexicon.content[pattern[slot]], slot))]
    )
    for slot in slots:
        if grams[slot].level == GAP:
            raise UserError(f"Place {slot} is a gap, which has no single word to open. Ask for its fillers instead.")
        if pattern[slot] and grams[slot].level <= LEXEME:
            pattern[slot] = int(lexicon.word_class[pattern[slot]])
            grams[slot] = lexicon.gram(pattern[slot])
    return Frame(typed, Typed(grams, tuple(pattern), []), slots)


def joint_list(net: LoadedNet, frame: Frame, page: slice, *, by_attraction: bool) -> JointList:
    """The fillers of the frame's slots together, commonest first unless they are sorted by attraction."""
    pattern, slots = frame.opened.pattern, frame.slots
    starts = net.index.occurrences(pattern)
    fillers, counts = joint_fillers(net.index, pattern, starts, slots)
    notes = [] if (is_rigid := has_fixed_distances(net, pattern, slots)) else [_VARYING]
    by_attraction &= is_rigid
    distinct, chosen = len(counts), slice(MAX_WEIGHED) if by_attraction else page
    fillers, counts = fillers[chosen], counts[chosen]
    at_large = [_frequency_at_large(net, slots, lexemes) for lexemes in fillers[: MAX_WEIGHED * is_rigid].tolist()]
    attraction = log_likelihood(counts[: len(at_large)], len(starts), np.array(at_large, np.int64), net.lexicon.words)

    def row(at: int) -> Joint:
        lexemes, is_weighed = fillers[at].tolist(), at < len(at_large)
        found = filling(net, pattern, slots, lexemes, int(counts[at]))
        return Joint(
            **vars(found),
            pattern="" if any(pattern[slot] == net.lexicon.phrase for slot in slots) else found.examples["wording"],
            share=round(found.frequency / len(starts), 6),
            at_large=at_large[at] if is_weighed else None,
            at_large_key=net.lexicon.key(tuple(lexemes)) if is_rigid and _are_adjacent(slots) else None,
            attraction=round(float(attraction[at]), 4) if is_weighed else None,
        )

    order = np.argsort(-attraction, kind="stable")[page].tolist() if by_attraction else range(len(counts))
    cut = by_attraction and distinct > MAX_WEIGHED
    return JointList(
        count=MAX_WEIGHED if cut else distinct,
        cut=cut,
        results=lazy(map(row, order)),
        pattern=typed_mention(net, frame.typed),
        frame=typed_mention(net, frame.opened, len(starts)),
        slots=slots,
        notes=[f"The {MAX_WEIGHED:,} commonest of {distinct:,} fillers are ranked by attraction."] if cut else notes,
    )


def joint_fillers(index: TokenIndex, frame: Pattern, starts: Array, slots: Sequence[int]) -> tuple[Array, Array]:
    """Rows of lexemes and their counts, commonest first. A noun phrase has the word that heads it."""
    heads = heads_at(index, frame, starts, slots)
    words = index.grams_at(heads, LEXEME)
    for column in np.flatnonzero(np.take(frame, slots) == index.lexicon.phrase):
        words[:, column] = head_words(index, heads[:, column])
    rows, counts = count_rows(words)
    return rows[rows.all(axis=1)], counts[rows.all(axis=1)]  # a phrase of symbols has none


def has_fixed_distances(net: LoadedNet, frame: Pattern, slots: Sequence[int]) -> bool:
    return len(slots) == 1 or not net.lexicon.is_elastic(frame[slots[0] : slots[-1] + 1])


def filled(frame: Pattern, slots: Sequence[int], grams: Sequence[int]) -> Pattern:
    """The frame with these grams in these slots."""
    fillers = dict(zip(slots, grams, strict=True))
    return tuple(fillers.get(slot, gram) for slot, gram in enumerate(frame))


def filling(net: LoadedNet, frame: Pattern, slots: Sequence[int], lexemes: Sequence[int], count: int) -> Filling:
    """The lexemes written out, with `…` where their slots are apart."""
    grams = shown(net.lexicon.grams(lexemes))
    for place in range(len(slots) - 1, 0, -1):
        if slots[place] > slots[place - 1] + 1 or not has_fixed_distances(net, frame, slots[place - 1 : place + 1]):
            grams.insert(place, ShownGram("gap", ELLIPSIS, ELLIPSIS))
    # Under a tag a lexeme has only some of its forms, so its examples are asked for within the frame.
    examples = net.selector(net.lexicon.key(frame), wording=net.lexicon.key(filled(frame, slots, lexemes)))
    return Filling(" ".join(gram.spelling for gram in grams), grams, count, examples)


def starts_at_large(index: TokenIndex, slots: Sequence[int], lexemes: Sequence[int], step: int = 1) -> Array:
    """The positions of the first lexeme, wherever they stand as far apart as their slots with only words between."""
    return skip_gram_starts(index, filled((0,) * (slots[-1] + 1), slots, lexemes)[slots[0] :], step)


def _frequency_at_large(net: LoadedNet, slots: Sequence[int], lexemes: Sequence[int]) -> int:
    if len(slots) == 1:
        return int(net.lexicon.frequency[lexemes[0]])
    if _are_adjacent(slots):
        return net.frequency(tuple(lexemes))
    return len(starts_at_large(net.index, slots, lexemes))


def _are_adjacent(slots: Sequence[int]) -> bool:
    return slots[-1] - slots[0] < len(slots)
