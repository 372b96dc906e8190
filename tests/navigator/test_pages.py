"""The markup of the pages: texts stay text, and no link is dead."""

import html
import re
import sys
from urllib.parse import parse_qs, urlsplit

import pytest
from django.test import Client
from published import SCRIPT, TEMPLATE, Published, command, phrases, request, speeches, write

pytestmark = pytest.mark.usefixtures("workers")

PREFERENCES = ("theme", "slots", "figures")  # every page takes them alike


def links(reply):
    return [html.unescape(address) for address in re.findall(r'(?:href|hx-get|src)="(/[^"#]*)', reply.content.decode())]


def assert_shown_as_text(reply, *texts):
    markup = reply.content.decode()
    for text in texts:
        assert html.escape(text) in markup
    assert "<script>" not in markup
    assert "<img" not in markup


def test_markup_in_words_titles_and_queries():
    corpus, key = phrases(), f"{SCRIPT} fits"
    for page in ("search", "pattern", "examples", "fillers", "links"):
        assert_shown_as_text(corpus.page(page, q=key, key=key, slot=0, relation="parents" * (page == "links")), SCRIPT)
    for page in (
        "entry",
        "usage",
        "word",
        "compare",
        "similar",
        "slots",
        "related",
        "spread",
        "map",
        "tree",
        "worksheet",
    ):
        assert_shown_as_text(corpus.page(page, q=SCRIPT, against="@home", key=key), SCRIPT)
    assert_shown_as_text(corpus.page("card", key=key), SCRIPT)
    assert_shown_as_text(request("/corpora/phrases/map.svg", key=key), SCRIPT)
    assert_shown_as_text(corpus.page("search", q=f"[{SCRIPT}]"), SCRIPT)
    example = corpus.rows("examples", key="[noun] she")[0]
    assert (example["match"], example["title"]) == (f"{TEMPLATE} She", f"{SCRIPT} {TEMPLATE}")
    assert_shown_as_text(corpus.page("context", position=example["position"]), SCRIPT, TEMPLATE)
    for view in ("lines", "sentences"):
        assert_shown_as_text(corpus.page("examples", key="[noun] she", view=view), SCRIPT, TEMPLATE)
    assert_shown_as_text(corpus.page("about"), SCRIPT)


def test_markup_in_file_names():
    # Windows allows no angle brackets in a name.
    name = "{{ 7 }} &lt; " + ("" if sys.platform == "win32" else "<img src=x>")
    folder = write(f"names/{name}.vrt", "old\taj0\told\ndogs\tnn2\tdog\n\n").parent
    write(f"names/{name} empty.txt", "")
    command("build", "names", folder)
    corpus = Published("names", [], {})
    assert_shown_as_text(corpus.page("examples", key="old dogs"), name)
    assert_shown_as_text(corpus.page("about"), f"{name} empty.txt")


def test_no_link_is_dead():
    """Follows each link that brings a parameter to an address for the first time, and so on until none does."""
    waiting, seen = [f"/corpora/{phrases().name}/", "/help/"], set()
    while waiting:
        address = waiting.pop()
        reply = Client().get(address, follow=True)
        assert reply.status_code == 200, address
        for link in links(reply) if reply["Content-Type"].startswith("text/html") else ():
            parts = urlsplit(link)
            names = parse_qs(parts.query).keys() | {""}
            kinds = {(None if name in PREFERENCES else parts.path, name) for name in names}
            if not kinds <= seen and not re.match("/corpora/(?!phrases/)", link):
                seen |= kinds
                waiting.append(link)
    pages = {"search", "pattern", "examples", "fillers", "context", "links", "about", "help"}
    assert {f"/corpora/phrases/{page}/" for page in pages} <= {path for path, _ in seen}


@pytest.mark.parametrize("source", [phrases, speeches])
def test_the_searches_on_the_front_page_find_something(source):
    queries = [parse_qs(urlsplit(link).query)["q"][0] for link in links(source().page("")) if "?q=" in link]
    assert queries
    for q in queries:
        assert source().get("search", q=q, limit=0)["count"], q
