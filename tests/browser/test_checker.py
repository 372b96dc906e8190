"""The checker's editor."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from published import addresses

TEXT = "😀 𝒜 is <b>here</b>.\n\nThe goverment must act. We need a honest answer."


def test_underline_apply_ignore_and_undo(visit):
    page = visit(f"../{addresses().name}/check/", viewport={"width": 320, "height": 640})
    field, marks = page.get_by_label("Your text"), page.locator("#underlines mark")
    field.fill(TEXT)
    expect(marks).to_have_text(["goverment", "a"])
    card = page.locator(".finding").first
    expect(card.locator(".example")).to_have_count(2)
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    assert [
        one["id"] for one in Axe().run(page).response["violations"] if one["impact"] in ("serious", "critical")
    ] == []
    with page.expect_popup() as opened:
        card.get_by_role("link", name="Explore").click()
    expect(opened.value.locator("h1")).to_contain_text("government", ignore_case=True)

    card.get_by_role("button", name="government", exact=True).click()
    expect(field).to_have_value(TEXT.replace("goverment", "government"))
    expect(marks).to_have_text(["a"])
    expect(page.locator("#findings")).not_to_have_attribute("aria-busy", "true")
    page.get_by_role("button", name="Ignore").click()
    expect(marks).to_have_count(0)

    field.press("Control+Home")
    field.press_sequentially("Yes. ")
    for left in (["a"], ["goverment", "a"]):
        page.get_by_role("button", name="Undo").click()
        expect(marks).to_have_text(left)
    expect(field).to_have_value("Yes. " + TEXT)


def test_a_click_on_an_underline_opens_its_card(visit):
    page = visit(f"../{addresses().name}/check/", {"text": TEXT})
    box = page.locator("#underlines mark").last.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator("details[open]")).to_contain_text("before a vowel sound")


def test_on_a_phone_the_card_comes_to_the_text(visit):
    text = "The goverment must act.\n" + "We agree.\n" * 60
    page = visit(f"../{addresses().name}/check/", {"text": text}, viewport={"width": 320, "height": 640})
    box = page.locator("#underlines mark").first.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    fix = page.get_by_role("button", name="government", exact=True)
    for visible in (fix, page.locator("#underlines mark").first):
        expect(visible).to_be_in_viewport()
    fix.click()
    expect(page.get_by_role("button", name="Undo")).to_be_in_viewport()
