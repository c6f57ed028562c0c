"""Ways to get at the built pages."""

import functools

from bs4 import BeautifulSoup

PHONE = {"width": 360, "height": 740}


@functools.cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def outputs(built_book, selector):
    return [e for path in built_book.glob("book/*.html") for e in parsed(path).select(selector)]


def unfold(page):
    page.evaluate("""() => {
        document.querySelectorAll("article details").forEach((fold) => fold.open = true);
        document.querySelectorAll(".toggle-hidden .toggle-button").forEach((b) => b.click());
    }""")
