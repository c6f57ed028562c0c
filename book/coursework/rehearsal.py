"""Made-up submissions, and a quick way to try the checks on them without a kernel.

This serves the tests and false_failures.py. Real submissions are marked by nbgrader alone.
"""

import contextlib
import io
import tomllib
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from book._tools.notebooks import read

COURSE = Path(__file__).resolve().parent
ASSIGNMENTS = sorted(folder.name for folder in COURSE.glob("source/[!.]*"))
_VARIANTS = tomllib.loads((COURSE / "variants.toml").read_text(encoding="utf-8"))


def path_of(assignment: str, folder: str = "source") -> Path:
    (path,) = (COURSE / folder / assignment).glob("*.ipynb")
    return path


def load(assignment: str, folder: str = "source") -> NotebookNode:
    """The notebook, with nbgrader's name for a cell as its id wherever there is one."""
    notebook = read(path_of(assignment, folder))
    for cell in notebook.cells:
        cell.id = cell.metadata.get("nbgrader", {}).get("grade_id", cell.id)
    return notebook


def variants(assignment: str) -> dict[str, dict[str, Any]]:
    """The model solution, and the entries of variants.toml."""
    return {"model": {"cells": {}}, **_VARIANTS.get(assignment, {})}


def cheats(assignment: str) -> list[str]:
    return [name for name, variant in variants(assignment).items() if "cheat" in variant]


def is_answer(cell: NotebookNode) -> bool:
    return bool(cell.metadata.get("nbgrader", {}).get("solution"))


def points(cell: NotebookNode) -> int:
    return int(cell.metadata.get("nbgrader", {}).get("points", 0))


def is_check(cell: NotebookNode) -> bool:
    return points(cell) > 0 and not is_answer(cell)


def answered(
    assignment: str, identifier: str, variant: str = "model", folder: str = "source"
) -> NotebookNode:
    """The notebook from `folder`, with an identifier typed in and every answer filled in."""
    answers = {c.id: c.source for c in load(assignment).cells if is_answer(c)}
    answers |= variants(assignment)[variant]["cells"]
    answers["identifier"] = f"IDENTIFIER = {identifier!r}"
    notebook = load(assignment, folder)
    cells = {cell.id: cell for cell in notebook.cells}
    for name, source in answers.items():
        cells[name].source = source
    return notebook


def failures(cells: Iterable[NotebookNode], namespace: dict[str, Any]) -> dict[str, str]:
    """Run the cells that bear on the automatic marks, and return each error by cell id."""
    errors = {}
    plt.switch_backend("agg")
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        for cell in cells:
            for_the_eye = cell.id.startswith("show-") or (is_answer(cell) and points(cell))
            if cell.cell_type == "code" and not for_the_eye:
                try:
                    exec(cell.source, namespace)
                except Exception as error:
                    errors[cell.id] = f"{type(error).__name__}: {error}"
    plt.close("all")
    return errors


def try_cheat(assignment: str, name: str, solved: dict[str, Any]) -> dict[str, str]:
    """The errors of a cheat and of the checks that it aims at, by cell id.

    `solved` is the namespace that a model solution has left, and is put back afterwards.
    """
    cheat, before = variants(assignment)[name], dict(solved)
    cells = [new_code_cell(source, id=cell) for cell, source in cheat["cells"].items()]
    cells += [cell for cell in load(assignment).cells if cell.id in cheat["loses"]]
    errors = failures(cells, solved)
    solved.clear()
    solved.update(before)
    return errors
