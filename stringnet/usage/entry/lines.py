"""The phrases of one headword: those of its relations and those of the net, each once and in its section."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from stringnet.corpus.grams import Pattern
from stringnet.corpus.hits import Hits
from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking.roles import PREPOSITIONS, among
from stringnet.net.ranking.printability import CERTAIN, PRINTABLE
from stringnet.net.search.families import phrase_codes
from stringnet.net.search.results import Row, word_rows
from stringnet.net.table import padded
from stringnet.usage.entry.function_words import function_rows
from stringnet.usage.entry.shapes import COLLOCATIONS, GRAMMAR, PHRASAL_VERBS, Shape
from stringnet.usage.relations.collocation_rows import collocation_rows
from stringnet.usage.relations.grammar_rows import grammar_rows
from stringnet.usage.relations.rows import RelationRow, has_grammar
from stringnet.usage.relations.verb_rows import phrasal_verb_rows
from stringnet.usage.subcorpus import Subcorpus

# A relation's second row is wanted as much as the net's row at this place, its third as that at twice this, and so on.
_PACE = {PHRASAL_VERBS: 2.5, GRAMMAR: 4.0, COLLOCATIONS: 3.0}
_DOUBTFUL = 0.7  # a row that falls short of its bar by no more is behind "more"


@dataclass(eq=False)
class Line:
    pattern: Pattern
    shape: Shape
    section: str
    turn: float
    """The lower, the sooner it gets a visible row."""
    margin: float = 0
    """By how much it passes the bar for a visible row."""
    relation: RelationRow | None = None
    ranked: Row | None = None
    code: int = 0
    """The same for all wordings of its phrase."""
    wordings: list[Pattern] = field(default_factory=list)
    """Other rows that are the same phrase."""

    def telling_hits(self, net: LoadedNet) -> Hits | None:
        """Those that the trees confirm. A particle before a place is mostly literal, as in *take her up there*."""
        if self.relation is None:
            return None
        hits = self.relation.hits
        if not self.relation.forms:
            return hits
        goes_on = among(net.background.type_role[net.index.types_at(hits.ends)], *PREPOSITIONS, "adv", "particle")
        return hits.filter(~goes_on) or hits


def lines_of(corpus: Subcorpus, lexeme: int) -> list[Line]:
    net, found = corpus.confined_net, []
    related = {
        PHRASAL_VERBS: phrasal_verb_rows(corpus, lexeme),
        GRAMMAR: grammar_rows(corpus, lexeme) + function_rows(corpus, lexeme),
        COLLOCATIONS: collocation_rows(corpus, lexeme),
    }
    for section, rows in related.items():
        for place, row in enumerate(rows):
            shape = Shape(corpus.net, lexeme, row.pattern)
            found.append(Line(row.pattern, shape, section, 1 + place * _PACE[section], relation=row))
    is_parsed = has_grammar(corpus, lexeme)
    for place, ranked in enumerate(word_rows(net, lexeme)):
        shape = Shape(corpus.net, lexeme, pattern := net.table.pattern(ranked.number))
        found.append(
            Line(pattern, shape, shape.section, 1 + place, ranked.score - _bar(shape, is_parsed), None, ranked)
        )
    if found:
        codes = phrase_codes(corpus.net, np.array([padded(line.shape.core) for line in found]))
        for line, code in zip(found, codes.tolist(), strict=True):
            line.code = code
    return _once_each(found)


def under_one_headword(corpus: Subcorpus, lines: dict[int, list[Line]]) -> dict[int, list[Line]]:
    """A phrase that several word classes have goes to the one that has it most often: the rest are slips of the tagger.

    Grammar that the trees confirm stays, as the noun's and the verb's *need to do sth*.
    """
    alike = defaultdict(list)
    for line in chain(*lines.values()):
        alike[line.code].append(line)
    kept = {max(own, key=lambda one: corpus.frequency(one.pattern)) if own[1:] else own[0] for own in alike.values()}
    return {
        lexeme: [line for line in own if line in kept or (line.relation and line.relation.share)]
        for lexeme, own in lines.items()
    }


def _bar(shape: Shape, is_parsed: bool) -> float:
    """The score that a row of the net needs to show on its own."""
    if is_parsed and shape.section == GRAMMAR and shape.has_object:
        return np.inf  # any object can have a preposition after it, and the trees tell which belong to the verb
    return CERTAIN if shape.has_bare_slot else PRINTABLE


def _once_each(lines: list[Line]) -> list[Line]:
    """Those of relations come first. One of the net's joins an earlier line, or stands alone if it is good enough."""
    kept: list[Line] = []
    by_code: dict[int, Line] = {}
    by_partners: dict[frozenset[str], Line] = {}  # collocations that no printable row of the net has joined
    for line in lines:
        partners = frozenset(one.lemma for one in line.shape.partners)
        first = by_code.get(line.code) or (by_partners.get(partners) if line.ranked else None)
        if first is None:
            if line.margin >= -_DOUBTFUL:
                kept.append(by_code.setdefault(line.code, line))
            if line.section == COLLOCATIONS and line.relation:
                by_partners[partners] = line
            continue
        if line.ranked and line.margin >= 0 and by_partners.get(partners) is first:
            # The ranking knows better where a phrase begins and ends, and whether it is more than a collocation.
            by_code[line.code] = by_partners.pop(partners)
            first.pattern, line.pattern = line.pattern, first.pattern
            first.shape, first.section, first.code, first.relation = line.shape, line.section, line.code, None
            first.ranked = line.ranked
        first.turn, first.ranked = min(first.turn, line.turn), first.ranked or line.ranked
        first.wordings += [line.pattern] * (line.pattern != first.pattern)
    return kept
