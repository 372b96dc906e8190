"""The query tree: regular expressions over tokens. A test takes or refuses one token; a query matches a run of them."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from functools import reduce
from typing import Any

from stringnet.corpus.grams import Pattern
from stringnet.corpus.lexicon import Lexicon


@dataclass(frozen=True)
class OneOf:
    attribute: str
    values: frozenset[str]


@dataclass(frozen=True)
class Regex:
    """The whole value must match."""

    attribute: str
    pattern: str
    ignore_case: bool = False
    ignore_diacritics: bool = False


@dataclass(frozen=True)
class HasGram:
    gram: int


@dataclass(frozen=True)
class Not:
    test: "Test"


@dataclass(frozen=True)
class AllOf:
    tests: tuple["Test", ...]


@dataclass(frozen=True)
class AnyOf:
    tests: tuple["Test", ...]


Leaf = OneOf | Regex | HasGram
Test = Leaf | Not | AllOf | AnyOf
ANY = AllOf(())


class Structure(IntEnum):
    """Each lies within one of the next kind. Every token is in a sentence, but not every token in a noun phrase."""

    PHRASE = 0
    SENTENCE = 1
    PARAGRAPH = 2
    DOCUMENT = 3
    CORPUS = 4


@dataclass(frozen=True)
class Sequence:
    queries: tuple["Query", ...]


@dataclass(frozen=True)
class Alternatives:
    queries: tuple["Query", ...]


@dataclass(frozen=True)
class Repeat:
    query: "Query"
    least: int
    most: int | None


@dataclass(frozen=True)
class Label:
    """Names what its query matched, for `Hits.parts` and for the conditions that follow."""

    name: str
    query: "Query"


@dataclass(frozen=True)
class Within:
    """The query's tokens lie in one such structure. A query that has no such root lies in one sentence."""

    structure: Structure
    query: "Query"


# The nodes below take no token.


@dataclass(frozen=True)
class Edge:
    structure: Structure
    opens: bool


@dataclass(frozen=True)
class Look:
    """The query matches, or does not, from here on or up to here."""

    query: "Query"
    behind: bool = False
    negated: bool = False


@dataclass(frozen=True)
class At:
    """The label's first token passes the test."""

    label: str
    test: Test


@dataclass(frozen=True)
class InDocument:
    """The document of the label's first token passes the test, whose attributes are metadata fields."""

    label: str
    test: Test


@dataclass(frozen=True)
class Same:
    """The first tokens of two labels have equal values."""

    labels: tuple[str, str]
    attributes: tuple[str, str]


Query = Test | Sequence | Alternatives | Repeat | Label | Within | Edge | Look | At | InDocument | Same


def one_of(attribute: str, *values: str) -> OneOf:
    return OneOf(attribute, frozenset(values))


def sequence(*queries: Query) -> Sequence:
    return Sequence(queries)


def pattern_query(pattern: Pattern, lexicon: Lexicon) -> Sequence:
    opens, closes = (Edge(Structure.PHRASE, opens) for opens in (True, False))
    gap = Repeat(ANY, 1, None)
    phrase = sequence(opens, Within(Structure.PHRASE, sequence(gap, closes)))
    elastic: dict[int, Query] = {lexicon.phrase: phrase, lexicon.gap: gap}
    return Sequence(tuple(elastic.get(gram, HasGram(gram)) for gram in pattern))


def outcome(test: Test, of_leaf: Callable[[Leaf], Any], true: Any) -> Any:
    """A test's result from those of its leaves, which are numpy booleans or arrays of them, as `true` is."""
    match test:
        case Not(inner):
            return ~outcome(inner, of_leaf, true)
        case AllOf(tests):
            return reduce(operator.and_, (outcome(one, of_leaf, true) for one in tests), true)
        case AnyOf(tests):
            return reduce(operator.or_, (outcome(one, of_leaf, true) for one in tests), ~true)
    return of_leaf(test)


def leaves(test: Test) -> list[Leaf]:
    match test:
        case Not(inner):
            return leaves(inner)
        case AllOf(tests) | AnyOf(tests):
            return [leaf for one in tests for leaf in leaves(one)]
    return [test]


def width(query: Query) -> tuple[int, float]:
    """The fewest and the most tokens that it can match."""
    match query:
        case Sequence(queries):
            widths = list(map(width, queries))
            return sum(least for least, _ in widths), sum(most for _, most in widths)
        case Alternatives(queries):
            widths = list(map(width, queries))
            return min(least for least, _ in widths), max(most for _, most in widths)
        case Repeat(inner, fewest, times):
            least, most = width(inner)
            return least * fewest, most and times != 0 and most * (times or float("inf"))
        case Label(_, inner) | Within(_, inner):
            return width(inner)
    return (1, 1) if isinstance(query, Test) else (0, 0)
