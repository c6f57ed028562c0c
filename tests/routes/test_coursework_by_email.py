"""The guide's path for notebooks that come by email, for every assignment of both editions."""

import re

import nbformat
import pytest

from book._tools.notebooks import ROOT
from book.coursework.rehearsal import ASSIGNMENTS, answered, is_check, path_of, points
from tests.book import coursework_commands as guide
from tests.book.coursework_commands import earlier_notebook, errors_in, exported_marks, follow

pytestmark = pytest.mark.route


def check_that_it_is_marked(notebook, assignment, start, course):
    """The notebook arrives as `simulator (1).ipynb`, whichever assignment it is."""
    home, name = course.parent, path_of(assignment).name
    (home / "Downloads").mkdir(parents=True)
    nbformat.write(notebook, home / "Downloads/simulator (1).ipynb")
    follow(start.replace("1-simulator", assignment), ROOT, home)
    blocks = guide.FILE_BY_HAND + guide.MARK + "nbgrader export"
    printed = follow(blocks.replace("1-simulator", assignment), course, home)

    assert f"ab123: renamed 'simulator (1).ipynb' to {name!r}." in printed
    automatic = sum(points(cell) for cell in notebook.cells if is_check(cell))
    assert exported_marks(course) == {("ab123", assignment): automatic}
    assert errors_in(course / "autograded/ab123" / assignment / name) == []


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_the_model_gets_every_automatic_mark(assignment, tmp_path):
    notebook = answered(assignment, "ab123", folder="release")
    check_that_it_is_marked(notebook, assignment, guide.START, tmp_path / "course")


@pytest.mark.parametrize("assignment", ASSIGNMENTS[:4])
def test_so_does_that_of_the_earlier_edition(assignment, tmp_path):
    assert guide.EARLIER_EDITION in guide.START_EARLIER
    notebook = earlier_notebook(f"{assignment}/{path_of(assignment).name}", "ab123")
    course = tmp_path / "earlier-course"
    check_that_it_is_marked(notebook, assignment, guide.START_EARLIER, course)


def test_the_measurement_runs(tmp_path):
    briefly = re.sub(r"\d+\n", "1 --assignment 2-mean-field", guide.MEASURE)
    assert "In all: 0 of 2 correct notebooks lost marks" in follow(briefly, ROOT, tmp_path)
