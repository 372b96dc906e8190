"""Rules in a file that a teacher can edit. `rules.toml` explains the notation."""

import re
import tomllib
from collections.abc import Sequence
from functools import lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from stringnet.check.batch import Batch, Proposals
from stringnet.check.options import KINDS
from stringnet.check.words import SENTENCE_END
from stringnet.corpus.query import tree
from stringnet.corpus.query.token_lists import Matcher
from stringnet.corpus.vocabulary import END_TYPES
from stringnet.errors import UserError
from stringnet.lexicon.inflection import FORMS, NOUN_FORMS, inflect, inflected_like, lemmas
from stringnet.text.documents import Token
from stringnet.text.tagsets.claws5 import CLASSES, TAG_CLASS

TRUST = ("sure", "likely", "possible", "off")
MAX_BYTES = 1 << 20
MAX_ITEMS = 8
_EDGE = "EDGE"
_ATTRIBUTES = ("form", "lemma", "tag", "class")
_PLACES = ("find", "before", "after", "not_before", "not_after")
_FIELDS = {"name", "kind", "trust", "message", "replace", "wrong", "right", *_PLACES}
_REFERENCE = re.compile(r"\$(\d)(?::(\w+))?")


class Rule(NamedTuple):
    name: str
    kind: str
    trust: str
    message: str
    replacements: list[list[str]]
    length: int
    """Of `find`, in tokens."""
    query: tree.Query
    wrong: str
    right: str


class Rules:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.all = [rule for rule in {rule.name: rule for rule in rules}.values() if rule.trust != "off"]
        self._matcher = Matcher([rule.query for rule in self.all], _ATTRIBUTES)

    def propose(self, batch: Batch, proposals: Proposals) -> None:
        types = map(_values, batch.tokens, batch.forms)
        found = self._matcher.find(types, np.arange(len(batch.tokens)) + END_TYPES)
        for start, number in sorted((start, number) for number, hits in found for start in hits.starts.tolist()):
            rule = self.all[number]
            for replacement in rule.replacements if batch.editable[start] else ():
                _offer(proposals, rule, start, start + rule.length, [_word(batch, start, part) for part in replacement])


def _offer(proposals: Proposals, rule: Rule, start: int, end: int, words: list[str]) -> None:
    """Without the words that stay, so that the edit is the one that other sources would propose."""
    tokens = proposals.batch.tokens
    while words and start < end and words[0] == tokens[start].word:
        start, words = start + 1, words[1:]
    while words and start < end and words[-1] == tokens[end - 1].word:
        end, words = end - 1, words[:-1]
    candidate = proposals.add(start, end, words) if words or start < end else None
    if candidate and (not candidate.trust or TRUST.index(rule.trust) < TRUST.index(candidate.trust)):
        candidate.kind, candidate.trust, candidate.message = rule.kind, rule.trust, rule.message


def _values(token: Token, form: str) -> tuple[str, ...]:
    if not token.word:
        return _EDGE if token is SENTENCE_END else "", "", "", ""
    return form, token.lemma.lower(), token.tag, token.word_class


def _word(batch: Batch, start: int, part: str) -> str:
    if part[0] + part[-1] == "{}" and part[1:-1]:
        return inflected_like(part[1:-1], batch.tokens[start].tag)
    if not (reference := _REFERENCE.fullmatch(part)):
        return part
    place, form = start + int(reference[1]) - 1, reference[2]
    token = batch.tokens[place]
    if not form:
        return token.word
    word_class = "noun" if form in NOUN_FORMS else "verb"
    lemma = token.lemma if token.word_class == word_class else lemmas(batch.forms[place]).get(word_class, token.lemma)
    return inflect(lemma.lower(), form)


def load_rules(own: Path | None = None) -> Rules:
    """The shipped rules and the user's, which replace those of the same name. A changed file is read again."""
    state = own.stat() if own and own.is_file() else None
    return _load(own if state else None, (state.st_mtime_ns, state.st_size) if state else (0, 0))


