"""Give each submission the name that nbgrader expects, and list those that need a person.

Run `python take_in.py 1-simulator` in the course's folder. It renames files, and deletes none.
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode

FROM_THE_EXCHANGE = {"timestamp.txt", "submission_secret.txt"}


class NeedsAPerson(ValueError):
    """It is not clear which of a student's files to mark."""


def release_of(course: Path, assignment: str) -> Path:
    found = list((course / "release" / assignment).glob("*.ipynb"))
    if len(found) != 1:
        raise FileNotFoundError(
            f"release/{assignment}/ should hold one notebook. Work in the course's folder, "
            f"and run `nbgrader generate_assignment {assignment}` first."
        )
    return found[0]


def marked_cells(notebook: NotebookNode) -> dict[str, NotebookNode]:
    """The cells that nbgrader knows, by its name for each."""
    cells: dict[str, NotebookNode] = {}
    for cell in notebook.cells:
        if name := cell.metadata.get("nbgrader", {}).get("grade_id"):
            cells.setdefault(name, cell)
    return cells


def file_to_mark(folder: Path, release: Path) -> Path:
    """The one copy of the release in `folder` that holds answers, whatever its name."""
    handed_out = marked_cells(nbformat.read(release, as_version=4))
    files = sorted(_files_in(folder), key=lambda path: path != folder / release.name)
    by_answers: dict[tuple[str, ...], Path] = {}
    others = []
    for path in files:
        try:
            by_answers.setdefault(_answers(_copy_of(handed_out, path), handed_out), path)
        except NeedsAPerson as reason:
            others.append(f"{_quoted(path, folder)} {reason}")
    blank = by_answers.pop(_answers(handed_out, handed_out), None)

    if len(by_answers) == 1:
        return next(iter(by_answers.values()))
    if by_answers:
        names = " and ".join(_quoted(path, folder) for path in by_answers.values())
        raise NeedsAPerson(f"{names} hold different answers. Move out all but the one to mark.")
    if blank and not others:
        return blank
    if blank:
        others.insert(0, f"{_quoted(blank, folder)} holds no answers")
    raise NeedsAPerson(f"nothing to mark: {'; '.join(others) or 'the folder is empty'}.")


def _files_in(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if path.is_file() and not is_hidden and path.name not in FROM_THE_EXCHANGE:
            yield path


def _quoted(path: Path, folder: Path) -> str:
    return repr(path.relative_to(folder).as_posix())


def _copy_of(handed_out: dict[str, NotebookNode], path: Path) -> dict[str, NotebookNode]:
    try:
        cells = marked_cells(nbformat.read(path, as_version=4))
    except Exception as error:  # nbformat has no one error for a file that is not a notebook.
        raise NeedsAPerson("cannot be read as a notebook") from error
    if "set-up" not in cells:
        raise NeedsAPerson("lacks the set-up cell that was handed out")
    # The checksum is recorded at release, so a student's edits leave it as it was.
    theirs, ours = (c["set-up"].metadata.nbgrader.get("checksum") for c in (cells, handed_out))
    if theirs != ours:
        raise NeedsAPerson("is another assignment, or another edition of this one")
    return cells


def _answers(
    cells: dict[str, NotebookNode], handed_out: dict[str, NotebookNode]
) -> tuple[str, ...]:
    gaps = {name: cell for name, cell in handed_out.items() if cell.metadata.nbgrader.solution}
    return tuple(cells.get(name, gap).source for name, gap in gaps.items())


def take_in(folder: Path, release: Path) -> Iterator[str]:
    """Put the file to mark under the release's name, and say what was done and left."""
    chosen, expected = file_to_mark(folder, release), folder / release.name
    if chosen != expected:
        if expected.exists() and not expected.samefile(chosen):
            aside = expected
            while aside.exists():
                aside = aside.with_name(f"{aside.name}.unused")
            expected.rename(aside)
            yield f"renamed {expected.name!r} to {aside.name!r}."
        chosen.rename(expected)
        yield f"renamed {_quoted(chosen, folder)} to {expected.name!r}."
        student, course = folder.parent.name, release.parents[2]
        if (course / "autograded" / student / folder.name).exists():
            yield f"already marked, so run autograde with --student {student} --force."
    if others := [_quoted(path, folder) for path in _files_in(folder) if path != expected]:
        yield f"will not be marked: {', '.join(others)}."


def misfiled(course: Path) -> Iterator[Path]:
    """The files in submitted/ that lie in no student's folder for an assignment."""
    for path in _files_in(course / "submitted"):
        parts = path.relative_to(course / "submitted").parts
        if len(parts) < 3 or not (course / "source" / parts[1]).is_dir():
            yield path


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assignment", help="such as 1-simulator")
    assignment, course = parser.parse_args().assignment, Path()
    try:
        release = release_of(course, assignment)
    except FileNotFoundError as error:
        parser.error(str(error))

    ready, problems = 0, []
    for folder in sorted(course.glob(f"submitted/*/{assignment}/")):
        try:
            for note in take_in(folder, release):
                print(f"{folder.parent.name}: {note}")
            ready += 1
        except NeedsAPerson as problem:
            problems.append(f"{folder.parent.name}: {problem}")
    for path in misfiled(course):
        problems.append(f"{path.as_posix()!r} is not in submitted/IDENTIFIER/ASSIGNMENT/.")
    for line in problems:
        print(f"NEEDS YOU: {line}")
    print(f"Ready to mark: {ready}. Needing you: {len(problems)}.")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
