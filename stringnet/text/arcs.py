"""The grammatical relations between two words of a sentence."""

from typing import NamedTuple


class Relation(NamedTuple):
    name: str
    heads: tuple[str, ...]
    dependent: str


# An arc holds a place in this list, counted from 1, so the order is part of the stored format.
RELATIONS = (
    Relation("verb-object", ("verb",), "noun"),
    Relation("subject-verb", ("verb",), "noun"),
    Relation("adjective-noun", ("noun",), "adj"),
    Relation("noun-noun", ("noun",), "noun"),
    Relation("adverb-verb", ("verb",), "adv"),
    Relation("adverb-adjective", ("adj",), "adv"),
    Relation("verb-particle", ("verb",), "adv"),
    Relation("word-preposition", ("verb", "noun", "adj"), "prep"),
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