@lru_cache(maxsize=4)
def _load(own: Path | None, state: tuple[int, int]) -> Rules:
    rules = _parse(files(__package__).joinpath("rules.toml").read_text("utf-8"))
    if own:
        try:
            if state[1] > MAX_BYTES:
                raise UserError(f"It has more than {MAX_BYTES:,} bytes.")
            data = own.read_bytes()
            names = [rule.name for rule in rules]
            rules += _parse(data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
            for rule in (rule for rule in rules if not rule.length and rule.name not in names):
                raise UserError(f"There is no rule {rule.name} to switch off. The rules are: {', '.join(names)}.")
        except (UserError, OSError, tomllib.TOMLDecodeError, RecursionError) as error:
            raise UserError(f"The checker's {own.name} cannot be used. {error}") from None
        except UnicodeDecodeError:
            raise UserError(f"The checker's {own.name} cannot be used. Save it as UTF-8.") from None
    return Rules(rules)


def _parse(source: str) -> list[Rule]:
    data = tomllib.loads(source)
    tables = data.get("rule", [])
    if set(data) - {"rule"} or not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise UserError("Each rule must start with the line [[rule]].")
    rules = []
    for number, table in enumerate(tables, 1):
        try:
            rules.append(_rule({"name": f"number {number}"} | table))
        except UserError as error:
            raise UserError(f"Rule {table.get('name', number)}: {error}") from None
    return rules


def _rule(table: dict[str, Any]) -> Rule:
    if unknown := sorted(set(table) - _FIELDS):
        raise UserError(f"there is no field {unknown[0]}. The fields are {', '.join(sorted(_FIELDS))}.")
    replace = table.get("replace", [])
    replacements = replace if isinstance(replace, list) else [replace]
    given = {"kind": "wording", "trust": "sure"} | {name: table[name] for name in table.keys() - {"replace"}}
    if not all(isinstance(value, str) for value in [*given.values(), *replacements]):
        raise UserError("each value must be text in quotation marks.")
    for name, allowed in (("kind", KINDS), ("trust", TRUST)):
        if given[name] not in allowed:
            raise UserError(f"{name} must be one of {', '.join(allowed)}.")
    find, before, after, not_before, not_after = (_sequence(given.get(name, "")) for name in _PLACES)
    if given["trust"] != "off" and not (find.queries and replacements):
        raise UserError("it needs both find and replace.")
    if any(isinstance(item, tree.Repeat) for item in find.queries):
        raise UserError("no word of find can be optional.")
    parts = [replacement.split() for replacement in replacements]
    for part in (part for words in parts for part in words if part.startswith("$")):
        found = _REFERENCE.fullmatch(part)
        if not found or not 0 < int(found[1]) <= len(find.queries) or found[2] not in (None, *FORMS):
            raise UserError(f"{part} must name a word of find, as $1 does, and may add one of :{', :'.join(FORMS)}.")
    if any(len(words) > MAX_ITEMS for words in parts):
        raise UserError(f"a replacement has at most {MAX_ITEMS} words.")
    name, kind, trust, message, wrong, right = (
        given.get(field, "") for field in ("name", "kind", "trust", "message", "wrong", "right")
    )
    barred = ((not_before, True), (not_after, False))
    left, right_side = ([tree.Look(one, behind, negated=True)] * bool(one.queries) for one, behind in barred)
    query = tree.sequence(tree.Look(before, behind=True), *left, find, tree.Look(after), *right_side)
    return Rule(name, kind, trust, message, parts, len(find.queries), query, wrong, right)


def _sequence(source: str) -> tree.Sequence:
    queries: list[tree.Query] = []
    for part in source.split():
        optional = len(part) > 2 and part[0] + part[-1] == "()"
        test = tree.AnyOf(tuple(map(_test, filter(None, (part[1:-1] if optional else part).split("|")))))
        queries.append(tree.Repeat(test, 0, 1) if optional else test)
    if len(queries) > MAX_ITEMS:
        raise UserError(f"a sequence has at most {MAX_ITEMS} words.")
    return tree.Sequence(tuple(queries))


def _test(written: str) -> tree.Test:
    key = written if written == _EDGE else written.lower().replace("’", "'")
    brackets, inside = key[0] + key[-1], key[1:-1]
    if brackets == "[]":
        if inside not in (*TAG_CLASS, *CLASSES):
            raise UserError(f"{key} is no tag or word class.")
        return tree.one_of("class" if inside in CLASSES else "tag", inside)
    return tree.one_of("lemma", inside) if brackets == "{}" and inside else tree.one_of("form", key)
