"""What the relations give a word's entry: its grammar, its collocations and its phrasal verbs."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stringnet.corpus.grams import FORM, LEXEME, TAG, Pattern
from stringnet.corpus.hits import Hits
from stringnet.corpus.resources import ENGLISH, GENRES
from stringnet.lexicon.wordnet import wordnet
from stringnet.numeric.arrays import Array
from stringnet.usage.association import log_dice, log_likelihood, mutual_information
from stringnet.usage.collocations import ROLES, Collocates
from stringnet.usage.labels import dictionary_label
from stringnet.usage.relations import grammar, phrasal_verbs, uses
from stringnet.usage.relations import kinds as k
from stringnet.usage.relations.particles import SPLIT, TAKEN, TRANSITIVE
from stringnet.usage.relations.phrases import typical_phrases
from stringnet.usage.relations.roles import PREPOSITIONAL, roles_of
from stringnet.usage.resources import COLLOCATIONS, PARTICLES
from stringnet.usage.results import CountedShare
from stringnet.usage.subcorpus import Subcorpus

_MOST_CONSTRUCTIONS = 10
_GRAMMATICAL = 0.25  # a preposition that so many of a verb's uses have is its grammar, and makes no phrasal verb
_LEAST_USE, _LEAST_PASSIVE, _LEAST_USES = 0.15, 0.4, 20
_RARE_VERB = 0.002  # of all the verb's uses
_TRANSITIVE = 0.4
_LITERAL = 0.4  # what the count of a prepositional verb weighs, since "come to" mostly means no more than it says
_THIRD_PART, _ONLY_SO = 0.1, 0.8  # of the uses of the verb and its particle
_LEAST_DICE, _LEAST_G2 = 5, 20
_FOR_FREQUENCY, _FOR_ONE_GENRE = 0.3, 2
_NEXT_IN_GROUP = 0.35  # of logDice, which a row loses for each one above it in its group
_DOCUMENTS = 3
# The roles that a dictionary of collocations has. Each has its group, what is taken off its logDice, and its least MI:
# subjects and adverbs are often just what any verb has, as in "people want" and "just want".
_GROUPS = {
    ("verb-object", "head"): ("Objects", 0, 2),
    ("verb-object", "dependent"): ("Verbs before it", -0.5, 1.5),
    ("subject-verb", "head"): ("Subjects", 3, 4),
    ("subject-verb", "dependent"): ("Verbs after it", 2, 4),
    ("adjective-noun", "head"): ("Adjectives", 0, 2),
    ("adjective-noun", "dependent"): ("Nouns", 0, 2),
    ("noun-noun", "head"): ("With another noun", 1, 2),
    ("noun-noun", "dependent"): ("With another noun", 1, 2),
    ("adverb-verb", "head"): ("Adverbs", 0.5, 3.3),
    ("adverb-verb", "dependent"): ("Verbs", 0, 2.5),
    ("adverb-adjective", "head"): ("Adverbs", -1, 2),
    ("adverb-adjective", "dependent"): ("Adjectives", 0, 2),
    ("verb-adjective", "head"): ("Adjectives", 0.5, 2),
    ("verb-adjective", "dependent"): ("Verbs before it", 0, 1.5),
    ("preposition-noun", "head"): ("Nouns", 0, 2),
    ("and-or", "head"): ("And, or", 2, 4),
    (PREPOSITIONAL, "head"): ("With a preposition", 2, 4),
    (PREPOSITIONAL, "dependent"): ("With a preposition", 2, 4),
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
    found = [one for one in found if not grammar.has_fixed_object(corpus.net.index, one)]
    rows = (_construction_row(corpus, lexeme, one) for one in found if not _is_phrasal(corpus, lexeme, one))
    return [row for row, _ in zip(filter(None, rows), range(_MOST_CONSTRUCTIONS), strict=False)]


def collocation_rows(corpus: Subcorpus, lexeme: int, most: int = 24) -> list[RelationRow]:
    """The typical phrases of its strongest collocates, best first, and so that no relation crowds the others out."""
    hits = corpus.hits((lexeme,))
    found, groups, scores = _strongest(corpus, lexeme, hits)
    tried = _in_turns(groups, scores)[: most * 3 // 2]
    phrases = typical_phrases(corpus, hits, Collocates(*(column[tried] for column in found)))
    worded = {place: phrase for place, phrase in zip(tried, phrases, strict=True) if phrase}
    scores = {place: scores[place] + _spread(corpus, phrase.hits) for place, phrase in worded.items()}
    rows: dict[int, RelationRow] = {}
    for place in _in_turns(groups, {place: score for place, score in scores.items() if score > 0}):
        other, (pattern, some) = int(found.lexemes[place]), worded[place]
        is_new = other not in rows and all(pattern != row.pattern for row in rows.values())
        if len(rows) < most and is_new and (count := corpus.frequency(pattern)) >= corpus.net.options.min_frequency:
            rows[other] = _row(corpus, pattern, count, some, group=groups[place])
    return list(rows.values())


def _strongest(corpus: Subcorpus, lexeme: int, hits: Hits) -> tuple[Collocates, list[str], dict[int, float]]:
    """Its collocates with their groups, and by their places the scores of those that are strong enough."""
    index, table = corpus.net.index, corpus.resources[COLLOCATIONS]
    found = table.of_lexeme(lexeme) if corpus.is_whole else table.around(index, hits)
    totals = np.bincount(found.roles, found.counts, ROLES)
    groups = [_GROUPS.get(role[:2], ("", np.inf, np.inf)) for role in roles_of(table, index.lexicon)]
    handicaps, least_mi = np.array([group[1:] for group in groups]).T
    fits = (found.counts >= corpus.net.options.min_frequency) & index.lexicon.content[found.lexemes]
    fits &= np.isfinite(handicaps[found.roles]) & ~np.isin(found.lexemes, corpus.resources[PARTICLES].lexemes)
    found = Collocates(*(column[fits] for column in found))
    counts = found.counts, totals[found.roles], *table.margins(index, found, corpus.mask)
    scores = log_dice(*counts) - handicaps[found.roles]
    fits = (scores >= _LEAST_DICE) & (mutual_information(*counts) >= least_mi[found.roles])
    scores += _FOR_FREQUENCY * np.log2(found.counts)
    strong = np.flatnonzero(fits & (log_likelihood(*counts) >= _LEAST_G2)).tolist()
    return found, [groups[role][0] for role in found.roles.tolist()], {place: scores[place] for place in strong}


def _in_turns(groups: list[str], scores: dict[int, float]) -> list[int]:
    """The places, best first, when each has lost some of its score for every one above it in its group."""
    above, left = Counter[str](), {}
    for place in sorted(scores, key=scores.__getitem__, reverse=True):
        left[place] = scores[place] - _NEXT_IN_GROUP * above[groups[place]]
        above[groups[place]] += 1
    return sorted(left, key=left.__getitem__, reverse=True)


def _spread(corpus: Subcorpus, hits: Hits) -> float:
    """What a phrase's score loses if few texts or one genre have it. A name, or one text's habit, loses all."""
    index = corpus.net.index
    documents, tags = (
        np.unique(index.documents_at(hits.starts)),
        index.grams_at(np.append(hits.starts, hits.ends - 1), TAG),
    )
    is_name = 4 * sum(np.count_nonzero(tags == tag) for tag in index.lexicon.find(TAG, "np0")) >= len(tags)
    if is_name or len(documents) < min(_DOCUMENTS, (corpus.documents + 9) // 10):
        return -np.inf
    in_one_genre = np.bincount(corpus.resources[GENRES][documents]).max() / len(documents)
    return float(np.log2(len(documents) / len(hits)) - _FOR_ONE_GENRE * in_one_genre)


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
        is_joined = inside & (shapes & (SPLIT | TAKEN) == TAKEN)
        joined = starts[is_joined]
        longer = list(_with_third_parts(corpus, (verb, particle), joined, shapes[is_joined], least))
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


def _with_third_parts(corpus: Subcorpus, pair: Pattern, starts: Array, shapes: Array, least: float) -> Iterator[_Found]:
    """A preposition that follows this verb and particle far more often than it follows the particle: *put up with*."""
    index, kinds = corpus.net.index, corpus.resources[COLLOCATIONS].kinds
    is_led = (kinds[index.types_at(starts + 2)] & k.PREP > 0) & (shapes & TRANSITIVE == 0)  # not "taken up by"
    following = index.grams_at(starts + 2, FORM) * is_led
    for preposition, count in zip(*(one.tolist() for one in np.unique(following, return_counts=True)), strict=True):
        if preposition and count >= least / 2 and count >= corpus.net.options.min_frequency:
            pattern, share = (*pair, preposition), count / len(starts)
            usual = corpus.resources[PARTICLES].usually_followed(pair[1], preposition)
            if share >= max(_THIRD_PART, min(4 * usual, usual + 0.3)) or _is_listed(corpus, pattern):
                yield count, pattern, Hits.of_length(starts[following == preposition], 3), []


def _with_prepositions(corpus: Subcorpus, verb: int, least: float) -> Iterator[_Found]:
    """Counts cannot tell *look after* from *walk along*, so these are the ones that WordNet lists."""
    index, table = corpus.net.index, corpus.resources[COLLOCATIONS]
    particles = {index.lexicon.spelling[one] for one in corpus.resources[PARTICLES].lexemes.tolist()}
    frequency = corpus.frequency((verb,))
    for preposition in table.prepositions:
        if _is_listed(corpus, (verb, preposition)):
            pattern = verb, *index.lexicon.find(FORM, index.lexicon.spelling[preposition], "prep")[:1]
            hits = corpus.hits(pattern)
            if len(pattern) > 1 and least <= len(hits) < _GRAMMATICAL * frequency:
                some = hits.thinned(_LEAST_USES * 10)
                active = uses.uses_at(table.text(index), some.starts) & uses.TRANSITIVE == 0
                # WordNet does not say whether the "in" of "ask in" is a particle.
                may_be_particle = index.lexicon.spelling[preposition] in particles
                usual = grammar.usual_frames(corpus, int(index.lexicon.word_class[verb]))
                is_attracted = len(hits) * usual[()] >= 2 * frequency * usual[preposition,]
                if active.mean() >= 1 / 2 and (is_attracted or not may_be_particle):
                    yield int(_LITERAL * len(hits) * active.mean()), pattern, some.filter(active), []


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


def _row(corpus: Subcorpus, pattern: Pattern, frequency: int, hits: Hits, **more: Any) -> RelationRow:
    lexicon = corpus.net.lexicon
    words = tuple(lexicon.usual_lexeme(gram) for gram in pattern if lexicon.level[gram] <= LEXEME)
    label = dictionary_label(corpus.net, pattern, hits.thinned(64).starts)
    return RelationRow(pattern, frequency, label, hits, words, **more)
