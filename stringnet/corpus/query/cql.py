"""CQL, the query language of CQP and Sketch Engine, as a notation for the query tree."""

import math
import re
from collections.abc import Collection, Iterable
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import regex
from lark import Lark, Token, Transformer_NonRecursive, UnexpectedInput, UnexpectedToken, v_args
from lark.exceptions import VisitError

from stringnet.corpus.attributes import NAMES
from stringnet.corpus.query import tree
from stringnet.corpus.query.program import MAX_MATCH
from stringnet.corpus.query.tree import ANY, Query, Structure, Test
from stringnet.errors import UserError

MAX_CHARACTERS = 2_000
MAX_NESTING = 20
MAX_VALUES = 100
"""Quoted values in one query. One may list any number of words, as in "in|on|at"."""
MAX_TIMES = 500
UNBOUNDED_MATCH = 501
"""The most tokens in a match that is not `within` a structure, as in CQP."""
_MAX_UNROLLED = 10_000  # the product of a regular expression's counts, which its compiler writes out

STRUCTURES = {
    "np": Structure.PHRASE,
    "s": Structure.SENTENCE,
    "p": Structure.PARAGRAPH,
    "doc": Structure.DOCUMENT,
    "text": Structure.DOCUMENT,
}
_ALIASES = {"pos": "tag", "lc": "form"}
_INSTEAD = {"lempos": 'Write lemma="go" & class="verb".', "lemma_lc": 'Write lemma="go"%c.'}
_FIELD = re.compile(r"(?:doc|text)_(.+)")
_THIS, _MATCH, _MATCH_END = "_", "match", "matchend"
_LITERALS = re.compile(r"(?:[^\\.*+?()\[\]{}^$]|\\[^\w])*+")
_EXPECTED = {
    "RSQB": "]", "RPAR": ")", "MORETHAN": ">", "EQUALS": "= or !=", "STRING": 'a value in quotes, as in "time"',
    "NAME": "a name", "LSQB": 'a token, as in [tag="nn1"]',
}  # fmt: skip


class CqlError(UserError):
    """The message quotes the query around `place`, which counts characters from 0."""

    def __init__(self, problem: str, source: str, place: int) -> None:
        before, after = (" ".join(part.split("\n")) for part in (source[:place], source[place:]))
        shown = "…" * (len(before) > 30) + before[-30:] + "▶" + after[:30] + "…" * (len(after) > 30)
        super().__init__(f"{problem} See character {place + 1}: {shown}".replace("\0", "␀"))
        self.problem, self.place = problem, place


class Parsed(NamedTuple):
    query: Query
    documents: Test
    """What the metadata must be of the document in which a match starts."""
    longest: int
    values: list[tuple[tree.OneOf, bool]]
    """What it names literally, each with whether that is metadata."""
    structures: set[Structure]


class _Value(NamedTuple):
    source: Token
    flags: str


class _Reference(NamedTuple):
    label: str
    attribute: str
    is_field: bool


def parse(source: str, fields: Collection[str] = ()) -> Parsed:
    """`fields` are those of the documents' metadata."""
    if len(source) > MAX_CHARACTERS:
        raise UserError(f"The query has {len(source):,} characters, and the limit is {MAX_CHARACTERS:,}.")
    if not source.strip():
        raise UserError('Type a query, such as [lemma="take"] []{0,3} "account".')
    try:
        parser, depth = _parser().parse_interactive(source), 0
        for token in parser.iter_parse():
            depth += (token == "(") - (token == ")")
            if depth > MAX_NESTING:
                raise CqlError(f"This is nested too deeply: the limit is {MAX_NESTING}.", source, token.start_pos or 0)
        return _Translator(source, fields).transform(parser.feed_eof())
    except UnexpectedInput as error:
        raise _syntax_error(source, error) from None
    except VisitError as error:
        raise error.orig_exc from None


def quoted(*texts: str) -> str:
    """A value that matches just these texts."""
    return '"' + "|".join(re.sub(r'[\\.*+?()\[\]{}^$|"]', r"\\\g<0>", text) for text in texts) + '"'


@cache
def _parser() -> Lark:
    return Lark(files(__package__).joinpath("cql.lark").read_text("utf-8"), parser="lalr")


