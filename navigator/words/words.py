"""What can be asked about a word or phrase, and a pattern's dispersion."""

import contextlib

from rest_framework import serializers

from navigator.examples.illustration import IllustratedParameters
from navigator.shared.parameters import (
    KeyParameters,
    Paging,
    Parameters,
    choice,
    parameter,
    typed_text,
    whole_number,
)
from navigator.subcorpora.parameters import AGAINST, SubcorpusParameters
from stringnet.errors import UserError
from stringnet.net.options import MAX_FREQUENCY
from stringnet.net.search.resolving import read_pattern
from stringnet.store.reading import OpenCorpus
from stringnet.text.arcs import NUMBERS
from stringnet.usage.association import MEASURES
from stringnet.usage.dispersion import Dispersion, dispersion
from stringnet.usage.relations.roles import ROLE_NAMES
from stringnet.usage.resources import FRAMES
from stringnet.usage.results import typed_mention
from stringnet.usage.subcorpus import Subcorpus
from stringnet.usage.word import comparison
from stringnet.usage.word.profile import Profile, profile
from stringnet.usage.word.similar import SimilarList, similar_words
from stringnet.usage.word.sketch import CollocationList, sketch
from stringnet.usage.word.subject import read_alike, read_subject
from stringnet.usage.word.summary import SECTIONS
from stringnet.usage.word.summary_rows import UsageList, summarise


class WordParameters(Parameters):
    q: str = typed_text("A word in any inflection, with a class if you like (`eye/verb`), or a phrase.")


class ProfileParameters(WordParameters, SubcorpusParameters):
    pass


class SpreadParameters(KeyParameters, SubcorpusParameters):
    pass


class UsageParameters(ProfileParameters, IllustratedParameters, Paging):
    section: str | None = choice(SECTIONS, required=False)
    order: str | None = parameter(serializers.CharField(required=False, help_text="A group's `order`."))
    distance: int | None = whole_number(1, required=False)


class CollocationParameters(ProfileParameters, Paging):
    sort: str = choice(MEASURES, default="logdice")
    relation: str | None = choice(NUMBERS, required=False)
    role: str | None = choice(ROLE_NAMES, "Of the word that is asked about.", required=False)
    preposition: str = typed_text("That of the relation `prepositional-object`.", required=False)
    min_frequency: int | None = whole_number(1, MAX_FREQUENCY, "By default 2, or the net's own for MI.", required=False)


class SimilarParameters(WordParameters, Paging):
    evidence: int = whole_number(0, 100, "How many shared patterns to give for each word.", default=4)


class CompareParameters(ProfileParameters):
    against: str = typed_text("The other word. By default it is the same.", required=False)
    against_corpus: str = typed_text("The other side's corpus. By default it is this one.", required=False)
    within: str = typed_text("Confines the first side, as in `genre=fiction`.", required=False)
    against_within: str = typed_text("Confines the other side in the same way.", required=False)


def word(corpus: OpenCorpus, parameters: ProfileParameters) -> Profile:
    return profile(read_subject(parameters.part(corpus), parameters.q))


def usage(corpus: OpenCorpus, parameters: UsageParameters) -> UsageList:
    """Patterns between, after and before the words, commonest first. Each word stands for all its forms."""
    only = parameters.section, parameters.order, parameters.distance
    return summarise(parameters.part(corpus), parameters.q, parameters.page, only, parameters.illustrator(corpus))


def collocations(corpus: OpenCorpus, parameters: CollocationParameters) -> CollocationList:
    """Each measure compares the pair with its two words' frequencies in that relation."""
    subject = read_subject(parameters.part(corpus), parameters.q)
    roles = parameters.relation, parameters.role, parameters.preposition
    return sketch(subject, parameters.page, parameters.sort, parameters.min_frequency, roles)


def similar(corpus: OpenCorpus, parameters: SimilarParameters) -> SimilarList:
    """They are found in the net, and so in the whole corpus."""
    subject = read_subject(corpus.subcorpus(), parameters.q)
    return similar_words(corpus.net, corpus.resources[FRAMES], subject, parameters.page, parameters.evidence)


def compare(corpus: OpenCorpus, parameters: CompareParameters) -> comparison.Comparison:
    """`against.meta.FIELD=VALUE` chooses the other side's texts.

    Without that, another word is sought in the same subcorpus, and the same word in the rest of the corpus.
    """
    with other_corpus(corpus, parameters) as other:
        first, second = parameters.part(corpus), _confined(parameters.part(other, AGAINST), parameters.against_within)
        if other is corpus and second.is_whole and not first.is_whole:
            second = first.complement() if parameters.against in ("", parameters.q) else first
        asked = (_confined(first, parameters.within), parameters.q), (second, parameters.against or parameters.q)
        return comparison.compare(read_alike(asked))


def other_corpus(corpus: OpenCorpus, parameters: CompareParameters) -> contextlib.AbstractContextManager[OpenCorpus]:
    name = parameters.against_corpus or corpus.name
    return contextlib.nullcontext(corpus) if name == corpus.name else corpus.open_other(name)


def _confined(part: Subcorpus, within: str) -> Subcorpus:
    field, equals, value = within.partition("=")
    if within and not equals:
        raise UserError("A part of a corpus is given by a field and its value, as in genre=fiction.")
    return part.narrowed(field, value) if within else part


def spread(corpus: OpenCorpus, parameters: SpreadParameters) -> Dispersion:
    typed, part = read_pattern(corpus.net, parameters.key), parameters.part(corpus)
    hits = part.hits(typed.pattern)
    return dispersion(part, hits, typed_mention(corpus.net, typed, len(hits)))
