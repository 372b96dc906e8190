"""The pages. Each gets its data from the function that also answers its API route."""

from collections.abc import Callable
from functools import wraps

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from navigator import glossary
from navigator.features import corpora, examples, fillers, patterns, search, shapes
from navigator.features.parameters import Data, Parameters, validated
from stringnet.net.examples import good_example
from stringnet.net.resolving import read_pattern
from stringnet.store.reading import OpenCorpus, may_manage, open_corpus, visible_corpora

MAX_ROWS = 200
_LINKS_SHOWN = 7
_EXAMPLES_SHOWN = 5
_FILLERS_SHOWN = 18
_TERMS: Data = {"directions": list(glossary.DIRECTIONS.values()), "sorts": glossary.SORTS}


def page(template: str) -> Callable[[Callable[[HttpRequest, OpenCorpus], Data]], Callable[..., HttpResponse]]:
    """With `inline=1` a page gives only its list, for htmx to put inside another page."""

    def decorate(context_of: Callable[[HttpRequest, OpenCorpus], Data]) -> Callable[..., HttpResponse]:
        @wraps(context_of)
        def view(request: HttpRequest, name: str) -> HttpResponse:
            with open_corpus(name, user=request.user) as corpus:
                # Kept on the request, so that an error page has the corpus's search box too.
                shared = request.page_context = {  # type: ignore[attr-defined]
                    "corpus": corpora.describe(corpus.record),
                    "showcase": corpus.record.net.showcase,
                }
                context = shared | context_of(request, corpus)
            inline = bool(request.GET.get("inline"))
            return render(
                request, template, context | {"inline": inline, "layout": "inline.html" if inline else "base.html"}
            )

        return view

    return decorate


def _ask(
    corpus: OpenCorpus,
    schema: type[Parameters],
    answer: Callable[[OpenCorpus, Data], Data],
    given: Data,
    **defaults: int,
) -> Data:
    parameters = validated(schema, given, most=MAX_ROWS, **defaults)
    return answer(corpus, parameters) | {"parameters": parameters}


def home(request: HttpRequest) -> HttpResponse:
    largest = visible_corpora(user=request.user).order_by("-public", "-net__text__words").first()
    return (
        front(request, largest.name)
        if largest
        else render(request, "empty.html", {"on_a_server": bool(settings.SITE_URL)})
    )


@page("front.html")
def front(request: HttpRequest, corpus: OpenCorpus) -> Data:
    net = corpus.net
    shown = [read_pattern(net, key).pattern for key in corpus.record.net.showcase["patterns"]]
    samples = [shapes.mention(net, pattern) for pattern in shown]
    spans = [
        (good_example(net.index, p, sample["frequency"]), len(p)) for p, sample in zip(shown, samples, strict=True)
    ]
    for sample, example in zip(samples, shapes.quoted(corpus, spans), strict=True):
        sample["example"] = example
    return {"samples": samples, "corpora": list(map(corpora.describe, visible_corpora(user=request.user)))}


@page("search.html")
def search_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    found = _ask(corpus, search.SearchParameters, search.search, request.GET.dict())
    filtered = not found["parameters"].keys().isdisjoint(search.FILTERS) or not found["parameters"]["fold"]
    return {"found": found, "q": request.GET["q"], "filtered": filtered} | _TERMS


@page("variants.html")
def variants_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    return {"found": _ask(corpus, search.VariantParameters, search.variants, request.GET.dict()), "q": request.GET["q"]}


@page("pattern.html")
def pattern_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    given = {"key": request.GET.get("key", "")}
    found = _ask(corpus, patterns.PatternParameters, patterns.pattern, given, limit=_LINKS_SHOWN)
    given["key"] = found["key"]
    # A lexeme that adds no occurrence to its form would only look like the pattern again.
    parents = found["neighbours"]["parents"]
    parents[:] = [one for one in parents if one["mostly"] or one["in_net"] or one["frequency"] != found["frequency"]]
    context = {
        "found": found,
        "directions": [
            direction
            | {"links": found[name], "count": found["link_counts"][name], "neighbours": found["neighbours"][name]}
            for name, direction in glossary.DIRECTIONS.items()
        ],
        "examples": _ask(corpus, examples.ExampleParameters, examples.examples, given, limit=_EXAMPLES_SHOWN),
        "levels": glossary.LEVELS,
    }
    if request.GET.get("slot"):
        given |= {name: request.GET.get(name, "") for name in ("slot", "level")}
        context["fillers"] = _ask(corpus, fillers.FillerParameters, fillers.fillers, given, limit=_FILLERS_SHOWN)
    return context


@page("links.html")
def links_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    found = _ask(corpus, patterns.LinkParameters, patterns.links, request.GET.dict())
    return {"found": found, "direction": glossary.DIRECTIONS[found["parameters"]["relation"]]}


@page("examples.html")
def examples_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    found = _ask(corpus, examples.ExampleParameters, examples.examples, request.GET.dict())
    parameters = found["parameters"]
    # Sorting by one side is of little use unless the matches line up.
    view = request.GET.get("view") or ("lines" if parameters["sort"] in ("left", "right") else "sentences")
    facets = [facet | {"chosen": parameters["meta"].get(facet["field"])} for facet in corpus.record.net.text.facets]
    return {"found": found, "view": view, "facets": facets, "orders": glossary.ORDERS}


@page("context.html")
def context_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    found = _ask(corpus, examples.ContextParameters, examples.context, request.GET.dict())
    # In a template, a field named "items" would hide the method.
    return {"found": found, "metadata": list(found["metadata"].items())}


@page("fillers.html")
def fillers_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    found = _ask(corpus, fillers.FillerParameters, fillers.fillers, request.GET.dict(), limit=90)
    return {"fillers": found, "levels": glossary.LEVELS}


@page("about.html")
def about(request: HttpRequest, corpus: OpenCorpus) -> Data:
    return {
        "text": corpus.record.net.text,
        "net": corpus.record.net,
        "may_manage": may_manage(corpus.record, request.user),
        "report": corpus.record.net.text.report,
        "function_frequency": corpus.net.function_frequency,
        "others": visible_corpora(user=request.user).exclude(name=corpus.name).values_list("name", flat=True),
    }


@page("help.html")
def help_page(request: HttpRequest, corpus: OpenCorpus) -> Data:
    return {"classes": glossary.slot_table(corpus.net)} | _TERMS


def general_help(request: HttpRequest) -> HttpResponse:
    return render(request, "help.html", {"classes": glossary.slot_table(None)} | _TERMS)
