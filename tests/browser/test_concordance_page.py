"""From a query with a slip in it, through steps and counts, to a pattern and back."""

from playwright.sync_api import expect


def test_the_main_path_of_a_concordance(visit):
    page = visit()
    count, box = page.locator("#count"), page.get_by_label("CQL query")
    page.get_by_role("navigation", name="Tools").get_by_role("link", name="Concordance").click()
    box.fill('[lemma="keep"] []{0,2} eye')
    box.press("Enter")
    expect(page.locator(".fault mark")).to_have_text("e")
    expect(box).to_be_focused()
    page.keyboard.type('"')
    box.press("End")
    page.keyboard.type('"\n')
    expect(count).to_have_text("31")

    page.get_by_text("Tags, sort, filter and sample").click()
    page.get_by_label("With the word").fill("prices")
    page.locator("select[name=lines]").select_option("drop")
    page.get_by_role("button", name="Filter").click()
    expect(count).to_have_text("25")
    page.locator("a.source").first.click()
    expect(page.locator(".passage mark")).to_have_text("kept an eye")

    page.get_by_role("link", name="Frequencies").click()
    page.get_by_label("Count by").select_option("lemma")
    page.get_by_role("button", name="Count").click()
    page.get_by_role("row", name="keep a sharp eye").get_by_role("link").click()
    expect(page.locator(".lines mark")).to_have_text(["Keep a sharp eye"] * 6)
    page.get_by_role("link", name="Remove the step with the lemma").click()
    expect(count).to_have_text("25")

    page.get_by_role("link", name="Patterns", exact=True).click()
    page.locator("th.pattern a").first.click()
    frequency = page.locator("#frequency").inner_text()
    page.get_by_role("link", name="Shown", exact=True).click()
    page.get_by_title("Open it in the concordance").click()
    expect(count).to_have_text(frequency)
