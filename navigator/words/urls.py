from django.urls import path

from navigator.api.views import route
from navigator.words import pages, words

PAGES = [
    path("usage/", pages.usage_page, name="usage"),
    path("collocations/", pages.collocations_page, name="collocations"),
    path("word/", pages.word_page, name="word"),
    path("similar/", pages.similar_page, name="similar"),
    path("compare/", pages.compare_page, name="compare"),
]
ROUTES = [
    route("spread", "A pattern by genre, mode and year", words.spread),
    route("word", "A word or phrase at a glance", words.word),
    route("usage", "What stands between and around words", words.usage),
    route("collocations", "Collocates by grammatical relation", words.collocations),
    route("similar", "Words that fill the same slots", words.similar),
    route("compare", "Two words, corpora or genres", words.compare),
]
