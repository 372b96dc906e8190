"""How each occurrence of a word is used, by the tree: transitively or not, countably or not, and with what after it."""

import numpy as np

from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import helper, kernel, pointer
from stringnet.usage.relations import finding
from stringnet.usage.relations import kinds as k
from stringnet.usage.relations.finding import clause_type
from stringnet.usage.relations.tree import Text, child, frozen, head, kind, label, labelled, labels_below

TRANSITIVE, INTRANSITIVE, PASSIVE, COUNTABLE, UNCOUNTABLE, ATTRIBUTIVE, PREDICATIVE, PHRASAL = (
    1 << n for n in range(8)
)
USES = {
    "transitive": TRANSITIVE,
    "intransitive": INTRANSITIVE,
    "passive": PASSIVE,
    "countable": COUNTABLE,
    "uncountable": UNCOUNTABLE,
    "attributive": ATTRIBUTIVE,
    "predicative": PREDICATIVE,
}
# The parts of a frame that are not words. The first two stand before the word itself.
MADE_PASSIVE, AFTER_IT, PHRASE, VERB, ING, PARTICIPLE, ADJECTIVE, THAT, PARTICLE = range(-1, -10, -1)
UNKNOWN = -10
"""The whole frame of a verb that is an auxiliary or a modifier, or whose object may stand before it."""
WIDTH = 5

_OBJECTS, _PASSIVES = labelled("obj", "iobj"), labelled("nsubj:pass", "aux:pass")
_OBJ, _NSUBJ, _AUX, _COP, _EXPL, _AMOD = map(labelled, ("obj", "nsubj", "aux", "cop", "expl", "amod"))
_XCOMP, _CCOMP, _CSUBJ, _RELCL = map(labelled, ("xcomp", "ccomp", "csubj", "acl:relcl"))
_ADVMOD, _PRT = map(labelled, ("advmod", "compound:prt"))
_MARKERS, _DETERMINERS = labelled("case", "mark"), labelled("det", "nmod:poss", "nummod")
_CLAUSES = labelled("xcomp", "ccomp", "csubj", "acl", "advcl")
_MARKED = _CLAUSES | labelled("obl", "nmod", "dep")
_MODIFIERS = labelled("aux", "aux:pass", "cop", "amod", "compound", "flat", "fixed", "case", "mark", "dep:np")
_BEFORE, _AFTER = np.array([-1, 1])
_FURTHEST, _DEEPEST = 14, 6


def uses_at(text: Text, positions: Array) -> Array:
    """For each the bits above. A use that shows nothing, such as a noun's after *the*, has none."""
    found = np.empty(len(positions), np.uint8)
    _fill_uses(frozen(text), positions.astype(np.int32), found)
    return found


def having_use(text: Text, positions: Array, name: str) -> Array:
    """Whether each is used so, and not as a phrasal verb."""
    found: Array = uses_at(text, positions) & (USES[name] | PHRASAL) == USES[name]
    return found


def frames_at(text: Text, positions: Array) -> Array:
    """For each a zero-padded row of what completes it, in order: types of words, and the negative parts above."""
    found = np.zeros((len(positions), WIDTH + 2), np.int32)
    _fill_frames(frozen(text), positions.astype(np.int32), found)
    return found[:, :WIDTH]


@kernel
def _fill_uses(given: Text, positions: Array, found: Array) -> None:
    text = pointer(given)
    for number in range(len(positions)):
        at = np.int64(positions[number])
        word, role, use = kind(text, at), label(text, at), 0
        if word & k.VERB and role and not role & _MODIFIERS:
            use = _verb_use(text, at)
        elif word & k.ADJ:
            use = ATTRIBUTIVE if role & _AMOD else PREDICATIVE if role & _XCOMP or child(text, at, _COP) else 0
        elif word & k.NOUN and role & (_OBJ | _NSUBJ):  # after a preposition, any noun may be bare: "by car"
            determiner = child(text, at, _DETERMINERS)
            if word & k.PLURAL or (determiner and kind(text, determiner) & k.COUNTS):
                use = COUNTABLE
            elif word & k.SINGULAR and not (determiner and not kind(text, determiner) & k.MEASURES):
                use = UNCOUNTABLE
        found[number] = use


