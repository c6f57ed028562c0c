import base64
import io
import json
import subprocess
import sys

import ipywidgets
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from bs4 import BeautifulSoup
from matplotlib.figure import Figure
from PIL import Image, ImageChops

import deffuant_lib as dl
from deffuant_lib.sliders.raster import Rasteriser
from deffuant_lib.sliders.summary import summarise

WIDGET = "application/vnd.jupyter.widget-view+json"
X = np.linspace(0, 1, 50)


def blank():
    figure = Figure(figsize=(2, 1))
    return figure, figure.subplots()


def wave(t=3, epsilon=0.3):
    figure, axes = blank()
    axes.plot(X, np.sin(t * X) * epsilon)
    axes.set_ylim(-1, 1)
    return figure


@pytest.fixture
def shown(monkeypatch):
    """Call explore as a notebook would, and return the one bundle that it displays."""

    def show(mode, draw, alt="A wave.", **options):
        bundles = []
        monkeypatch.setenv("DEFFUANT_FIGURES", mode)
        monkeypatch.setattr("IPython.core.getipython.get_ipython", object)
        monkeypatch.setattr("IPython.display.display", lambda data, **_: bundles.append(data))
        dl.explore(draw, alt=alt, **options)
        (bundle,) = bundles
        return bundle

    return show


def page(bundle):
    return BeautifulSoup(bundle["text/html"], "html.parser")


def widgets(bundle):
    reference = f"IPY_MODEL_{bundle[WIDGET]['model_id']}"
    return ipywidgets.widget_serialization["from_json"](reference, None).children


@pytest.mark.parametrize(
    ("mode", "extra"), [("live", {WIDGET}), ("static", {"text/html"}), ("print", set())]
)
def test_each_mode_has_a_picture_and_a_summary(shown, mode, extra):
    bundle = shown(mode, wave, t=[1, 3])
    assert set(bundle) == {"text/plain", "image/png"} | extra
    assert Image.open(io.BytesIO(base64.b64decode(bundle["image/png"]))).size == (440, 220)


def test_static_frames_cover_every_setting_and_open_at_the_defaults(shown):
    html = page(shown("static", wave, t=[1, 3], epsilon=np.linspace(0.1, 0.5, 5)))
    frames = json.loads(html.div["data-frames"])
    assert len(set(frames)) == 10
    assert [chosen["value"] for chosen in html.select("[checked], [type=range]")] == ["1", "2"]
    assert html.img["src"] == frames[1 * 5 + 2] == page(shown("static", wave)).img["src"]
    assert [button.text for button in html("label")] == ["1", "3"]
    assert html.output.text == "0.3"


@pytest.mark.parametrize(
    ("name", "count", "kinds"),
    [
        ("t", 4, ["ToggleButtons"]),
        ("mu", 5, ["SelectionSlider"]),
        ("t", 5, ["Play", "SelectionSlider"]),
        ("time", 5, ["Play", "SelectionSlider"]),
    ],
)
def test_few_values_make_buttons_and_a_time_slider_plays(shown, name, count, kinds):
    _, row = widgets(shown("live", lambda **_: wave(), **{name: range(count)}))
    assert [type(part).__name__ for part in getattr(row, "children", [row])] == kinds
    html = page(shown("static", lambda **_: wave(), **{name: range(count)}))
    assert len(html.select("[type=radio]")) == count * kinds.count("ToggleButtons")
    assert len(html.select("[type=range]")) == kinds.count("SelectionSlider")
    assert len(html("button")) == kinds.count("Play")


def test_the_play_button_and_its_slider_follow_each_other(shown):
    picture, row = widgets(shown("live", wave, t=range(6)))
    play, slider = row.children
    opening = picture.value
    assert (play.value, play.max) == (3, 5)
    play.value = 4
    assert slider.label == "4" and picture.value != opening
    slider.index = 3
    assert play.value == 3 and picture.value == opening


