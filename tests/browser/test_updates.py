"""Updates of a part of a page, when the server fails, is slow, or no longer knows the user."""

import pytest
from mishaps import BAD_GATEWAY, OTHER_PAGE, Line, busy, end_sign_in
from people import new_user
from playwright.sync_api import expect
from published import phrases

from stringnet.store.models import Corpus, Job

IDIOM = "{keep/verb} an/det eye/noun on/prep"


@pytest.mark.parametrize(
    ("path", "link", "part"),
    [
        ("pattern/", "#gram-0", "#focus"),
        ("map/", "#diagram a[hx-get]", "#diagram"),
        ("tree/", "#diagram a[hx-get]", "#diagram"),
    ],
)
def test_a_failure_leaves_what_was_there(visit, path, link, part):
    page = visit(path, {"key": IDIOM}, failing=True)
    address, before, line = page.url, page.locator(part).text_content(), Line(page)
    failures = [({"status": 503, "body": "<p data-problem>No database.</p>"}, "No database.")]
    failures += [(BAD_GATEWAY, "error 502"), ("down", "cannot be reached"), (OTHER_PAGE, "other page")]
    for line.answer, words in failures:
        page.locator(link).first.click()
        expect(page.get_by_role("alert")).to_contain_text(words)
        assert (page.url, page.locator(part).text_content().endswith(before)) == (address, True)
    line.answer = None
    page.get_by_role("button", name="Try again").click()
    expect(page).not_to_have_url(address)
    expect(page.get_by_role("alert")).to_have_count(0)


def test_only_the_last_slot_chosen_opens(visit):
    page = visit("pattern/", {"key": IDIOM})
    line = Line(page, "hold")
    page.locator("#gram-0").click()
    line.wait_until_held()
    line.answer = None
    page.locator("#gram-2").dblclick()
    expect(page.locator("#gram-2")).to_have_attribute("aria-current", "true")
    line.release()
    expect(page.locator("#gram-2")).to_have_attribute("aria-current", "true")
    assert page.url.endswith("slot=2")


def test_a_drawer_shows_what_its_open_link_says(visit):
    page = visit("search/", {"q": IDIOM}, failing=True)
    page.clock.install()
    row, line = page.locator(".result").first, Line(page, "hold")
    examples, other, tray = (
        row.locator(".figures a"),
        row.locator(".ways a[hx-get]").first,
        row.locator("> .tray"),
    )
    examples.click()
    line.wait_until_held()
    examples.click()
    line.release()
    expect(tray).to_be_empty()

    line.answer = "hold"
    examples.click()
    line.wait_until_held()
    line.answer = None
    other.dblclick()
    expect(tray.locator(".patterns")).to_be_visible()
    line.release()
    expect(tray.locator(".sentences")).to_have_count(0)

    line.answer = busy(503, 600)
    examples.click()
    expect(tray.get_by_role("alert")).to_contain_text("Too busy")
    expect(tray.locator(".patterns")).to_be_visible()
    expect(row.locator("[aria-expanded=true]")).to_have_text(other.text_content())
    line.answer = None
    page.clock.fast_forward(751_000)
    expect(tray.locator(".sentences")).to_be_visible()
    expect(row.locator("[aria-expanded=true]")).to_have_text("19 examples")


def test_a_private_corpus_says_that_the_sign_in_has_ended(visit):
    user, record = new_user(), Corpus.objects.filter(name=phrases().name)
    record.update(public=False, owner=user)
    try:
        page = visit("pattern/", {"key": IDIOM}, user=user, failing=True)
        end_sign_in(page)
        page.locator("#gram-0").click()
        expect(page.get_by_role("alert")).to_contain_text("Your sign-in has ended. Sign in, in a new tab")
        expect(page.locator("#frequency")).to_be_visible()
    finally:
        record.update(public=True, owner=None)


@pytest.fixture
def progress(visit):
    """The page of a build that stays at its first stage, since it has no shards."""
    user = new_user()
    job = Job.objects.create(name=f"{user.username.lower()}.waits", owner=user, state=Job.State.RUNNING, stage="tag")
    yield visit(f"../../manage/builds/{job.pk}/", user=user, failing=True)
    job.delete()


def test_the_progress_page_says_when_the_server_is_gone_and_recovers(progress):
    progress.clock.install()
    main, line = progress.locator("main"), Line(progress)
    for answer, words in (("down", "cannot be reached"), (BAD_GATEWAY, "error 502"), ("hold", "slow to answer")):
        expect(main).to_contain_text("working", use_inner_text=True)
        line.answer = answer
        if answer == "hold":
            line.wait_until_held()
            progress.clock.fast_forward(7_000)
        expect(main).to_contain_text(words)
        assert [one in main.inner_text() for one in ("working", "Mining", "last that was heard")] == [False, True, True]
        line.release()
        progress.clock.fast_forward(3_000)
    expect(main).to_contain_text("working", use_inner_text=True)
    expect(progress.locator(".notice")).to_have_count(0)

    address = progress.url.rstrip("?")
    end_sign_in(progress)
    progress.wait_for_url("**/accounts/login/**")
    expect(progress.locator(".masthead")).to_have_count(1)
    assert address.endswith(progress.locator("[name=next]").input_value())
