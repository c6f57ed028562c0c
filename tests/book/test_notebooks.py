"""What nbval does not check in a stored notebook, and the script that stores them."""

import os

import nbformat
import pytest
import yaml
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from book._ext.conventions import with_joined_folds
from book._tools import notebooks, refresh


@pytest.mark.parametrize("path", notebooks.chapters(), ids=lambda path: path.stem)
def test_a_chapter_is_fit_to_commit(path):
    assert notebooks.faults(notebooks.read(path)) == []


def test_every_chapter_is_in_the_book():
    toc = yaml.safe_load((notebooks.ROOT / "_toc.yml").read_text())
    listed = [chapter.get("file") for part in toc["parts"] for chapter in part["chapters"]]
    assert {f"book/{path.stem}" for path in notebooks.chapters()} <= {toc["root"], *listed}


def printed(text, name="stdout"):
    return {"outputs": [new_output("stream", name=name, text=text)]}


def displayed(bundle):
    return {"outputs": [new_output("display_data", data=bundle)]}


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"execution_count": None}, "not executed"),
        ({"execution_count": 2}, "out of order"),
        ({"metadata": {"tags": ["nbval-skip"]}}, "hidden from nbval"),
        ({"outputs": [new_output("error", ename="E", evalue="", traceback=[])]}, "an error"),
        (printed("careful", "stderr"), "a warning"),
        (printed("RuntimeWarning: overflow"), "a warning"),
        (printed("STAND-IN for the 91st House"), "stand-in"),
        (displayed({"text/html": "<td>STAND-IN</td>"}), "stand-in"),
        (displayed({notebooks.WIDGET_VIEW: {"model_id": "0"}}), "a widget"),
        (displayed({"text/plain": "<Figure size 640x480 with 1 Axes>"}), "without dl.explore"),
        (printed("x" * notebooks.MAX_BYTES), "the limit"),
    ],
)
def test_faults_are_found(change, fault):
    def faults(**options):
        cell = new_code_cell("1", **{"execution_count": 1} | printed("fine") | options)
        return notebooks.faults(new_notebook(cells=[cell]))

    assert faults() == []
    (found,) = faults(**change)
    assert fault in found


def test_consecutive_folds_are_joined_up_to_an_output():
    def folded(source, **options):
        return new_code_cell(source, metadata={"tags": ["hide-input"]}, **options)

    cells = [
        folded("a"),
        folded("b", **printed("b")),
        folded("c"),
        new_code_cell("d"),
        folded("e"),
    ]
    joined = with_joined_folds(cells)
    assert [cell.source.split() for cell in joined] == [["a", "b"], ["c"], ["d"], ["e"]]
    assert joined[0].outputs[0].text == "b"


def written(folder, *cells):
    path = folder / "chapter.ipynb"
    nbformat.write(new_notebook(cells=list(cells)), path)
    return path


def test_refresh_stores_a_picture_in_place_of_widgets_and_folds_solutions(tmp_path):
    source = (
        "import deffuant_lib as dl\n"
        "dl.explore(lambda t: dl.plots.figure()[0], alt='Empty axes.', t=[1, 2])"
    )
    solution = new_markdown_cell("**Solution.**", metadata={"tags": ["solution"]})
    path = written(tmp_path, new_code_cell(source), solution)
    assert refresh.refresh(path) == []
    code, solution = notebooks.read(path).cells
    assert set(code.outputs[0].data) == {"image/png", "text/plain"}
    assert solution.metadata.jupyter.source_hidden
    assert os.listdir(tmp_path) == [path.name]


@pytest.mark.parametrize(
    ("source", "tags", "reason"),
    [
        ("1", ["needs-data"], "needs the real data"),
        ("1 / 0", [], "ZeroDivisionError"),
        ("print('STAND-IN')", [], "stand-in"),
    ],
)
def test_refresh_leaves_the_file_alone_when_it_refuses(
    tmp_path, monkeypatch, source, tags, reason
):
    monkeypatch.setattr("book._tools.data.why_missing", lambda: "It is not here.")
    path = written(tmp_path, new_code_cell(source, metadata={"tags": tags}))
    before = path.read_bytes()
    assert reason in refresh.refresh(path)[0]
    assert path.read_bytes() == before


def test_a_progress_bar_is_never_stored(tmp_path, monkeypatch):
    source = (
        "import time\n"
        "from deffuant_lib._progress import progress_bar\n"
        "with progress_bar(2, 'Waiting') as bar:\n"
        "    bar.delay = 0.1\n"
        "    time.sleep(0.2)\n"
        "    bar.update()"
    )
    path = written(tmp_path, new_code_cell(source))

    def stored():
        assert refresh.refresh(path) == []
        return notebooks.read(path).cells[0].outputs

    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    assert "Waiting" in str(stored())
    for name, value in notebooks.stored_environment().items():
        monkeypatch.setenv(name, value)
    assert stored() == []
