"""Finding one's way through the net in a real browser."""

import re

import pytest
from playwright.sync_api import expect
from published import RELATIONS, phrases

IDIOM = "{keep/verb} an/det eye/noun on/prep"
both_ways = pytest.mark.parametrize("script", [True, False], ids=["with JavaScript", "without"])


def shown_key(page):
    return page.locator(".key code").text_content()


def copied(locator):
    """What the clipboard gets from selecting an element."""
    return locator.evaluate("node => { getSelection().selectAllChildren(node); return getSelection().toString() }")


def follow(page, link):
    with page.expect_navigation():
        link.click()


def search(page, q):
    page.get_by_role("searchbox").fill(q)
    with page.expect_navigation():
        page.get_by_role("searchbox").press("Enter")


@both_ways
def test_from_a_search_to_examples_and_their_context(visit, script):
    page = visit(java_script_enabled=script)
    search(page, "{keep} an eye on")
    follow(page, page.locator(".result h2 a").first)
    assert shown_key(page) == IDIOM
    expect(page.locator("#frequency")).to_have_text("19")

    follow(page, page.locator(".statistics a").first)
    expect(page.locator(".sentences mark")).to_have_text([re.compile("(kept|keep) an eye on")] * 19)
    follow(page, page.get_by_role("link", name="Keyword in context"))
    follow(page, page.get_by_role("link", name="all texts"))
    page.get_by_role("group", name="Genre").get_by_role("checkbox", name="unknown").check()
    follow(page, page.get_by_role("button", name="Use these texts"))
    expect(page.locator(".lines mark")).to_have_count(7)

    page.locator("a.source").first.click()
    expect(page.locator(".passage")).to_contain_text("He keeps a close eye on prices.")


@both_ways
def test_the_four_directions(visit, script):
    net = phrases().net
    page = visit(java_script_enabled=script)
    for relation in RELATIONS:
        start = next(key for key in sorted(net) if "eye" in key and net[key][relation])
        page.goto(f"pattern/?key={start}")
        follow(page, page.locator(f"#{relation} a[href*='pattern/']").first)
        linked = {row["key"]: row["frequency"] for row in phrases().rows("directions", key=start, relation=relation)}
        expect(page.locator("#frequency")).to_have_text(str(linked[shown_key(page)]))


@both_ways
def test_a_slot_opens_and_leads_on(visit, script):
    page = visit("pattern/", {"key": IDIOM}, java_script_enabled=script)
    page.locator("#gram-0").click()
    expect(page.locator(".fillers .count")).to_have_text(["19"])
    page.locator("#level-form").click()
    expect(page.locator(".fillers .count")).to_have_text(["10", "9"])
    page.go_back()
    expect(page.locator(".fillers .count")).to_have_text(["19"])
    page.go_forward()
    expect(page.locator(".fillers .count")).to_have_text(["10", "9"])
    page.wait_for_load_state()
    follow(page, page.locator(".fillers a").first)
    assert shown_key(page) == "kept/verb an/det eye/noun on/prep"


def test_a_slot_closes_again(visit):
    page = visit("pattern/", {"key": IDIOM, "slot": 1})
    page.locator("#gram-1").click()
    expect(page.locator("#fillers")).to_have_count(0)
    assert "slot=" not in page.url


def test_drawers_open_switch_and_close(visit):
    page = visit("search/", {"q": IDIOM})
    row = page.locator(".result").first
    examples, other = row.locator(".figures a"), row.locator(".ways a[hx-get]").first
    examples.click()
    expect(row.locator(".sentences > li")).to_have_count(5)
    for passages in (1, 0, 1):
        row.locator(".tray a.source").first.click()
        expect(row.locator(".passage")).to_have_count(passages)
    expect(examples).to_have_attribute("aria-expanded", "true")

    page.get_by_text("Sort and filter").click()
    page.evaluate("scrollTo(0, 300)")
    for come_back in (page.reload, lambda: (page.goto("help/"), page.go_back())):
        come_back()
        expect(row.locator(".passage")).to_be_visible()
        expect(page.get_by_label("Shortest")).to_be_visible()
        page.wait_for_function("() => scrollY === 300")

    other.click()
    expect(row.locator(".tray .direction")).to_be_visible()
    expect(examples).to_have_attribute("aria-expanded", "false")
    other.click()
    expect(row.locator(".tray")).to_be_empty()


def test_by_keyboard_alone(visit):
    page = visit("help/")

    def tab_to(selector):
        for _ in range(60):
            page.keyboard.press("Tab")
            if page.locator(f"{selector}:focus").count():
                break
        expect(page.locator(f"{selector}:focus")).not_to_have_css("outline-style", "none")

    page.keyboard.type("/{keep} an eye on")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    tab_to(".result h2 a")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    tab_to("#gram-0")
    page.keyboard.press("Enter")
    expect(page.locator("#fillers")).to_be_visible()
    expect(page.locator("#gram-0")).to_be_focused()
    tab_to(".fillers a")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert (shown_key(page), page.locator("#fillers").count()) == (IDIOM, 0)


def test_the_switches_are_remembered(visit):
    page = visit("pattern/", {"key": "[dps] eyes"})
    expect(page.locator("h1")).to_have_text("[one's] eyes")
    expect(page.locator(".key")).to_be_hidden()
    follow(page, page.get_by_role("link", name="Shown"))
    follow(page, page.get_by_role("link", name="CLAWS5 codes"))
    expect(page.locator(".key")).to_be_visible()
    follow(page, page.locator(".statistics a").first)
    expect(page.locator("h1")).to_have_text("[dps] eyes")


@pytest.mark.parametrize("text", ["{keep} a [aj0] eye on", "[dps] eyes [verb]", r"km\/h [vvz]", r"a\/noun [vvz]"])
def test_a_copied_pattern_finds_itself(visit, text):
    key = phrases().get("pattern", key=text)["key"]
    page = visit("pattern/", {"key": key})
    heading = copied(page.locator("h1"))
    assert phrases().get("pattern", key=heading)["key"] == key
    search(page, heading)
    links = page.locator(".result h2 a, .typed a")
    assert key in links.evaluate_all("links => links.map((link) => new URL(link.href).searchParams.get('key'))")[:2]


def test_sorting_and_leaving_a_subcorpus_keep_the_other_filters(visit):
    page = visit("examples/", {"key": "{eye}", "after": "on", "meta.genre": "1000..3000"})
    page.get_by_text("More tools").click()
    follow(page, page.get_by_role("button", name="Sort"))
    assert "meta.genre=1000..3000" in page.url
    follow(page, page.get_by_role("link", name="Leave the subcorpus"))
    assert "meta." not in page.url
    expect(page.locator(".conditions")).to_have_text("followed by “on”")
