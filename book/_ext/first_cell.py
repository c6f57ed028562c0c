"""A notebook needs the book's library and files. This fetches any that are not here."""

import importlib
import importlib.util
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path


def set_up_the_book(
    repository: str | None, commit: str, folders: list[str], has_laboratory: bool = False
) -> None:
    packages, extras = ["deffuant_lib", "matplotlib", "ipywidgets"], "plots,sheets"
    if has_laboratory:
        packages, extras = [*packages, "anywidget"], f"{extras},laboratory"
    is_installed = all(importlib.util.find_spec(package) for package in packages)
    if is_installed and all(Path(folder).is_dir() for folder in folders):
        return
    if repository is None:
        raise RuntimeError(
            "This copy does not know the address of the book's repository. Put the notebook "
            "in the folder book/ of your own checkout, and open it with `make lab`."
        )
    checkout = Path(f"deffuant-book-{commit[:7]}").resolve()
    if not checkout.exists():
        _fetch_the_book(repository, commit, checkout)
    if not is_installed:
        _run_quietly(sys.executable, "-m", "pip", "install", f"{checkout}[{extras}]")
    # First on the path, so that the library and the helpers match this notebook.
    sys.path[:0] = [str(checkout / "book"), str(checkout)]
    importlib.invalidate_caches()
    for folder in folders:
        source = checkout / "book" / folder
        is_code = (source / "__init__.py").exists()
        if source.is_dir() and not is_code:
            shutil.copytree(source, folder, dirs_exist_ok=True, copy_function=_copy_if_absent)


def _fetch_the_book(repository: str, commit: str, checkout: Path) -> None:
    if shutil.which("git") is None:
        raise RuntimeError("Fetching the book needs git. Install it, and run this cell again.")
    with tempfile.TemporaryDirectory(dir=checkout.parent) as scratch:
        arrival = str(Path(scratch, "book"))
        _run_quietly("git", "init", arrival)
        try:
            _run_quietly("git", "-C", arrival, "fetch", "--depth=1", repository, commit)
        except RuntimeError:
            _run_quietly("git", "-C", arrival, "fetch", "--depth=1", repository, "HEAD")
            print(f"The repository lacks commit {commit[:7]}, so this uses its latest.")
        _run_quietly("git", "-C", arrival, "checkout", "FETCH_HEAD")
        Path(arrival).rename(checkout)


def _copy_if_absent(source: str, destination: str) -> None:
    if not Path(destination).exists():
        shutil.copy(source, destination)


def _run_quietly(*command: str) -> None:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(command)} failed:\n{done.stderr}")
