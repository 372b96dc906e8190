"""The relations that a dependency tree yields. They are not stored, but read off the tree whenever they are wanted."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from stringnet.corpus.vocabulary import END_TYPES
from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import helper, inlined, kernel, pointer
from stringnet.text.arcs import NUMBERS
from stringnet.text.documents import Token
from stringnet.text.parsing.trees import REACH
from stringnet.usage.relations import kinds as k
from stringnet.usage.relations.tree import Text, child, frozen, hangs_from, head, kind, label, labelled

_NUMBERS: list[Any] = list(np.array(list(NUMBERS.values()), np.int64))
OBJECT, SUBJECT, ADJECTIVE, COMPOUND, ADVERB, DEGREE, PARTICLE, PREPOSITION = _NUMBERS[:8]
INDIRECT, GOVERNED, AND_OR, PREDICATE, COMPLEMENT, POSSESSOR, INFINITIVE, ING, THAT, WH, PREPOSITIONAL = _NUMBERS[8:]
_INFERRED = 1 << 8

_NSUBJ, _PASSIVE, _OBJ, _IOBJ = map(labelled, ("nsubj", "nsubj:pass", "obj", "iobj"))
_AMOD, _COMPOUND, _ADVMOD, _PRT = map(labelled, ("amod", "compound", "advmod", "compound:prt"))
_POSS, _CONJ, _MARK, _CASE = map(labelled, ("nmod:poss", "conj", "mark", "case"))
_XCOMP, _CCOMP, _ADVCL, _ACL, _RELCL = map(labelled, ("xcomp", "ccomp", "advcl", "acl", "acl:relcl"))
_OBLIQUE, _AUX = labelled("obl", "nmod"), labelled("aux", "aux:pass", "cop")
_SUBJECTS = labelled("nsubj", "nsubj:pass", "csubj", "expl")
_MARKED = _OBLIQUE | _POSS | _ADVCL | _ACL | _RELCL | _XCOMP
_NEAR = 6  # beyond this a parser's conjuncts and relative clauses are too often wrong
_MOST_AT_A_TOKEN = 8


class Relations(NamedTuple):
    """A row for each relation between two words. A word may be the dependent of several."""

    stretches: Array
    """The place of the stretch for which it was found."""
    heads: Array
    dependents: Array
    numbers: Array
    """As in `NUMBERS`. That of a prepositional object goes up with its preposition's rank."""
    inferred: Array
    """Whether it is carried over from a conjunct or a relative clause, and so is no arc of the tree."""


def find_relations(types: Sequence[Token], stream: Array, arcs: Array) -> Relations:
    """For a stream of whole sentences, in which each of `types` has its place plus `END_TYPES`."""
    text = Text(np.pad(stream, 1).astype(np.int32), k.token_kinds(types), np.pad(arcs, 1).astype(np.int16))
    found = relations_in(text, np.array([1]), np.array([len(stream) + 1]))
    return found._replace(heads=found.heads - 1, dependents=found.dependents - 1)


def relations_in(text: Text, starts: Array, ends: Array, crossing: bool = False) -> Relations:
    """Those whose dependent is in one of these stretches, or, if `crossing`, that have just one word in it."""
    stretches = np.array([starts, ends], np.int32)
    room = 4 * len(starts) if crossing else int((ends - starts).sum()) * 2 // 3
    found, own = np.empty((4, room), np.int32), np.empty(3 * _MOST_AT_A_TOKEN + 1, np.int64)
    while (count := _find(frozen(text), stretches, crossing, own, found)) > found.shape[1]:
        found = np.empty((4, count), np.int32)
    owners, heads, dependents, numbers = found[:, :count]
    return Relations(owners, heads, dependents, numbers & _INFERRED - 1, numbers >= _INFERRED)


@kernel
def _find(given: Text, stretches: Array, crossing: bool, scratch: Array, found: Array) -> int:
    """Fills the rows while there is room, and returns how many there are in all."""
    text, own, count = pointer(given), pointer(scratch), 0
    for number in range(stretches.shape[1]):
        start, end = np.int64(stretches[0, number]), np.int64(stretches[1, number])
        first, stop = start, end
        while text.types[first - 1] >= END_TYPES and start - first < 3 * REACH:
            first -= 1
        while text.types[stop] >= END_TYPES and stop - end < 3 * REACH:
            stop += 1
        for at in range(first, stop):
            own[0] = 0
            _relate(text, at, own)
            for place in range(1, 3 * own[0], 3):
                inside = start <= own[place + 1] < end
                if inside != (crossing and start <= own[place] < end):
                    if count < found.shape[1]:
                        found[0, count] = number
                        for column in range(3):
                            found[column + 1, count] = own[place + column]
                    count += 1
    return count


