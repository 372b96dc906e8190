from django.urls import path

from navigator.api.views import route
from navigator.examples import examples, pages
from navigator.guards.workload import COUNTS, costly

_COUNTING_PAGES = [
    path("frequencies/", pages.frequencies_page, name="frequencies"),
    path("collocates/", pages.collocates_page, name="collocates"),
    path("dispersion/", pages.dispersion_page, name="dispersion"),
    path("spread/", pages.dispersion_page, name="spread"),
    path("patterns/", pages.patterns_page, name="patterns"),
]
_COUNTING_ROUTES = [
    route("frequencies", "What stands in or around a concordance's matches", examples.frequencies),
    route("collocates", "The words near a concordance's matches", examples.collocates),
    route("dispersion", "A concordance's spread over the corpus and its metadata", examples.dispersion),
    route("patterns", "The net's patterns that best account for a concordance", examples.patterns),
]
for _address in _COUNTING_PAGES + _COUNTING_ROUTES:
    costly(COUNTS)(_address.callback)

PAGES = [
    path("examples/", pages.examples_page, name="examples"),
    path("concordance/", pages.concordance_page, name="concordance"),
    path("context/", pages.context_page, name="context"),
    *_COUNTING_PAGES,
]
ROUTES = [
    route("examples", "A pattern's occurrences", examples.examples),
    route("concordance", "The lines of a CQL query", examples.examples),
    route("context", "An example in its context", examples.context),
    *_COUNTING_ROUTES,
]
