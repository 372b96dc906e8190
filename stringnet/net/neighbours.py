"""A pattern's one-step neighbours in the corpus, whether they are in the net or not."""

from collections.abc import Iterator
from typing import NamedTuple

from stringnet.net.arrays import Array
from stringnet.net.fillers import tally, with_gram
from stringnet.net.grams import CLASS, FORM, LEXEME, MAX_LENGTH, TAG, Pattern
from stringnet.net.loaded import LoadedNet

SHOWN = 6
"""Narrower and longer neighbours are many, so only the commonest are given."""
_TALLIED = 50_000  # occurrences that are enough to tell which those are


class Neighbour(NamedTuple):
    pattern: Pattern
    frequency: int
    mostly: tuple[int, float] | None = None
    """For a parent, the lexeme that nearly always fills the broadened slot, and its share."""


def neighbours(net: LoadedNet, pattern: Pattern, starts: Array, known: set[Pattern]) -> dict[str, list[Neighbour]]:
    """By relation, the neighbours that are not `known` already."""
    ends = dict.fromkeys([pattern[1:], pattern[:-1]])
    shorter = [part for part in ends if len(part) > 1 and net.lexicon.has_word(part) and part not in known]
    found = {
        "parents": list(_broader(net, pattern, starts, known)),
        "children": _commonest(net, _narrower(net, pattern, starts), known),
        "contractions": [Neighbour(part, net.frequency(part)) for part in shorter],
        "expansions": _commonest(net, _longer(net, pattern, starts), known),
    }
    return {
        relation: sorted((one for one in group if one.frequency), key=lambda one: -one.frequency)
        for relation, group in found.items()
    }


def _sample(starts: Array) -> Array:
    return starts[:: len(starts) // _TALLIED + 1]


def _broader(net: LoadedNet, pattern: Pattern, starts: Array, known: set[Pattern]) -> Iterator[Neighbour]:
    lexicon = net.lexicon
    for slot, gram in enumerate(pattern):
        for broader in _steps_up(net, gram, _sample(starts) + slot):
            parent = with_gram(pattern, slot, broader)
            if parent in known or not lexicon.has_word(parent):
                continue
            found = net.index.occurrences(parent)
            lexemes, counts = tally(net.index, _sample(found) + slot, LEXEME)
            share = counts[0] / counts.sum() if len(found) and lexicon.level[broader] >= TAG else 0
            yield Neighbour(parent, len(found), (int(lexemes[0]), float(share)) if share > 0.5 else None)


def _steps_up(net: LoadedNet, gram: int, positions: Array) -> list[int]:
    """The next broader grams, passing over any that match no more tokens: `{the}` says nothing beyond `the`."""
    lexicon = net.lexicon
    steps = []
    for level in (LEXEME, TAG) if lexicon.level[gram] == FORM else ():
        grams, counts = tally(net.index, positions, level)
        if not len(positions):
            steps.append(int(lexicon.usual[gram, level]))
        elif len(grams) and 2 * counts[0] > len(positions):
            steps.append(int(grams[0]))
    steps = [step for step in steps if step and not _same_tokens(net, gram, step)]
    return steps or ([] if lexicon.level[gram] == CLASS else [int(lexicon.word_class[gram])])


def _same_tokens(net: LoadedNet, one: int, other: int) -> bool:
    lexicon = net.lexicon
    if lexicon.frequency[one] != lexicon.frequency[other]:
        return False
    return lexicon.types_of(one).tolist() == lexicon.types_of(other).tolist()


def _narrower(net: LoadedNet, pattern: Pattern, starts: Array) -> Iterator[tuple[int, Pattern]]:
    for slot, gram in enumerate(pattern):
        own = net.lexicon.level[gram]
        for level in () if own == FORM else (LEXEME, TAG) if own == CLASS else (FORM,):
            for other, count in zip(
                *(column[: 10 * SHOWN] for column in tally(net.index, _sample(starts) + slot, level)), strict=True
            ):
                yield count, with_gram(pattern, slot, other)


def _longer(net: LoadedNet, pattern: Pattern, starts: Array) -> Iterator[tuple[int, Pattern]]:
    for offset in (len(pattern), -1) if len(pattern) < MAX_LENGTH else ():
        grams, counts = tally(net.index, _sample(starts) + offset, FORM)
        for gram, count in zip(grams[: 10 * SHOWN].tolist(), counts, strict=False):
            yield count, ((gram, *pattern) if offset < 0 else (*pattern, gram))


def _commonest(net: LoadedNet, counted: Iterator[tuple[int, Pattern]], known: set[Pattern]) -> list[Neighbour]:
    fresh = [pattern for _, pattern in sorted(counted, key=lambda pair: -pair[0]) if pattern not in known]
    return [Neighbour(pattern, net.frequency(pattern)) for pattern in fresh[:SHOWN]]
