"""A subcorpus in a real browser."""

from people import new_user
from playwright.sync_api import expect
from published import phrases


def follow(page, role, name):
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).first.click()


def test_choose_walk_go_back_save_and_reuse(visit):
    page = visit("search/", {"q": "eye", "sort": "frequency", "min_length": 3}, user=new_user())
    strip, figure = page.get_by_role("complementary", name="Subcorpus"), page.locator(".result .figures b").first
    everywhere = figure.inner_text()
    there = phrases().get("search", q="eye", sort="frequency", min_length=3, **{"meta.genre": ["fiction", "news"]})
    follow(page, "link", "all texts")
    page.get_by_role("checkbox", name="fiction").check()
    expect(page.locator("#size")).to_contain_text("in 1 text")
    page.get_by_role("checkbox", name="news").check()
    expect(page.locator("#size")).to_contain_text("in 2 texts")
    follow(page, "button", "Use these texts")
    expect(figure).to_have_text(str(there["results"][0]["frequency"]))

    visited = []
    for step in [("button", "Apply"), ("link", "Clear"), ("link", "MI"), ("link", "Compare"), ("link", "Word finder")]:
        visited.append(page.url)
        follow(page, *step)
        expect(strip).to_contain_text("genre: fiction, news")
    expect(strip).to_contain_text("This page uses the whole corpus")
    for address in reversed(visited):
        page.go_back()
        expect(page).to_have_url(address)
        expect(strip).to_contain_text("genre: fiction, news")
    expect(figure).to_have_text(str(there["results"][0]["frequency"]))

    follow(page, "link", "Change the subcorpus")
    follow(page, "button", "Save as…")
    page.get_by_label("Name").fill("Printed")
    follow(page, "button", "Save")
    expect(strip).to_contain_text("Printed")
    follow(page, "link", "Leave the subcorpus")
    expect(figure).to_have_text(everywhere)
    follow(page, "link", "all texts")
    follow(page, "link", "Printed")
    expect(figure).to_have_text(str(there["results"][0]["frequency"]))
    assert "subcorpus=" not in page.url

    follow(page, "link", "Reader")  # whose script rewrites the address
    page.locator("textarea").fill("Keep an eye on it.")
    page.get_by_role("button", name="Find the patterns").click()
    page.wait_for_url(lambda address: address.endswith("?meta.genre=fiction&meta.genre=news#text"))