def test_labels_and_readouts(shown):
    html = page(
        shown(
            "static",
            lambda **_: wave(),
            labels={"n": "Nodes"},
            mu=[0.100001, 0.100002],
            p_b=["a", "b"],
            n=[1e4, 1e5],
        )
    )
    assert [label.decode_contents() for label in html("span")] == [
        "μ",
        "p<sub>b</sub>",
        "Nodes",
    ]
    assert [form.label.text for form in html("form")] == ["0.100001", "a", "10000"]


@pytest.mark.parametrize("others", ["a", "abcd"], ids=["buttons", "slider"])
def test_text_stays_text(shown, others):
    text = '"><b>x</b> & $y$'
    options = {"alt": text, "labels": {"name": text}, "name": [text, *others]}
    html = page(shown("static", lambda name: wave(), **options))
    assert html.b is None
    assert html.img["alt"] == html.span.text == html.find(["output", "label"]).text == text
    assert html.select_one("[aria-label]")["aria-label"] == text
    picture, slider = widgets(shown("live", lambda name: wave(), **options))
    assert BeautifulSoup(picture.value + slider.description, "html.parser").b is None


def test_a_live_control_draws_each_frame_once_and_only_when_asked(shown):
    drawn = []
    picture, slider = widgets(shown("live", lambda t: drawn.append(t) or wave(t), t=[1, 2, 3]))
    opening = picture.value
    slider.index = 2
    assert picture.value != opening
    slider.index = 0
    assert picture.value == opening
    assert drawn == [1, 3]


def test_a_failing_frame_is_reported(shown):
    def draw(t):
        return wave(1 / t)

    picture, slider = widgets(shown("live", draw, t=[1, 0]))
    slider.index = 1
    assert "ZeroDivisionError" in picture.value
    with pytest.raises(ZeroDivisionError, match="'t': 0"):
        shown("static", draw, t=[1, 0])


@pytest.fixture
def checked(monkeypatch):
    monkeypatch.setenv("DEFFUANT_CHECK_FIGURES", "1")


@pytest.mark.parametrize("opening", [0.1, 0.2, 30000])
def test_the_check_refuses_a_control_that_only_changes_lettering(checked, opening):
    def draw(t=3, epsilon=opening):
        figure, axes = dl.plots.figure()
        axes.plot(X, np.sin(t * X), label=f"ε = {epsilon}")
        axes.set(title=f"{epsilon}", ylabel="\n" * int(epsilon > 1) + "y")
        axes.legend()
        return figure

    with pytest.raises(ValueError, match="ignores its control epsilon"):
        dl.explore(draw, alt="A wave.", t=[1, 3], epsilon=[0.1, 0.2, 30000])


def test_the_check_accepts_a_change_of_colour_alone(checked, capsys):
    def draw(colour):
        figure = wave()
        figure.axes[0].lines[0].set_color(colour)
        return figure

    dl.explore(draw, alt="A wave.", colour=["red", "blue"])
    assert "at colour = blue" in capsys.readouterr().out


def test_the_check_summarises_the_far_end_of_each_control(checked, shown):
    summary = shown("live", wave, t=[1, 2, 3], epsilon=[0.3, 0.4, 0.5])["text/plain"]
    assert summary.splitlines()[-4:] == [
        "at t = 1",
        *summarise(wave(t=1)),
        "at epsilon = 0.5",
        *summarise(wave(epsilon=0.5)),
    ]


def test_pyplot_figures_are_closed():
    dl.explore(lambda: plt.figure(figsize=(1, 1)), alt="Nothing.")
    assert plt.get_fignums() == []


@pytest.mark.parametrize(
    ("draw", "options", "error", "message"),
    [
        (wave, {"t": 3}, TypeError, "control t must be a list"),
        (wave, {"t": "13"}, TypeError, "control t must be a list"),
        (wave, {"t": [3, None]}, TypeError, "numbers or strings"),
        (wave, {"t": [3, np.nan]}, ValueError, "NaN"),
        (wave, {"t": []}, ValueError, "two or more"),
        (wave, {"t": [3, 3.0]}, ValueError, "all different"),
        (wave, {"t": [1, 2]}, ValueError, "default t=3"),
        (wave, {"t": range(126)}, ValueError, "126 combinations"),
        (wave, {"time": [1, 2]}, TypeError, "time"),
        (wave, {"labels": {"t": "Time"}}, ValueError, "labels names"),
        (wave, {"alt": " "}, ValueError, "alt"),
        (lambda t: None, {}, TypeError, "missing"),
        (lambda: None, {}, TypeError, "must return a matplotlib Figure"),
        (Figure(), {}, TypeError, "draw must be a function"),
    ],
)
def test_bad_arguments(draw, options, error, message):
    with pytest.raises(error, match=message):
        dl.explore(draw, **{"alt": "A wave."} | options)


