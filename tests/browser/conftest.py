"""A browser that can reach only this machine, and a server for the built book."""

import functools
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

# Typesetting a long chapter can take most of a minute on a busy machine.
PATIENCE_MS = 120_000
expect.set_options(timeout=PATIENCE_MS / 4)


def pytest_generate_tests(metafunc):
    if "name" in metafunc.fixturenames:
        folder = metafunc.config.getoption("built_book")
        names = [path.relative_to(folder).as_posix() for path in folder.glob("book/**/*.html")]
        # With no book, one case is left to report the reason for skipping.
        metafunc.parametrize("name", sorted(names) or ["book/index.html"])


@pytest.fixture(scope="session")
def built_book(pytestconfig):
    folder = pytestconfig.getoption("built_book").resolve()
    if not (folder / "index.html").exists():
        pytest.skip("there is no built book: run make book")
    return folder


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site(built_book):
    """The book's address. It is below the server's root, as on GitHub Pages."""
    handler = functools.partial(QuietHandler, directory=built_book.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{built_book.name}"
        server.shutdown()


# Not for the session: Playwright's event loop would stay in the way of other tests' loops.
@pytest.fixture(scope="module")
def browser():
    found = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    executable = next(filter(None, found), None)
    if executable is None:
        pytest.skip("there is no browser: install chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=executable, args=["--disable-background-networking"]
        )


@pytest.fixture
def problems():
    return []


@pytest.fixture
def page(browser, problems):
    """A tab that blocks requests to other hosts, and lists them in `problems`."""

    def block(route):
        problems.append(f"request to another host: {route.request.url}")
        route.abort()

    context = browser.new_context(viewport={"width": 1280, "height": 900})
    context.set_default_timeout(PATIENCE_MS)
    # A file on disk has no host.
    context.route(lambda url: urlsplit(url).hostname not in ("127.0.0.1", None), block)
    yield context.new_page()
    context.close()


@pytest.fixture
def visit(site, page, problems):
    """Open a page and wait for its mathematics. Any error in the browser fails the test."""
    page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
    page.on("response", lambda r: r.status >= 400 and problems.append(f"{r.status}: {r.url}"))

    def open_page(name):
        page.goto(f"{site}/{name}")
        page.evaluate("async () => { await window.MathJax?.startup?.promise }")

    yield open_page
    assert [problem for problem in problems if not problem.endswith("/favicon.ico")] == []
