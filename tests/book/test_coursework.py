"""The assignments' checks and the students' notebooks. The full cycle is tested next door."""

import re
from functools import cache

import pytest
import yaml

from book._tools.notebooks import ROOT, read, tags
from book.chapter_helpers.laboratory import catalogue
from book.coursework import false_failures
from book.coursework.rehearsal import (
    ASSIGNMENTS,
    answered,
    cheats,
    failures,
    is_answer,
    is_check,
    load,
    path_of,
    points,
    try_cheat,
    variants,
)
from tests.book.coursework_commands import earlier_notebook
from tests.book.test_house_style import FOLDING_TAGS, MAX_CELL_LINES, advanced_constructs

CHEATS = [(a, name) for a in ASSIGNMENTS for name in cheats(a)]
VARIANTS = [
    (a, name) for a in ASSIGNMENTS for name in variants(a) if name not in ["model", *cheats(a)]
]


@cache
def solved(assignment):
    """What the model solution leaves behind."""
    namespace = {}
    assert failures(answered(assignment, "ada").cells, namespace) == {}
    return namespace


@pytest.mark.parametrize(("assignment", "name"), VARIANTS)
def test_a_variant_loses_the_right_checks_and_gets_the_right_hint(assignment, name):
    variant = variants(assignment)[name]
    errors = failures(answered(assignment, "ada", name).cells, {})
    assert [c for c in errors if not c.startswith("self-check-")] == variant.get("loses", [])
    if errors:
        assert variant["hint"] in next(iter(errors.values()))


@pytest.mark.parametrize(("assignment", "name"), CHEATS)
def test_a_cheat_runs_and_loses_for_the_right_reason(assignment, name):
    cheat = variants(assignment)[name]
    assert cheat["cheat"] in ("constant", "formula", "book", "library")
    errors = try_cheat(assignment, name, solved(assignment))
    assert list(errors) == cheat["loses"]
    assert cheat["hint"] in next(iter(errors.values()))


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_every_automatic_mark_has_a_cheat_that_loses_it(assignment):
    lost = {c for name in cheats(assignment) for c in variants(assignment)[name]["loses"]}
    assert lost == {cell.id for cell in load(assignment).cells if is_check(cell)}


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_the_models_numbers_do_not_pass_for_another_student(assignment):
    namespace = solved(assignment)
    before = dict(namespace)
    counts = false_failures.copy_answers(assignment, "ben", namespace)
    namespace.update(before)
    assert counts["copied"] > 0
    assert counts["passed"] == 0


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_a_blank_loses_every_check(assignment):
    cells = answered(assignment, "ada").cells
    for cell, given in zip(cells, load(assignment, "release").cells, strict=True):
        if is_answer(cell):
            cell.source = given.source
    assert {cell.id for cell in cells if is_check(cell)} <= set(failures(cells, {}))


@pytest.mark.parametrize("assignment", ASSIGNMENTS[:4])
def test_a_notebook_of_the_earlier_edition_still_runs(assignment):
    notebook = earlier_notebook(f"{assignment}/{path_of(assignment).name}", "ada")
    assert failures(notebook.cells, {}) == {}


def test_the_laboratory_has_a_stop_for_every_setting_of_a_town():
    sliders = catalogue.for_script()["sliders"]
    for number in range(200):
        town = solved("5-outcomes")["parameters"](number)
        for name in ("epsilon", "mu", "size", "p_w", "p_b"):
            value, slider = getattr(town, name), sliders[name]
            assert slider["min"] <= value <= slider["max"]
            steps = (value - slider["min"]) / slider["step"]
            assert steps == pytest.approx(round(steps))


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_a_release_names_chapters_in_words_and_has_no_link_to_break(assignment):
    cells = load(assignment, "release").cells
    prose = " ".join(" ".join(c.source.split()) for c in cells if c.cell_type == "markdown")
    assert not re.search(r"\]\(|\]:|href=|\{(ref|doc|eq)\}", prose)
    named = re.findall(r'Chapter (\d+)(?: of the book)?, "(.*?)"', prose)
    assert named
    for number, title in named:
        (chapter,) = ROOT.glob(f"book/{int(number):02}-*.ipynb")
        assert read(chapter).cells[0].source.startswith(f"# {title}\n")


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_code_cells_are_short_and_plain_where_they_are_unfolded(assignment):
    for cell in load(assignment).cells:
        assert cell.cell_type != "code" or len(cell.source.splitlines()) <= MAX_CELL_LINES
    for cell in load(assignment, "release").cells:
        if cell.cell_type == "code" and not FOLDING_TAGS & set(tags(cell)):
            assert advanced_constructs(cell.source) == set(), cell.id


def test_the_assignments_share_their_tools():
    tools = {c.source for a in ASSIGNMENTS for c in load(a).cells if c.id == "tools"}
    assert len(tools) == 1


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_the_identifier_selects_the_parameters(assignment):
    def set_up(identifier):
        cells, namespace = answered(assignment, identifier).cells, {}
        errors = failures([c for c in cells if c.id in ("identifier", "set-up")], namespace)
        return errors.get("set-up") or vars(namespace["mine"])

    assert set_up(" Ada ") == set_up("ada")
    assert set_up(1234) == set_up("1234")
    assert set_up("ben") | {"name": "ada"} != set_up("ada")
    assert "Type your identifier" in set_up("")


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_a_release_gives_nothing_away(assignment):
    source, release = load(assignment), load(assignment, "release")
    for full, given in zip(source.cells, release.cells, strict=True):
        assert not given.get("outputs")
        assert not re.search("(BEGIN|END) (SOLUTION|HIDDEN)", given.source)
        if is_check(full):
            assert "BEGIN HIDDEN TESTS" in full.source
            assert "parameters_on_record" not in given.source
        if is_answer(full) and full.cell_type == "markdown":
            assert given.source == "*Write your answer here.*"
        for secret in re.findall(r"# BEGIN [A-Z ]+\n(.*?)\n *# END ", full.source, re.S):
            assert secret.strip() not in given.source


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_the_stated_marks_are_the_real_ones(assignment):
    cells = load(assignment, "release").cells
    total, automatic = sum(map(points, cells)), sum(points(c) for c in cells if is_check(c))
    for heading in ("**Goals.**", "**You need**", "**Time.**"):
        assert heading in cells[0].source
    stated = f"**Marks.** {total}, of which {automatic} are automatic and {total - automatic} "
    assert stated in cells[0].source

    unassigned = 0
    for cell in cells:
        if match := re.search(r"\*\*(?:Task|Question) \w+ \((\d+) marks", cell.source):
            assert unassigned == 0, f"before {cell.id}"
            unassigned = int(match[1])
        unassigned -= points(cell)
    assert unassigned == 0


def test_the_book_holds_every_release_and_no_source():
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text())
    listed = {chapter["file"] for part in toc["parts"] for chapter in part["chapters"]}
    releases = {path_of(a, "release").relative_to(ROOT).with_suffix("") for a in ASSIGNMENTS}
    assert {path.as_posix() for path in releases} <= listed
    assert not any("coursework/source" in page for page in listed)