PLOTS = {
    "line": lambda axes, y: axes.plot(X, y),
    "many lines": lambda axes, y: axes.plot(y.reshape(5, 10)),
    "fill": lambda axes, y: axes.fill_between(X, y),
    "stairs": lambda axes, y: axes.stairs(y),
    "bars": lambda axes, y: axes.bar(X, y),
    "horizontal bars": lambda axes, y: axes.barh(X, y),
    "error bars": lambda axes, y: axes.errorbar(X, X, y),
    "image": lambda axes, y: axes.imshow(y.reshape(5, 10)),
    "mesh": lambda axes, y: axes.pcolormesh(y.reshape(5, 10)),
    "contours": lambda axes, y: axes.contour(y.reshape(5, 10), levels=[0.3, 0.6]),
    "scatter": lambda axes, y: axes.scatter(X, y),
    "scatter's colours": lambda axes, y: axes.scatter(X, X, c=y),
    "inset": lambda axes, y: axes.inset_axes((0, 0, 0.5, 0.5)).plot(y),
}


@pytest.mark.parametrize("plot", PLOTS.values(), ids=PLOTS)
def test_the_summary_follows_the_data_but_not_rounding_error(plot):
    def summary(y):
        figure, axes = blank()
        plot(axes, y)
        return summarise(figure)

    y = X**2
    assert summary(y) == summary(y * (1 + 1e-11)) == summary(y * (1 - 1e-11))
    assert summary(y) != summary(y * 1.03)
    assert summary(y) != summary(y[::-1])


@pytest.mark.parametrize("value", [0, 0.1, 0.3125, 1, 1.125])
def test_the_summary_is_steady_at_round_numbers(value):
    def summary(y):
        figure, axes = blank()
        axes.plot([y, y, np.nan])
        return summarise(figure)

    assert summary(value - 1e-14) == summary(value + 1e-14)


def test_the_summary_leaves_out_a_network_layout():
    def summary(graph, seed, shift=0):
        figure, axes = blank()
        colours = np.arange(len(graph)) + shift
        nx.draw_networkx(graph, nx.random_layout(graph, seed=seed), ax=axes, node_color=colours)
        return summarise(figure)

    path = nx.path_graph(5)
    assert summary(path, seed=1) == summary(path, seed=2)
    assert summary(path, seed=1) != summary(path, seed=1, shift=1)
    assert summary(path, seed=1) != summary(nx.cycle_graph(5), seed=1)


@pytest.mark.parametrize(
    "change", [{"power": 2}, {"top": 1e5}, {"title": "Two\nlines"}], ids=str
)
def test_a_shared_layout_is_the_one_that_the_frame_would_have_had(change):
    def draw(power=1, top=1, title="One line"):
        figure = Figure(figsize=(4, 2.5), layout="constrained")
        left, right = figure.subplots(1, 2)
        left.plot(X, X**power, label="curve")
        left.set(ylim=(0, top), title=title)
        figure.colorbar(right.imshow(np.outer(X, X) ** power))
        figure.legend(loc="outside lower center")
        figure.suptitle("Title")
        return figure

    rasterise = Rasteriser()
    rasterise(draw())
    difference = ImageChops.difference(rasterise(draw(**change)), Rasteriser()(draw(**change)))
    assert difference.getbbox() is None


def test_the_core_does_not_import_the_plotting_extras():
    code = "import sys, deffuant_lib; print({'matplotlib', 'ipywidgets'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
