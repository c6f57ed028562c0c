"""Run notebooks, and store their fresh outputs."""

import argparse
import base64
import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from . import data, notebooks

_KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


def refresh(path: Path) -> list[str]:
    """Store fresh outputs, or leave the file as it is and return the reasons."""
    before = path.read_bytes()
    notebook = notebooks.read(path)
    if notebooks.needs_data(notebook) and (reason := data.why_missing()):
        return [f"it needs the real data. {reason}"]
    notebook.metadata["kernelspec"] = _KERNEL
    client = NotebookClient(
        notebook, config=notebooks.KERNEL_CONFIG, record_timing=False, coalesce_streams=True
    )
    try:
        client.execute(cwd=str(path.parent))
    except CellExecutionError as error:
        return [str(error)]
    _tidy(notebook)
    if faults := notebooks.faults(notebook):
        return faults
    if path.read_bytes() != before:
        return ["it was edited while it ran"]
    unfinished = path.with_name(f".{path.name}.partial")
    nbformat.write(notebook, unfinished)
    unfinished.replace(path)
    if path.samefile(notebooks.ROOT / "book" / "index.ipynb"):
        _save_cover(notebook)
    return []


def _save_cover(landing_page: NotebookNode) -> None:
    """The README shows the landing page's figure, which follows the laboratory."""
    _, figure = (output for cell in landing_page.cells for output in cell.get("outputs", []))
    cover = notebooks.ROOT / "book" / "_static" / "cover.png"
    cover.write_bytes(base64.b64decode(figure.data["image/png"]))


def _tidy(notebook: NotebookNode) -> None:
    notebook.metadata.pop("widgets", None)
    notebook.metadata.language_info.pop("version", None)
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(notebooks.WIDGET_VIEW, None)
        # JupyterLab ignores the tags that fold a cell in the book, and reads these instead.
        tags = set(notebooks.tags(cell))
        cell.metadata.pop("jupyter", None)
        if tags & {"solution", "hide-input", "hide-cell", "remove-cell"}:
            cell.metadata["jupyter"] = {"source_hidden": True}
        if tags & {"solution", "hide-cell"} and cell.get("outputs"):
            cell.metadata["jupyter"]["outputs_hidden"] = True
            cell.metadata["collapsed"] = True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="default: every chapter")
    paths = parser.parse_args().paths or notebooks.chapters()
    if missing := [str(path) for path in paths if not path.is_file()]:
        parser.error(f"no such notebook: {', '.join(missing)}")
    os.environ.update(notebooks.stored_environment())
    failed = False
    for path in paths:
        if faults := refresh(path):
            failed = True
            print(f"{path.name}: NOT stored", *faults, sep="\n  ", file=sys.stderr)
        else:
            print(f"{path.name}: stored, {path.stat().st_size // 1000} kB", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
