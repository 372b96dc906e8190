"""The phrases of one headword: those of its relations and those of the net, each once and in its section."""

from dataclasses import dataclass, field

import numpy as np

from stringnet.corpus.grams import Pattern
from stringnet.net.search.families import phrase_codes
from stringnet.net.search.results import PRINTABLE, Row, word_rows
from stringnet.net.table import padded
from stringnet.usage.entry.function_words import function_rows
from stringnet.usage.entry.shapes import COLLOCATIONS, GRAMMAR, PHRASAL_VERBS, Shape
from stringnet.usage.relations.collocation_rows import collocation_rows
from stringnet.usage.relations.grammar_rows import grammar_rows
from stringnet.usage.relations.rows import RelationRow
from stringnet.usage.relations.verb_rows import phrasal_verb_rows
from stringnet.usage.subcorpus import Subcorpus

# A relation's second row is wanted as much as the net's row at this place, its third as that at twice this, and so on.
_PACE = {PHRASAL_VERBS: 2.5, GRAMMAR: 4.0, COLLOCATIONS: 3.0}


@dataclass(eq=False)
class Line:
    pattern: Pattern
    shape: Shape
    section: str
    turn: float
    """The lower, the sooner it gets a visible row."""
    relation: RelationRow | None = None
    ranked: Row | None = None
    wordings: list[Pattern] = field(default_factory=list)
    """Other rows that are the same phrase."""


def lines_of(corpus: Subcorpus, lexeme: int) -> list[Line]:
    net, found = corpus.confined_net, []
    related = {
        PHRASAL_VERBS: phrasal_verb_rows(corpus, lexeme),
        GRAMMAR: grammar_rows(corpus, lexeme) + function_rows(corpus, lexeme),
        COLLOCATIONS: collocation_rows(corpus, lexeme),
    }
    for section, rows in related.items():
        for place, row in enumerate(rows):
            shape = Shape(net.lexicon, lexeme, row.pattern)
            found.append(Line(row.pattern, shape, section, 1 + place * _PACE[section], relation=row))
    for place, ranked in enumerate(row for row in word_rows(net, lexeme) if row.score >= PRINTABLE):
        shape = Shape(net.lexicon, lexeme, pattern := net.table.pattern(ranked.number))
        found.append(Line(pattern, shape, shape.section, 1 + place, ranked=ranked))
    return _once_each(corpus, found) if found else []


def _once_each(corpus: Subcorpus, lines: list[Line]) -> list[Line]:
    codes = phrase_codes(corpus.net, np.array([padded(line.pattern) for line in lines])).tolist()
    kept: dict[object, Line] = {}
    for line, code in zip(lines, codes, strict=True):
        if first := kept.get(code):
            first.turn, first.ranked = min(first.turn, line.turn), first.ranked or line.ranked
            first.wordings += [line.pattern] * (line.pattern != first.pattern)
        else:
            kept[code] = line
    return list(kept.values())
