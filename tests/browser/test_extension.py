"""The downloaded extension, unchanged, in Chromium, on a page of another origin."""

import io
import re
import threading
import time
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from people import new_user, with_session
from playwright.sync_api import expect
from published import phrases, request

from navigator.accounts import credentials
from stringnet.store.models import Corpus

PAGE = """<!doctype html><meta charset="utf-8"><title>A page</title>
<p id="first">😀 𝒜! My neighbours <b>kept an</b>
   eye on the house.</p>
<p>We <a href="#there">keep an eye on</a> them.</p>
<ul><li>They keep an</li><li>eye on it.</li></ul>
<p hidden>They keep an eye on a secret.</p>
<p contenteditable>They keep an eye on a secret.</p>
<textarea>They keep an eye on a secret.</textarea> <input value="a secret">
"""
HIGHLIGHTED = "[...CSS.highlights.get('stringnet') ?? []].map((range) => String(range).replace(/\\s+/g, ' '))"
STATE = "[document.body.outerHTML, document.body.innerText, document.querySelector('input').value]"


class Site(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.send_header("Content-Security-Policy", "default-src 'none'; require-trusted-types-for 'script'")
        self.end_headers()
        self.wfile.write(PAGE.encode())

    def log_message(self, *arguments):
        pass


class User:
    def __init__(self, context, server, site):
        self.context, self.server, self.site = context, server, site
        self.worker = next(iter(context.service_workers), None) or context.wait_for_event("serviceworker")
        self.id = self.worker.url.split("/")[2]
        self.options = context.pages[0]
        self.until(lambda: any("options" in page.url for page in context.pages))
        self.options = next(page for page in context.pages if "options" in page.url)
        expect(self.options.get_by_label("Corpus")).to_have_value("phrases", timeout=30_000)

    def until(self, condition):
        deadline = time.monotonic() + 30
        while not (result := condition()):
            assert time.monotonic() < deadline
            self.options.wait_for_timeout(50)
        return result

    def save(self, **fields):
        self.options.bring_to_front()
        for name, value in ({"server": self.server, "corpus": "phrases", "token": ""} | fields).items():
            self.options.fill(f"#{name}", value)
        self.options.get_by_role("button", name="Save").click()
        expect(self.options.get_by_role("status")).to_contain_text("aved.", timeout=30_000)
        return self.options.get_by_role("status").inner_text()

    def open(self):
        page = self.context.new_page()
        page.goto(f"{self.site}/{len(self.context.pages)}")
        return page

    def click_icon(self, page):
        """As a real click does, this gives the extension the tab."""
        session = self.context.browser.new_browser_cdp_session()
        tabs = session.send("Target.getTargets", {"filter": [{"type": "tab"}]})["targetInfos"]
        tab = next(tab["targetId"] for tab in tabs if tab["url"] == page.url)
        session.send("Extensions.triggerAction", {"id": self.id, "targetId": tab})
        self.until(lambda: self.popup("part('highlight')?.disabled === false"))

    def popup(self, expression):
        """Playwright does not see a popup, but the extension's other pages do."""
        return self.options.evaluate(f"""() => {{
            const view = chrome.extension.getViews({{ type: "popup" }}).at(-1);
            const part = (id) => view?.document.getElementById(id);
            return {expression};
        }}""")

    def card(self, page):
        """What a screen reader finds. The page's scripts find nothing."""
        nodes = self.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
        return "|".join(node["name"]["value"] for node in nodes if node.get("name", {}).get("value"))


@pytest.fixture(scope="module")
def user(browser, chromium_path, live_server, workers, tmp_path_factory):
    folder = tmp_path_factory.mktemp("extension")
    zipfile.ZipFile(io.BytesIO(request(f"/corpora/{phrases().name}/extension.zip").content)).extractall(folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), Site) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        context = browser.browser_type.launch_persistent_context(
            tmp_path_factory.mktemp("profile"),
            executable_path=chromium_path,
            ignore_default_args=["--disable-extensions"],
            args=[f"--load-extension={folder}", "--enable-unsafe-extension-debugging", "--disable-gpu"],
        )
        yield User(context, live_server, f"http://localhost:{site.server_port}")
        context.close()
        site.shutdown()


