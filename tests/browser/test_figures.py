"""The figures of the built book: their controls, and the frames that a page fetches."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.reading import PHONE, outputs, parsed, unfold

pytestmark = pytest.mark.browser

MAX_SITE_BYTES = 100_000_000
MAX_PAGE_BYTES = 1_500_000
PAGE_THAT_PLAYS = "book/04-class-based.html"


def frames_along_slider(slider, picture):
    position, last = slider.input_value(), int(slider.get_attribute("max"))
    assert last >= 4
    slider.press("Home")
    frames = [picture.get_attribute("src")]
    for _ in range(last):
        slider.press("ArrowRight")
        frames.append(picture.get_attribute("src"))
    slider.click(position={"x": 2, "y": 18})
    expect(picture).to_have_attribute("src", frames[0])
    picture.evaluate("(picture) => picture.decode()")
    slider.fill(position)
    return frames


def frames_along_buttons(group, picture):
    opening = group.locator(":checked").get_attribute("value")
    frames = []
    for button in group.get_by_role("radio").all():
        button.check()
        frames.append(picture.get_attribute("src"))
    group.locator(f"[value='{opening}']").check()
    return frames


def test_each_step_of_each_control_changes_the_picture(visit, page, name):
    visit(name)
    unfold(page)
    for figure in page.locator(".explore").all():
        picture = figure.locator("img")
        assert picture.get_attribute("alt")
        # A frame's file is named after its content, so another name is another picture.
        opening = picture.get_attribute("src")
        for control in figure.locator("[type=range], [role=radiogroup]").all():
            assert control.get_attribute("aria-label")
            walk = frames_along_slider if control.get_attribute("max") else frames_along_buttons
            frames = walk(control, picture)
            label = f"{control.get_attribute('aria-label')} in {picture.get_attribute('alt')!r}"
            assert len(set(frames)) == len(frames), f"a step changes nothing: {label}"
            expect(picture).to_have_attribute("src", opening)


@pytest.fixture
def playable(visit, page):
    visit(PAGE_THAT_PLAYS)
    return page.locator(".explore:has(.explore-play)").first


def test_play_shows_every_frame_in_turn_and_stops_at_the_end(playable):
    slider = playable.locator(".explore-play + input")
    last = int(slider.get_attribute("max"))
    slider.press("End")
    slider.evaluate("""(slider) => {
        window.seen = [];
        const picture = slider.closest(".explore").querySelector("img");
        picture.addEventListener("load", () => seen.push(slider.valueAsNumber));
    }""")
    playable.locator("img").evaluate("(picture) => picture.decode().then(() => seen = [])")
    playable.get_by_role("button", name="Play").press("Enter")
    playable.page.wait_for_function(f"seen.includes(0) && seen.at(-1) === {last}")
    expect(playable.get_by_role("button", name="Play")).to_be_visible()
    assert playable.page.evaluate("seen")[-last - 1 :] == list(range(last + 1))


@pytest.mark.parametrize("interruption", ["pause", "slider"])
def test_playing_waits_for_a_frame_and_gives_way_to_the_reader(playable, page, interruption):
    delayed = []
    page.route("**/frames/*", lambda route: delayed.append(route))
    slider = playable.locator(".explore-play + input")
    slider.press("Home")
    playable.get_by_role("button", name="Play").click()
    page.wait_for_timeout(1000)
    assert slider.input_value() == "1"

    if interruption == "pause":
        playable.get_by_role("button", name="Pause").click()
    else:
        slider.press("Home")
    expect(playable.get_by_role("button", name="Play")).to_be_visible()
    position = slider.input_value()
    page.route("**/frames/*", lambda route: route.continue_())
    for route in delayed:
        route.continue_()
    page.wait_for_timeout(1500)
    assert slider.input_value() == position


def test_frames_are_fetched_only_as_they_are_needed(visit, page):
    fetched = set()
    page.on("request", lambda r: "/frames/" in r.url and fetched.add(r.url))
    visit(PAGE_THAT_PLAYS)
    pictures = page.locator(".explore img")
    openings = set(pictures.evaluate_all("(all) => all.map((picture) => picture.src)"))
    assert fetched < openings

    with page.expect_request(lambda r: "/frames/" in r.url and r.url not in openings):
        page.locator(".explore-play + input").first.focus()
    page.wait_for_timeout(500)
    assert len(fetched - openings) <= 2


def test_controls_are_large_enough_on_a_phone(visit, page):
    page.set_viewport_size(PHONE)
    visit("book/01-introduction.html")
    sizes = "(all) => all.map((control) => [control.offsetWidth, control.offsetHeight])"
    sliders = page.locator(".explore [type=range]:visible").evaluate_all(sizes)
    buttons = page.locator(".explore :is(button, label):visible").evaluate_all(sizes)
    assert min(width for width, _ in sliders) > PHONE["width"] / 2
    assert min(min(size) for size in sliders + buttons) >= 24


def test_a_page_is_light_and_has_all_of_its_frames(built_book, name):
    path = built_book / name
    sources = {picture["src"] for picture in parsed(path).select("img[src]")}
    files = [path, *(path.parent / src for src in sources if not src.startswith("data:"))]
    assert sum(file.stat().st_size for file in files) <= MAX_PAGE_BYTES
    for figure in parsed(path).select(".explore"):
        assert all((path.parent / src).is_file() for src in json.loads(figure["data-frames"]))


def test_the_site_is_small(built_book):
    assert sum(path.stat().st_size for path in built_book.rglob("*")) < MAX_SITE_BYTES


# The sliders of Figures 12 and 14 move a threshold on the roll calls, which a stand-in lacks.
FIGURES = [
    pytest.param(number, marks=[pytest.mark.needs_data] if number in (12, 14) else [])
    for number in range(1, 16)
]


@pytest.mark.parametrize("number", FIGURES)
def test_each_figure_of_the_paper_has_an_anchor_and_a_control(built_book, number):
    (figure,) = outputs(built_book, f"#paper-fig-{number}")
    assert figure.select(".explore-control")
