"""The rules of book/reference/contributing.md that a program can hold a chapter to."""

import ast
import re

import pytest

from book._tools import notebooks

MAX_CELL_LINES = 30
FOLDING_TAGS = {"hide-input", "hide-cell", "remove-input", "remove-cell"}
COMPREHENSIONS = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp

each_notebook = pytest.mark.parametrize("path", notebooks.chapters(), ids=lambda p: p.stem)


def code_cells(path):
    return [cell for cell in notebooks.read(path).cells if cell.cell_type == "code"]


def advanced_constructs(source):
    """What a student who knows basic Python would have to look up."""
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, COMPREHENSIONS):
            loops = [part for part in ast.walk(node) if isinstance(part, ast.comprehension)]
            if len(loops) > 1:
                found.add("nested comprehension")
        if isinstance(node, ast.Starred) or (isinstance(node, ast.keyword) and not node.arg):
            found.add("unpacking")
        if isinstance(node, ast.Dict) and None in node.keys:
            found.add("unpacking")
        if isinstance(node, ast.Dict) and any(isinstance(v, ast.Lambda) for v in node.values):
            found.add("dictionary of lambdas")
        if isinstance(node, ast.NamedExpr):
            found.add("walrus")
    return found


@pytest.mark.parametrize(
    ("source", "constructs"),
    [
        ("low, high = [x * 2 for x in ends]", set()),
        ("[[x for x in row] for row in rows]", {"nested comprehension"}),
        ("sum(x for row in rows for x in row)", {"nested comprehension"}),
        ("plot(*points)", {"unpacking"}),
        ("plot(**style)", {"unpacking"}),
        ("{**style, 'a': lambda: (x := 1)}", {"unpacking", "dictionary of lambdas", "walrus"}),
    ],
)
def test_advanced_constructs_are_found(source, constructs):
    assert advanced_constructs(source) == constructs


@each_notebook
def test_unfolded_code_is_plain(path):
    shown = [c.source for c in code_cells(path) if not FOLDING_TAGS & set(notebooks.tags(c))]
    assert {source: found for source in shown if (found := advanced_constructs(source))} == {}


@each_notebook
def test_code_cells_are_short(path):
    sources = [cell.source for cell in code_cells(path)]
    assert [source for source in sources if len(source.splitlines()) > MAX_CELL_LINES] == []


@each_notebook
def test_checks_are_off_the_page_and_hide_no_output(path):
    for cell in code_cells(path):
        tags = notebooks.tags(cell)
        assert not ("hide-cell" in tags and "assert " in cell.source), cell.source
        assert not ("remove-cell" in tags and cell.outputs), cell.source


@each_notebook
def test_numbers_get_a_slider_or_a_few_buttons_and_time_gets_twelve_stops(path):
    outputs = [output for cell in code_cells(path) for output in cell.outputs]
    summaries = "\n".join(output.get("data", {}).get("text/plain", "") for output in outputs)
    controls = re.findall(r"^slider (\w+) = .* of (.*)$", summaries, re.MULTILINE)
    assert controls or path.stem == "laboratory"
    for name, listed in controls:
        values = listed.split(", ")
        if name in ("t", "time"):
            assert len(values) >= 12, listed
        elif re.fullmatch(r"[-\d.e, ]+", listed):
            assert len(values) != 4, f"{name}: {listed}"


@pytest.mark.parametrize(
    "path", [p for p in notebooks.chapters() if p.name[0].isdigit()], ids=lambda p: p.stem
)
def test_a_chapter_opens_with_what_it_assumes(path):
    prose = [cell.source for cell in notebooks.read(path).cells if cell.cell_type == "markdown"]
    assert "**What this chapter assumes.**" in "".join(prose[:2])
