"""What an entry consists of."""

from dataclasses import dataclass, field

from stringnet.usage.meanings import Gloss
from stringnet.usage.pattern.search import Result
from stringnet.usage.results import Counted, CountedShare, Example, Selector


@dataclass(kw_only=True)
class Described:
    label: str
    """In dictionary notation, such as `take sth into account`."""
    meaning: str | None = None
    """The first of `meanings`."""
    meanings: list[Gloss] = field(default_factory=list)
    """From the user's dictionaries, and then WordNet's, commonest first. No sense is told from the corpus."""
    register: str | None = None
    """Such as `mainly spoken`, where its use is lopsided."""
    level: str | None = None
    """Its own or that of its hardest word. Null if the list of levels lacks one of its content words."""


@dataclass(kw_only=True)
class EntryRow(Described, Result):
    examples: Selector
    """The parameters with which the examples route gives its sentences."""
    group: str
    """In Collocations, such as `verb + account`."""
    share: float | None
    """In Grammar: of the word's uses."""
    forms: list[CountedShare]
    """Of a phrasal verb: joined and split."""


@dataclass
class Section:
    name: str
    id: str
    """What the parameter `more` takes."""
    headword: str
    """The `key` of the headword that it is under."""
    word_class: str
    rows: list[EntryRow]
    """Those that show without a click, or with `more` all."""
    more: int
    """How many are left out."""


@dataclass
class Inflection(Counted):
    text: str


@dataclass
class Synonym:
    word: str
    key: str


@dataclass(kw_only=True)
class Headword(Described, Counted):
    key: str
    id: str
    word_class: str
    per_million: float
    forms: list[Inflection]
    """Its inflections, but for the rare ones."""
    codes: list[CountedShare]
    """Such as transitive or countable, with their shares."""
    sentences: list[Example] = field(default_factory=list)
    """One, or several if it has few rows."""
    synonyms: list[Synonym]
    """Those of WordNet's that fill the same slots in the whole corpus, the most alike first."""


@dataclass(kw_only=True)
class WordEntry:
    word: str
    headwords: list[Headword]
    """The lexemes that the word may be, the likeliest first."""
    sections: list[Section]
    """Those of each headword in turn. One that has no rows at all is left out."""
    level_source: str
    """The names of the lists that gave the levels, or `frequency bands`."""
    notes: list[str]
    """That the typed form is not in use, or that the word does not occur."""
    limits: list[str]
    """What this corpus cannot give."""
    suggestions: list[str]
    """Other words to try, for one that does not occur."""
