"""Chapter 8's upload form and its sample, driven without a browser."""

import gzip

import numpy as np
import pytest
from bs4 import BeautifulSoup

import deffuant_lib as dl
from book._tools.notebooks import BOOK, WIDGET_VIEW
from book.chapter_helpers import upload_form
from book.samples import make_sample
from deffuant_lib.sliders.widget_versions import IS_VERSION_7

SAMPLES = BOOK / "samples"
SQUARE = b"source,target,w\na,b,1\nb,c,2\nc,d,3\nd,a,4\n"


@pytest.fixture
def form():
    form = upload_form.UploadForm()
    form.runs.value, form.until.value = 4, 2
    return form


def send(button, name, content):
    """As the browser does."""
    file, content = {"name": name, "type": "", "size": len(content)}, memoryview(content)
    if IS_VERSION_7:
        button.set_state(
            {"_counter": button._counter + 1, "metadata": [file], "data": [content]}
        )
    else:
        button.set_state({"value": [file | {"content": content, "last_modified": 0}]})


def page(form):
    return BeautifulSoup(form.understood.value + form.report.value, "html.parser")


def alert(form):
    assert form.comparison is None and not page(form).img
    return page(form).select_one("[role=alert]").get_text()


def test_the_sample_is_what_its_script_writes(tmp_path):
    make_sample.write(tmp_path)
    for name in ("edges.csv", "nodes.csv"):
        assert (tmp_path / name).read_text() == (SAMPLES / name).read_text()


def test_the_form_gives_what_the_two_calls_give(form):
    send(form.node_file, "nodes.csv", (SAMPLES / "nodes.csv").read_bytes())
    send(form.network_file, "edges.gz", gzip.compress((SAMPLES / "edges.csv").read_bytes()))
    assert "400 nodes and 3,031 edges" in page(form).get_text()
    form.classes.label, form.start.label = "column: site", "column: opinion"
    form.weight.value, form.epsilon.value = " meetings ", 0.25
    form.compare.click()

    network = dl.read_network(
        SAMPLES / "edges.csv", nodes=SAMPLES / "nodes.csv", classes="site", weight="meetings"
    )
    start, times = dl.opinions(network.attributes["opinion"]), np.linspace(0, 2, 11)
    direct = dl.compare(
        dl.Deffuant(0.25), network, start, times=times, runs=4, seed=1, cells=400
    )
    assert form.comparison.to_frame().equals(direct.to_frame())
    assert page(form).img["alt"] and "the simulation shows" in page(form).get_text()


@pytest.mark.parametrize(
    ("classes", "start", "labels", "means"),
    [
        ("detected communities", "leaning by class", (0, 1), [0.29, 0.71]),
        ("none", "leaning by class", (0,), [0.5]),
        ("degrees", "uniform", (2, 3), [0.5, 0.5]),
        ("column: degree", "uniform", ("x", "y"), [0.5, 0.5]),
    ],
)
def test_each_choice_of_classes_and_start(form, classes, start, labels, means):
    # Two triangles, joined by one edge. The files may share a name.
    send(form.network_file, "data", b"a b\nb c\nc a\nc d\nd e\ne f\nf d\n")
    send(form.node_file, "data", b"id,degree\na,x\nb,x\nc,x\nd,x\ne,x\nf,y\n")
    form.classes.label, form.start.label = classes, start
    form.compare.click()
    theory = form.comparison.class_based
    assert theory.labels == labels
    assert [theory.of(k).mean()[0] for k in labels] == pytest.approx(means, abs=0.005)


def test_a_warning_is_shown_once_each_time(form):
    send(form.network_file, "loops.csv", SQUARE + b"a,a,1\n")
    assert page(form).get_text().count("Warning: loops.csv: dropped 1 loop") == 1
    form.compare.click()
    assert page(form).get_text().count("Warning: loops.csv: dropped 1 loop") == 1


