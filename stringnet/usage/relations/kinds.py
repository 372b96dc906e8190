"""What the relations need to know of a type, as one number: bits for its class and tag, and a preposition's rank."""

from collections.abc import Sequence

import numpy as np

from stringnet.corpus.grams import CLASS, LEXEME, TAG
from stringnet.corpus.lexicon import Lexicon
from stringnet.corpus.vocabulary import END_TYPES
from stringnet.numeric.arrays import Array
from stringnet.text.documents import Token
from stringnet.text.tagsets.claws5 import BREAK, TAG_CLASS

NOUN, VERB, ADJ, ADV, PREP, PRON, WORD = (1 << bit for bit in range(7))
CLAWS5, TO, BASE, ING, PARTICIPLE, RELATIVE, WH, PARTICLE, THAT, WHETHER, ADVERBIAL = (1 << bit for bit in range(7, 18))
BE, SINGULAR, PLURAL, COUNTS, MEASURES, COORDINATOR = (1 << bit for bit in range(18, 24))
CONTENT = NOUN | VERB | ADJ | ADV
RANK = 24
"""The first bit of a preposition's place in `prepositions`, counted from 1."""
MAX_PREPOSITIONS = 100

_OF_CLASS = {"noun": NOUN, "verb": VERB, "adj": ADJ, "adv": ADV, "prep": PREP, "pron": PRON}
_OF_TAG = {"to0": TO, "cjt": RELATIVE | THAT, "pnq": RELATIVE | WH, "dtq": RELATIVE | WH, "avq": WH, "avp": PARTICLE}
_OF_TAG |= {"nn1": SINGULAR, "nn2": PLURAL, "crd": COUNTS, "cjc": COORDINATOR}
_OF_INFLECTION = {"i": BASE, "g": ING, "n": PARTICIPLE}
_OF_LEMMAS = (
    (WHETHER, "conj", "whether if"),
    (THAT, "conj", "that"),
    (BE, "verb", "be"),
    (COUNTS, "det", "a each every another"),
    (MEASURES, "det", "much little less more"),
    (PARTICLE, "adv", "across ahead apart aside away behind forth forward together"),  # which CLAWS5 tags av0
    # English says "the way he went" without a preposition, so these are seldom the objects of their relative clauses.
    (ADVERBIAL, "noun", "way time day night morning evening week month year moment minute instant reason place extent"),
)
_OF_LEXEME = {(lemma, word_class): bit for bit, word_class, lemmas in _OF_LEMMAS for lemma in lemmas.split()}


def token_kinds(types: Sequence[Token]) -> Array:
    """For the sentence's ends and then each type. All prepositions have the first rank."""
    kinds = [
        _of_class(token.word_class)
        | _of_tag(token.tag) * (token.word_class != BREAK)
        | _OF_LEXEME.get((token.lemma.lower(), token.word_class), 0)
        | (token.word_class == "prep") << RANK
        for token in types
    ]
    return np.array([0] * END_TYPES + kinds, np.int32)


def type_kinds(lexicon: Lexicon) -> Array:
    kinds = np.zeros(len(lexicon), np.int32)
    for level, bits in ((CLASS, _of_class), (TAG, _of_tag)):
        for gram in np.flatnonzero(lexicon.level == level).tolist():
            kinds[gram] = bits(lexicon.spelling[gram]) if gram else 0
    for (lemma, word_class), own in _OF_LEXEME.items():
        kinds[lexicon.find(LEXEME, lemma, word_class)] = own
    ranked = prepositions(lexicon)
    kinds[ranked] = np.arange(1, len(ranked) + 1) << RANK
    found: Array = np.bitwise_or.reduce(kinds[lexicon.type_grams], axis=1)
    return found


def prepositions(lexicon: Lexicon) -> Array:
    """The lexemes of those whose objects are counted: the commonest, in that order."""
    is_one = np.isin(lexicon.word_class, lexicon.find(CLASS, "prep")) & (lexicon.level == LEXEME)
    return np.flatnonzero(is_one)[:MAX_PREPOSITIONS]


def _of_class(word_class: str) -> int:
    return 0 if word_class == BREAK else WORD | _OF_CLASS.get(word_class, 0)


def _of_tag(tag: str) -> int:
    if tag not in TAG_CLASS:
        return 0
    return CLAWS5 | (_OF_INFLECTION.get(tag[2], 0) if TAG_CLASS[tag] == "verb" else _OF_TAG.get(tag, 0))
