"""The built book, as a reader meets it."""

import tomllib
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.reading import PHONE, outputs, parsed, unfold

pytestmark = pytest.mark.browser

MAX_SCROLLING_EQUATIONS = 3


def test_mathematics_is_typeset(visit, page, name):
    visit(name)
    # MathJax shows an unknown command in red, and does not count it as an error.
    broken = "mjx-merror, mjx-mtext[style*='red'], article .math:not(:has(mjx-container))"
    assert page.locator(broken).evaluate_all("all => all.map((e) => e.outerHTML)") == []


def test_few_equations_scroll_on_a_phone(visit, page, built_book):
    page.set_viewport_size({"width": 390, "height": 800})
    scrolling, displayed = [], 0
    for path in sorted(built_book.glob("book/**/*.html")):
        if parsed(path).select("div.math"):
            visit(path.relative_to(built_book).as_posix())
            unfold(page)
            page.evaluate("() => document.fonts.ready")
            excess = page.locator("div.math mjx-container").evaluate_all(
                "(all) => all.map((equation) => equation.scrollWidth - equation.clientWidth)"
            )
            displayed += len(excess)
            scrolling += [
                (path.name, index) for index, pixels in enumerate(excess) if pixels > 1
            ]
    assert displayed > 50
    assert len(scrolling) <= MAX_SCROLLING_EQUATIONS, scrolling


def test_nothing_overflows_on_a_phone(visit, page, name):
    page.set_viewport_size(PHONE)
    visit(name)
    unfold(page)
    # The theme clips what sticks out, so the page's own width would not show it.
    cut_off = page.evaluate("""() => [...document.querySelectorAll("article *")].filter((e) => {
        if (e.closest("mjx-assistive-mml, .headerlink") || !e.checkVisibility()) return false;
        if (e.getBoundingClientRect().right <= innerWidth + 1) return false;
        for (let box = e.parentElement; box.tagName !== "ARTICLE"; box = box.parentElement)
            if (["auto", "scroll"].includes(getComputedStyle(box).overflowX)) return false;
        return true;
    }).map((e) => e.outerHTML.slice(0, 120))""")
    assert cut_off == []
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


CONTRAST = """(element) => {
    const luminance = (colour) => {
        const [r, g, b] = colour.match(/[\\d.]+/g).map((value) => (value / 255) ** 2.2);
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const background = (box) => {
        const colour = getComputedStyle(box).backgroundColor;
        return colour.startsWith("rgba") ? background(box.parentElement) : colour;
    };
    const ratio = luminance(getComputedStyle(element).color) / luminance(background(element));
    return Math.max(ratio, 1 / ratio);
}"""


def test_tables_and_slider_labels_are_legible_in_the_dark(visit, page, name):
    page.emulate_media(color_scheme="dark")
    visit(name)
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    texts = page.locator(
        "article :is(h1, th, td, output, label span, .cell_output :is(p, pre)), "
        ".explore :is(span, label, button)"
    )
    assert min(texts.evaluate_all(f"(all) => all.map({CONTRAST})")) >= 4.5


def test_the_root_leads_to_the_landing_page_and_its_menu_opens_on_a_phone(visit, site, page):
    page.set_viewport_size(PHONE)
    page.goto(f"{site}/", wait_until="commit")
    page.wait_for_url("**/book/index.html")
    link = page.locator(".bd-sidenav a").first
    expect(link).not_to_be_in_viewport()
    page.locator("button.primary-toggle:visible").click()
    expect(link).to_be_in_viewport()


def test_search_finds_a_page(visit, page):
    visit("search.html?q=contributing")
    expect(page.locator("#search-results a[href*='contributing']").first).to_be_visible()


def test_links_and_anchors(built_book, name):
    path, broken = built_book / name, []
    for link in parsed(path).select("a[href]"):
        url = urlsplit(link["href"])
        if url.scheme:
            continue
        target = (path.parent / unquote(url.path)).resolve() if url.path else path
        if not target.is_file() or (
            url.fragment and not parsed(target).find(id=unquote(url.fragment))
        ):
            broken.append(link["href"])
    assert broken == []


def test_released_pages_and_anchors_are_still_there(built_book):
    released = tomllib.loads(Path(__file__).with_name("released_anchors.toml").read_text())
    lost = [
        f"{name}#{anchor}"
        for name, anchors in released.items()
        for anchor in anchors.split()
        if not parsed(built_book / name).find(id=anchor)
    ]
    assert lost == []


def test_the_table_of_the_paper_has_an_anchor_and_its_rows(built_book):
    (table,) = outputs(built_book, "#paper-table-1")
    assert len(table.select("tbody tr")) == 17


@pytest.mark.needs_data
def test_no_result_comes_from_a_stand_in(built_book):
    results = [output.get_text() for output in outputs(built_book, ".cell_output")]
    assert results
    assert [text for text in results if "STAND-IN" in text] == []
