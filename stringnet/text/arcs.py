"""Grammatical relations between two words of a sentence.

A word depends on at most one other, so each token has one arc, which is one number: the distance to its head in the
low byte, then the relation, then whether the sentence came with a parse.
"""

from typing import NamedTuple

from stringnet.text.documents import Sentence
from stringnet.text.tagsets.annotated import Annotated


class Relation(NamedTuple):
    name: str
    heads: tuple[str, ...]
    dependent: str
    labels: tuple[str, ...] = ()
    """Its dependency labels in Universal Dependencies, and in spaCy's English pipelines."""


# An arc holds a place in this list, counted from 1, so the order is part of the stored format.
RELATIONS = (
    Relation("verb-object", ("verb",), "noun", ("obj", "dobj", "nsubj:pass", "nsubjpass")),
    Relation("subject-verb", ("verb",), "noun", ("nsubj",)),
    Relation("adjective-noun", ("noun",), "adj", ("amod",)),
    Relation("noun-noun", ("noun",), "noun", ("compound",)),
    Relation("adverb-verb", ("verb",), "adv", ("advmod",)),
    Relation("adverb-adjective", ("adj",), "adv", ("advmod",)),
    Relation("verb-particle", ("verb",), "adv", ("compound:prt", "prt")),
    Relation("word-preposition", ("verb", "noun", "adj"), "prep", ("prep", "agent", "dative")),
    Relation("indirect-object", ("verb",), "noun"),
    Relation("preposition-noun", ("prep",), "noun"),
    Relation("and-or", ("noun", "verb", "adj", "adv"), ""),
    Relation("predicative-adjective", ("noun",), "adj"),
    Relation("verb-adjective", ("verb",), "adj"),
    Relation("possessor", ("noun",), "noun"),
    Relation("infinitive", ("verb", "noun", "adj"), ""),
    Relation("ing-clause", ("verb", "noun", "adj"), "verb"),
    Relation("that-clause", ("verb", "noun", "adj"), ""),
    Relation("wh-clause", ("verb", "noun", "adj"), ""),
    Relation("prepositional-object", ("verb", "noun", "adj"), "noun"),  # last, as each preposition takes a number
)
NUMBERS = {relation.name: number for number, relation in enumerate(RELATIONS, 1)}
PARSED = 1 << 12
REACH = 127

# Universal Dependencies hang a preposition on its noun or verb, and that on the word which takes the preposition.
_MARKERS = ("case", "mark")
_MARKED = ("obl", "nmod", "advcl", "acl", "xcomp")


def arc(relation: int, distance: int) -> int:
    """An arc as one number. `distance` is from the dependent to its head, and negative if the head comes first."""
    return relation << 8 | distance & 0xFF


def dependency(arc: int) -> tuple[int, str]:
    """The distance to the head, and a label that gives this arc again. Neither says anything unless it is parsed."""
    if not arc & PARSED:
        return 0, "_"
    relation = arc >> 8 & 15
    return ((arc & 0xFF ^ 0x80) - 0x80, RELATIONS[relation - 1].labels[0]) if relation else (0, "dep")


def with_parse(words: list[Annotated], sentence: Sentence) -> Sentence:
    """The tokens with the arcs of the words' parse, if they have one."""
    if not any(word.deprel for word in words):
        return sentence
    return [token._replace(arc=PARSED | _arc_of(words, sentence, place)) for place, token in enumerate(sentence)]


def _arc_of(words: list[Annotated], sentence: Sentence, place: int) -> int:
    head, label, word_class = words[place].head, words[place].deprel.lower(), sentence[place].word_class
    if head is not None and not 0 <= head < len(words):
        return 0
    if head is not None and label in _MARKERS and word_class == "prep":
        marked = words[head]
        head, label = marked.head, "prep" if marked.deprel.partition(":")[0] in _MARKED else ""
    if head is None or not 0 <= head < len(words) or not 0 < abs(head - place) <= REACH:
        return 0
    if label in RELATIONS[NUMBERS["verb-particle"] - 1].labels and word_class == "prep":
        word_class = "adv"  # a particle, though its universal tag is that of a preposition
    for name in (label, label.partition(":")[0]):
        for number, relation in enumerate(RELATIONS, 1):
            fits = word_class == relation.dependent and sentence[head].word_class in relation.heads
            if fits and name in relation.labels:
                return arc(number, head - place)
    return 0
