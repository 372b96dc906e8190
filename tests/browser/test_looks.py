"""Every kind of page on a phone, in the dark, and to assistive software."""

import re
from urllib.parse import urlencode

import pytest
from axe_playwright_python.sync_playwright import Axe
from published import phrases

LONG = "Donaudampfschifffahrtsgesellschaftskapitänswitwenrente"


@pytest.fixture(scope="module")
def addresses(workers):
    head = max(phrases().rows("search", q="eye"), key=lambda row: row["variants"])
    pages = [
        ("", {}),
        ("search/", {"q": "eye", "min_length": 2}),
        ("search/", {"q": f"keeep {LONG}"}),
        ("search/", {"q": "["}),
        ("variants/", {"q": "eye", "key": head["key"]}),
        ("pattern/", {"key": "{keep} a [aj0] eye on", "slot": 2}),
        ("pattern/", {"key": f"{LONG} [verb]", "slot": 0}),
        ("links/", {"key": "{keep} an eye on", "relation": "contractions"}),
        ("examples/", {"key": "fits", "limit": 8, "sort": "sample"}),
        ("examples/", {"key": "an eye", "view": "lines", "limit": 8, "meta.genre": "news"}),
        ("context/", {"position": head["example"]["position"]}),
        ("fillers/", {"key": "[noun] fits", "slot": 0}),
        *(
            (f"{page}/", {"q": "eye", "against": LONG})
            for page in ("entry", "usage", "collocations", "word", "compare")
        ),
        ("collocations/", {"q": "eye", "relation": "verb-object"}),
        ("similar/", {"q": LONG, "limit": 3}),
        *((f"{page}/", {"key": "{keep} a [aj0] eye on"}) for page in ("map", "tree", "card")),
        ("wordlist/", {"unit": "form", "regex": ".{9,}"}),
        ("keywords/", {"unit": "pattern", "meta.genre": "news", "min_frequency": 2, "limit": 8}),
        ("slots/", {"key": "[noun] fits", "figures": "shown"}),
        ("check/", {"text": f"It occured to {LONG}, and i saw a eye."}),
        ("read/", {}),
        ("extension/", {}),
        ("find/", {"cues": f"eye, keep, {LONG}", "limit": 4}),
        ("../../dictionaries/", {}),
        ("about/", {}),
        ("help/", {}),
    ]
    return [f"./{path}?{urlencode(parameters)}" for path, parameters in pages]


def test_no_page_scrolls_sideways_on_a_phone(visit, addresses):
    page, too_wide = visit(viewport={"width": 320, "height": 640}), []
    for address in [*addresses, f"search/?q={LONG}", f"examples/?key={LONG}+fits&view=lines"]:
        page.goto(address)
        if page.evaluate("document.fonts.ready.then(() => document.documentElement.scrollWidth)") > 320:
            too_wide.append(address)
    assert too_wide == []


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(visit, addresses, theme):
    page, axe, findings = visit(color_scheme=theme), Axe(), []
    # Only the colours differ in the dark.
    rules = {"runOnly": ["color-contrast", "link-in-text-block"]} if theme == "dark" else {}
    for address in addresses:
        page.goto(address)
        findings += [
            (address, violation["id"], violation["nodes"][0]["html"])
            for violation in axe.run(page, options={"resultTypes": ["violations"], **rules}).response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]
    assert findings == []


def test_the_theme_follows_the_system_until_one_is_chosen(visit):
    page = visit(color_scheme="dark")

    def is_dark():
        ink = page.evaluate("getComputedStyle(document.body).color")
        return min(map(int, re.findall(r"\d+", ink))) > 128

    assert is_dark()
    with page.expect_navigation():
        page.get_by_role("link", name="Light", exact=True).click()
    page.goto("help/")
    assert not is_dark()
