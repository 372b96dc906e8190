"""The rows of a usage summary: its patterns in groups, with their wordings, WordNet classes and an example."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import LEXEME, TAG, Pattern
from stringnet.errors import UserError
from stringnet.lexicon.wordnet import SUPERSENSES
from stringnet.net.loaded import LoadedNet
from stringnet.numeric.arrays import count_rows
from stringnet.usage.examples import Illustrator
from stringnet.usage.pattern.wording import as_read
from stringnet.usage.resources import TOKEN_CONTEXT
from stringnet.usage.results import Example, Page, Selector, ShownGram, label, shown
from stringnet.usage.subcorpus import Subcorpus
from stringnet.usage.word import summary
from stringnet.usage.word.subject import lexemes_meant, plain_query, why_absent
from stringnet.usage.word.summary import GAP, Lines

_MOST_DETAILED = 200
_SAMPLED = 300
_WORDINGS = 5
_ROWS_A_GROUP = {"between": 3, "after": 7, "before": 5}
_LEAST_GROUP = 0.02  # of the meetings
_LEAST_VOTES = 3


@dataclass
class Wording:
    text: str
    frequency: int
    examples: Selector
    """The parameters with which the examples route gives just those."""


@dataclass
class Place:
    section: str
    order: str
    """The words as they follow each other."""
    distance: int | None
    """From the first word to the last, in `between`."""


@dataclass
class Usage(Place):
    key: str
    """`~` is whatever stands between two of the words."""
    text: str
    grams: list[ShownGram]
    frequency: int
    examples: Selector
    """The parameters with which the examples route gives just those."""
    wordings: list[Wording]
    """The commonest. Empty past the first 200 rows of a reply."""
    classes: list[Wording]
    """Where most words of a slot are of one WordNet class."""
    example: Example | None


@dataclass
class UsageGroup(Place):
    count: int
    results: list[Usage]
    """The first few."""


@dataclass(kw_only=True)
class UsageList(Page):
    results: list[Usage]
    notes: list[str]
    suggestions: list[str]
    groups: list[UsageGroup]
    """The sizeable ones."""
    words: list[ShownGram]
    """The lexemes that the query was taken for."""
    meetings: int
    """How often they stand near each other."""


class _Row(NamedTuple):
    frequency: int
    section: str
    order: Pattern
    distance: int | None
    grams: Pattern
    part: int
    """The place of its `Lines` among them all."""


def summarise(
    corpus: Subcorpus, typed: str, page: slice, only: Sequence[str | int | None], illustrator: Illustrator
) -> UsageList:
    """Commonest first. `only` has a wanted value, or None, for each field of `Place`."""
    net = corpus.net
    query = plain_query(net, typed)
    if len(query.terms) > summary.MAX_WORDS or any(term[0].kind == "slot" for term in query.terms):
        raise UserError(f"A usage summary is of up to {summary.MAX_WORDS} words, without slots.")
    words = summary.commonest_reading(net.index, [lexemes_meant(net, term[0]) or [0] for term in query.terms])
    met, cut = summary.meetings(net.index, [[word] for word in words], corpus.mask)
    parts, selector = list(summary.lines(net.index, met)), corpus.selector(net.lexicon.key(tuple(words)))
    order_text = cache(lambda order: " ~ ".join(net.lexicon.spelling[word] for word in order))

    def place(row: _Row) -> tuple[str, str, int | None]:
        return row.section, order_text(row.order), row.distance

    @cache
    def usage(row: _Row) -> Usage:
        key, grams = _key(net, row.grams), _shown(net, row.grams)
        text = label(grams, named=net.claws5)
        return Usage(*place(row), key, text, grams, row.frequency, selector | {"usage": key}, [], [], None)

    rows = _rows(net, parts)
    if any(only):
        rows = [row for row in rows if all(wanted in (None, own) for wanted, own in zip(only, place(row), strict=True))]
    groups = _groups(rows, len(met))
    detailed = dict.fromkeys([*rows[page][:_MOST_DETAILED], *(row for _, first in groups for row in first)])
    _add_details(corpus, [(usage(row), row.grams, parts[row.part]) for row in detailed], illustrator)
    notes, suggestions = ([], []) if len(met) else why_absent(corpus, query, "closely")
    if cut:
        notes.append(summary.SAMPLED)
    return UsageList(
        count=len(rows),
        cut=cut,
        results=list(map(usage, rows[page])),
        notes=notes,
        suggestions=suggestions,
        groups=[UsageGroup(*place(first[0]), count, list(map(usage, first))) for count, first in groups],
        words=shown(net.lexicon.grams(filter(None, words))),
        meetings=len(met),
    )


def _rows(net: LoadedNet, parts: list[Lines]) -> list[_Row]:
    """One for each distinct line, commonest first."""
    rows = []
    for number, lines in enumerate(parts):
        distinct, counts = count_rows(lines.grams)
        is_asked = ((distinct > 0) & (net.lexicon.level[distinct] == LEXEME)).tolist()
        for grams, asked, count in zip(distinct.tolist(), is_asked, counts.tolist(), strict=True):
            order = tuple(gram for gram, one in zip(grams, asked, strict=True) if one)
            grams = tuple(filter(None, grams))
            distance = len(grams) - 1 if lines.section == "between" else None
            rows.append(_Row(count, lines.section, order, distance, grams, number))
    return sorted(rows, key=lambda row: -row.frequency)


def _groups(rows: list[_Row], meetings: int) -> list[tuple[int, list[_Row]]]:
    """How many rows each has, and its first ones. The commonest between the words leads, then the commoner order."""
    groups: dict[tuple[object, ...], list[_Row]] = {}
    for row in rows:
        groups.setdefault((row.section, row.order, row.distance), []).append(row)
    orders = list(dict.fromkeys(row.order for row in rows))
    sizeable = [
        group
        for group in groups.values()
        if len(groups) == 1 or sum(row.frequency for row in group) >= _LEAST_GROUP * meetings
    ]
    scale = 2 if len(groups) <= 2 else 1
    first = next((row for row in rows if row.section == "between"), None)
    sizeable.sort(key=lambda group: (group[0] != first, orders.index(group[0].order), group[0].section == "before"))
    return [
        (len(group), group[: scale * _ROWS_A_GROUP[group[0].section] if group[0].order == orders[0] else 3])
        for group in sizeable
    ]


def _add_details(corpus: Subcorpus, rows: list[tuple[Usage, Pattern, Lines]], illustrator: Illustrator) -> None:
    """Fill in `wordings`, `classes` and `example`. Each comes with its grams, and the lines among which they are."""
    net, hits = corpus.net, []
    for usage, grams, part in rows:
        lines = part.matching(grams)
        distinct, counts = count_rows(lines.wordings(net.index)[:, : len(grams)])
        usage.wordings = [
            Wording(
                label(as_read(net, _shown(net, forms)), named=net.claws5),
                count,
                usage.examples | {"wording": _key(net, forms)},
            )
            for forms, count in zip(distinct[:_WORDINGS].tolist(), counts[:_WORDINGS].tolist(), strict=True)
        ]
        usage.classes = _classes(corpus, usage, grams, lines)
        hits.append(lines.having(np.arange(0, usage.frequency, usage.frequency // _SAMPLED + 1)).spans())
    for (usage, _, _), example in zip(rows, illustrator.one_each_anyway(hits)[0], strict=True):
        usage.example = example


def _classes(corpus: Subcorpus, usage: Usage, grams: Pattern, lines: Lines) -> list[Wording]:
    """The row with a WordNet class in place of a slot, for each slot in which most words are of that class."""
    net, found = corpus.net, []
    for slot in (slot for slot, gram in enumerate(grams) if gram != GAP and net.lexicon.level[gram] >= TAG):
        types = net.index.types_at(lines.positions[:, slot])
        votes = np.bincount(corpus.resources[TOKEN_CONTEXT].supersense[types], minlength=2)
        sense = 1 + int(votes[1:].argmax())
        if 2 * votes[sense] > usage.frequency and votes[sense] >= _LEAST_VOTES:
            parts = [*usage.grams[:slot], ShownGram("gap", SUPERSENSES[sense], ""), *usage.grams[slot + 1 :]]
            selector = usage.examples | {"supersense": SUPERSENSES[sense], "slot": slot}
            found.append(Wording(label(parts, named=net.claws5), int(votes[sense]), selector))
    return found


def _key(net: LoadedNet, grams: Pattern) -> str:
    return " ".join("~" if gram == GAP else net.lexicon.gram(gram).key for gram in grams)


def _shown(net: LoadedNet, grams: Pattern) -> list[ShownGram]:
    return [ShownGram("gap", "~", "") if one == GAP else shown([net.lexicon.gram(one)])[0] for one in grams]
