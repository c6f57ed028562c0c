"""Submissions under any name are taken in or named to the lecturer, and no file is lost."""

import shutil
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from book.coursework import take_in
from book.coursework.rehearsal import COURSE, answered, load
from tests.book.coursework_commands import earlier_file

SIMULATOR, EXPECTED = "1-simulator", "simulator.ipynb"
BLANK = nbformat.writes(load(SIMULATOR, "release"))
WORKED = nbformat.writes(answered(SIMULATOR, "ada", folder="release"))
REVISED = nbformat.writes(answered(SIMULATOR, "ada", "compiled", "release"))
SCRATCH = nbformat.writes(new_notebook(cells=[new_code_cell("1")]))
OTHER_ASSIGNMENT = nbformat.writes(load("2-mean-field", "release"))


@pytest.fixture
def hand_in(tmp_path, monkeypatch, capsys):
    """File Ada's files and run the script. Returns its status and what it printed."""
    shutil.copytree(COURSE / "release" / SIMULATOR, tmp_path / "release" / SIMULATOR)
    (tmp_path / "source" / SIMULATOR).mkdir(parents=True)
    (folder := tmp_path / "submitted/ada" / SIMULATOR).mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["take_in.py", SIMULATOR])

    def contents():
        return sorted(p.read_bytes() for p in tmp_path.glob("submitted/**/*") if p.is_file())

    def run(files):
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
        before, status = contents(), take_in.main()
        assert contents() == before
        return status, capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    "name",
    ["simulator (1).ipynb", "Simulator.ipynb", "réponse [2].txt", "work/simulator.ipynb"],
)
@pytest.mark.parametrize(
    "beside", [{}, {EXPECTED: BLANK}, {EXPECTED: "{", f"{EXPECTED}.unused": SCRATCH}]
)
def test_the_copy_with_answers_is_taken_in_under_any_name(hand_in, tmp_path, name, beside):
    status, printed = hand_in(beside | {name: WORKED})
    assert status == 0
    assert (tmp_path / "submitted/ada" / SIMULATOR / EXPECTED).read_text("utf-8") == WORKED
    if name.lower() != EXPECTED:  # Some file systems take the two for one name.
        assert f"ada: renamed {name!r} to {EXPECTED!r}." in printed
        assert ("will not be marked" in printed) == bool(beside)
    assert "renamed" not in hand_in({})[1]


@pytest.mark.parametrize("text", [BLANK, WORKED])
def test_an_ordinary_submission_passes_in_silence(hand_in, text):
    files = {EXPECTED: text, "timestamp.txt": "", ".ipynb_checkpoints/old.ipynb": REVISED}
    assert hand_in(files) == (0, "Ready to mark: 1. Needing you: 0.\n")


def test_of_two_equal_copies_the_one_with_the_right_name_is_kept(hand_in):
    status, printed = hand_in({"a copy.ipynb": WORKED, EXPECTED: WORKED})
    assert status == 0
    assert printed.startswith("ada: will not be marked: 'a copy.ipynb'.")


@pytest.mark.parametrize(
    ("files", "reason"),
    [
        ({EXPECTED: WORKED, "new.ipynb": REVISED}, "and 'new.ipynb' hold different answers"),
        ({EXPECTED: BLANK, "work.zip": "PK"}, "no answers; 'work.zip' cannot be read"),
        ({EXPECTED: "[]"}, "cannot be read"),
        ({EXPECTED: SCRATCH}, "lacks the set-up cell"),
        ({EXPECTED: OTHER_ASSIGNMENT}, "another assignment"),
        ({}, "the folder is empty"),
        ({EXPECTED: BLANK, "../late.ipynb": WORKED}, "'submitted/ada/late.ipynb' is not in"),
        ({EXPECTED: BLANK, "../simulator/a.ipynb": WORKED}, "ada/simulator/a.ipynb' is not in"),
    ],
)
def test_a_doubtful_submission_is_named_and_left_alone(hand_in, files, reason):
    status, printed = hand_in(files)
    assert status == 1
    assert printed.startswith("NEEDS YOU: ")
    assert reason in printed
    assert "renamed" not in printed


def test_the_earlier_edition_is_not_marked_by_this_one(hand_in):
    status, printed = hand_in({EXPECTED: earlier_file(f"release/{SIMULATOR}/{EXPECTED}")})
    assert status == 1
    assert "another edition" in printed


def test_a_student_who_was_marked_on_the_wrong_file_is_named(hand_in, tmp_path):
    (tmp_path / "autograded/ada" / SIMULATOR).mkdir(parents=True)
    assert "--student ada --force" in hand_in({EXPECTED: BLANK, "late.ipynb": WORKED})[1]


def test_the_wrong_folder_is_explained(hand_in, tmp_path, capsys):
    shutil.rmtree(tmp_path / "release")
    with pytest.raises(SystemExit):
        hand_in({})
    assert "generate_assignment 1-simulator" in capsys.readouterr().err
