"""Real nbgrader, from the sources to a CSV of marks, on good and awkward submissions."""

import shutil

import nbformat
import pytest
from nbgrader.api import Gradebook

from book.coursework.rehearsal import (
    COURSE,
    answered,
    is_check,
    load,
    path_of,
    points,
    variants,
)
from tests.book.coursework_commands import exported_marks, shell

MEAN_FIELD = "2-mean-field"
# nbgrader works in alphabetical order, so these come before the rest.
LOOPS = {
    "0-deaf-loop": "from signal import *\nsignal(SIGINT, SIG_IGN)\nwhile True: pause()",
    "0-loop": "while True: pass",
}
REFUSED = {
    "misnamed": "answers are in 'mean-field (1).ipynb'",
    "other-edition": "another edition",
}
# Only the loops get a short limit, so that a busy machine cannot fail a good submission.
TEST_SETTINGS = """
c.Execute.timeout_func = lambda cell: 1 if "while True" in cell.source else 600
"""


def cell_of(notebook, name):
    return next(cell for cell in notebook.cells if cell.id == name)


def unplotted(identifier, variant="model"):
    """A filled-in release without the given plots, which are slow and earn nothing."""
    notebook = answered(MEAN_FIELD, identifier, variant, "release")
    notebook.cells = [cell for cell in notebook.cells if not cell.id.startswith("show-")]
    return notebook


def submissions():
    notebook = unplotted("Ada")
    # Writing to stderr during a check must cost nothing.
    cell_of(notebook, "solve").source += (
        "\nimport sys\nquiet = solve\n"
        "def solve(*arguments):\n"
        "    print('A warning.', file=sys.stderr)\n"
        "    return quiet(*arguments)"
    )
    yield "ada", notebook
    yield "blank", load(MEAN_FIELD, "release")
    yield "copier", unplotted("ada")

    notebook = unplotted("tamperer", "missing-jacobian")
    cell_of(notebook, "self-check-gain").source = "def check_gain(): pass"
    for name in ("tools", "self-check-conservation", "check-conservation"):
        notebook.cells.remove(cell_of(notebook, name))
    yield "tamperer", notebook

    notebook = unplotted("other-edition")
    cell_of(notebook, "set-up").metadata.nbgrader.checksum = "0" * 32
    yield "other-edition", notebook
    yield "misnamed", load(MEAN_FIELD, "release")

    for student, loop in LOOPS.items():
        notebook = unplotted(student)
        cell_of(notebook, "bump").source = loop
        yield student, notebook


def nbgrader(course, arguments, succeeds=True):
    return shell(f"nbgrader {arguments}", course, course.parent, succeeds)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """A copy of the course, with its releases generated afresh."""
    folder = tmp_path_factory.mktemp("coursework") / "course"
    shutil.copytree(COURSE / "source", folder / "source")
    shutil.copy(COURSE / "take_in.py", folder)
    settings = (COURSE / "nbgrader_config.py").read_text(encoding="utf-8") + TEST_SETTINGS
    (folder / "nbgrader_config.py").write_text(settings, encoding="utf-8")
    nbgrader(folder, "generate_assignment '*'")
    return folder


@pytest.fixture(scope="module")
def log(course):
    """What `nbgrader autograde` prints, for a lecturer who has skipped take_in.py."""
    for student, notebook in submissions():
        (folder := course / "submitted" / student / MEAN_FIELD).mkdir(parents=True)
        nbformat.write(notebook, folder / path_of(MEAN_FIELD).name)
    misnamed = course / "submitted/misnamed" / MEAN_FIELD / "mean-field (1).ipynb"
    nbformat.write(unplotted("misnamed"), misnamed)
    return nbgrader(course, "autograde '*'", succeeds=False)


@pytest.fixture(scope="module")
def marks(course, log):
    nbgrader(course, "export")
    return exported_marks(course)


@pytest.fixture
def lost(course, marks):
    """The checks that a submission lost, once the CSV is seen to agree with them."""

    def find(student):
        worth = {c.id: points(c) for c in load(MEAN_FIELD).cells if is_check(c)}
        with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as gradebook:
            (notebook,) = gradebook.find_submission(MEAN_FIELD, student).notebooks
            scores = {grade.name: grade.score for grade in notebook.grades}
        assert marks[student, MEAN_FIELD] == sum(worth[c] for c in worth if scores[c])
        return [check for check in worth if not scores[check]]

    return find


def test_the_committed_releases_are_up_to_date(course):
    def files(folder):
        paths = folder.glob("release/*/[!.]*")
        return {path.relative_to(folder): path.read_bytes() for path in paths}

    assert files(COURSE) == files(course), "run `make coursework`"


def test_the_model_gets_every_automatic_mark(lost):
    assert lost("ada") == []


def test_a_blank_gets_nothing(course, marks):
    assert (course / "autograded/blank" / MEAN_FIELD).is_dir()
    assert marks["blank", MEAN_FIELD] == 0


def test_edited_and_deleted_checks_are_put_back_and_named(lost, log):
    assert lost("tamperer") == variants(MEAN_FIELD)["missing-jacobian"]["loses"]
    warnings = [line.split("] ")[1] for line in log.splitlines() if "It is put back" in line]
    assert warnings == [
        "tamperer deleted the cell tools. It is put back.",
        "tamperer edited the cell self-check-gain. It is put back.",
        "tamperer deleted the cell self-check-conservation. It is put back.",
        "tamperer deleted the cell check-conservation. It is put back.",
    ]
    assert "checksum" not in log


def test_a_copied_notebook_loses_the_personal_marks(lost):
    assert lost("copier") == ["personal-bump", "personal-convergence"]


def test_an_endless_loop_costs_only_its_own_task(lost):
    assert lost("0-loop") == ["personal-bump"]


def test_whoever_cannot_be_marked_is_named_and_stops_nobody_else(log, marks):
    reports = [line for line in log.splitlines() if "' for student '" in line]
    unmarked = ["0-deaf-loop", *REFUSED]
    assert [line.split("'")[-2] for line in reports] == unmarked
    assert all(marks[student, MEAN_FIELD] == 0 for student in unmarked)
    assert all(reason in log for reason in REFUSED.values())