def test_highlights_and_a_card_leave_the_page_as_it_was(user):
    assert user.save().startswith("Saved")
    page, sent = user.open(), []
    user.context.on("request", lambda one: one.url.startswith("http") and sent.append(one))
    page.fill("input", "a typed secret")
    before = page.evaluate(STATE)
    user.click_icon(page)
    assert sent == []
    user.popup("part('highlight').click()")
    assert sorted(user.until(lambda: page.evaluate(HIGHLIGHTED))) == ["keep an eye on", "kept an eye on"]
    user.until(lambda: user.popup("!part('how-many').hidden"))
    for count in (1, 2):
        user.popup(f"Object.assign(part('top'), {{ value: {count} }}).dispatchEvent(new Event('input'))")
        user.until(lambda count=count: len(page.evaluate(HIGHLIGHTED)) == count)

    page.click("b")
    user.until(lambda: "Explore in the net" in user.card(page))
    assert "the dog" in user.card(page)
    assert page.evaluate("document.querySelector('stringnet-card').shadowRoot") is None
    assert page.evaluate(STATE) == before
    page.keyboard.press("Escape")
    page.click("a")
    assert page.url.endswith("#there")
    assert page.locator("stringnet-card").count() == 0
    user.click_icon(page)  # a click in the page closes the popup
    user.popup("part('clear').click()")
    user.until(lambda: page.evaluate(HIGHLIGHTED) == [])
    assert page.evaluate(STATE) == before
    assert {one.url.partition("?")[0] for one in sent} == {
        f"{user.server}/api/v1/corpora/phrases/{route}/" for route in ("read", "card")
    }
    (posted,) = [one.post_data for one in sent if one.method == "POST"]
    assert ("neighbours" in posted, "secret" in posted) == (True, False)


def test_a_selection_is_looked_up_in_the_popup_and_by_the_menu(user):
    user.save()
    page = user.open()
    page.evaluate("getSelection().selectAllChildren(document.querySelector('a'))")
    user.click_icon(page)
    assert user.popup("part('text').value") == "keep an eye on"
    user.popup("view.document.forms[0].requestSubmit()")
    user.until(lambda: user.popup("part('answer').querySelector('div') !== null"))
    assert "Parents keep an eye on them." in user.popup("part('answer').innerText")
    # No program can click the browser's own menu.
    user.worker.evaluate("""async () => {
        const [tab] = await chrome.tabs.query({ active: true, lastFocusedWindow: true });
        const selectionText = "Well, my neighbours kept an eye on the house all through that summer.";
        chrome.contextMenus.onClicked.dispatch({ menuItemId: "lookUp", selectionText }, tab);
    }""")
    user.until(lambda: re.search(r"eye on.*\d+ times", user.card(page)))


def test_the_query_doctor_offers_a_likelier_wording(user):
    user.save()
    user.click_icon(user.open())
    user.popup("(part('text').value = 'keeep an eye', view.document.forms[0].requestSubmit())")
    assert user.until(lambda: user.popup("part('answer').querySelector('a')?.textContent")) == "keep an eye"


def test_a_private_corpus_needs_a_token_even_in_a_signed_in_browser(user):
    owner, record = new_user(), Corpus.objects.filter(name="phrases")
    cookies = with_session(owner).cookies
    user.context.add_cookies([{"name": name, "value": one.value, "url": user.server} for name, one in cookies.items()])
    record.update(public=False, owner=owner)
    try:
        assert user.context.new_page().goto(f"{user.server}/corpora/phrases/").ok
        assert "no corpus named" in user.save()
        assert "wrong or revoked" in user.save(token="sn_wrong")
        assert user.save(token=credentials.make_token(owner, "extension")).startswith("Saved")
        user.click_icon(page := user.open())
        user.popup("part('highlight').click()")
        assert len(user.until(lambda: page.evaluate(HIGHLIGHTED))) == 2
    finally:
        record.update(public=True, owner=None)


def test_an_address_that_is_no_stringnet_server_is_not_saved(user):
    said = user.save(server=user.site)
    assert said.startswith("Not saved.")
    assert "StringNet server" in said