def test_a_bad_file_takes_the_old_result_away_and_can_be_replaced(form):
    send(form.network_file, "edges.csv", SQUARE)
    form.compare.click()
    assert form.comparison is not None
    send(form.network_file, "edges.csv", b"source,target\na,b\nc\nd,e\n")
    assert alert(form).startswith("Error: edges.csv, line 3") and form.report.value == ""
    form.compare.click()
    assert "line 3" in alert(form)
    send(form.network_file, "edges.csv", SQUARE)
    assert "Read 4 nodes and 4 edges" in page(form).get_text()


@pytest.mark.parametrize(
    ("setting", "value", "cause"),
    [
        ("epsilon", 0, "epsilon"),
        ("until", -1, "last time"),
        ("runs", 0, "runs"),
        ("weight", "strength", "strength"),
        ("start", upload_form.Choice("column", "score"), "node 'b'"),
        ("classes", upload_form.Choice("column", "side"), "['d']"),
    ],
)
def test_a_bad_setting_is_explained(form, setting, value, cause):
    send(form.network_file, "edges.csv", SQUARE)
    send(form.node_file, "nodes.csv", b"id,score,side\na,1,x\nb,5,x\nc,0,y\nd,1,\n")
    getattr(form, setting).value = value
    form.compare.click()
    assert cause in alert(form)


def test_a_choice_lasts_as_long_as_its_column(form):
    send(form.node_file, "nodes.csv", b"id,side\na,x\nb,x\nc,y\nd,y\n")
    send(form.network_file, "edges.csv", SQUARE)
    form.classes.label = "column: side"
    send(form.network_file, "more.csv", SQUARE + b"a,c,1\n")
    assert form.classes.label == "column: side"
    form.clear.click()
    assert form.classes.label == "detected communities"
    form.compare.click()
    assert "no network yet" in alert(form) and "nodes.csv" not in page(form).get_text()


def test_what_was_understood_is_shown_and_can_be_corrected(form):
    send(form.network_file, "met.dat", b"20 1 2 <b>\n20 2 3 x\n40 3 4 x\n60 4 1 x\n")
    assert "source='column 2', target='column 3'" in alert(form)
    form.source.value, form.target.value = "column 2", "column 3"
    shown = page(form).get_text()
    assert "4 nodes and 4 edges" in shown and "Ignored: 'column 1', 'column 4'" in shown
    form.compare.click()
    assert form.comparison is not None
    form.format.value = "GML"
    assert "no use for source=" in alert(form)
    form.clear.click()
    assert (form.format.value, form.source.value) == (None, "")


def test_only_numbers_are_offered_as_opinions_and_only_from_a_file_that_was_read(form):
    def columns(menu):
        return [choice.column for _, choice in menu.options if choice.column]

    send(form.network_file, "edges.csv", SQUARE)
    send(form.node_file, "nodes.csv", b"id,side,view\na,x,0\nb,x,.2\nc,y,1\nd,y,1\n")
    assert (columns(form.classes), columns(form.start)) == (["side", "view"], ["view"])
    send(form.network_file, "edges.csv", b"a\n")
    assert columns(form.classes) == columns(form.start) == []


def test_names_stay_text(form):
    send(form.network_file, "<i>$1 & $2.csv", SQUARE.replace(b",w", b",<i>w"))
    send(form.node_file, "nodes.csv", b"id,side\na,<b>\nb,<b>\nc,$y$\nd,$y$\n")
    form.classes.label = "column: side"
    form.compare.click()
    shown = page(form)
    assert "<i>$1 & $2.csv" in shown.get_text() and "'<b>': 2" in shown.get_text()
    assert not shown.select("i, b")


def test_without_a_kernel_the_form_says_what_it_needs(form, monkeypatch):
    shown = []
    monkeypatch.setattr(upload_form, "display", lambda bundle, raw: shown.append(bundle))
    form._ipython_display_()
    assert set(shown[0]) == {"text/plain", WIDGET_VIEW}
    assert "running" in shown[0]["text/plain"]
