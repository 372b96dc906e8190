"""The page of an entry, and that of a row's wordings."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from navigator.entry import entry
from navigator.lists.actions import lists_of
from navigator.shared.pages import page
from navigator.shared.parameters import Data
from stringnet.store.reading import OpenCorpus, larger_corpus
from stringnet.usage.entry.compose import FEW_ROWS, NotOneWordError

TEMPLATE = "entry/entry.html"


def entry_context(request: HttpRequest, corpus: OpenCorpus, word: str | None = None) -> Data:
    """What `TEMPLATE` shows of the word, which by default is the request's `q`."""
    given = request.GET.copy()
    given["q"] = word or given.get("q", "")
    parameters = entry.EntryParameters.read(given)
    found = entry.entry(corpus, parameters)
    parts = [(one, [section for section in found.sections if section.headword == one.key]) for one in found.headwords]
    context = {"found": found, "parts": parts, "parameters": parameters, "q": parameters.q, "word": parameters.q}
    if sum(len(section.rows) for section in found.sections) < FEW_ROWS and parameters.part(corpus).is_whole:
        context |= {"is_rare": all(one.frequency < 100 for one in found.headwords), "larger": larger_corpus(corpus)}
    return context | {"lists": lists_of(request.user) if request.user.is_authenticated else ()}


def entry_page(request: HttpRequest, name: str) -> HttpResponse:
    """A phrase goes to the search."""
    try:
        return page(TEMPLATE)(entry_context)(request, name)
    except NotOneWordError:
        return redirect(f"{reverse('search', args=[name])}?{request.GET.urlencode()}")


@page("entry/wordings.html")
def wordings_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    return {"found": entry.wordings(corpus, entry.WordingParameters.read(request.GET))}
