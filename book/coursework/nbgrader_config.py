"""nbgrader's settings. It reads them when it is run from this folder."""

import logging
import warnings
from pathlib import Path
from runpy import run_path
from types import SimpleNamespace
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader.converters import Autograde
from nbgrader.preprocessors import Execute, OverwriteCells
from nbgrader.utils import setenv

# nbgrader does not put this folder on Python's path.
COURSE = Path(__file__).resolve().parent
take_in = SimpleNamespace(**run_path(str(COURSE / "take_in.py")))


class RestoreChecks(OverwriteCells):  # type: ignore[misc]
    """Put back the hidden tests, once it is clear that this is the file to mark."""

    def preprocess(
        self, nb: NotebookNode, resources: dict[str, Any]
    ) -> tuple[NotebookNode, dict[str, Any]]:
        student, assignment = (resources["nbgrader"][key] for key in ("student", "assignment"))
        release = take_in.release_of(COURSE, assignment)
        chosen = take_in.file_to_mark(Path(resources["metadata"]["path"]), release)
        if chosen != Path(resources["metadata"]["path"], release.name):
            raise take_in.NeedsAPerson(
                f"{student}'s answers are in {chosen.name!r}. "
                f"Run `python take_in.py {assignment}`, and then autograde again."
            )
        self.restore_cells(nb, nbformat.read(release, as_version=4), student)
        nb, resources = super().preprocess(nb, resources)
        return nb, resources

    def restore_cells(self, nb: NotebookNode, release: NotebookNode, student: str) -> None:
        """Put back the cells that are missing, and name the locked ones that were edited."""
        present, place = take_in.marked_cells(nb), 0
        for name, given in take_in.marked_cells(release).items():
            if name not in present:
                self.log.warning("%s deleted the cell %s. It is put back.", student, name)
                nb.cells.insert(place, given)
            elif given.metadata.nbgrader.locked and present[name].source != given.source:
                self.log.warning("%s edited the cell %s. It is put back.", student, name)
            place = nb.cells.index(present.get(name, given)) + 1

    def report_change(self, name: str, attr: str, old: Any, new: Any) -> None:
        # The checksum of every cell with hidden tests differs, since the release lacks them.
        if attr != "checksum":
            super().report_change(name, attr, old, new)


class ExecuteForStudent(Execute):  # type: ignore[misc]
    """Run a submission, and tell its checks whose it is."""

    def preprocess(
        self, nb: NotebookNode, resources: dict[str, Any]
    ) -> tuple[NotebookNode, dict[str, Any]]:
        with setenv(COURSEWORK_STUDENT=resources["nbgrader"]["student"], TQDM_DISABLE="1"):
            nb, resources = super().preprocess(nb, resources)
        # nbgrader fails a check that writes to stderr, but a warning is not a wrong answer.
        for cell in nb.cells:
            for output in cell.get("outputs", []):
                if output.get("name") == "stderr":
                    output.name = "stdout"
        return nb, resources


c = get_config()  # type: ignore[name-defined]  # noqa: F821

# These warnings would come with every submission, and bury the ones that matter: from the
# gradebook, for a student's plots, and from a kernel whose connection is not encrypted.
warnings.filterwarnings("ignore", "Object of type <Submitted.*> not in session")
logging.getLogger("GenerateFeedbackApp").addFilter(
    lambda record: not record.getMessage().startswith("Alternative text is missing")
)
c.KernelManager.transport_encryption = "auto"

c.CourseDirectory.course_id = "deffuant"
c.ClearSolutions.code_stub = {"python": "# Your code here.\nraise NotImplementedError"}
c.ClearSolutions.text_stub = "*Write your answer here.*"
c.Execute.timeout = 120  # Seconds for each cell.
c.Autograde.sanitize_preprocessors = [
    RestoreChecks if step is OverwriteCells else step
    for step in Autograde.sanitize_preprocessors.default()
]
c.Autograde.autograde_preprocessors = [
    ExecuteForStudent if step is Execute else step
    for step in Autograde.autograde_preprocessors.default()
]