@inlined
def _add(own: Array, governor: int, dependent: int, number: int) -> None:
    """`own` holds how many relations one token has given, and then three numbers for each."""
    if number and 0 < abs(governor - dependent) <= REACH:
        place = 3 * own[0] + 1
        own[place], own[place + 1], own[place + 2] = governor, dependent, number
        own[0] += 1


@inlined
def _relate(text: Text, at: int, own: Array) -> None:
    """The relations that follow from one token's arc."""
    above, role, word = head(text, at), label(text, at), kind(text, at)
    governor = kind(text, above)
    if not role:
        _add(own, above, at, text.arcs[at] >> 8 & 15)  # a text from before trees were stored has the first eight
    elif above == at or not word & k.WORD:
        return
    elif role & (_CASE | _MARK):
        if word & k.PREP:
            _preposition(text, at, own)
    elif role & _CONJ:
        if word & governor & k.CONTENT:
            _conjunct(text, at, own)
    elif role & _RELCL:
        if word & k.VERB and governor & k.NOUN:
            _add(own, at, above, _relativised(text, at))
    elif role & (_XCOMP | _CCOMP | _ACL | _ADVCL):
        if governor & (k.VERB | k.NOUN | k.ADJ):
            _clause(text, at, own)
    elif role & _NSUBJ and word & k.NOUN and governor & k.ADJ:
        _add(own, at, above, PREDICATE)
    else:
        _add(own, above, at, _direct(role, governor, word))


@inlined
def _direct(role: int, governor: int, word: int) -> int:
    """The relation that is one arc of the tree, or 0."""
    if governor & k.VERB:
        if word & k.NOUN:
            return OBJECT if role & (_OBJ | _PASSIVE) else SUBJECT if role & _NSUBJ else INDIRECT if role & _IOBJ else 0
        if role & _PRT and word & (k.ADV | k.PREP):
            return PARTICLE
        return ADVERB if role & _ADVMOD and word & k.ADV else 0
    if governor & k.NOUN:
        if word & k.NOUN:
            return COMPOUND if role & _COMPOUND else POSSESSOR if role & _POSS else 0
        return ADJECTIVE if role & _AMOD and word & k.ADJ else 0
    return DEGREE if governor & k.ADJ and role & _ADVMOD and word & k.ADV else 0


@helper
def _preposition(text: Text, at: int, own: Array) -> None:
    """The tree hangs it on its noun, and that on the word which takes the preposition."""
    noun = head(text, at)
    taker = head(text, noun)
    is_taken = label(text, noun) & _MARKED and taker != noun and kind(text, taker) & (k.VERB | k.NOUN | k.ADJ)
    if is_taken:
        _add(own, taker, at, PREPOSITION)
    # Of "out of control", the first stands for both.
    is_second = head(text, at - 1) == noun and label(text, at - 1) & _CASE
    if kind(text, noun) & k.NOUN and label(text, at) & _CASE and not is_second:
        _add(own, at, noun, GOVERNED)
        rank = kind(text, at) >> k.RANK
        if is_taken and rank and label(text, noun) & _OBLIQUE:
            _add(own, taker, noun, PREPOSITIONAL + rank - 1)


