"""What the relations give a word's entry: its grammar, its collocations and its phrasal verbs."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stringnet.corpus.grams import FORM, LEXEME, TAG, Pattern
from stringnet.corpus.hits import Hits
from stringnet.corpus.resources import ENGLISH
from stringnet.lexicon.wordnet import wordnet
from stringnet.numeric.arrays import Array
from stringnet.usage.association import log_dice, log_likelihood, mutual_information
from stringnet.usage.collocations import ROLES, Collocates
from stringnet.usage.labels import dictionary_label
from stringnet.usage.relations import grammar, phrasal_verbs, uses
from stringnet.usage.relations import kinds as k
from stringnet.usage.relations.particles import SPLIT, TAKEN, TRANSITIVE
from stringnet.usage.relations.phrases import Phrase, typical_phrases
from stringnet.usage.relations.roles import PREPOSITIONAL, roles_of
from stringnet.usage.resources import COLLOCATIONS, PARTICLES
from stringnet.usage.results import CountedShare
from stringnet.usage.subcorpus import Subcorpus

_MOST_CONSTRUCTIONS = 10
_GRAMMATICAL = 0.25  # a preposition that so many of a verb's uses have is its grammar, and makes no phrasal verb
_LEAST_USE, _LEAST_PASSIVE, _LEAST_USES = 0.1, 0.4, 20
_RARE_VERB = 0.002  # of all the verb's uses
_TRANSITIVE = 0.4
_THIRD_PART, _ONLY_SO = 0.1, 0.8  # of the uses of the verb and its particle
_LEAST_MI, _LEAST_DICE, _LEAST_G2 = 2, 5, 20
_NEXT_IN_GROUP = 0.35  # of logDice, which a row loses for each one above it in its group
_DOCUMENTS = 3
# The roles that a dictionary of collocations has: the group of each, and how much less than its logDice it counts.
_GROUPS = {
    ("verb-object", "head"): ("Objects", 0),
    ("verb-object", "dependent"): ("Verbs before it", 0),
    ("subject-verb", "head"): ("Subjects", 2.5),
    ("subject-verb", "dependent"): ("Verbs after it", 2),
    ("adjective-noun", "head"): ("Adjectives", 0),
    ("adjective-noun", "dependent"): ("Nouns", 0),
    ("noun-noun", "head"): ("With another noun", 1),
    ("noun-noun", "dependent"): ("With another noun", 1),
    ("adverb-verb", "head"): ("Adverbs", 0.5),
    ("adverb-verb", "dependent"): ("Verbs", 0),
    ("adverb-adjective", "head"): ("Adverbs", -1),
    ("adverb-adjective", "dependent"): ("Adjectives", 0),
    ("verb-adjective", "head"): ("Adjectives", 0.5),
    ("verb-adjective", "dependent"): ("Verbs before it", 0),
    ("preposition-noun", "head"): ("Nouns", 0),
    ("and-or", "head"): ("And, or", 2),
    (PREPOSITIONAL, "head"): ("With a preposition", 2),
    (PREPOSITIONAL, "dependent"): ("With a preposition", 2),
}


@dataclass
class RelationRow:
    pattern: Pattern
    frequency: int
    """The pattern's own."""
    label: str
    hits: Hits
    """Some of the pattern's occurrences, in which the tree confirms it."""
    words: tuple[int, ...]
    """The lexemes that make it."""
    group: str = ""
    share: float | None = None
    """Of the word's uses, for a construction."""
    forms: list[CountedShare] = field(default_factory=list)
    """The joined and the split, for a separable verb."""


def grammar_codes(corpus: Subcorpus, lexeme: int) -> list[CountedShare]:
    """Transitive or not, countable or not, before a noun or after a verb. Shares are of the uses that show which."""
    index, table = corpus.net.index, corpus.resources[COLLOCATIONS]
    if not _has_grammar(corpus, lexeme):
        return []
    found = uses.uses_at(table.text(index), corpus.hits((lexeme,)).starts)
    counts = np.bincount(found, minlength=uses.PHRASAL)[: uses.PHRASAL]
    total, selector = int(counts[1:].sum()), corpus.selector(index.lexicon.key((lexeme,)))
    own = {name: int(counts[np.arange(len(counts)) & bit > 0].sum()) for name, bit in uses.USES.items()}
    return [
        CountedShare(count, selector | {"use": name}, name, round(count / total, 4))
        for name, count in sorted(own.items(), key=lambda item: (item[0] == "passive", -item[1]))
        if total >= _LEAST_USES and count >= total * (_LEAST_PASSIVE if name == "passive" else _LEAST_USE)
    ]


def grammar_rows(corpus: Subcorpus, lexeme: int) -> list[RelationRow]:
    """How it is complemented, commonest first."""
    found = grammar.constructions(corpus, lexeme) if _has_grammar(corpus, lexeme) else []
    rows = (_construction_row(corpus, lexeme, one) for one in found if not _is_phrasal(corpus, lexeme, one))
    return [row for row, _ in zip(filter(None, rows), range(_MOST_CONSTRUCTIONS), strict=False)]


