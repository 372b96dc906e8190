from django.urls import path

from navigator.api.views import route
from navigator.patterns import pages, patterns

PAGES = [
    path("pattern/", pages.pattern_page, name="pattern"),
    path("links/", pages.links_page, name="links"),
    path("fillers/", pages.fillers_page, name="fillers"),
    path("slots/", pages.slots_page, name="slots"),
    path("related/", pages.slots_page, name="related"),
    path("tree/", pages.tree_page, name="tree"),
    path("map/", pages.map_page, name="map"),
    path("map.svg", pages.map_file, name="map-file"),
]
ROUTES = [
    route("pattern", "Any pattern, with its links", patterns.pattern),
    route("links", "A pattern's links of one relation", patterns.links),
    route("directions", "The four directions from a pattern, the telling ones first", patterns.directions),
    route("fillers", "What fills one slot", patterns.fillers),
    route("slots", "How frozen each place of a pattern is", patterns.slots),
    route("joint", "What fills several slots together", patterns.joint),
    route("dependencies", "Slots that depend on each other", patterns.dependencies),
    route("related", "Patterns with the same fillers", patterns.related),
    route("map", "A pattern's ancestors and descendants", patterns.hierarchy),
    route("tree", "What comes before or after a pattern", patterns.tree),
]
