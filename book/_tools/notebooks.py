"""The book's notebooks: which they are, what they need, and what may be stored in them."""

import json
import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from traitlets.config import Config

BOOK = Path(__file__).resolve().parents[1]
ROOT = BOOK.parent
MAX_BYTES = 1_000_000
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
# Unless its connection is encrypted, every kernel starts with a warning.
KERNEL_CONFIG = Config({"KernelManager": {"transport_encryption": "auto"}})


def chapters() -> list[Path]:
    """The notebooks that the build runs and nbval checks. Coursework is not among them."""
    return sorted(BOOK.glob("*.ipynb"))


def read(path: Path) -> NotebookNode:
    notebook: NotebookNode = nbformat.read(path, as_version=4)
    return notebook


def tags(cell: NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", []))


def needs_data(notebook: NotebookNode) -> bool:
    return any("needs-data" in tags(cell) for cell in notebook.cells)


def kernel_environment() -> dict[str, str]:
    """Variables under which a notebook's outputs do not depend on the machine's speed."""
    # The first import on a new machine builds a font cache and says so on stderr. Let that
    # happen here, and not in a notebook.
    import matplotlib.font_manager  # noqa: F401

    # BLAS threads spin while they wait, which is ruinous when notebooks share the cores.
    return {"TQDM_DISABLE": "1", "OPENBLAS_NUM_THREADS": "1"}


def stored_environment() -> dict[str, str]:
    """The variables under which outputs are stored, and under which nbval compares them."""
    return kernel_environment() | {
        "DEFFUANT_SCALE": "default",
        "DEFFUANT_FIGURES": "live",
        "DEFFUANT_CHECK_FIGURES": "1",
    }


def faults(notebook: NotebookNode) -> list[str]:
    """Why this notebook may not be committed. nbval lets all of these through."""
    found = []
    if (size := len(nbformat.writes(notebook).encode())) > MAX_BYTES:
        found.append(f"it takes {size:,} bytes, and the limit is {MAX_BYTES:,}")
    if "widgets" in notebook.metadata:
        found.append("it holds widget state")
    executed = 0
    for number, cell in enumerate(notebook.cells, start=1):
        if cell.cell_type != "code" or not cell.source.strip():
            continue
        executed += 1
        if cell.execution_count is None:
            found.append(f"cell {number} was not executed")
        elif cell.execution_count != executed:
            found.append(f"cell {number} was executed out of order")
        if "nbval-skip" in tags(cell) or "NBVAL_SKIP" in cell.source:
            found.append(f"cell {number} is hidden from nbval")
        for output in cell.outputs:
            found += [f"cell {number} {fault}" for fault in _output_faults(cell, output)]
    return found


def _output_faults(cell: NotebookNode, output: NotebookNode) -> list[str]:
    data = output.get("data", {})
    text = json.dumps([output.get("text"), *(v for k, v in data.items() if "image" not in k)])
    is_error = output.output_type == "error" and "raises-exception" not in tags(cell)
    is_warning = output.get("name") == "stderr" or re.search(r"\wWarning: ", text)
    checks = {
        "stores an error": is_error,
        "stores a warning": is_warning,
        "stores a result from a stand-in network": "STAND-IN" in text,
        "stores a widget, which reopens as 'model not found'": WIDGET_VIEW in data,
        "shows a figure without dl.explore, so nbval cannot check it": "<Figure size" in text,
    }
    return [fault for fault, present in checks.items() if present]
