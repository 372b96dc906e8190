"""Routes under /api/v1/."""

from django.urls import include, path
from drf_spectacular.renderers import OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.views import SpectacularAPIView

from navigator.api.views import route, text_route
from navigator.exports.views import SearchExport
from navigator.features import (
    card,
    check,
    collocations,
    compare,
    corpora,
    examples,
    fillers,
    finder,
    hierarchy,
    patterns,
    profile,
    reader,
    report,
    search,
    similar,
    slots,
    spread,
    tree,
    usage,
)
from navigator.features.parameters import KeyParameters, Paging, Parameters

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
    "slots": ("How frozen each place of a pattern is", slots.PagedKeyParameters, slots.slots, slots.SlotListShape),
    "joint": ("What fills several slots together", slots.JointParameters, slots.joint, slots.JointListShape),
    "dependencies": (
        "Slots that depend on each other",
        slots.PagedKeyParameters,
        slots.dependencies,
        slots.DependencyListShape,
    ),
    "related": ("Patterns with the same fillers", slots.RelatedParameters, slots.related, slots.RelatedListShape),
    "map": ("A pattern's ancestors and descendants", hierarchy.MapParameters, hierarchy.hierarchy, hierarchy.MapShape),
    "tree": ("What comes before or after a pattern", tree.TreeParameters, tree.tree, tree.TreeShape),
    "spread": ("A pattern by genre, mode and year", KeyParameters, spread.spread, spread.SpreadShape),
    "word": ("A word or phrase at a glance", profile.ProfileParameters, profile.word, profile.ProfileShape),
    "usage": ("What stands between and around words", usage.UsageParameters, usage.usage, usage.UsageListShape),
    "collocations": (
        "Collocates by grammatical relation",
        collocations.CollocationParameters,
        collocations.collocations,
        collocations.CollocationListShape,
    ),
    "similar": ("Words that fill the same slots", similar.SimilarParameters, similar.similar, similar.SimilarListShape),
    "compare": ("Two words, corpora or genres", compare.CompareParameters, compare.compare, compare.ComparisonShape),
    "card": ("A pattern with its meaning, for a reader", KeyParameters, card.card, card.CardShape),
    "find": ("The words that some cues point to", finder.FindParameters, finder.find, finder.FoundListShape),
    "report": ("What was read, skipped, counted once and pruned", Parameters, report.report, report.ReportShape),
}
_corpus = route(
    "corpus", "One corpus", Parameters, lambda corpus, _: corpora.describe(corpus.record), corpora.CorpusShape
)
_corpora = route("corpora", "The corpora that you may see", Paging, corpora.list_corpora, corpora.CorpusListShape)
_read = text_route("read", "The notable patterns of a text", reader.ReadParameters, reader.read, reader.ReadShape)
_check = text_route("check", "Check a text", check.CheckParameters, check.check, check.CheckShape)
_schema = SpectacularAPIView.as_view(renderer_classes=[OpenApiJsonRenderer2, OpenApiYamlRenderer])

urlpatterns = [
    path("schema/", _schema, name="schema"),
    path("", include("navigator.managing.api")),
    path("lists/", include("navigator.lists.api")),
    path("corpora/<str:name>/export/", SearchExport.as_view(), name="export"),
    path("corpora/<str:name>/read/", _read, name="read"),
    path("corpora/<str:name>/check/", _check, name="check"),
    path("corpora/", _corpora, name="corpora"),
    path("corpora/<str:name>/", _corpus, name="corpus"),
    path(
        "corpora/<str:name>/",
        include([path(f"{name}/", route(name, *parts), name=name) for name, parts in _IN_A_CORPUS.items()]),
    ),
]
