"""A word's grammar as a learner's dictionary gives it: what completes it, and whether it is transitive or countable."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import CLASS, FORM, LEXEME, TAG, Pattern
from stringnet.corpus.hits import Hits
from stringnet.corpus.index import MARGIN, TokenIndex
from stringnet.corpus.lexicon import Lexicon
from stringnet.numeric.arrays import Array, count_rows
from stringnet.usage.relations import uses
from stringnet.usage.relations.tree import Text
from stringnet.usage.relations.uses import AFTER_IT, MADE_PASSIVE, PARTICLE, PHRASE, THAT
from stringnet.usage.resources import COLLOCATIONS
from stringnet.usage.subcorpus import Subcorpus

Frame = tuple[int, ...]
"""What completes a word: lexemes, and the negative parts of `uses.py`."""

_SAMPLE = 4_000
_BLOCKS, _BLOCK = 200, 1_000  # the tokens that show what completes any word of a class
_LEAST_SHARE, _LEAST_PREPOSITION, _LEAST_OBJECT = 0.015, 0.03, 0.08
_LIFT, _LEAD = 3, 0.25  # how many times as often as other words, or by how much more, a word takes a complement
_MOSTLY = 0.6
_SLOTS = {uses.VERB: "vvi", uses.ING: "vvg", uses.PARTICIPLE: "vvn"}


class Construction(NamedTuple):
    frame: Frame
    share: float
    """Of all the word's uses."""
    positions: Array
    """Some at which the word has it."""


def constructions(corpus: Subcorpus, lexeme: int) -> list[Construction]:
    """Those that are common with it, and commoner than with other words of its class; the commonest first."""
    index, table = corpus.net.index, corpus.resources[COLLOCATIONS]
    positions, text = corpus.hits((lexeme,)).thinned(_SAMPLE).starts, table.text(index)
    word_class = int(index.lexicon.word_class[lexeme])
    if word_class not in table.usual_frames:
        table.usual_frames[word_class] = _beginnings(_frames(index, text, _some_words(index, word_class)))
    rows, usual = _frames(index, text, positions), table.usual_frames[word_class]
    own, is_verb = _beginnings(rows), index.lexicon.spelling[word_class] == "verb"

    def stands_out(frame: Frame) -> bool:
        share = own[frame] / len(rows)
        if own[frame] < corpus.net.options.min_frequency or frame[-1] == AFTER_IT:
            return False
        if frame == (PHRASE,):
            return share >= _LEAST_OBJECT
        is_preposition = frame[-1] > 0 and index.lexicon.gram(frame[-1]).word_class == "prep"
        if share < (_LEAST_PREPOSITION if is_preposition else _LEAST_SHARE):
            return False
        if is_verb and not is_preposition and not (frame[-1] == uses.ING and frame[-2:-1] > (0,)):
            return frame[-1] < 0 or frame[-1] not in leads
        before = frame[: -2 if frame[-1] < 0 < len(frame) - 1 and frame[-2] > 0 else -1]
        rate, expected = own[frame] / own[before], (usual[frame] + 1) / (usual[before] + 50)
        return rate >= min(_LIFT * expected, expected + _LEAD)

    leads = {frame[-2] for frame in own if frame[-1:] == (uses.VERB,) and len(frame) > 1}
    found: dict[Frame, Array] = {}
    for row in count_rows(rows)[0].tolist():
        frame = _active(row)
        while frame and not stands_out(frame):
            frame = frame[:-1]
        if frame and PARTICLE not in row:
            found[frame] = found.get(frame, False) | (rows == row).all(axis=1)
    chosen = [_voiced(frame, positions, rows[:, 0] == MADE_PASSIVE, has) for frame, has in found.items()]
    least = max(_LEAST_SHARE, corpus.net.options.min_frequency / max(len(rows), 1))
    return sorted((one for one in chosen if one.share >= least), key=lambda one: -one.share)


def patterns_of(index: TokenIndex, lexeme: int, found: Construction) -> Iterator[tuple[Pattern, int]]:
    """The ways in which a pattern may say it, the best first, each with the slot of the word itself."""
    lexicon, frame, positions = index.lexicon, found.frame, found.positions
    form = int(np.bincount(index.grams_at(positions, FORM)).argmax())
    be, it = lexicon.find(LEXEME, "be", "verb"), lexicon.find(FORM, "it", "pron")
    leads: list[list[int]] = [[]]
    words = [lexeme, form]
    if frame[0] == MADE_PASSIVE:
        leads, words = [be, []], [form]
    elif frame[0] == AFTER_IT:
        leads = [it if lexicon.gram(lexeme).word_class == "verb" else it + be]
    parts = [_grams_of(lexicon, part) for part in frame if part not in (MADE_PASSIVE, AFTER_IT)]
    reflexive = lexicon.find(TAG, "pnx")
    if frame[0] == PHRASE and np.isin(index.grams_at(positions + 1, TAG), reflexive).mean() >= _MOSTLY:
        parts[0] = reflexive
    for lead in leads:
        yield from (((*lead, *rest), len(lead)) for rest in product(words, *parts))


def confirmed(hits: Hits, slot: int, found: Construction) -> Hits:
    """Those of a pattern's hits in which the word at `slot` is known to have the construction."""
    return hits.filter(np.isin(hits.starts + slot, found.positions))


def _frames(index: TokenIndex, text: Text, positions: Array) -> Array:
    rows = uses.frames_at(text, positions)
    return np.where(rows > 0, index.lexicon.type_grams[np.maximum(rows, 0), LEXEME], rows)


def _some_words(index: TokenIndex, word_class: int) -> Array:
    starts = np.linspace(MARGIN, len(index), _BLOCKS, endpoint=False).astype(np.int64)
    positions = np.unique(np.minimum(starts[:, None] + np.arange(_BLOCK), len(index) - 1))
    lexemes = index.grams_at(positions, LEXEME)
    return positions[(index.lexicon.word_class[lexemes] == word_class) & index.lexicon.content[lexemes]]


def _active(row: Sequence[int]) -> Frame:
    """The subject of a passive is the verb's object."""
    return tuple(PHRASE if part == MADE_PASSIVE else part for part in row if part)


def _beginnings(rows: Array) -> Counter[Frame]:
    """How many of the frames begin in each way. A phrasal verb has a grammar of its own."""
    found: Counter[Frame] = Counter()
    for row, count in zip(*(column.tolist() for column in count_rows(rows)), strict=True):
        frame = () if PARTICLE in row else _active(row)
        for length in range(len(frame) + 1):
            found[frame[:length]] += count
    return found


def _voiced(frame: Frame, positions: Array, is_passive: Array, has: Array) -> Construction:
    """In the passive if it mostly is: "be based on"."""
    passive = len(frame) > 1 and is_passive[has].mean() >= _MOSTLY
    frame = (MADE_PASSIVE, *frame[1:]) if passive else frame
    return Construction(frame, float(has.mean()), positions[has & (is_passive == passive)])


def _grams_of(lexicon: Lexicon, part: int) -> list[int]:
    """What may stand for a part of a frame in a pattern."""
    if part > 0:
        types = lexicon.types_of(part)
        return [int(lexicon.type_grams[types[lexicon.type_frequency[types].argmax()], FORM])]
    if part == PHRASE:
        return [lexicon.phrase]
    if part == THAT:
        return lexicon.find(FORM, "that", "conj")
    if part == uses.ADJECTIVE:
        return lexicon.find(CLASS, "adj")
    return lexicon.find(TAG, _SLOTS[part]) + (lexicon.find(CLASS, "verb") if part == uses.VERB else [])
