"""The tabs on which a word or phrase is studied."""

from django.http import HttpRequest

from navigator.shared import glossary
from navigator.shared.pages import page
from navigator.shared.parameters import DEFAULT_LIMIT, Data
from navigator.subcorpora.parameters import AGAINST
from navigator.words import words
from stringnet.store.reading import OpenCorpus, visible_corpora
from stringnet.usage.subcorpus import Subcorpus
from stringnet.usage.word.subject import APART, read_subject

_SUGGESTED = 8
_SIMILAR = 15


@page("study/usage.html")
def usage_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    one_group = bool(request.GET.get("section"))
    parameters = words.UsageParameters.read(request.GET, limit=DEFAULT_LIMIT if one_group else 0)
    found = words.usage(corpus, parameters)
    context = {"found": found, "parameters": parameters, "q": parameters.q, "one_group": one_group}
    if len(found.words) == 1 and not one_group:
        # As in GRASP, collocations lead on to narrower summaries, each mostly of one sense.
        best = words.CollocationParameters.read(
            {"q": parameters.q} | parameters.part(corpus).parameters, limit=_SUGGESTED
        )
        context["pairs"] = words.collocations(corpus, best).results
    return context


@page("study/collocations.html")
def collocations_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    one_group = bool(request.GET.get("relation"))
    parameters = words.CollocationParameters.read(request.GET, limit=DEFAULT_LIMIT if one_group else 0)
    found = words.collocations(corpus, parameters)
    return {
        "found": found,
        "parameters": parameters,
        "q": parameters.q,
        "minor": [group for group in found.groups if group.minor],
        "one_group": one_group,
        "measures": glossary.MEASURES,
        "measure": parameters.sort.replace("-", "_"),
    }


@page("study/word.html")
def word_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    parameters = words.ProfileParameters.read(request.GET)
    found = words.word(corpus, parameters)
    return {"found": found, "sides": [found], "q": parameters.q}


@page("study/similar.html", whole=True)
def similar_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    parameters = words.SimilarParameters.read(request.GET, limit=_SIMILAR)
    return {"found": words.similar(corpus, parameters), "parameters": parameters, "q": parameters.q}


@page("study/compare.html")
def compare_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    """Until another word or corpus is chosen, it offers similar words. A subcorpus is set against the rest at once."""
    parameters = words.CompareParameters.read(request.GET)
    part = parameters.part(corpus)
    own = read_subject(part, parameters.q)
    with words.other_corpus(corpus, parameters) as other:
        against = parameters.part(other, AGAINST)
    context = {
        "q": parameters.q,
        "parameters": parameters,
        "found": own.about,
        "others": visible_corpora(user=request.user).exclude(name=corpus.name).values_list("name", flat=True),
        "against_part": against,
        "unchosen": _unchosen(part, parameters),
    }
    chosen = parameters.against or parameters.against_corpus or parameters.within or parameters.against_within
    if not chosen and against.is_whole:
        context["similar"] = words.similar(corpus, words.SimilarParameters.read(request.GET, limit=_SUGGESTED))
        if bool(part.meta) == bool(part.excepted) or not len(own.hits):  # there is no rest
            return context
    found = words.compare(corpus, parameters)
    first, second = found.sides
    absent = next((side for side in found.sides if not side.frequency), None)
    remarks = dict.fromkeys([*found.notes, *(note for note in (*first.notes, *second.notes) if note == APART)])
    notes = [note for note in dict.fromkeys([*first.notes, *second.notes]) if note not in remarks]
    context |= {"found": first, "sides": found.sides, "absent": absent, "remarks": remarks, "notes": notes}
    return context | {"contrasts": [found.patterns, *found.collocates]}


def _unchosen(part: Subcorpus, parameters: words.CompareParameters) -> str:
    """The other side's texts, while none are chosen."""
    if part.is_whole or parameters.against_corpus not in ("", part.name):
        return "all texts"
    return "the rest of the corpus" if parameters.against in ("", parameters.q) else "the same texts"
