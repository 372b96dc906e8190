from django.urls import path

from navigator.api.views import route
from navigator.guards.workload import COUNTS, costly
from navigator.wordlists import pages, wordlists

PAGES = [
    path("wordlist/", pages.wordlist_page, name="wordlist"),
    path("phrasal-verbs/", pages.phrasal_verbs_page, name="phrasal-verbs"),
    path("keywords/", pages.keywords_page, name="keywords"),
]
ROUTES = [
    route("wordlist", "Words, lemmas or patterns by frequency, range and dispersion", wordlists.wordlist),
    route("phrasal-verbs", "Phrasal verbs, with their joined and split forms", wordlists.phrasal_verbs),
    route("keywords", "Key words and key patterns against another corpus or subcorpus", wordlists.keywords),
]
for _address in PAGES + ROUTES:
    costly(COUNTS)(_address.callback)
