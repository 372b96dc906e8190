"""Noun phrases, read off a dependency tree. They do not overlap: one inside another is not marked."""

from collections.abc import Sequence

import numpy as np

from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import kernel
from stringnet.text.documents import Token
from stringnet.text.parsing.trees import BEGINS, CONTINUES, LABELS, REACH
from stringnet.text.tagsets.claws5 import BREAK

# Kinds of word. Determiners and numbers can stand alone, as in "take this" and "two of them".
_OTHER, _NOUN, _STANDS_ALONE, _OF, _MARK = range(5)
_KINDS = {"noun": _NOUN, "pron": _NOUN, "det": _STANDS_ALONE, "num": _STANDS_ALONE, BREAK: _MARK}
_WORDS_FOR_OF = frozenset({"of", "de", "di", "von", "van", "av", "af"})

# What a label says of its word, as bits.
_BEFORE, _AFTER, _PARTS, _ARGUMENT, _NO_HEAD, _NMOD = (1 << bit for bit in range(6))
_ROLES = {
    _BEFORE: ("det", "amod", "compound", "nummod", "nmod:poss", "flat", "dep:np"),
    _AFTER: ("det", "compound", "nummod", "flat", "fixed"),
    _PARTS: ("case", "mark", "cop", "aux", "aux:pass", "nsubj", "nsubj:pass", "csubj", "expl"),
    _ARGUMENT: ("nsubj", "nsubj:pass", "obj", "iobj", "obl", "nmod", "appos"),
    _NO_HEAD: ("det", "nmod:poss", "fixed", "advmod", "case", "mark", "cc", "discourse", "punct"),
    _NMOD: ("nmod", "dep:np"),
}
_ENGLISH = np.array([sum(bit for bit, labels in _ROLES.items() if label in labels) for label in LABELS], np.uint8)
# Other languages put adjectives and genitives after the noun.
_ELSEWHERE = _ENGLISH | np.uint8(_AFTER) * np.isin(LABELS, ("amod", "nmod:poss", "nmod"))


def kinds_of(types: Sequence[Token]) -> Array:
    """For the end of a sentence, and then for each type, what `phrase_marks` has to know of it."""
    return np.array([_MARK, *map(_kind, types)], np.uint8)


def _kind(token: Token) -> int:
    if token.word_class == "prep":
        return _OF if token.lemma.lower() in _WORDS_FOR_OF else _OTHER
    return _OTHER if token.tag == "ex0" else _KINDS.get(token.word_class, _OTHER)


def phrase_marks(distances: Array, labels: Array, kinds: Array, english: bool) -> Array:
    """Whether each token of some whole sentences begins a noun phrase, continues one or is outside."""
    edges, firsts, lasts, reaches = np.tile(np.arange(len(kinds), dtype=np.int32), (4, 1))
    followers, marks = np.full(len(kinds) + 1, -1, np.int32), np.zeros(len(kinds), np.uint8)
    roles = (_ENGLISH if english else _ELSEWHERE)[labels]
    _mark(distances.astype(np.int32), roles, kinds, edges, firsts, lasts, followers, reaches - 1, marks)
    return marks


@kernel
def _mark(
    distances: Array,
    roles: Array,
    kinds: Array,
    edges: Array,
    firsts: Array,
    lasts: Array,
    followers: Array,
    reaches: Array,
    marks: Array,
) -> None:
    """A token's subtree begins at its edge, and its phrase runs from its first to its last.

    By position, `followers` has the dependent whose subtree begins there, after its head, and `reaches` the end of the
    longest phrase that begins there.
    """
    for token in range(len(kinds)):
        head = token + distances[token]
        if head < token:
            followers[edges[token]] = token
        elif head > token:
            if edges[token] < edges[head]:
                edges[head] = edges[token]
            if roles[token] & _PARTS:
                firsts[head] = head
            elif roles[token] & _BEFORE and firsts[head] == head and head - edges[token] < REACH:
                firsts[head] = edges[token]
    for head in range(len(kinds) - 1, -1, -1):
        first, last, role, kind = firsts[head], head, roles[head], kinds[head]
        while first < head and kinds[first] == _MARK and not roles[first] & _BEFORE:  # an opening quote, but not $
            first += 1
        while followers[last + 1] >= 0:
            other = followers[last + 1]
            if roles[other] & _NMOD:
                joins = kinds[last + 1] == _OF or (roles[other] & _AFTER != 0 and firsts[other] == last + 1)
            else:
                joins = roles[other] & _AFTER != 0
            if not joins or other + distances[other] != head or lasts[other] - first >= REACH:
                break
            last = lasts[other]
        lasts[head] = last
        # Any word is a noun in "the rich", "the best of them" and "$5".
        is_head = kind in (_NOUN, _STANDS_ALONE) or (role & _ARGUMENT != 0 and first < last)
        if is_head and not role & _NO_HEAD and last > reaches[first]:
            reaches[first] = last
    last = -1
    for token in range(len(kinds)):
        if token <= last:
            marks[token] = CONTINUES
        elif reaches[token] >= token:
            marks[token], last = BEGINS, reaches[token]
