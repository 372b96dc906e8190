from django.urls import path

from navigator.api.views import route
from navigator.entry import entry, pages

PAGES = [
    path("entry/", pages.entry_page, name="entry"),
    path("entry/wordings/", pages.wordings_page, name="wordings"),
]
ROUTES = [route("entry", "A word as a dictionary has it", entry.entry)]
