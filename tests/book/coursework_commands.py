"""What the coursework's tests share: the guide's commands, a shell, and the earlier edition."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

import matplotlib
import nbformat
import pytest

from book._tools.notebooks import ROOT
from book.coursework.rehearsal import COURSE

EARLIER_EDITION = "a04d7cb"
SCRIPTS = Path(sys.executable).parent
GUIDE = (COURSE / "instructors.md").read_text(encoding="utf-8")
(
    START,
    FILE_BY_HAND,
    RELEASE,
    FETCH,
    SUBMIT,
    COLLECT,
    MARK,
    FINISH,
    RETURN_FEEDBACK,
    FETCH_FEEDBACK,
    START_EARLIER,
    MEASURE,
) = re.findall(r"```bash\n(.*?)```", GUIDE, re.DOTALL)
# The tests' own packages stand in for the first line.
INSTALL, START = START.split("\n", 1)


def shell(commands, folder, home, succeeds=True):
    """What the commands print."""
    if sys.platform == "win32":
        pytest.skip("these commands need bash, and nbgrader's exchange")
    home.mkdir(exist_ok=True)
    ours = {k: v for k, v in os.environ.items() if not k.startswith(("JUPYTER_", "XDG_DATA"))}
    ours |= {"HOME": str(home), "PATH": f"{SCRIPTS}{os.pathsep}{os.environ['PATH']}"}
    # A new home would otherwise list the fonts again, at every command.
    ours |= {"MPLCONFIGDIR": matplotlib.get_cachedir()}
    # jsonschema can do without this package, whose import is half the cost of a short command.
    (hiding := home / ".hidden-packages").mkdir(exist_ok=True)
    (hiding / "rfc3987_syntax.py").write_text("raise ImportError")
    ours["PYTHONPATH"] = os.pathsep.join([str(hiding), *filter(None, [ours.get("PYTHONPATH")])])
    done = subprocess.run(
        ["bash", "-e", "-o", "pipefail", "-c", commands],
        cwd=folder,
        env=ours,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert (done.returncode == 0) == succeeds, done.stdout
    return done.stdout


def follow(block, folder, home):
    """Run a block of the guide, and see that it prints nothing alarming."""
    printed = shell(block.replace("/srv/exchange", str(home.parent / "exchange")), folder, home)
    assert not re.search("warning|error|needs you:", printed, re.IGNORECASE), printed
    return printed


def errors_in(graded):
    cells = nbformat.read(graded, 4).cells
    return [out.evalue for cell in cells for out in cell.get("outputs", []) if "evalue" in out]


def exported_marks(course):
    with (course / "grades.csv").open() as file:
        rows = list(csv.DictReader(file))
    return {(row["student_id"], row["assignment"]): float(row["score"]) for row in rows}


def earlier_file(path):
    """A file of the coursework as it was first released."""
    command = ["git", "show", f"{EARLIER_EDITION}:book/coursework/{path}"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        pytest.skip(f"this clone lacks commit {EARLIER_EDITION}")
    return done.stdout


def earlier_notebook(path, identifier):
    """A release of the earlier edition, filled in with its own model answers."""
    source, release = (
        nbformat.reads(earlier_file(f"{folder}/{path}"), 4) for folder in ("source", "release")
    )
    for full, given in zip(source.cells, release.cells, strict=True):
        if full.metadata.get("nbgrader", {}).get("solution"):
            given.source = full.source
        if full.id == "identifier":
            given.source = f"IDENTIFIER = {identifier!r}"
    return release
