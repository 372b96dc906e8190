"""A query once it has been read."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from stringnet.box.phrases import Phrase
from stringnet.box.questions import Topic
from stringnet.corpus.grams import Pattern
from stringnet.errors import UserError
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.query import Query
from stringnet.net.search.resolving import is_plain, read_query, readings

Kind = Literal["word", "words", "phrase", "choice", "sentence", "cql"]
Way = Literal["auto", "words", "phrase", "choice", "sentence"]
WAYS = get_args(Way)


@dataclass
class OtherReading:
    label: str
    q: str
    read_as: Way = "auto"
    """With `q`, the parameters of that search."""


@dataclass
class QueryReading:
    kind: Kind
    text: str
    """What is looked up: without the question around it, and with run-together words parted."""
    note: str
    """How it was read, in a sentence."""
    others: list[OtherReading] = field(default_factory=list)


@dataclass
class Asked:
    reading: QueryReading
    query: Query | None = None
    """For the patterns that follow the answer."""
    literal: Query | None = None
    """The text as the query language has it, unless it is a question or has notation that only dictionaries know."""
    phrases: list[Phrase] = field(default_factory=list)
    """The wordings of a phrase, or the options of a choice."""
    topic: Topic = ""

    @property
    def hits(self) -> int:
        """Of its commonest wording."""
        return max((phrase.frequency for phrase in self.phrases), default=0)


def as_words(query: Query, text: str) -> Asked:
    """A query that is read as the query language has it."""
    (wanted, *others), *rest = query.terms
    if not others and not rest and wanted.kind in ("word", "lexeme"):
        word = query._replace(exact=False)
        return Asked(QueryReading("word", str(word), "Read as a word, in all its forms."), word, word)
    how = "a pattern with just these places" if query.exact else "words to find together, in any order"
    return Asked(QueryReading("words", text, f"Read as {how}."), query, query)


def as_sentence(text: str) -> Asked:
    return Asked(QueryReading("sentence", text, "Read as a sentence: what to correct in it, and its patterns."))


def as_choice(net: LoadedNet, text: str, options: list[Phrase]) -> Asked:
    literal, listed = None if text.endswith("?") else query_in(net, text), [option.text for option in options]
    reading = QueryReading("choice", " or ".join(listed), "Read as a choice.")
    return Asked(reading, literal if literal and pasted(net, literal) else None, literal, options)


def query_in(net: LoadedNet, text: str) -> Query | None:
    """None if the query language refuses the text."""
    try:
        return read_query(net, text)
    except UserError:
        return None


def as_typed(net: LoadedNet, query: Query | None) -> Pattern | None:
    """The likeliest pattern that is written just so, if the query has one word or slot in each of several places."""
    is_pattern = query is not None and is_plain(query) and len(query.terms) > 1
    return next(iter(readings(net, query)), None) if query and is_pattern else None


def pasted(net: LoadedNet, query: Query | None) -> Pattern | None:
    """That pattern, if it is in the net."""
    pattern = as_typed(net, query)
    return pattern if pattern and net.table.find(pattern) is not None else None
