"""Search the net, with a translation or a correction of the query where one is called for."""

import re
from dataclasses import dataclass, fields
from functools import partial

from rest_framework import serializers

from navigator.check.check import corrections
from navigator.dictionaries.shelf import Shelf
from navigator.examples.illustration import IllustratedParameters
from navigator.shared.parameters import (
    FiniteFloat,
    KeyParameters,
    Paging,
    choice,
    parameter,
    typed_text,
    whole_number,
)
from navigator.shared.quoting import quoted
from navigator.subcorpora.parameters import SubcorpusParameters
from stringnet.check.resources import CHECKER
from stringnet.check.results import QueryCorrection
from stringnet.corpus.grams import MAX_LENGTH
from stringnet.net.loaded import LoadedNet
from stringnet.net.options import MAX_FREQUENCY
from stringnet.net.search.candidates import Filters
from stringnet.net.search.measures import DEFAULT_SORT, SORTS
from stringnet.net.search.resolving import read_pattern, read_query, word_classes
from stringnet.net.search.results import rank
from stringnet.store.reading import OpenCorpus
from stringnet.usage.bilingual.translation import Translation, translate
from stringnet.usage.examples import Illustrator
from stringnet.usage.pattern.search import ResultList, VariantList, add_fallbacks, result_list, variant_list

FILTERS = tuple(field.name for field in fields(Filters))
_PHRASE = re.compile(r"[A-Za-z'’-]+( [A-Za-z'’-]+)*")
_RARE = 5e-7  # a single word that is no commoner may be a misspelling that the corpus shares
_Threshold = partial(FiniteFloat, min_value=0, max_value=1, required=False)


class QueryParameters(SubcorpusParameters):
    q: str = typed_text('Words in any order and inflection, slots such as `[adj]`, or `"an exact _ pattern|text"`.')
    sort: str = choice(SORTS, default=DEFAULT_SORT)
    min_length: int | None = whole_number(1, MAX_LENGTH, required=False)
    max_length: int | None = whole_number(1, MAX_LENGTH, required=False)
    min_frequency: int | None = whole_number(0, MAX_FREQUENCY, required=False)
    vertical: float | None = parameter(_Threshold(help_text="A tighter threshold than the net's."))
    horizontal: float | None = parameter(_Threshold(help_text="A tighter threshold than the net's."))

    @property
    def filters(self) -> Filters:
        return Filters(**{name: self.given[name] for name in FILTERS if name in self.given})


class SearchParameters(QueryParameters, IllustratedParameters, Paging):
    fold: bool = parameter(
        serializers.BooleanField(default=True, help_text="0 lists every pattern in a row of its own.")
    )


class VariantParameters(QueryParameters, KeyParameters, Paging):
    pass


@dataclass(kw_only=True)
class Search(ResultList):
    translation: Translation | None
    """If a dictionary knows the query as another language's."""
    corrections: list[QueryCorrection]
    """The Query Doctor: likelier wordings of a phrase."""

    @property
    def is_foreign(self) -> bool:
        return self.translation is not None and not self.translation.may_be_english


def search(corpus: OpenCorpus, parameters: SearchParameters, *, always_correct: bool = True) -> Search:
    net, illustrator = parameters.net(corpus), parameters.illustrator(corpus)
    query = read_query(net.whole, parameters.q)
    ranking = rank(net, query, parameters.filters, parameters.sort, folded=parameters.fold)
    found = Search(
        **vars(result_list(net, corpus.links, illustrator, query, ranking, parameters.page)),
        translation=_translation(corpus, parameters.q, has_results=ranking.count > 0),
        corrections=[],
    )
    found.notes[:0] = _threshold_notes(net, parameters)
    if found.is_foreign:
        found.word_classes = []
        return found
    add_fallbacks(found, net, illustrator, query, parameters.filters)
    if (always_correct or not found.count) and not parameters.offset:
        classes = word_classes(net.whole, query.terms[0][0], exact=query.exact) if len(query.terms[0]) == 1 else {}
        found.corrections = _corrections(corpus, parameters.q, sum(classes.values()))
    return found


def variants(corpus: OpenCorpus, parameters: VariantParameters) -> VariantList:
    net = parameters.net(corpus)
    ranking = rank(net, read_query(net.whole, parameters.q), parameters.filters, parameters.sort)
    return variant_list(net, ranking, read_pattern(net.whole, parameters.key).pattern, parameters.page)


def _translation(corpus: OpenCorpus, typed: str, *, has_results: bool) -> Translation | None:
    """The query in English, if the corpus is English and the user's dictionaries know it as another language's."""
    if corpus.record.net.text.language != "en" or not (shelf := Shelf(corpus.user)).numbers:
        return None
    illustrator = Illustrator(corpus.subcorpus(), partial(quoted, corpus))
    return translate(corpus.net, typed, shelf, illustrator, has_results=has_results)


def _corrections(corpus: OpenCorpus, typed: str, frequency: int) -> list[QueryCorrection]:
    """Only a plain phrase is checked, or a single word whose `frequency` is low."""
    phrase = " ".join(typed.strip().strip('"“”').split())
    in_doubt = " " in phrase or 0 < frequency <= max(_RARE * corpus.net.lexicon.words, 2)
    is_checked = in_doubt and CHECKER in corpus.resources and _PHRASE.fullmatch(phrase)
    return corrections(corpus, phrase) if is_checked else []


def _threshold_notes(net: LoadedNet, parameters: QueryParameters) -> list[str]:
    return [
        f"This net was pruned at a {kind} threshold of {getattr(net.options, kind):g}, and a search can only tighten "
        "that. `stringnet prune` can loosen it."
        for kind in ("vertical", "horizontal")
        if parameters.given.get(kind, 0) > getattr(net.options, kind)
    ]
