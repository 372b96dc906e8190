from django.urls import URLPattern, URLResolver, include, path
from django.views.generic import RedirectView

from navigator import browser_pages, pages, reader_pages, study_pages
from navigator.check_pages import check_page
from navigator.dictionaries.pages import dictionaries
from navigator.exports.views import search_worksheet
from navigator.finder_page import find_page
from navigator.lists.pages import save

_in_a_corpus: list[URLPattern | URLResolver] = [
    path("", pages.front, name="front"),
    path("search/", pages.search_page, name="search"),
    path("variants/", pages.variants_page, name="variants"),
    path("pattern/", pages.pattern_page, name="pattern"),
    path("links/", pages.links_page, name="links"),
    path("examples/", pages.examples_page, name="examples"),
    path("context/", pages.context_page, name="context"),
    path("fillers/", pages.fillers_page, name="fillers"),
    *(path(f"{name}/", view, name=name) for name, view in study_pages.PAGES.items()),
    path("find/", find_page, name="find"),
    path("map.svg", study_pages.map_file, name="map-file"),
    path("check/", check_page, name="check"),
    path("v2/", include("navigator.api.languagetool")),
    path("worksheet/", search_worksheet, name="worksheet"),
    path("save/", save, name="save"),
    path("read/", reader_pages.read_page, name="read"),
    path("read/save/", reader_pages.save_patterns, name="save-patterns"),
    path("card/", reader_pages.card_page, name="card"),
    path("extension/", browser_pages.extension_page, name="extension"),
    path("extension.zip", browser_pages.extension_file, name="extension-file"),
    path("opensearch.xml", browser_pages.opensearch, name="opensearch"),
    path("about/", pages.about, name="about"),
    path("help/", pages.help_page, name="help"),
]
urlpatterns = [
    path("", pages.home, name="home"),
    path("help/", pages.general_help, name="general-help"),
    path("corpora/<str:name>/", include(_in_a_corpus)),
    path("accounts/", include("navigator.accounts.urls")),
    path("dictionaries/", dictionaries, name="dictionaries"),
    path("lists/", include("navigator.lists.pages")),
    path("manage/", include("navigator.managing.urls")),
    path("api/v1/", include("navigator.api.urls")),
    path("v2/", include("navigator.api.languagetool")),
    path("favicon.ico", RedirectView.as_view(url="/static/icon.svg")),
]

handler400 = "navigator.error_pages.bad_request"
handler403 = "navigator.error_pages.forbidden"
handler404 = "navigator.error_pages.not_found"
handler500 = "navigator.error_pages.server_error"
