"""Where a pattern's places lie in its occurrences. That of `[np]` or a gap is a run of tokens."""

from collections.abc import Sequence

import numpy as np

from stringnet.corpus.context.places import Values
from stringnet.corpus.grams import CLASS, FORM, LEXEME, Pattern
from stringnet.corpus.hits import Hits
from stringnet.corpus.index import TokenIndex
from stringnet.errors import UserError
from stringnet.numeric.arrays import Array, bounds_of

MAX_WALKS = 200_000
_LONGEST = 128  # more than a noun phrase has tokens


def heads_at(index: TokenIndex, pattern: Pattern, starts: Array, slots: Sequence[int]) -> Array:
    """For each occurrence, the position of the token in each of these places: for `[np]`, that of its head."""
    if not index.lexicon.is_elastic(pattern):
        return starts[:, None] + np.array(slots, np.int32)
    edges = index.slot_edges(pattern, starts)
    return np.column_stack(
        [phrase_heads(index, edges[:, one]) if pattern[one] == index.lexicon.phrase else edges[:, one] for one in slots]
    )


def head_words(index: TokenIndex, heads: Array) -> Array:
    """The lexeme at each of these positions, but a pronoun's form: it is *give him*, and never *give he*."""
    grams = index.lexicon.type_grams[index.types_at(heads)]
    return np.where(np.isin(grams[:, CLASS], index.lexicon.find(CLASS, "pron")), grams[:, FORM], grams[:, LEXEME])


def phrase_heads(index: TokenIndex, starts: Array) -> Array:
    """Of the noun phrases that start there: the last noun before a preposition, else a pronoun, else the last word.

    So the head of *the cost of living* is *cost*, and that of *some of the factors* is *factors*.
    """
    if not len(starts):
        return starts
    lengths = index.phrases_at(starts).astype(np.int64)
    firsts = bounds_of(lengths)[:-1]
    offsets = np.arange(lengths.sum()) - np.repeat(firsts, lengths)
    classes = index.grams_at(np.repeat(starts, lengths) + offsets, CLASS)
    noun, pronoun, preposition = (np.isin(classes, index.lexicon.find(CLASS, one)) for one in ("noun", "pron", "prep"))
    passed = np.cumsum(preposition.astype(np.int64))
    passed -= np.repeat(passed[firsts], lengths)
    rank = ((1 * (classes > 0) + pronoun + 2 * noun) * _LONGEST + _LONGEST - 1 - passed) * _LONGEST + offsets
    heads: Array = starts + (np.maximum.reduceat(rank, firsts) % _LONGEST).astype(np.int32)
    return heads


def phrases_headed_by(index: TokenIndex, positions: Array) -> Hits:
    """For each position the noun phrase whose head it is, or else one of the length 0."""
    starts, inside = positions.copy(), np.arange(len(positions))
    while len(inside := inside[index.inside_phrases(starts[inside])]):
        starts[inside] -= 1
    lengths = index.phrases_at(starts).astype(np.int32)
    lengths[lengths > 0] *= phrase_heads(index, starts[lengths > 0]) == positions[lengths > 0]
    return Hits(starts, lengths)


def runs_at(index: TokenIndex, pattern: Pattern, starts: Array, slot: int) -> Hits:
    """What each occurrence has in one place."""
    first, end = index.slot_edges(pattern, starts)[:, slot : slot + 2].T
    return Hits(np.array(first, np.int32), np.array(end - first, np.int32))


def distinct_runs(index: TokenIndex, runs: Hits) -> tuple[Hits, Array]:
    """One run of each spelling, and how many have it, the commonest first and then the shortest."""
    _, firsts, counts = np.unique(Values(index, "form").keys(runs), return_index=True, return_counts=True)
    order = np.lexsort((firsts, runs.lengths[firsts], -counts))
    return runs.filter(firsts[order]), counts[order]


def has_run(index: TokenIndex, pattern: Pattern, starts: Array, slot: int, words: Sequence[str]) -> Array:
    """Whether each occurrence has just these words and marks in one place."""
    values = Values(index, "form")
    found: Array = values.keys(runs_at(index, pattern, starts, checked(pattern, slot))) == values.key_of(words)
    return found


def has_wording(index: TokenIndex, pattern: Pattern, starts: Array, wording: Pattern) -> Array:
    """Whether each occurrence has the other pattern's grams, place by place. For `[np]` its head must."""
    if len(wording) != len(pattern):
        raise UserError("The parameter “wording” must have as many words and slots as “key”.")
    lexicon, fits = index.lexicon, np.ones(len(starts), np.bool_)
    for slot, (own, wanted) in enumerate(zip(pattern, wording, strict=True)):
        if own != wanted and (own == lexicon.gap or lexicon.is_elastic((wanted,))):
            raise UserError("The parameter “wording” must have the gaps of “key”, and no further [np].")
        if own != wanted:
            fits &= index.grams_at(heads_at(index, pattern, starts, [slot])[:, 0], lexicon.level[wanted]) == wanted
    return fits & all(wording)


def is_slow(index: TokenIndex, pattern: Pattern) -> bool:
    """Whether it has a gap after only very common grams, from each of whose occurrences a search must walk."""
    lexicon = index.lexicon
    before = pattern[: pattern.index(lexicon.gap)] if lexicon.gap in pattern else ()
    return bool(before and lexicon.frequency[list(before)].min() > MAX_WALKS)


def checked(pattern: Pattern, slot: int) -> int:
    """The slot, if the pattern has it."""
    if slot >= len(pattern):
        raise UserError(f"This pattern's slots are 0 to {len(pattern) - 1}, so it has no slot {slot}.")
    return slot
