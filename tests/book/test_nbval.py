"""nbval can fail: it is run on a copy of the project in which one thing is wrong."""

import os
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from book._tools import notebooks

CHAPTER = "book/04-class-based.ipynb"
MISTAKES = {
    "a sign error in the solver": (
        "solver/grid.py",
        "= shifts[move]",
        "= -shifts[move]",
    ),
    "a wrong time scale": (
        "simulator/runs.py",
        "times * self.n_nodes / 2",
        "times * self.n_nodes",
    ),
    "a changed figure": ("plots.py", "shown.total[0]", "shown.by_class[0, 0]"),
}


@pytest.fixture
def copy(tmp_path):
    """The library and the chapter as far as its first plot of a density, with settings."""
    for folder in ("deffuant_lib", "book/_tools", "book/chapter_helpers"):
        shutil.copytree(notebooks.ROOT / folder, tmp_path / folder)
    for name in ("conftest.py", "pyproject.toml"):
        shutil.copy(notebooks.ROOT / name, tmp_path / name)
    chapter = notebooks.read(notebooks.ROOT / CHAPTER)
    code = [cell.source if cell.cell_type == "code" else "" for cell in chapter.cells]
    plot = next(i for i, source in enumerate(code) if "dl.plots.density(" in source)
    figure = next(i for i in range(plot, len(code)) if "dl.explore(" in code[i])
    del chapter.cells[figure + 1 :]
    assert notebooks.faults(chapter) == []
    nbformat.write(chapter, tmp_path / CHAPTER)
    return tmp_path


def run_pytest(folder, *arguments, **variables):
    return subprocess.run(
        [sys.executable, "-m", "pytest", "--color=no", *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)} | variables,
        capture_output=True,
        text=True,
    )


def test_the_unchanged_copy_passes(copy):
    done = run_pytest(copy, CHAPTER)
    assert done.returncode == pytest.ExitCode.OK, done.stdout


@pytest.mark.parametrize(("name", "right", "wrong"), MISTAKES.values(), ids=MISTAKES)
def test_a_mistake_changes_an_output(copy, name, right, wrong):
    path = copy / "deffuant_lib" / name
    before, found, after = path.read_text(encoding="utf-8").rpartition(right)
    assert found
    path.write_text(before + wrong + after, encoding="utf-8")
    done = run_pytest(copy, CHAPTER, "--exitfirst")
    assert done.returncode == pytest.ExitCode.TESTS_FAILED
    assert "Cell outputs differ" in done.stdout, done.stdout


@pytest.mark.parametrize(
    ("wrong", "message"),
    [("0.5", "draw ignores its control mu"), ("max(mu, 0.3)", "Cell outputs differ")],
)
def test_a_mistake_beyond_the_opening_frame_fails(copy, monkeypatch, capsys, wrong, message):
    template = (
        "import deffuant_lib as dl\n"
        "def draw(mu=0.5):\n"
        "    figure, axes = dl.plots.figure()\n"
        "    axes.plot([0, 1, 2], [0, {}, 1])\n"
        "    axes.set_title(mu)\n"
        "    return figure\n"
        "dl.explore(draw, alt='A line.', mu=[0.1, 0.5])"
    )
    monkeypatch.setenv("DEFFUANT_CHECK_FIGURES", "1")
    exec(template.format("mu"), {})
    right = new_output("display_data", data={"text/plain": capsys.readouterr().out.strip()})
    monkeypatch.delenv("DEFFUANT_CHECK_FIGURES")
    cells = [
        new_code_cell(template.format(height), execution_count=count, outputs=[right])
        for count, height in enumerate(["mu", wrong], start=1)
    ]
    nbformat.write(new_notebook(cells=cells), copy / CHAPTER)
    done = run_pytest(copy, CHAPTER)
    assert "1 failed, 1 passed" in done.stdout and message in done.stdout, done.stdout


@pytest.mark.parametrize(
    ("options", "outcome"),
    [([], "1 failed, 1 passed, 1 skipped"), (["--require=needs_data"], "2 failed, 1 error")],
)
def test_without_data_a_notebook_is_only_run_unless_the_data_is_required(
    copy, options, outcome
):
    stored = {"execution_count": 1, "outputs": [new_output("stream", text="real\n")]}
    cells = [
        new_code_cell("print('STAND-IN')", metadata={"tags": ["needs-data"]}, **stored),
        new_code_cell("1 / 0", execution_count=2),
    ]
    nbformat.write(new_notebook(cells=cells), copy / CHAPTER)
    (copy / "test_data.py").write_text(
        "import pytest\n\n@pytest.mark.needs_data\ndef test_data(): ...\n"
    )
    nowhere = dict.fromkeys(["DEFFUANT_DATA", "XDG_CACHE_HOME", "HOME"], str(copy / "empty"))
    done = run_pytest(copy, CHAPTER, "test_data.py", *options, **nowhere)
    assert outcome in done.stdout.splitlines()[-1], done.stdout
