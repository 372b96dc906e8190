"""The two roles of each relation: their names, their titles, and their numbers in one corpus."""

from typing import NamedTuple

from stringnet.corpus.lexicon import Lexicon
from stringnet.text.arcs import NUMBERS, RELATIONS
from stringnet.usage.collocations import Collocations
from stringnet.usage.results import Selector

ROLE_NAMES = ("head", "dependent")
PREPOSITIONAL = RELATIONS[-1].name
# For each relation: what the collocates of its head are, what those of its dependent are, and which of the two leads.
# A role without a title would tell a reader nothing, and is listed only when it is asked for.
_TITLES = {
    "verb-object": ("Objects", "Verbs with it as object", "head"),
    "subject-verb": ("Subjects", "Verbs with it as subject", "dependent"),
    "adjective-noun": ("Adjectives", "Nouns that it describes", "dependent"),
    "noun-noun": ("Nouns before it", "Nouns after it", "dependent"),
    "adverb-verb": ("Adverbs with the verb", "Verbs that it modifies", "dependent"),
    "adverb-adjective": ("Adverbs with the adjective", "Adjectives that it modifies", "dependent"),
    "verb-particle": ("Particles", "Verbs that take it", "head"),
    "word-preposition": ("Prepositions", "Words that take it", "head"),
    "indirect-object": ("Indirect objects", "Verbs with it as indirect object", "head"),
    "preposition-noun": ("Nouns that it leads to", "Prepositions before it", "head"),
    "and-or": ("And, or", "", "head"),
    "predicative-adjective": ("Adjectives said of it", "Nouns that it is said of", "head"),
    "verb-adjective": ("Adjectives after the verb", "Verbs before the adjective", "head"),
    "possessor": ("Whose it is", "What belongs to it", "dependent"),
    "infinitive": ("Infinitives after it", "Words before its infinitive", "head"),
    "ing-clause": ("Verbs in -ing after it", "Verbs before its -ing form", "head"),
    "that-clause": ("", "", "head"),
    "wh-clause": ("Question words after it", "Words that lead to it", "head"),
    PREPOSITIONAL: ("{word} {preposition} …", "… {preposition} {word}", "head"),
}


class Role(NamedTuple):
    relation: str
    name: str
    preposition: str = ""

    @property
    def is_listed(self) -> bool:
        return bool(_TITLES[self.relation][ROLE_NAMES.index(self.name)])

    @property
    def leads(self) -> bool:
        """Whether a word in this role goes before its collocates in English."""
        return _TITLES[self.relation][2] == self.name

    @property
    def selector(self) -> Selector:
        preposition = {"preposition": self.preposition} if self.preposition else {}
        return {"relation": self.relation, "role": self.name} | preposition

    def title(self, word: str) -> str:
        """What the collocates of a word in this role are."""
        title = _TITLES[self.relation][ROLE_NAMES.index(self.name)] or f"As {self.name} in {self.relation}"
        return title.format(word=word, preposition=self.preposition)


def roles_of(table: Collocations, lexicon: Lexicon) -> list[Role]:
    """Each at the place of its number. Every preposition has a pair of its own."""
    plain = [(relation.name, "") for relation in RELATIONS[:-1]]
    relations = [*plain, *((PREPOSITIONAL, lexicon.spelling[one]) for one in table.prepositions)]
    return [Role(relation, name, preposition) for relation, preposition in relations for name in ROLE_NAMES]


def role_numbers(roles: list[Role], relation: str | None, name: str | None, preposition: str) -> list[int]:
    """Those that have this relation, name and preposition. One that is left out may be any."""
    return [
        number
        for number, role in enumerate(roles)
        if relation in (None, role.relation) and (role.is_listed or (relation and (name or role.name == "head")))
        if name in (None, role.name)
        if preposition in ("", role.preposition)
    ]


def role_number(relation: str, name: str) -> int:
    """For a relation that has no preposition of its own."""
    return 2 * (NUMBERS[relation] - 1) + ROLE_NAMES.index(name)


def relation_names(table: Collocations, lexicon: Lexicon) -> list[str]:
    """In the order of their numbers, as the SQL view gives them."""
    roles = roles_of(table, lexicon)[::2]
    return [f"{role.relation}:{role.preposition}" if role.preposition else role.relation for role in roles]
