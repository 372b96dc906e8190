"""Routes under /api/v1/."""

from django.urls import include, path
from drf_spectacular.renderers import OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.views import SpectacularAPIView

from navigator.api.views import route
from navigator.features import corpora, examples, fillers, patterns, report, search
from navigator.features.parameters import Paging, Parameters

app_name = "api"

_IN_A_CORPUS = {
    "search": ("Search the net", search.SearchParameters, search.search, search.SearchShape),
    "variants": ("What is folded under one result", search.VariantParameters, search.variants, search.VariantListShape),
    "pattern": (
        "Any pattern, with its links",
        patterns.PatternParameters,
        patterns.pattern,
        patterns.PatternDetailShape,
    ),
    "links": ("A pattern's links of one relation", patterns.LinkParameters, patterns.links, patterns.LinkListShape),
    "examples": ("A pattern's occurrences", examples.ExampleParameters, examples.examples, examples.ExampleListShape),
    "context": ("An example in its context", examples.ContextParameters, examples.context, examples.ExampleShape),
    "fillers": ("What fills one slot", fillers.FillerParameters, fillers.fillers, fillers.FillerListShape),
    "report": ("What was read, skipped, counted once and pruned", Parameters, report.report, report.ReportShape),
}
_corpus = route(
    "corpus", "One corpus", Parameters, lambda corpus, _: corpora.describe(corpus.record), corpora.CorpusShape
)
_corpora = route("corpora", "The corpora that you may see", Paging, corpora.list_corpora, corpora.CorpusListShape)
_schema = SpectacularAPIView.as_view(renderer_classes=[OpenApiJsonRenderer2, OpenApiYamlRenderer])

urlpatterns = [
    path("schema/", _schema, name="schema"),
    path("", include("navigator.managing.api")),
    path("corpora/", _corpora, name="corpora"),
    path("corpora/<str:name>/", _corpus, name="corpus"),
    path(
        "corpora/<str:name>/",
        include([path(f"{name}/", route(name, *parts), name=name) for name, parts in _IN_A_CORPUS.items()]),
    ),
]
