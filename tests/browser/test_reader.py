"""The Reader's page, with and without JavaScript."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

TEXT = "😀 My neighbours kept an eye on the house.\n\nPlease keep a close eye on them."


def read(page):
    page.get_by_label("Paste a text").fill(TEXT)
    page.get_by_role("button", name="Find the patterns").click()
    return page.locator("#text").get_by_role("link")


def test_the_slider_and_the_card_on_a_phone(visit):
    page = visit("read/", viewport={"width": 320, "height": 640})
    highlights = read(page)
    expect(highlights).to_have_text(["kept an eye on", "keep a close eye on"])
    highlights.first.click()
    expect(page.locator("#card")).to_contain_text("She kept an eye on the dog")
    expect(page.get_by_role("link", name="Explore in the net")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    assert [one["id"] for one in Axe().run(page).response["violations"] if one["impact"] != "moderate"] == []
    page.keyboard.press("Escape")
    expect(page.locator("#card")).to_be_hidden()
    expect(highlights.first).to_be_focused()
    page.get_by_label("Highlights").fill("1")
    expect(highlights).to_have_count(1)
    page.get_by_role("button", name="Edit the text").click()
    expect(page.get_by_label("Paste a text")).to_have_value(TEXT)


def test_without_javascript(visit):
    page = visit("read/", java_script_enabled=False)
    highlights = read(page)
    page.get_by_label("Highlights").press("Home")
    page.keyboard.press("ArrowRight")
    page.get_by_role("button", name="Apply").click()
    expect(highlights).to_have_count(1)
    highlights.click()
    expect(page.get_by_role("link", name="Explore in the net")).to_be_visible()