@helper
def _conjunct(text: Text, at: int, own: Array) -> None:
    """It goes with the conjunct before it, and shares the relations of the first."""
    first = head(text, at)
    if first > at or child(text, at, _SUBJECTS):
        return
    before = at - 1
    while before > first and not (head(text, before) == first and label(text, before) & _CONJ):
        before -= 1
    is_verb = kind(text, at) & k.VERB
    if at - before > _NEAR:
        return
    if kind(text, before) & kind(text, at) & k.CONTENT and not (is_verb and at - before > 3):
        _add(own, before, at, AND_OR)
        _add(own, at, before, AND_OR)
    if child(text, at, _AUX | _CASE):
        return
    if not is_verb:
        above, role = head(text, first), label(text, first) & (_OBJ | _NSUBJ | _PASSIVE | _AMOD)
        number = _direct(role, kind(text, above), kind(text, at))
        _add(own, above, at, number and number | _INFERRED)
    elif not (kind(text, at) ^ kind(text, first)) & (k.BASE | k.ING | k.PARTICIPLE):
        subject, has_object = child(text, first, _NSUBJ | _PASSIVE), child(text, at, _OBJ | _CCOMP | _XCOMP)
        if subject and kind(text, subject) & k.NOUN and not (label(text, subject) & _PASSIVE and has_object):
            _add(own, at, subject, (OBJECT if label(text, subject) & _PASSIVE else SUBJECT) | _INFERRED)
        shared = child(text, first, _OBJ)
        if shared > at and kind(text, shared) & k.NOUN and not has_object:
            _add(own, at, shared, OBJECT | _INFERRED)


@helper
def _relativised(text: Text, verb: int) -> int:
    """The relation that the verb of a relative clause has with the noun right before the clause, or 0."""
    noun = head(text, verb)
    first = noun + 1 if kind(text, noun + 1) & k.WORD else noun + 2
    if not first < verb <= first + _NEAR:
        return 0
    word, role = kind(text, first), label(text, first)
    is_pronoun = word & k.RELATIVE if word & k.CLAWS5 else word & k.PRON
    if is_pronoun and head(text, first) == verb and role & (_NSUBJ | _PASSIVE | _OBJ):
        return (SUBJECT if role & _NSUBJ else OBJECT) | _INFERRED
    # English may leave the pronoun out: "the decision she made".
    subject = child(text, verb, _NSUBJ)
    if not (word & k.CLAWS5 and subject and first == noun + 1 and hangs_from(text, first, subject)):
        return 0
    if word & (k.WH | k.PREP) or kind(text, noun) & k.ADVERBIAL or child(text, verb, _OBJ | _CCOMP | _XCOMP):
        return 0
    return 0 if kind(text, verb + 1) & k.PREP and head(text, verb + 1) == verb else OBJECT | _INFERRED


@helper
def _clause(text: Text, at: int, own: Array) -> None:
    """An adjective, a participle or a clause that completes a word."""
    above, role, word = head(text, at), label(text, at), kind(text, at)
    if role & _XCOMP and word & k.ADJ and kind(text, above) & k.VERB and not child(text, at, _AUX | _MARK | _CASE):
        _add(own, above, at, COMPLEMENT)
        noun = child(text, above, _OBJ) or child(text, above, _NSUBJ | _PASSIVE)
        if noun and kind(text, noun) & k.NOUN:
            _add(own, noun, at, PREDICATE)
    elif role & _ACL and word & k.PARTICIPLE and at == above + 1:
        if kind(text, above) & k.NOUN and not child(text, at, _OBJ):
            _add(own, at, above, OBJECT | _INFERRED)
    else:
        number, marker = clause_type(text, at)
        _add(own, above, marker if number == WH else at, number)


@helper
def clause_type(text: Text, at: int) -> tuple[int, int]:
    """Which complement of its head the clause at this word is, or 0; and where the word stands that opens it."""
    above, role, word = head(text, at), label(text, at), kind(text, at)
    governor, marker = kind(text, above), child(text, at, _MARK)
    opener = kind(text, marker) if marker else 0
    if role & _ADVCL and not (governor & k.ADJ and opener & k.TO):
        return 0, 0
    if not word & k.CLAWS5:
        if role & _XCOMP and word & k.VERB:
            return INFINITIVE, marker or at
        return (THAT if role & _CCOMP and marker else 0), marker
    if at < above:
        return 0, 0
    first = above + 1
    while not hangs_from(text, first, at):
        first += 1
    if kind(text, first) & (k.WH | k.WHETHER) and not role & _ACL:
        return WH, first
    if opener & k.TO:
        return INFINITIVE, marker
    if role & _XCOMP:
        return (ING if word & k.ING and not marker else 0), at
    # A break opens a quotation, which is no complement.
    is_bare = role & _CCOMP and not marker and kind(text, first - 1) & kind(text, first) & k.WORD
    return (THAT if opener & k.THAT or is_bare else 0), first