def collocation_rows(corpus: Subcorpus, lexeme: int, most: int = 24) -> list[RelationRow]:
    """The typical phrases of its strongest collocates, best first, and so that no relation crowds the others out."""
    index, table, hits = corpus.net.index, corpus.resources[COLLOCATIONS], corpus.hits((lexeme,))
    found = table.of_lexeme(lexeme) if corpus.is_whole else table.around(index, hits)
    totals, floor = np.bincount(found.roles, found.counts, ROLES), corpus.net.options.min_frequency
    groups = [_GROUPS.get(role[:2], ("", np.inf)) for role in roles_of(table, index.lexicon)]
    handicaps = np.array([handicap for _, handicap in groups])
    fits = (found.counts >= floor) & index.lexicon.content[found.lexemes] & np.isfinite(handicaps[found.roles])
    found = Collocates(*(column[fits] for column in found))
    counts = found.counts, totals[found.roles], *table.margins(index, found, corpus.mask)
    scores = log_dice(*counts) - handicaps[found.roles]
    fits = (scores >= _LEAST_DICE) & (mutual_information(*counts) >= _LEAST_MI) & (log_likelihood(*counts) >= _LEAST_G2)
    order, above = np.flatnonzero(fits)[np.argsort(-scores[fits], kind="stable")], Counter[str]()
    for place in order.tolist():
        scores[place] -= _NEXT_IN_GROUP * above[groups[found.roles[place]][0]]
        above[groups[found.roles[place]][0]] += 1
    order = order[np.argsort(-scores[order], kind="stable")][: most * 3 // 2]
    found, rows = Collocates(*(column[order] for column in found)), dict[int, RelationRow]()
    for role, other, phrase in zip(
        *map(np.ndarray.tolist, found[:2]), typical_phrases(corpus, hits, found), strict=True
    ):
        if len(rows) < most and other not in rows and phrase and _is_common(corpus, phrase):
            row = _row(corpus, phrase.pattern, corpus.frequency(phrase.pattern), phrase.hits, group=groups[role][0])
            if row.frequency >= floor and all(row.pattern != one.pattern for one in rows.values()):
                rows[other] = row
    return list(rows.values())


def phrasal_verb_rows(corpus: Subcorpus, lexeme: int, most: int = 16) -> list[RelationRow]:
    """With a particle, with a preposition or with both; the commonest first."""
    lexicon = corpus.net.lexicon
    if lexicon.gram(lexeme).word_class != "verb" or not _has_grammar(corpus, lexeme):
        return []
    least = max(corpus.net.options.min_frequency, _RARE_VERB * corpus.frequency((lexeme,)))
    found = [*_with_particles(corpus, lexeme, least), *_with_prepositions(corpus, lexeme, least)]
    rows: dict[tuple[str, ...], RelationRow] = {}
    for _, pattern, hits, forms in sorted(found, key=lambda one: -one[0]):
        words = tuple(lexicon.spelling[gram] for gram in pattern if gram != lexicon.phrase)
        if len(rows) < most and words not in rows:
            frequency = forms[lexicon.phrase in pattern].frequency if forms else corpus.frequency(pattern)
            rows[words] = _row(corpus, pattern, frequency, hits, forms=forms)
    return list(rows.values())


_Found = tuple[int, Pattern, Hits, list[CountedShare]]
"""A phrasal verb's frequency in all its forms, the pattern that stands for it, some hits, and its forms."""


def _with_particles(corpus: Subcorpus, verb: int, least: float) -> Iterator[_Found]:
    index, table = corpus.net.index, corpus.resources[PARTICLES]
    pairs = table.of_verb(verb)
    counts = phrasal_verbs.tally(corpus, pairs)
    totals, is_separable = counts.joined + counts.split, counts.is_separable
    for place in np.flatnonzero(counts.is_phrasal & (counts.taken >= least)).tolist():
        particle, total = int(counts.particles[place]), int(totals[place])
        starts, shapes = (column[table.rows(pairs[place])] for column in (table.starts, table.shapes))
        inside = corpus.holds(starts) if not corpus.is_whole else np.ones(len(starts), np.bool_)
        joined = starts[inside & (shapes & (SPLIT | TAKEN) == TAKEN)]
        longer = list(_with_third_parts(corpus, (verb, particle), joined, least))
        yield from longer
        if any(one[0] >= _ONLY_SO * total for one in longer):
            continue
        forms: list[CountedShare] = []
        pattern: Pattern = verb, particle
        hits = Hits.of_length(joined, 2)
        if is_separable[place]:
            forms += phrasal_verbs.described(corpus, counts, place, True).forms[::2]
            if counts.transitive[place] >= _TRANSITIVE * total:
                split = starts[inside & (shapes & (SPLIT | TAKEN | TRANSITIVE) == SPLIT | TAKEN | TRANSITIVE)]
                pattern = (verb, index.lexicon.phrase, particle)
                hits = Hits(split, index.phrases_at(split + 1).astype(np.int32) + 2)
        yield total, pattern, hits, forms


def _with_third_parts(corpus: Subcorpus, pair: Pattern, starts: Array, least: float) -> Iterator[_Found]:
    """A preposition that follows this verb and particle far more often than it follows the particle: *put up with*."""
    index, kinds = corpus.net.index, corpus.resources[COLLOCATIONS].kinds
    following = np.where(kinds[index.types_at(starts + 2)] & k.PREP, index.grams_at(starts + 2, FORM), 0)
    for preposition, count in zip(*(one.tolist() for one in np.unique(following, return_counts=True)), strict=True):
        if preposition and count >= least / 2 and count >= corpus.net.options.min_frequency:
            pattern, share = (*pair, preposition), count / len(starts)
            usual = corpus.resources[PARTICLES].usually_followed(pair[1], preposition)
            if share >= max(_THIRD_PART, min(4 * usual, usual + 0.3)) or _is_listed(corpus, pattern):
                yield count, pattern, Hits.of_length(starts[following == preposition], 3), []


def _with_prepositions(corpus: Subcorpus, verb: int, least: float) -> Iterator[_Found]:
    """Counts cannot tell *look after* from *walk along*, so these are the ones that WordNet lists."""
    index, table = corpus.net.index, corpus.resources[COLLOCATIONS]
    for preposition in table.prepositions:
        if _is_listed(corpus, (verb, preposition)):
            pattern = verb, *index.lexicon.find(FORM, index.lexicon.spelling[preposition], "prep")[:1]
            hits = corpus.hits(pattern)
            if len(pattern) > 1 and least <= len(hits) < _GRAMMATICAL * corpus.frequency((verb,)):
                some = hits.thinned(_LEAST_USES * 10)
                active = uses.uses_at(table.text(index), some.starts) & uses.TRANSITIVE == 0
                if active.mean() >= 1 / 2:
                    yield int(len(hits) * active.mean()), pattern, some.filter(active), []


def _is_listed(corpus: Subcorpus, pattern: Pattern) -> bool:
    spelt = "_".join(corpus.net.lexicon.spelling[gram] for gram in pattern)
    return corpus.resources[ENGLISH] and spelt in wordnet().lemmas("verb")


def _is_phrasal(corpus: Subcorpus, lexeme: int, found: grammar.Construction) -> bool:
    is_verb = corpus.net.lexicon.gram(lexeme).word_class == "verb"
    is_minor = is_verb and len(found.frame) == 1 and found.frame[0] > 0 and found.share < _GRAMMATICAL
    return is_minor and _is_listed(corpus, (lexeme, *found.frame))


def _has_grammar(corpus: Subcorpus, lexeme: int) -> bool:
    gram = corpus.net.lexicon.gram(lexeme)
    takes_any = gram.word_class in ("verb", "noun", "adj") and (gram.spelling, gram.word_class) != ("be", "verb")
    return takes_any and corpus.resources[COLLOCATIONS].has_trees


def _construction_row(corpus: Subcorpus, lexeme: int, found: grammar.Construction) -> RelationRow | None:
    """With the first of its patterns that the net has, unless that covers little of it; else with the first."""
    net = corpus.net
    ways = list(grammar.patterns_of(net.index, lexeme, found))
    for pattern, slot in [way for way in ways if net.table.find(way[0]) is not None][:2] + ways[:1]:
        hits = corpus.hits(pattern)
        sure = grammar.confirmed(hits, slot, found)
        if len(sure) >= (2 if (pattern, slot) == ways[0] else len(found.positions) / 2):
            return _row(corpus, pattern, len(hits), sure, share=round(found.share, 4))
    return None


def _is_common(corpus: Subcorpus, phrase: Phrase) -> bool:
    """Whether it is neither a name nor the habit of one text."""
    index, starts = corpus.net.index, phrase.hits.starts
    names = np.isin(index.grams_at(np.append(starts, phrase.hits.ends - 1), TAG), index.lexicon.find(TAG, "np0"))
    return names.mean() < 1 / 4 and index.count_documents(starts) >= min(_DOCUMENTS, (corpus.documents + 9) // 10)


def _row(corpus: Subcorpus, pattern: Pattern, frequency: int, hits: Hits, **more: Any) -> RelationRow:
    lexicon = corpus.net.lexicon
    words = tuple(lexicon.usual_lexeme(gram) for gram in pattern if lexicon.level[gram] <= LEXEME)
    label = dictionary_label(corpus.net, pattern, hits.thinned(64).starts)
    return RelationRow(pattern, frequency, label, hits, words, **more)
