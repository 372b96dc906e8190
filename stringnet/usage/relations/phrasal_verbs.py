"""Phrasal verbs with their joined and split forms. Every count is that of a pattern, and the trees only choose."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import CLASS, FORM, LEXEME, TAG, Pattern
from stringnet.corpus.resources import ENGLISH
from stringnet.lexicon.wordnet import wordnet
from stringnet.numeric.arrays import Array
from stringnet.usage.relations.particles import BEFORE_PHRASE, SPLIT, TAKEN, TRANSITIVE
from stringnet.usage.resources import COLLOCATIONS, PARTICLES
from stringnet.usage.results import CountedShare, Mention, Page, lazy, mention
from stringnet.usage.subcorpus import Subcorpus

KINDS = ("separable", "inseparable", "all")
ORDERS = ("frequency", "split", "text")
NO_TREES = "Phrasal verbs are found in a corpus's parse, and this one has none. Its owner may be able to upgrade it."
_LEAST_SPLIT = 2
_SPLIT_OF_TRANSITIVE, _SPLIT_OF_ALL = 0.02, 0.015  # fewer are slips of the parser, or "went a long way back"
_CONFIRMED = 0.5
_OF_THE_VERB = 0.004


@dataclass
class VerbForm(CountedShare, Mention):
    pass


@dataclass
class PhrasalVerb:
    text: str
    verb: str
    particle: str
    separable: bool
    """Whether its object often enough stands before the particle."""
    joined: int
    """How often the particle stands right after the verb, with an object or without."""
    split: int
    """How often a noun phrase stands between them."""
    split_share: float
    """Of both together."""
    forms: list[VerbForm]
    """The joined, those of them before an object, and the split. A pattern's own page adds those split by a pronoun."""


@dataclass(kw_only=True)
class PhrasalVerbList(Page):
    results: Iterable[PhrasalVerb]
    particles: list[str]
    """Those that the list may be narrowed to, commonest first."""
    notes: list[str]


class Wanted(NamedTuple):
    kind: str
    verb: str
    """This and the next are empty for any."""
    particle: str
    least: int | None


class Tally(NamedTuple):
    """For some pairs of a verb and a particle, a column for each count in one subcorpus."""

    verbs: Array
    particles: Array
    joined: Array
    split: Array
    joined_object: Array
    taken: Array
    """In which the tree has the particle depend on the verb."""
    transitive: Array
    separated: Array
    """Taken, transitive and split."""

    @property
    def is_phrasal(self) -> Array:
        found: Array = self.taken >= _CONFIRMED * np.maximum(self.joined + self.split, 1)
        return found

    @property
    def is_separable(self) -> Array:
        least = np.maximum(_SPLIT_OF_TRANSITIVE * self.transitive, _SPLIT_OF_ALL * (self.joined + self.split))
        found: Array = self.separated >= np.maximum(np.maximum(least, _CONFIRMED * self.split), _LEAST_SPLIT)
        return found


def tally(corpus: Subcorpus, pairs: range) -> Tally:
    table = corpus.resources[PARTICLES]
    bounds = table.bounds[pairs.start : pairs.stop + 1]
    shapes, owners = table.shapes[bounds[0] : bounds[-1]], np.repeat(np.arange(len(pairs)), np.diff(bounds))
    if not corpus.is_whole:
        inside = corpus.holds(table.starts[bounds[0] : bounds[-1]])
        shapes, owners = shapes[inside], owners[inside]
    counts = np.bincount(owners * 16 + shapes, minlength=16 * len(pairs)).reshape(-1, 16)
    all_of = (0, SPLIT, BEFORE_PHRASE, TAKEN, TRANSITIVE, SPLIT | TAKEN | TRANSITIVE)
    every, split, *others = (counts[:, np.arange(16) & bits == bits].sum(axis=1) for bits in all_of)
    codes = table.pairs[pairs.start : pairs.stop]
    return Tally(codes >> 32, codes & 0xFFFFFFFF, every - split, split, *others)


