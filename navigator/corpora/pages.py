"""The front page of a corpus, the page about it, and the help."""

import logging

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from navigator.corpora import corpora
from navigator.examples.illustration import IllustratedParameters
from navigator.search.pages import kinds_of_query
from navigator.shared import glossary
from navigator.shared.pages import page
from navigator.shared.parameters import Data
from navigator.subcorpora.parameters import read_subcorpus
from stringnet.errors import BusyError
from stringnet.net.search.resolving import read_pattern
from stringnet.store.caches import cache_folder
from stringnet.store.reading import OpenCorpus, is_old_demo, may_manage, readable, visible_corpora
from stringnet.usage.pattern.slot_table import slot_table
from stringnet.usage.results import Example, Mention, mention

logger = logging.getLogger(__name__)


def home(request: HttpRequest) -> HttpResponse:
    largest = readable(visible_corpora(user=request.user)).order_by("-public", "-net__text__words").first()
    return (
        front(request, largest.name)
        if largest
        else render(request, "empty.html", {"on_a_server": bool(settings.SITE_URL)})
    )


@page("front.html")
def front(request: HttpRequest, corpus: OpenCorpus) -> Data:
    """Samples and the list of corpora. It is the way to the others, so it never waits for this one's caches."""
    samples = []
    try:
        with cache_folder.without_making():
            samples = _samples(request, corpus) if read_subcorpus(corpus, request.GET).is_whole else []
    except BusyError:
        pass
    except Exception:
        logger.exception("The corpus %s gives no samples.", corpus.name)
    listed = list(map(corpora.describe, visible_corpora(user=request.user)))
    notes = {"is_old_demo": is_old_demo(corpus.record), "may_manage": may_manage(corpus.record, request.user)}
    return {"samples": samples, "corpora": listed, "kinds": kinds_of_query(corpus)} | notes


def _samples(request: HttpRequest, corpus: OpenCorpus) -> list[tuple[Mention, Example | None]]:
    net = corpus.net
    shown = [read_pattern(net, key).pattern for key in corpus.record.net.showcase["patterns"]]
    examples = IllustratedParameters.read(request.GET).illustrator(corpus).one_each(shown)
    return list(zip((mention(net, pattern) for pattern in shown), examples, strict=True))


@page("about.html", whole=True)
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
    return {"classes": slot_table(corpus.net), "cql_examples": glossary.CQL_EXAMPLES} | glossary.TERMS


def general_help(request: HttpRequest) -> HttpResponse:
    context = {"classes": slot_table(None), "cql_examples": glossary.CQL_EXAMPLES}
    return render(request, "help.html", context | glossary.TERMS)
