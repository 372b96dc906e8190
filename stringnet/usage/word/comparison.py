"""Two words, or one word in two bodies of text: the patterns and collocates that each favours, and those they share."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stringnet.errors import UserError
from stringnet.usage.keyness import keyness
from stringnet.usage.results import Selector, ShownGram
from stringnet.usage.word import contexts
from stringnet.usage.word.contexts import Context
from stringnet.usage.word.profile import Profile, profile
from stringnet.usage.word.sketch import NO_RELATIONS
from stringnet.usage.word.subject import Subject

_SHOWN_PATTERNS, _SHOWN_COLLOCATES = 10, 8
_LEAST = 3  # G² is not to be trusted on fewer


@dataclass
class SideProfile(Profile):
    corpus: str
    within: str
    texts: str
    """Its subcorpus in words, such as `mode: spoken` or `all texts`."""


@dataclass
class SideCount:
    corpus: str
    frequency: int
    documents: int
    examples: Selector
    """The parameters with which the examples route gives just those."""


@dataclass
class Difference:
    text: str
    """The collocate, or the pattern with `_` for the word."""
    grams: list[ShownGram]
    counts: list[SideCount]
    """One for each side."""
    log_ratio: float
    """In bits, for each occurrence of the word; positive for the first."""
    log_likelihood: float


@dataclass
class Contrast:
    title: str
    first: list[Difference]
    """Distinctive of the first side."""
    shared: list[Difference]
    second: list[Difference]


@dataclass
class Comparison:
    sides: list[SideProfile]
    patterns: Contrast
    collocates: list[Contrast]
    """One for each sizeable relation."""
    notes: list[str]


def compare(sides: Sequence[Subject]) -> Comparison:
    """There are no rows unless both sides occur."""
    if len({(side.corpus.name, side.key, side.apart, side.corpus.label) for side in sides}) == 1:
        raise UserError("Both sides are the same. Give another word, another corpus, or a part of the corpus.")
    found = Comparison(list(map(_profile, sides)), Contrast("Patterns", [], [], []), [], [])
    if not all(len(side.hits) for side in sides):
        return found
    found.patterns = pattern_contrast(sides)
    if all(side.corpus.relations for side in sides):
        contrasts = (
            _contrast(title, sides, own, _SHOWN_COLLOCATES) for title, own in contexts.collocates(sides).items()
        )
        found.collocates = [one for one in contrasts if one.first or one.shared or one.second]
    else:
        found.notes.append(NO_RELATIONS.replace("This corpus", "One of the corpora"))
    if len({side.grams[0].word_class for side in sides if side.about.readings}) > 1:
        found.notes.append("The two words are of different parts of speech, so most differences are those of grammar.")
    return found


def pattern_contrast(sides: Sequence[Subject]) -> Contrast:
    # What is commonest with both is mere grammar, so the shared patterns keep the order of the searches.
    return _contrast("Patterns", sides, contexts.patterns(sides), _SHOWN_PATTERNS, keep_order=True)


def _profile(side: Subject) -> SideProfile:
    within = ",".join(f"{field}={value}" for field, own in side.corpus.meta.items() for value in own)
    return SideProfile(**vars(profile(side)), corpus=side.corpus.name, within=within, texts=side.corpus.label)


def _contrast(
    title: str, sides: Sequence[Subject], rows: list[Context], most: int, keep_order: bool = False
) -> Contrast:
    """A row must earn its column twice: as counted, and with the documents that have most of it capped."""

    def difference(place: int) -> Difference:
        text, grams, tallies = rows[place]
        both = zip(sides, tallies, strict=True)
        counts = [SideCount(side.corpus.name, one.frequency, one.documents, one.selector) for side, one in both]
        scores = (round(float(score[place]), 4) for score in (plain.log_ratio, plain.log_likelihood))
        return Difference(text, grams, counts, *scores)

    sizes = len(sides[0].hits), len(sides[1].hits)
    counts = np.array([[one.frequency for one in row.tallies] for row in rows], np.int64).reshape(-1, 2)
    plain = keyness(counts[:, 0], counts[:, 1], sizes)
    counts = np.array([[one.capped for one in row.tallies] for row in rows], np.int64).reshape(-1, 2)
    capped = keyness(counts[:, 0], counts[:, 1], sizes)
    first, shared, second = (own[np.isin(own, other)] for own, other in zip(capped[:3], plain[:3], strict=True))
    first, second = (own[counts[own, side] >= _LEAST] for side, own in enumerate((first, second)))
    columns = first, np.sort(shared) if keep_order else shared, second
    return Contrast(title, *(list(map(difference, places[:most].tolist())) for places in columns))
