"""The guide for instructors, followed to the letter. tests/routes/ follows its other paths."""

import getpass
import re

import nbformat

from book._tools.notebooks import ROOT
from book.coursework.rehearsal import answered, path_of
from tests.book import coursework_commands as guide
from tests.book.coursework_commands import errors_in, exported_marks, follow

SIMULATOR = "1-simulator"


def test_its_first_command_is_the_one_that_installs():
    target = re.match(r"make (\S+) && source \.venv/bin/activate", guide.INSTALL)[1]
    assert f"READY := {target}\n" in (ROOT / "Makefile").read_text(encoding="utf-8")


def test_a_course_on_a_shared_server(tmp_path):
    lecturer, student, login = tmp_path / "lecturer", tmp_path / "student", getpass.getuser()
    course, fetched = lecturer / "course", student / SIMULATOR / "simulator.ipynb"
    (tmp_path / "exchange").mkdir()
    (tmp_path / "exchange").chmod(0o777)
    follow(guide.START, ROOT, lecturer)
    follow(guide.RELEASE, course, lecturer)

    follow(guide.FETCH, student, student)
    assert fetched.read_bytes() == path_of(SIMULATOR, "release").read_bytes()
    nbformat.write(answered(SIMULATOR, login, folder="release"), fetched)
    follow(guide.SUBMIT, student, student)

    for block in (guide.COLLECT, guide.MARK, guide.FINISH, guide.RETURN_FEEDBACK):
        follow(block, course, lecturer)
    assert exported_marks(course) == {(login, SIMULATOR): 17}
    assert errors_in(course / "autograded" / login / SIMULATOR / fetched.name) == []

    follow(guide.FETCH_FEEDBACK, student, student)
    assert len(list(fetched.parent.glob("feedback/*/simulator.html"))) == 1
