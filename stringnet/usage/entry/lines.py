"""The phrases of one headword: those of its relations and those of the net, each once and in its section."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from stringnet.corpus.grams import Pattern
from stringnet.corpus.hits import Hits
from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking.printability import CERTAIN, PRINTABLE
from stringnet.net.ranking.roles import PREPOSITIONS, among
from stringnet.net.search.families import phrase_codes
from stringnet.net.search.results import Row, word_rows
from stringnet.net.table import padded
from stringnet.usage.entry.function_words import function_rows
from stringnet.usage.entry.shapes import COLLOCATIONS, GRAMMAR, PHRASAL_VERBS, PHRASES, Shape
from stringnet.usage.meanings import senses
from stringnet.usage.relations.collocation_rows import collocation_rows
from stringnet.usage.relations.grammar_rows import grammar_rows
from stringnet.usage.relations.rows import RelationRow, has_grammar
from stringnet.usage.relations.verb_rows import phrasal_verb_rows
from stringnet.usage.subcorpus import Subcorpus

# A relation's second row is wanted as much as the net's row at this place, its third as that at twice this, and so on.
_PACE = {PHRASAL_VERBS: 2.5, GRAMMAR: 4.0, COLLOCATIONS: 3.0}
_MOST_PHRASAL, _SURE_COLLOCATIONS = 30, 16
# The scores at which a row of the net shows, and stands beside a better one with much the same words.
_SHOWN, _OWN_PHRASE = PRINTABLE - 0.3, CERTAIN - 0.5
_VOUCHED = 0.5  # one that falls short of its bar by no more lets a doubtful row of the relations show
_LEAST_MI = 2  # bits, for a word with only function words beside it
_USUAL = 0.3  # of a phrase's occurrences have its article, for that to be in its label
_ENOUGH, _SEARCHED = 30, 15_000  # hits in a sample, and positions of a word that are soon searched
_OWN_GRAMMAR = 0.1  # of a word's uses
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
    share: float | None = None
    code: int = 0
    """The same for all wordings of its phrase."""
    wordings: list[Pattern] = field(default_factory=list)
    """Other rows that are the same phrase."""

    @property
    def is_unranked_pair(self) -> bool:
        """Whether it is a collocation that no row of the net has joined."""
        return bool(self.relation and self.relation.group and not self.ranked)

    def sample(self, net: LoadedNet) -> Hits:
        """An even sample of its hits. Where a word is very common, those at hand will do."""
        if self.relation and len(self.relation.hits) >= _ENOUGH:
            return self.relation.hits
        index, starts = net.index, np.empty(0, np.int32)
        if self.ranked and self.ranked.starts is not None and net.table.pattern(self.ranked.number) == self.pattern:
            starts = np.sort(self.ranked.starts)
        work = index.work(self.pattern, by_lexeme=True)
        if work <= _SEARCHED or len(starts) < _ENOUGH:
            wanted = net.frequency(self.pattern) // (2 * _ENOUGH)
            starts = index.occurrences(self.pattern, max(min(wanted, work // _SEARCHED), 1))
        return Hits(starts, index.slot_edges(self.pattern, starts)[:, -1] - starts)

    def telling(self, net: LoadedNet, sample: Hits) -> Hits:
        """The hits that the trees confirm. A particle before a place is mostly literal, as in *take her up there*."""
        hits = self.relation.hits if self.relation else sample
        if self.section != PHRASAL_VERBS or self.shape.tokens[-1].role != "particle":
            return hits
        goes_on = among(net.background.type_role[net.index.types_at(hits.ends)], *PREPOSITIONS, "adv", "particle")
        return hits.filter(~goes_on) or hits


def lines_of(corpus: Subcorpus, lexeme: int) -> list[Line]:
    net, found = corpus.confined_net, []
    related = {
        PHRASAL_VERBS: phrasal_verb_rows(corpus, lexeme, _MOST_PHRASAL),
        GRAMMAR: grammar_rows(corpus, lexeme) + function_rows(corpus, lexeme),
        COLLOCATIONS: collocation_rows(corpus, lexeme),
    }
    for section, rows in related.items():
        for place, row in enumerate(rows):
            shape = Shape(corpus.net, lexeme, row.pattern)
            own = PHRASES if section == COLLOCATIONS and not net.lexicon.content[lexeme] else section
            found.append(Line(row.pattern, shape, own, 1 + place * _PACE[section], relation=row, share=row.share))
            if section == COLLOCATIONS:
                is_sure = (
                    place < _SURE_COLLOCATIONS // (1 + (shape.head.word_class == "adv"))
                    and shape.is_plain_pair
                    and not _has_name(row)
                )
            else:
                is_sure = section == GRAMMAR or bool(senses(net.lexicon, row.pattern))
            found[-1].margin = 0 if is_sure else -_DOUBTFUL
    is_parsed = has_grammar(corpus, lexeme)
    for place, ranked in enumerate(word_rows(net, lexeme)):
        if ranked.score < _SHOWN - _DOUBTFUL:
            continue
        shape = Shape(corpus.net, lexeme, pattern := net.table.pattern(ranked.number))
        margin = ranked.score - _bar(shape, float(net.table.mi_of(ranked.number)), is_parsed)
        found.append(
            Line(pattern, shape, shape.section, 1 + place / (1 + (shape.section == GRAMMAR)), margin, ranked=ranked)
        )
    if found:
        codes = phrase_codes(corpus.net, np.array([padded(line.shape.core) for line in found]))
        for line, code in zip(found, codes.tolist(), strict=True):
            line.code = code
    kept = _once_each(corpus, found)
    for line in kept if net.claws5 else ():
        is_verbal = line.section == COLLOCATIONS and line.shape.tokens[0].word_class == "verb"
        if is_verbal and any(one.word_class == "verb" for one in senses(net.lexicon, line.pattern)):
            line.section = PHRASES  # it means more than its words
    return kept


def under_one_headword(corpus: Subcorpus, lines: dict[int, list[Line]]) -> dict[int, list[Line]]:
    """A phrase that several word classes have goes to the one that has it most often: the rest are slips of the tagger.

    Common grammar that the trees confirm stays, as the noun's and the verb's *need to do sth*.
    """
    every, spelling = list(chain(*lines.values())), corpus.net.lexicon.spelling
    alike: dict[object, list[Line]] = defaultdict(list)
    for line in every if len(lines) > 1 else ():
        for key in (line.code, tuple(spelling[gram] for gram in line.pattern)):
            alike[key].append(line)
    rarer = {
        line
        for own in alike.values()
        for line in (sorted(own, key=lambda one: -corpus.frequency(one.pattern))[1:] if own[1:] else ())
        if (line.share or 0) < _OWN_GRAMMAR and not any(set(own) <= set(one) for one in lines.values())
    }
    return {lexeme: [line for line in own if line not in rarer] for lexeme, own in lines.items()}


def _has_name(row: RelationRow) -> bool:
    """Or a sign, such as $."""
    return any(word != "I" and not word.islower() for word in row.label.split())


def _bar(shape: Shape, mi: float, is_parsed: bool) -> float:
    """The score that a row of the net needs to show on its own."""
    # Any object can have a preposition or an adverb after it, and only the trees tell which belong to the verb.
    is_chance = (is_parsed and shape.section == GRAMMAR) or shape.head.word_class not in ("verb", "noun", "adj")
    if shape.has_object and is_chance and shape.section != PHRASAL_VERBS:
        return np.inf
    if shape.is_loose:
        return CERTAIN
    if mi < _LEAST_MI and not shape.partners:
        return _OWN_PHRASE
    return _SHOWN if shape.head.is_content and shape.section != GRAMMAR else PRINTABLE


def _once_each(corpus: Subcorpus, lines: list[Line]) -> list[Line]:
    """Those of relations come first. One of the net's joins an earlier line, or stands alone if it is good enough."""
    kept: list[Line] = []
    by_code: dict[int, Line] = {}
    by_gist: dict[tuple[str, ...], Line] = {}
    for line in lines:
        first, alike = by_code.get(line.code), by_gist.get(line.shape.gist)
        if first is None and alike and line.ranked and (line.ranked.score < _OWN_PHRASE or alike.is_unranked_pair):
            first = alike
        if first is None or not _join(corpus, first, line):
            if line.margin >= -_DOUBTFUL:
                kept.append(line)
                by_gist.setdefault(line.shape.gist, line)
            else:
                continue
        by_code.setdefault(line.code, first or line)
    return kept


def _join(corpus: Subcorpus, first: Line, line: Line) -> bool:
    """Make a later line a wording of the first, or its head, unless it deserves a row of its own."""
    if line.ranked and line.margin >= 0:
        has_article = line.shape.has_article and not first.shape.has_article and not first.shape.partners
        is_usual = has_article and corpus.frequency(line.pattern) >= _USUAL * corpus.frequency(first.pattern)
        if has_article and not is_usual and line.ranked.score >= CERTAIN:
            return False
        # The ranking knows better where a phrase begins and ends, and whether it is more than a collocation.
        if is_usual or first.is_unranked_pair:
            first.pattern, line.pattern = line.pattern, first.pattern
            first.shape, first.code = line.shape, line.code
            first.section = first.section if first.share else line.section
            first.relation, first.ranked = None, line.ranked
    if line.ranked and first.relation and line.margin >= -_VOUCHED and not _has_name(first.relation):
        first.margin = 0
    first.turn, first.ranked = min(first.turn, line.turn), first.ranked or line.ranked
    first.margin = max(first.margin, line.margin)
    first.wordings += [line.pattern] * (line.pattern != first.pattern)
    return True
