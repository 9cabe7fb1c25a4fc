"""The page in Chromium. Any test fails if the page logs an error or asks anything of another host."""

import pytest
from playwright.sync_api import expect, sync_playwright
from support.ship import HOST, program

PATIENCE_MS = 45_000
_NOTE_TONES = """
    window.tonesHz = [];
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (at) {
        tonesHz.push(this.frequency.value);
        start.call(this, at);
    };
"""


# Not for the session: while Playwright runs it holds this thread's event loop, which async tests need.
@pytest.fixture(scope="module")
def browser():
    chromium = program("chromium")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=chromium, args=["--autoplay-policy=no-user-gesture-required"]
        )


@pytest.fixture
def open_page(browser, daemon):
    """`failing` names the requests that a test means to fail, by a part of the browser's complaint."""
    contexts, errors, requests = [], [], []

    def open_it(path="/", *, size=(1600, 900), failing=(), before=""):
        context = browser.new_context(viewport={"width": size[0], "height": size[1]})
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(_NOTE_TONES + before)
        context.on("request", lambda request: requests.append(request.url))
        page = context.new_page()

        def note(message):
            if message.type == "error" and not any(part in message.text for part in failing):
                errors.append(message.text)

        page.on("console", note)
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.goto(f"http://{HOST}:{daemon.api_port}{path}")
        expect(page.locator("body")).to_have_attribute("data-link", "live")
        return page

    yield open_it
    for context in contexts:
        context.close()
    assert errors == []
    own = f"http://{HOST}:{daemon.api_port}/"
    assert [url for url in requests if not url.removeprefix("blob:").startswith(own)] == []
