"""Double clicks, reloads, Back, two tabs and an ended sign-in, in a browser without scripts and in one with them."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.sessions.models import Session
from people import new_user
from playwright.sync_api import expect

from navigator.accounts import credentials
from navigator.lists import actions

PASSWORD = "plums and quinces"
SAVE = "save/?key={keep}+an+eye+on"


@pytest.fixture
def user(database):
    return new_user(PASSWORD, administrator=True)


@pytest.fixture
def page(visit, user, live_server):
    page = visit(viewport={"width": 320, "height": 640})
    page.goto(credentials.make_link(user, live_server))
    return page


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("main").get_by_role("button", name=name, exact=True).click()


def looks_right(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    violations = Axe().run(page).response["violations"]
    assert [one["id"] for one in violations if one["impact"] in ("serious", "critical")] == []


def start_list(page, user):
    page.goto(SAVE)
    page.get_by_label("Note").fill("one")
    press(page, "Save")
    page.goto(f"/lists/{actions.lists_of(user).get().pk}/")
    page.get_by_text("Edit").click()


def test_a_second_click_on_a_slow_line_makes_one_list(visit, user, live_server):
    page, held = visit(java_script_enabled=False), []
    page.goto(credentials.make_link(user, live_server))
    page.goto(SAVE)

    def slow_line(route):
        """The site gets the first click, and the browser never gets the reply."""
        held.append(route.fetch(max_redirects=0).status)
        route.fulfill(status=204)

    page.route("**/save/*", slow_line, times=1)
    with page.expect_response("**/save/*"):
        page.get_by_role("button", name="Save").click()
    press(page, "Save")
    expect(page.get_by_role("status")).to_have_text("Saved to My patterns.")
    assert (held, actions.lists_of(user).count()) == ([302], 1)


def test_reload_and_back_repeat_nothing(page, user):
    page.goto("/accounts/")
    page.get_by_label("Name of a new token").fill("Extension")
    press(page, "Make a token")
    secret = page.locator(".secret").inner_text()
    page.reload()
    page.goto(f"/accounts/users/{new_user().username}/")
    press(page, "Make a sign-in link")
    link = page.locator(".secret").inner_text()
    page.reload()
    expect(page.locator(".secret")).to_have_text(link)
    page.go_back()
    page.go_back()
    expect(page.locator(".secret")).to_have_text(secret)
    assert (user.tokens.count(), credentials.find_link(link.split("/")[-2]).used) == (1, False)


def test_two_tabs_and_undo(page, user):
    start_list(page, user)
    other = page.context.new_page()
    other.goto(SAVE)
    other.get_by_label("Note").fill("two")
    for box in other.get_by_role("checkbox").all():
        box.check()
    press(other, "Save")
    examples = actions.lists_of(user).get().items.get().entry["examples"]
    assert len(examples) > page.get_by_role("checkbox").count()
    page.get_by_label("Note").fill("uno\neins")
    press(page, "Save")
    press(page, "Remove the pattern")
    looks_right(page)
    press(page, "Undo")
    expect(page.locator(".result > .remark").last).to_have_text("uno eins two")
    expect(page.locator(".result > .example")).to_have_count(len(examples))


def test_another_form_asks_before_it_drops_a_typed_note(page, user):
    start_list(page, user)
    page.get_by_label("Note").fill("half a thought")
    with page.expect_event("dialog", lambda dialog: not dialog.dismiss()) as asked:
        page.get_by_role("button", name="Share by link").click()
    assert re.match("Your note on “.+” is not saved", asked.value.message)
    expect(page.get_by_label("Note")).to_have_value("half a thought")


@pytest.mark.parametrize("signs_in", ["afterwards", "in another tab first"])
def test_an_edit_outlasts_the_sign_in(page, user, live_server, signs_in):
    start_list(page, user)
    page.get_by_label("Note").fill("to watch\n“closely”")
    cookie = next(one for one in page.context.cookies() if one["name"] == "stringnet_sessionid")
    Session.objects.filter(pk=cookie["value"]).delete()
    if signs_in != "afterwards":
        page.context.new_page().goto(credentials.make_link(user, live_server))
    press(page, "Save")
    if signs_in == "afterwards":
        page.get_by_label("Username").fill(user.username)
        page.get_by_label("Password").fill(PASSWORD)
        press(page, "Sign in")
    expect(page.locator(".typed")).to_contain_text("Noteto watch “closely”")
    looks_right(page)
    press(page, "Send it now")
    assert actions.lists_of(user).get().items.get().entry["note"] == "to watch\n“closely”"
