"""Whatever is typed, every page and route answers or says what is wrong. The client raises on a 500."""

import html
import random

import pytest
from django.test import Client
from published import phrases, request

pytestmark = pytest.mark.usefixtures("workers")

PAGING = ["limit", "offset"]
FILTERS = ["sort", "min_length", "max_length", "min_frequency", "vertical", "horizontal", *PAGING]
CHECKED = {
    "search": [*FILTERS, "fold"],
    "variants": FILTERS,
    "links": ["relation", *PAGING],
    "examples": ["sort", "seed", *PAGING],
    "fillers": ["slot", "level", *PAGING],
    "context": ["position", "length"],
}
TAKE_TEXT = ["search", "variants", "pattern", "links", "examples", "fillers"]


@pytest.fixture(scope="module")
def good(workers):
    row = phrases().get("search", q="eye")["results"][0]
    return {"q": "eye", "key": row["key"], "slot": 0, "position": row["example"]["position"]}


def complete(route, given):
    """To the examples route, a `relation` is a grammatical one."""
    return {"relation": "parents"} | given if route == "links" else given


def refusal(route, given):
    """The message, which the page and the route must share."""
    reply, page = phrases().reply(route, **complete(route, given)), phrases().page(route, **complete(route, given))
    message = reply.json()["detail"]
    # The search box never ends in an error page.
    in_box = route == "search" and "The parameter" not in message
    assert (reply.status_code, page.status_code) == (400, 200 if in_box else 400), (route, given)
    assert message in html.unescape(page.content.decode()) or (in_box and not given.get("q", "").strip())
    assert len(message) < 300
    assert message.isprintable()
    return message


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("", "empty"),
        (" \t", "empty"),
        ('""', "empty"),
        ("keep [adj", "never closed"),
        ("{keep", "never closed"),
        ("keep adj]", "closes no bracket"),
        ("[]", "exactly one word"),
        ('"an eye', "pair"),
        ("a||b", "each side"),
        ("keep [adjj]", "Did you mean [adj]"),
        ("[pun] eye", "break"),
        ("?!", "only punctuation"),
        ("e\0ye", "NUL"),
        ("e" * 10_000, "10,000 characters"),
        ("a " * 9, "9 words"),
    ],
    ids=lambda value: ascii(value[:12]),
)
def test_a_bad_query(good, typed, message):
    for route in TAKE_TEXT:
        assert message in refusal(route, good | {"q": typed, "key": typed})


@pytest.mark.parametrize("route", CHECKED)
def test_a_bad_value_of_any_parameter(good, route):
    for name in CHECKED[route]:
        for value in ("-1", "1.5x", "nan", "inf", "\0", "x" * 10_000):
            assert f"“{name}”" in refusal(route, good | {name: value})


@pytest.mark.parametrize("route", CHECKED)
def test_extreme_numbers(good, route):
    for name in CHECKED[route]:
        for value in (0, 1, 2**31 - 1, 10**30):
            given = good | {name: value}
            assert (
                phrases().reply(route, **complete(route, given)).status_code
                == phrases().page(route, **complete(route, given)).status_code
                < 500
            )


@pytest.mark.parametrize("route", [*CHECKED, "pattern"])
def test_no_parameters_at_all(route):
    assert refusal(route, {})


@pytest.mark.parametrize(
    "typed",
    ["_", "_ " * 8, "_|eye", "[noun]", "[noun]|eye", "[oneself]", "\\", "zebra/noun", "{zebra}", "😀 eye", "e" * 1999],
    ids=lambda typed: ascii(typed[:12]),
)
def test_an_odd_query(good, typed):
    for route in TAKE_TEXT:
        given = complete(route, good | {"q": typed, "key": typed})
        status = phrases().reply(route, **given).status_code
        assert status < 500
        assert phrases().page(route, **given).status_code == (200 if route == "search" else status)


@pytest.mark.parametrize("name", ["page", "context", "theme", "slots", "view", "inline", "utm_source", ""])
def test_parameters_that_mean_nothing_are_ignored(good, name):
    for page in [*CHECKED, "pattern", "", "about", "help"]:
        assert phrases().page(page, **complete(page, good) | {name: "2"}).status_code == 200, page


def test_a_bad_field_name(good):
    assert "No document has the field" in refusal("examples", good | {"meta.\0" + "x" * 999: "1"})


def test_a_bad_format_or_slot(good):
    assert "no slot 8" in refusal("fillers", good | {"slot": 8})
    assert phrases().page("pattern", **good | {"slot": "x"}).status_code == 400
    for route, form in [("search", "xml"), ("pattern", "csv")]:
        assert "“format”" in phrases().reply(route, format=form, **good).json()["detail"]
    assert "empty" in phrases().reply("search", format="csv").json()["detail"]


@pytest.mark.parametrize("name", ["missing", "%00", "%FF", "caf%C3%A9", "x" * 10_000, "phrases/nothing"], ids=len)
def test_an_address_that_leads_nowhere(name):
    assert "There is no" in request(f"/api/v1/corpora/{name}/").json()["detail"]
    assert request(f"/corpora/{name}/").status_code == 404


def test_a_route_refuses_other_methods():
    assert Client().post(f"/api/v1/corpora/{phrases().name}/search/").status_code == 405


@pytest.mark.parametrize("path", ["", "phrases/pattern/"])
def test_a_bad_limit_where_only_the_route_takes_one(good, path):
    assert "“limit”" in request(f"/api/v1/corpora/{path}", limit="-1", **good).json()["detail"]


def test_queries_made_at_random():
    pieces = ["eye", "{keep}", "an", "keeper's", "zebra", "[adj]", "[dps]", "[vhn]", "_", "/noun", "|", "--", "'", "\\"]
    rng, statuses = random.Random(1), set()
    for _ in range(60):
        typed = "".join(rng.choice(pieces) + rng.choice(["", " ", " "]) for _ in range(rng.randint(1, 5)))
        typed = rng.choice([typed, f'"{typed}"'])
        reply = phrases().reply("search", q=typed, limit=1)
        assert phrases().page("search", q=typed).status_code == 200
        statuses |= {reply.status_code, phrases().page("pattern", key=typed, slot=0).status_code}
        if reply.status_code == 200:
            understood = reply.json()["query"]
            assert phrases().get("search", q=understood, limit=0, read_as="words")["query"] == understood
    assert statuses == {200, 400}
