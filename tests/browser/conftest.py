from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect
from published import phrases

PATIENCE = 30_000  # milliseconds; only a failing test waits that long


@pytest.fixture
def visit(browser, live_server, workers):
    """Opens a page of the corpus of phrases in a new profile. Any error in its console fails the test."""
    contexts, errors = [], []
    expect.set_options(timeout=PATIENCE)

    def note(message):
        # Chromium logs a page's own status, and some tests ask for an error page.
        if message.type == "error" and "status of 400" not in message.text:
            errors.append(message.text)

    def open_page(path="", parameters=None, **options):
        contexts.append(browser.new_context(base_url=f"{live_server}/corpora/{phrases().name}/", **options))
        page = contexts[-1].new_page()
        page.on("console", note)
        page.on("pageerror", errors.append)
        page.goto(f"./{path}?{urlencode(parameters or {})}")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []
