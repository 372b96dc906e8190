"""The pages of word lists and of keywords."""

from collections.abc import Callable
from urllib.parse import urlencode

from django.http import HttpRequest

from navigator.shared.pages import page
from navigator.shared.parameters import Data
from navigator.subcorpora.parameters import AGAINST, filled
from navigator.wordlists import wordlists
from stringnet.store.reading import OpenCorpus, readable, visible_corpora
from stringnet.text.tagsets.claws5 import CLASSES
from stringnet.usage.relations.phrasal_verbs import KINDS

_ROWS = 50
_MENUS = {
    "units": {"word": "Words", "form": "Words by class", "lemma": "Lemmas", "pattern": "Patterns"},
    "classes": CLASSES,
    "shapes": {"folded": "Phrases, folded", "phrases": "Every phrase", "all": "Fragments too"},
}
_ORDERS = {
    "frequency": ("Frequency", "The commonest first."),
    "documents": ("Range", "How many documents have it."),
    "arf": ("ARF", "Average reduced frequency: occurrences close together count as one."),
    "dp": ("DP", "Deviation of proportions: 0 is an even spread over the documents, and near 1 a very uneven one."),
    "text": ("A–Z", "By spelling."),
}
_VERB_ORDERS = {"frequency": "Frequency", "split": "Most often split", "text": "A–Z"}
_SCORES = {
    "log-likelihood": ("Log-likelihood", "How sure the difference is. It favours common items."),
    "log-ratio": ("Log ratio", "How large it is: each point doubles it. It favours what the other side lacks."),
    "simple-maths": ("Simple maths", "The ratio of the rates per million, after a number is added to both."),
}
_NOT_FILTERS = {"unit", "sort", "negative", "against_corpus", "subcorpus", "limit", "offset"}
_FILTERS = wordlists.KeywordParameters.declared().keys() - _NOT_FILTERS


def _shared(request: HttpRequest, parameters: wordlists.ItemParameters) -> Data:
    kept = _given_but(request, _FILTERS.__contains__)
    filtered = any(map(request.GET.get, _FILTERS))
    return _MENUS | {"parameters": parameters, "kept": kept, "filtered": filtered, "unfiltered": f"?{urlencode(kept)}"}


def _given_but(request: HttpRequest, is_dropped: Callable[[str], bool]) -> list[tuple[str, str]]:
    """The parameters that a form carries on to its first page."""
    given = filled(request.GET).items()
    return [(name, one) for name, values in given if name != "offset" and not is_dropped(name) for one in values]


@page("wordlists/wordlist.html")
def wordlist_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    parameters = wordlists.WordListParameters.read(request.GET, limit=_ROWS)
    return _shared(request, parameters) | {"orders": _ORDERS, "found": wordlists.wordlist(corpus, parameters)}


@page("wordlists/phrasal_verbs.html")
def phrasal_verbs_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    parameters = wordlists.PhrasalVerbParameters.read(request.GET, limit=_ROWS)
    kept = _given_but(request, ("verb", "particle", "min_frequency").__contains__)
    context = {"parameters": parameters, "kept": kept, "orders": _VERB_ORDERS, "kinds": KINDS}
    return _MENUS | context | {"found": wordlists.phrasal_verbs(corpus, parameters)}


@page("wordlists/keywords.html")
def keywords_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    """Until there are two sides, it only offers the choice."""
    parameters = wordlists.KeywordParameters.read(request.GET, limit=_ROWS)
    with parameters.against(corpus) as against:
        others = readable(visible_corpora(user=request.user)).exclude(name=corpus.name).values_list("name", flat=True)
        return _shared(request, parameters) | {
            "orders": _SCORES,
            "others": others,
            "against": against if parameters.against_corpus else parameters.part(corpus, AGAINST),
            "home": against.name if against and parameters.negative else "",
            "unchosen": "all texts" if parameters.against_corpus else "the rest of the corpus",
            "without_against": _given_but(request, lambda name: name.startswith("against")),
            "found": against and wordlists.keywords(corpus, parameters),
        }
