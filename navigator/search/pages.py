"""Where the search box leads: the results of a search, a word's entry, or the concordance. And a row's variants."""

from dataclasses import replace
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from navigator.entry import pages as entry_pages
from navigator.search import search
from navigator.shared import glossary
from navigator.shared.pages import page
from navigator.shared.parameters import Data
from navigator.shared.preferences import preference
from stringnet.box.asked import Asked
from stringnet.box.reading import leniently
from stringnet.check.resources import can_check
from stringnet.net.search.query import MAX_CHARACTERS
from stringnet.net.search.resolving import is_plain
from stringnet.net.search.suggestions import absent_words
from stringnet.store.reading import OpenCorpus, larger_corpus
from stringnet.usage.pattern.search import FEW_ROWS, Result

# With any of these, an address asks for the ranked list of a word's patterns.
_OF_THE_LIST = ("view", "read_as", "sort", "fold", "offset", "limit", *search.FILTERS)
_SIZEABLE = 500_000  # words
_ENGLISH_QUERIES = {
    "do one's best": "A phrase, as a dictionary has it",
    "a ___ impact": "A blank to fill",
    "interested in or on?": "A choice",
    "She made me to wait.": "A sentence to check",
}
_KINDS = {"words": "Words together, in any form", "slot": "A word with a part of speech", "exact": "_ is any word"}


@page("search.html")
def search_page(request: HttpRequest, corpus: OpenCorpus) -> Data | HttpResponse:
    """Whatever is typed gets a page. If it cannot be read as it stands, the page says why, and reads what it can."""
    parameters = search.SearchParameters.read(request.GET)
    asked, problem = leniently(corpus.net, parameters.q, parameters.read_as)
    context = {"q": parameters.q, "problem": problem, "is_cut": len(parameters.q) > MAX_CHARACTERS}
    if asked is None:
        return context | {"kinds": kinds_of_query(corpus)}
    reading, part = asked.reading, parameters.part(corpus)
    if reading.kind == "cql":
        return _go("concordance", corpus, {"cql": reading.text} | part.parameters)
    if _is_known_word(corpus, asked) and not any(map(request.GET.get, _OF_THE_LIST)):
        if asked.topic in ("similar", "collocations"):
            return _go(asked.topic, corpus, {"q": reading.text} | part.parameters)
        context |= {"reading": reading, "template": entry_pages.TEMPLATE} | search.beside_entry(corpus, asked)
        return entry_pages.entry_context(request, corpus, reading.text) | context
    return context | _results(corpus, parameters, asked, preference(request, "figures") == "shown") | glossary.TERMS


def kinds_of_query(corpus: OpenCorpus) -> dict[str, str]:
    """Queries to try, each with its kind. Only a sizeable English corpus is sure to have everyday phrases."""
    text, own = corpus.record.net.text, corpus.record.net.showcase["searches"]
    if can_check(text.language, text.tagset) and text.words >= _SIZEABLE:
        return _ENGLISH_QUERIES
    return {own[name]: kind for name, kind in _KINDS.items() if name in own}


@page("variants.html")
def variants_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    parameters = search.VariantParameters.read(request.GET)
    return {"found": search.variants(corpus, parameters), "parameters": parameters, "q": parameters.q}


def _go(name: str, corpus: OpenCorpus, parameters: Data) -> HttpResponse:
    return redirect(f"{reverse(name, args=[corpus.name])}?{urlencode(parameters, doseq=True)}")


def _is_known_word(corpus: OpenCorpus, asked: Asked) -> bool:
    return asked.reading.kind == "word" and asked.query is not None and not absent_words(corpus.net, asked.query)


def _results(corpus: OpenCorpus, parameters: search.SearchParameters, asked: Asked, for_experts: bool) -> Data:
    found, query = search.answered(corpus, parameters, asked), asked.query
    rows = [row if for_experts else _plain(row) for row in found.results]
    answers = [row for key in found.answers for row in rows if row.key == key]
    own = {corpus.net.lexicon.key(pattern) for phrase in asked.phrases for pattern in phrase.patterns}
    # After its correction a wrong phrase gets no row, which would seem to confirm it. Nor does one mere wording.
    dropped = own if found.corrections and answers and answers[0].key not in own else set()
    answers = [row for row in answers if row.key not in dropped]
    as_typed = found.typed if found.typed and all(row.key != found.typed.key for row in answers) else None
    dropped |= {as_typed.key} if answers and as_typed else set()
    rest = [row for row in rows if row.key not in found.answers and row.key not in dropped]
    is_words = bool(query and is_plain(query) and all(term[0].kind in ("word", "lexeme") for term in query.terms))
    filtered = not parameters.given.keys().isdisjoint(search.FILTERS) or not parameters.fold
    is_rare = found.count < FEW_ROWS and (found.examples or not found.count) and not any(row.in_net for row in answers)
    context = {
        "found": found,
        "reading": found.reading,
        "parameters": parameters,
        "answers": answers,
        "rest": rest,
        "as_typed": None if as_typed is None or any(row.key == as_typed.key for row in rest) else as_typed,
        "filtered": filtered,
        "has_tabs": query and is_words and not absent_words(corpus.net, query),
        "pieces": _pieces(found),
        "glossed": [(row, found.meanings.get(row.key)) for row in answers],
        "own_meanings": found.meanings.get(found.reading.text),
    }
    if query and is_rare and not filtered and parameters.part(corpus).is_whole and (is_words or asked.phrases):
        context |= {"is_rare": True, "larger": larger_corpus(corpus)}
    return context


def _plain(row: Result) -> Result:
    """Without the variants that have slots to decipher, or that differ only in how they were tagged."""
    variants = [one for one in row.top_variants if all(gram.level not in ("tag", "class") for gram in one.grams)]
    fillers = [one for one in row.fillers.patterns if one.text != row.text] if row.fillers else []
    return replace(
        row,
        top_variants=[one for one in variants if one.text != row.text],
        fillers=replace(row.fillers, patterns=fillers) if row.fillers and fillers else None,
    )


def _pieces(found: search.Search) -> list[tuple[str, str, str]]:
    """A sentence as runs of what stays, each with the words after it that are wrong and what replaces those."""
    text, ends = found.reading.text, [0, *(finding.end for finding in found.findings)]
    pieces = [
        (text[end : one.start], one.text, one.suggestions[0].text)
        for end, one in zip(ends, found.findings, strict=False)
    ]
    return [*pieces, (text[ends[-1] :], "", "")]