@helper
def _verb_use(text: Text, at: int) -> int:
    before = labels_below(text, at, _BEFORE)
    below, word = before | labels_below(text, at, _AFTER), kind(text, at)
    has_adverb = head(text, at + 1) == at and kind(text, at + 1) & k.PARTICLE
    phrasal = PHRASAL if has_adverb or below & _PRT else 0
    is_participle = word & k.PARTICIPLE or not word & k.CLAWS5
    if is_participle and (below & _PASSIVES or (word & k.CLAWS5 and not below & (_AUX | _NSUBJ | _OBJ))):
        return phrasal | TRANSITIVE | PASSIVE
    if below & _OBJECTS:
        return phrasal | TRANSITIVE
    # Only with its own subject before it is a verb unlikely to have an object elsewhere: "the book to read".
    is_plain = (before & _NSUBJ and not label(text, at) & _RELCL) or label(text, at) & _XCOMP
    has_clause = below & (_XCOMP | _CCOMP) or kind(text, at + 1) & (k.TO | k.THAT)
    return phrasal | (INTRANSITIVE if is_plain and not has_clause else 0)


@kernel
def _fill_frames(given: Text, positions: Array, found: Array) -> None:
    text = pointer(given)
    for number in range(len(positions)):
        word, size = np.int64(positions[number]), 0
        if kind(text, word) & k.VERB:
            is_passive, own = _verb_use(text, word) & PASSIVE, child(text, word, _OBJ)
            has_gap = own < word if own else label(text, word) & _RELCL > 0 and not is_passive
            if has_gap or label(text, word) & _MODIFIERS:
                found[number, 0] = UNKNOWN
                continue
            if is_passive:
                found[number, 0], size = MADE_PASSIVE, 1
        elif (
            kind(text, word + 1) & (k.PREP | k.CLAWS5) == k.PREP | k.CLAWS5
        ):  # a parser often hangs it on a verb further back
            found[number, 0], found[number, 1] = text.types[word + 1], ING if kind(text, word + 2) & k.ING else 0
            continue
        elif kind(text, word + 1) & k.THAT and label(text, word + 1) & _MARKERS and not child(text, word, _EXPL):
            found[number, 0] = THAT
            continue
        passed = word
        for at in range(word + 1, word + _FURTHEST):
            part = _part_of(text, at, word)
            if not part or size >= WIDTH - 1 or not kind(text, at) & k.WORD:
                break
            if part == passed:
                continue
            passed = part
            if label(text, part) & _CSUBJ and not size and child(text, word, _EXPL):
                found[number, 0], size = AFTER_IT, 1
            first, second, goes_on = _complement(text, at, part)
            found[number, size], found[number, size + 1] = first, second
            size += (first != 0) + (second != 0)
            if not goes_on:
                break


@helper
def _part_of(text: Text, at: int, word: int) -> int:
    """The dependent of the word from which this token hangs, or 0."""
    for _ in range(_DEEPEST):
        if head(text, at) == word:
            return at
        at = head(text, at)
    return 0


@helper
def _complement(text: Text, at: int, part: int) -> tuple[int, int, bool]:
    """Up to two parts of a frame for the dependent `part`, whose first token is `at`; and whether more may follow."""
    role, opener, word, own = label(text, part), kind(text, at), kind(text, part), int(text.types[at])
    if role & _PRT or (role & _ADVMOD and word & k.PARTICLE):
        return PARTICLE, 0, False
    if role & _ADVMOD and not word & k.WH:
        return 0, 0, True
    if opener & (k.WH | k.WHETHER) and role & (_OBJ | _CCOMP | _XCOMP):
        return own, 0, False
    if opener & k.PREP and label(text, at) & _MARKERS:
        is_ing = kind(text, at + 1) & k.ING or word & k.ING
        verb = ING if is_ing else VERB if word & (k.VERB | k.CLAWS5) == k.VERB else 0
        return (own, verb, False) if role & _MARKED else (0, 0, False)
    if role & _OBJECTS or (role & _XCOMP and word & k.NOUN and not child(text, part, _COP)):
        return PHRASE, 0, True
    if role & _EXPL and word & k.CLAWS5 and kind(text, head(text, part)) & k.VERB:
        return own, 0, True
    if not role & _CLAUSES:
        return 0, 0, False
    number, marker = clause_type(text, part)
    if number == finding.INFINITIVE:
        return (own, VERB, False) if marker == at != part else (0 if word & k.CLAWS5 else VERB, 0, False)
    if number == finding.THAT:
        return (THAT if word & k.CLAWS5 else own), 0, False
    if not role & _XCOMP:
        return 0, 0, False
    if word & k.ADJ:
        return ADJECTIVE, 0, False
    return (ING if word & k.ING else VERB if word & k.BASE else PARTICIPLE if word & k.PARTICIPLE else 0), 0, False