def _syntax_error(source: str, error: UnexpectedInput) -> CqlError:
    ended = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    place = len(source.rstrip()) if ended else error.pos_in_stream or 0
    allowed = error.expected if isinstance(error, UnexpectedToken) else getattr(error, "allowed", ())
    rest = source[place:]
    if rest[:1] in ("“", "”", "‘", "’", "„", "«"):
        return CqlError('Use straight quotation marks, as in "time".', source, place)
    if rest[:1] in ('"', "'") and not isinstance(error, UnexpectedToken):
        return CqlError("This quotation mark is never closed.", source, place)
    if operator := re.match(r"(containing|meet|union)\b", rest):
        return CqlError(
            f"There is no “{operator[0]}” here. Use a gap such as []{{0,5}}, or quote the word.", source, place
        )
    if (word := re.match(r"\w+", rest)) and "STRING" in allowed:
        return CqlError(f'Put a word in quotation marks, as in "{word[0][:30]}".', source, place)
    wanted = next((text for name, text in _EXPECTED.items() if name in allowed), "")
    problem = "The query ends too soon." if ended else "This cannot stand here."
    return CqlError(f"{problem} Expected: {wanted}." if wanted else problem, source, place)


@v_args(inline=True)
class _Translator(Transformer_NonRecursive[Token, Parsed]):
    """Each method gets the parts of the rule of its name. A condition is a query that takes no token."""

    def __init__(self, source: str, fields: Collection[str]) -> None:
        self._source, self._fields = source, fields
        self._labels, self._read = {_THIS, _MATCH, _MATCH_END}, set[str]()
        self._unlabelled: list[Token] = []
        self._structures: set[Structure] = set()
        self._values: list[tuple[tree.Leaf, bool]] = []

    def start(self, body: Query, *clauses: Query | tuple[Structure, Test]) -> Parsed:
        scopes = [clause for clause in clauses if isinstance(clause, tuple)]
        documents, conditions = [test for _, test in scopes if test != ANY], []
        for one in _conjuncts(clause for clause in clauses if not isinstance(clause, tuple)):
            if isinstance(one, tree.InDocument) and one.label == _MATCH:
                documents.append(one.test)
            else:
                conditions.append(one)
        if _MATCH_END in self._read:
            conditions.insert(0, tree.Look(tree.Label(_MATCH_END, ANY), behind=True))
        if _MATCH in self._read:
            body = tree.Label(_MATCH, body)
        within = min((structure for structure, _ in scopes), default=Structure.CORPUS)
        literal = [(leaf, is_field) for leaf, is_field in self._values if isinstance(leaf, tree.OneOf)]
        query = tree.Within(within, tree.sequence(body, *conditions))
        return Parsed(
            query, tree.AllOf(tuple(documents)), MAX_MATCH if scopes else UNBOUNDED_MATCH, literal, self._structures
        )

    def constraint(self, condition: Query) -> Query:
        if self._unlabelled:
            name = self._unlabelled[0]
            raise self._error(f"Say whose {name} is meant, as in a.{name} for a label a, or match.{name}.", name)
        return condition

    def within(self, negated: Token | None, scope: Token | tuple[Structure, Test]) -> tuple[Structure, Test]:
        structure, test = (self._structure(scope), ANY) if isinstance(scope, Token) else scope
        if negated and test == ANY:
            raise self._error('!within needs metadata to leave out, as in !within <doc genre="fiction"/>.', negated)
        return structure, tree.Not(test) if negated else test

    def whole(self, name: Token, fields: Test | None) -> tuple[Structure, Test]:
        if (structure := self._structure(name)) != Structure.DOCUMENT and fields:
            raise self._error("Only doc has metadata.", name)
        return structure, fields or ANY

    def fields(self, *tests: Test) -> Test:
        return tree.AllOf(tests)

    def field(self, name: Token, equals: Token, value: _Value) -> Test:
        return self._test(self._field(name, name), equals, value, is_field=True)

    def alternatives(self, *queries: Query) -> Query:
        if all(isinstance(one, Test) for one in queries):
            return _any_of(one for one in queries if isinstance(one, Test))
        return queries[0] if len(queries) == 1 else tree.Alternatives(queries)

    def sequence(self, *items: Query) -> Query:
        """What stands between `<s>` and `</s>` lies in one sentence."""
        queries: list[Query] = []
        opened: dict[Structure, int] = {}
        for item in items:
            edge = item.queries[0] if isinstance(item, tree.Sequence) and len(item.queries) == 2 else item
            if isinstance(edge, tree.Edge) and edge.opens:
                opened[edge.structure] = len(queries) + 1
            elif isinstance(item, tree.Edge) and (first := opened.pop(item.structure, None)) is not None:
                # One noun phrase may end where the next begins, so only its own end will do.
                own_end = [item] if item.structure == Structure.PHRASE else []
                queries[first:] = [tree.Within(item.structure, tree.Sequence((*queries[first:], *own_end)))]
                opened = {structure: place for structure, place in opened.items() if place <= first}
                if own_end:
                    continue
            queries.append(item)
        return queries[0] if len(queries) == 1 else tree.Sequence(tuple(queries))

    def repeat(self, query: Query, times: Token | None) -> Query:
        if times is None:
            return query
        low, comma, high = {"?": "0,1", "*": "0,", "+": "1,"}.get(times, "".join(times[1:-1].split())).partition(",")
        least, most = int(low or 0), int(high) if high else None if comma else int(low or 0)
        if most is not None and most < max(least, 1):
            raise self._error("Write a count such as {2}, {0,3} or {2,}, with the smaller number first.", times)
        if max(least, most or 0) > MAX_TIMES:
            raise self._error(f"A count can be at most {MAX_TIMES}.", times)
        return tree.Repeat(query, least, most)

    def opening(self, name: Token, fields: Test | None) -> Query:
        structure, test = self.whole(name, fields)
        edge = tree.Edge(structure, opens=True)
        return tree.sequence(edge, tree.Look(self._token(tree.InDocument(_THIS, test)))) if fields else edge

    def closing(self, name: Token) -> Query:
        return tree.Edge(self._structure(name), opens=False)

    def lookahead(self, condition: Query | None) -> Query:
        return tree.Look(self._token(condition))

    def labelled(self, label: Token | None, token: Query) -> Query:
        if label is None:
            return token
        if (name := label[:-1].strip()) in (_THIS, _MATCH, _MATCH_END):
            raise self._error(f"The label {name} is built in. Choose another.", label)
        self._labels.add(name)
        return tree.Label(name, token)

    def bracketed(self, condition: Query | None) -> Query:
        return self._token(condition)

    def word(self, value: _Value) -> Test:
        return self._test("word", "=", value)

    def implication(self, condition: Query, consequence: Query) -> Query:
        return self.disjunction(self.negated(None, condition), consequence)

    def disjunction(self, *conditions: Query) -> Query:
        alike = [one for one in conditions if isinstance(one, tree.At | tree.InDocument)]
        if len(alike) == len(conditions) and len({(type(one), one.label) for one in alike}) == 1:
            return type(alike[0])(alike[0].label, _any_of(one.test for one in alike))
        return tree.Look(tree.Alternatives(conditions))

    def conjunction(self, *conditions: Query) -> Query:
        parts = _conjuncts(conditions)
        alike = [one for one in parts if isinstance(one, tree.At | tree.InDocument)]
        if len(alike) == len(parts) and len({(type(one), one.label) for one in alike}) == 1:
            return type(alike[0])(alike[0].label, tree.AllOf(tuple(one.test for one in alike)))
        return tree.Sequence(tuple(parts))

    def negated(self, _: Token | None, condition: Query) -> Query:
        """A comparison with a label that took no token is false, and so its negation is true."""
        if isinstance(condition, tree.At | tree.InDocument) and condition.label in (_THIS, _MATCH):
            test = condition.test
            return type(condition)(condition.label, test.test if isinstance(test, tree.Not) else tree.Not(test))
        if isinstance(condition, tree.Look):
            return tree.Look(condition.query, negated=not condition.negated)
        return tree.Look(condition, negated=True)

    def has_value(self, owner: _Reference, equals: Token, value: _Value) -> Query:
        test = self._test(owner.attribute, equals, value, owner.is_field)
        return (tree.InDocument if owner.is_field else tree.At)(owner.label, test)

    def same_value(self, one: _Reference, equals: Token, other: _Reference) -> Query:
        if one.is_field or other.is_field:
            raise self._error("Metadata can only be compared with a value in quotation marks.", equals)
        same = tree.Same((one.label, other.label), (one.attribute, other.attribute))
        if equals[0] == "=":
            return same
        return tree.sequence(tree.At(one.label, ANY), tree.At(other.label, ANY), tree.Look(same, negated=True))

    def is_set(self, name: Token) -> Query:
        if name not in self._labels:
            raise self._error(f'Give an attribute and its value, as in tag="{name[:30]}".', name)
        return tree.At(self._label(name, name), ANY)

    def reference(self, owner: Token | None, name: Token) -> _Reference:
        label = self._label(owner[:-1], owner) if owner else _THIS
        if label == _THIS:
            self._unlabelled.append(name)
        if found := _FIELD.fullmatch(name):
            return _Reference(label, self._field(found[1], name), True)
        if (attribute := _ALIASES.get(name, str(name))) not in NAMES:
            advice = _INSTEAD.get(name, f"The attributes are {', '.join(NAMES)}. A value needs quotation marks.")
            raise self._error(f"There is no attribute {name[:30]}. {advice}", name)
        return _Reference(label, attribute, False)

    def string(self, source: Token, flags: Token | None) -> _Value:
        if flags and set(flags) - set("%cdl"):
            raise self._error("The flags are %c (any case), %d (any accents) and %l (no regular expression).", flags)
        return _Value(source, flags or "")

    def _token(self, condition: Query | None) -> Query:
        """What can be told from the token alone is its test, and the rest is checked after it is taken."""
        self._unlabelled.clear()
        parts = _conjuncts([condition] if condition else [])
        tests = [one.test for one in parts if isinstance(one, tree.At) and one.label == _THIS]
        later = [one for one in parts if not (isinstance(one, tree.At) and one.label == _THIS)]
        test = tests[0] if len(tests) == 1 else tree.AllOf(tuple(tests))
        return tree.sequence(tree.Label(_THIS, test), *later) if later else test

    def _test(self, attribute: str, equals: str, value: _Value, is_field: bool = False) -> Test:
        if len(self._values) == MAX_VALUES:
            raise self._error(f'A query has at most {MAX_VALUES} values. List words in one: "in|on|at".', value.source)
        mark = value.source[0]
        text = re.sub(rf"\\.|{mark}{mark}", lambda one: mark if one[0][1] == mark else one[0], value.source[1:-1])
        pattern = quoted(text)[1:-1] if "l" in value.flags or equals.endswith("==") else text
        leaf: tree.OneOf | tree.Regex
        if _LITERALS.fullmatch(pattern) and not {"c", "d"} & set(value.flags):
            choices = re.findall(r"\|((?:\\.|[^|\\])*)", "|" + pattern, re.DOTALL)
            leaf = tree.one_of(attribute, *(re.sub(r"\\(.)", r"\1", one, flags=re.DOTALL) for one in choices))
        else:
            self._check(pattern, value.source)
            leaf = tree.Regex(attribute, pattern, "c" in value.flags, "d" in value.flags)
        self._values.append((leaf, is_field))
        return tree.Not(leaf) if equals[0] == "!" else leaf

    def _check(self, pattern: str, token: Token) -> None:
        counts = (max(1, int(count)) for count in re.findall(r"\{\s*(\d+)", pattern))
        if math.prod(counts) > _MAX_UNROLLED or pattern.count("(") > 5 * MAX_NESTING:
            raise self._error("This regular expression repeats or nests too much.", token)
        try:
            regex.compile(pattern)
        except (regex.error, ValueError, KeyError, OverflowError) as error:
            problem = getattr(error, "msg", "it cannot be read")
            advice = 'Any letters are .*, as in ".*ing". To search for the marks themselves, add %l.'
            offset = 1 + min(getattr(error, "pos", None) or 0, len(token) - 2)
            raise self._error(f"This is no regular expression: {problem}. {advice}", token, offset) from None

    def _label(self, name: str, token: Token) -> str:
        if name not in self._labels:
            raise self._error(f"No token before this has the label {name[:30]}. Give one as in {name[:30]}:[].", token)
        self._read.add(name)
        return str(name)

    def _field(self, name: str, token: Token) -> str:
        """CQL has no spaces or dots in names, so `_` may stand for those."""
        spelt = {re.sub(r"\W", "_", one).lower(): one for one in self._fields} | {one: one for one in self._fields}
        if (found := spelt.get(name) or spelt.get(name.lower())) is None:
            raise self._error(
                f"No document has the field {name[:30]}. They have {', '.join([*self._fields][:20])}.", token
            )
        return found

    def _structure(self, name: Token) -> Structure:
        if name not in STRUCTURES:
            raise self._error(f"There is no structure {name[:30]}. There are np, s, p and doc.", name)
        self._structures.add(STRUCTURES[name])
        return STRUCTURES[name]

    def _error(self, problem: str, token: Token, offset: int = 0) -> CqlError:
        return CqlError(problem, self._source, (token.start_pos or 0) + offset)


def _conjuncts(conditions: Iterable[Any]) -> list[Query]:
    return [part for one in conditions for part in (one.queries if isinstance(one, tree.Sequence) else [one])]


def _any_of(tests: Iterable[Test]) -> Test:
    found = tuple(tests)
    return found[0] if len(found) == 1 else tree.AnyOf(found)