def described(corpus: Subcorpus, counts: Tally, place: int, is_separable: bool) -> PhrasalVerb:
    lexicon = corpus.net.lexicon
    verb, particle, joined, split, before_phrase = (int(column[place]) for column in counts[:5])
    words, total = (lexicon.spelling[verb], lexicon.spelling[particle]), joined + split
    forms = [
        _form(corpus, "joined", (verb, particle), joined, total),
        _form(corpus, "before an object", (verb, particle, lexicon.phrase), before_phrase, total),
        _form(corpus, "split", (verb, lexicon.phrase, particle), split, total),
    ]
    return PhrasalVerb(" ".join(words), *words, is_separable, joined, split, forms[-1].share, forms)


def phrasal_verb_of(corpus: Subcorpus, pattern: Pattern) -> PhrasalVerb | None:
    """If the pattern is a verb and its particle, with at most an object between or after them."""
    lexicon = corpus.net.lexicon
    objects = (lexicon.phrase, *lexicon.find(CLASS, "noun"), *lexicon.find(CLASS, "pron"))
    words = [gram for gram in pattern[1:] if gram not in objects and lexicon.word_class[gram] not in objects[2:]]
    if len(pattern) > 3 or len(words) != 1 or not all(pattern) or (lexicon.level[[pattern[0], *words]] > LEXEME).any():
        return None
    counts = tally(corpus, corpus.resources[PARTICLES].of_verb(lexicon.usual_lexeme(pattern[0])))
    is_meant = (counts.particles == words[0]) | (lexicon.usual[counts.particles, LEXEME] == words[0])
    for place in np.flatnonzero(is_meant & counts.is_phrasal)[:1].tolist():
        found = described(corpus, counts, place, bool(counts.is_separable[place]))
        for pronoun in [*lexicon.find(TAG, "pnp"), *lexicon.find(CLASS, "pron")][:1]:
            narrower, total = (
                (int(counts.verbs[place]), pronoun, int(counts.particles[place])),
                found.joined + found.split,
            )
            found.forms.append(_form(corpus, "by a pronoun", narrower, corpus.frequency(narrower), total))
        return found
    return None


def phrasal_verb_list(corpus: Subcorpus, wanted: Wanted, order: str, page: slice) -> PhrasalVerbList:
    kind, verb, particle, least = wanted
    lexicon, counts = corpus.net.lexicon, tally(corpus, range(len(corpus.resources[PARTICLES].pairs)))
    totals, is_separable = counts.joined + counts.split, counts.is_separable
    fits = counts.is_phrasal & (totals >= (least or corpus.net.options.min_frequency))
    # A very common verb meets any particle now and then: "have in", "want around".
    is_rare = totals < _OF_THE_VERB * lexicon.frequency[counts.verbs] * corpus.words / lexicon.words
    for at in np.flatnonzero(fits & is_rare).tolist():
        fits[at] = is_listed(corpus, (int(counts.verbs[at]), int(counts.particles[at])))
    if kind != "all":
        fits &= is_separable == (kind == "separable")
    by_use = np.bincount(counts.particles[fits], totals[fits])
    particles = np.argsort(-by_use, kind="stable")[: np.count_nonzero(by_use)].tolist()
    for column, level, spelling in ((counts.verbs, LEXEME, verb), (counts.particles, FORM, particle)):
        if spelling:
            fits &= np.isin(column, lexicon.find(level, spelling.lower()))
    places = np.flatnonzero(fits)
    places = places[np.argsort(-totals[places], kind="stable")].tolist()
    if order == "split":
        places.sort(key=lambda at: -counts.split[at] / totals[at])
    elif order == "text":
        places.sort(key=lambda at: [lexicon.spelling[int(column[at])] for column in counts[:2]])
    return PhrasalVerbList(
        count=len(places),
        results=lazy(described(corpus, counts, at, bool(is_separable[at])) for at in places[page]),
        particles=list(dict.fromkeys(lexicon.spelling[one] for one in particles)),
        notes=[] if corpus.resources[COLLOCATIONS].has_trees else [NO_TREES],
    )


def is_listed(corpus: Subcorpus, pattern: Pattern) -> bool:
    """Whether WordNet has these words as a verb."""
    spelt = "_".join(corpus.net.lexicon.spelling[gram] for gram in pattern)
    return corpus.resources[ENGLISH] and spelt in wordnet().lemmas("verb")


def _form(corpus: Subcorpus, name: str, pattern: Pattern, frequency: int, total: int) -> VerbForm:
    found = mention(corpus.net, pattern, frequency)
    return VerbForm(**vars(found), examples=corpus.selector(found.key), name=name, share=round(frequency / total, 4))
