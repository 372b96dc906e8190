"""The phrases of one headword, from its relations and from the net, and which of them are sure enough to show."""

from collections.abc import Iterator

import numpy as np

from stringnet.corpus.lines import traits
from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking.printability import CERTAIN, PRINTABLE
from stringnet.net.search.results import word_rows
from stringnet.usage.entry.function_words import function_rows
from stringnet.usage.entry.lines import DOUBTFUL, OWN_PHRASE, Line
from stringnet.usage.entry.merging import once_each
from stringnet.usage.entry.shapes import COLLOCATIONS, GRAMMAR, PHRASAL_VERBS, PHRASES, Shape
from stringnet.usage.meanings import senses
from stringnet.usage.relations.collocation_rows import collocation_rows
from stringnet.usage.relations.grammar_rows import grammar_rows
from stringnet.usage.relations.rows import has_grammar
from stringnet.usage.relations.verb_rows import phrasal_verb_rows
from stringnet.usage.subcorpus import Subcorpus

# A relation's second row is wanted as much as the net's row at this place, its third as that at twice this, and so on.
_PACE = {PHRASAL_VERBS: 2.5, GRAMMAR: 4.0, COLLOCATIONS: 3.0}
_MOST_PHRASAL, _SURE_COLLOCATIONS = 30, 16
_SHOWN = PRINTABLE - 0.3
_LEAST_MI = 2  # bits, for a word with only function words beside it


def lines_of(corpus: Subcorpus, lexeme: int) -> list[Line]:
    net = corpus.net
    kept = once_each(corpus, [*_of_relations(corpus, lexeme), *_of_net(corpus, lexeme)])
    for line in kept if net.claws5 else ():
        is_verbal = line.section == COLLOCATIONS and line.shape.tokens[0].word_class == "verb"
        if is_verbal and any(one.word_class == "verb" for one in senses(net.lexicon, line.pattern)):
            line.section = PHRASES  # it means more than its words
        if _offends(net, line) and not senses(net.lexicon, line.pattern):
            line.margin = -DOUBTFUL
    return kept


def _of_relations(corpus: Subcorpus, lexeme: int) -> Iterator[Line]:
    net = corpus.net
    related = {
        PHRASAL_VERBS: phrasal_verb_rows(corpus, lexeme, _MOST_PHRASAL),
        GRAMMAR: grammar_rows(corpus, lexeme) + function_rows(corpus, lexeme),
        COLLOCATIONS: collocation_rows(corpus, lexeme),
    }
    # An adverb goes with too many words for more than its strongest to be worth learning.
    most = _SURE_COLLOCATIONS // (2 if net.lexicon.gram(lexeme).word_class == "adv" else 1)
    for section, rows in related.items():
        for place, row in enumerate(rows):
            line = Line(row.pattern, Shape(net, lexeme, row.pattern), section, 1 + place * _PACE[section])
            line.relation, line.share = row, row.share
            if section == COLLOCATIONS:
                line.is_named = net.claws5 and any(word != "I" and not word.islower() for word in row.label.split())
                line.section = section if line.shape.head.is_content else PHRASES
                is_sure = place < most and line.shape.is_plain_pair and not line.is_named
            else:
                is_sure = section == GRAMMAR or not net.claws5 or bool(senses(net.lexicon, row.pattern))
            line.margin = 0 if is_sure else -DOUBTFUL
            yield line


def _of_net(corpus: Subcorpus, lexeme: int) -> Iterator[Line]:
    net, is_parsed = corpus.confined_net, has_grammar(corpus, lexeme)
    for place, ranked in enumerate(row for row in word_rows(net, lexeme) if row.score >= _SHOWN - DOUBTFUL):
        shape = Shape(corpus.net, lexeme, pattern := net.table.pattern(ranked.number))
        margin = ranked.score - _bar(shape, float(net.table.mi_of(ranked.number)), is_parsed)
        yield Line(pattern, shape, shape.section, 1 + place / (1 + (shape.section == GRAMMAR)), margin, ranked=ranked)


def _bar(shape: Shape, mi: float, is_parsed: bool) -> float:
    """The score that a row of the net needs to show on its own."""
    # Any object can have a preposition or an adverb after it, and only the trees tell which belong to the verb.
    is_chance = (is_parsed and shape.section == GRAMMAR) or shape.head.word_class not in ("verb", "noun", "adj")
    if shape.has_object and is_chance and shape.section != PHRASAL_VERBS:
        return np.inf
    if is_parsed and shape.section == GRAMMAR and shape.head.word_class == "verb" and shape.tokens[1].role == "to":
        return CERTAIN + 1  # and any verb can have a purpose
    if shape.is_loose:
        return CERTAIN
    if mi < _LEAST_MI and not shape.partners:
        return OWN_PHRASE
    return _SHOWN if shape.head.is_content and shape.section != GRAMMAR else PRINTABLE


def _offends(net: LoadedNet, line: Line) -> bool:
    """Whether a word beside the headword is offensive."""
    return any(net.index.traits[net.lexicon.types_of(one.lexeme)[0]] & traits.OFFENSIVE for one in line.shape.partners)
