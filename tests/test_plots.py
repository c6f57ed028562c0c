import warnings

import numpy as np
import pytest

import deffuant_lib as dl


def marks(axes):
    arrows = [text.get_position()[0] for text in axes.texts if text.get_text() == "▲"]
    return arrows, [text.get_text() for text in axes.texts if text.get_text() != "▲"]


def test_each_cut_off_peak_gets_one_arrow_and_each_curve_its_height():
    figure, axes = dl.plots.figure()
    axes.stairs([1, 12, 30, 1, 11], np.linspace(0, 1, 6), fill=True, label="Bars")
    axes.plot([0, 0.2, 0.4, 2], [np.nan, 15, 0, 99], label="Line")
    axes.axvline(0.5)
    axes.set(xlim=(0, 1), ylim=(0, 10))
    dl.plots.mark_cut_off(axes)
    dl.plots.mark_cut_off(axes)
    arrows, heights = marks(axes)
    assert arrows == pytest.approx([0.5, 0.9, 0.2])
    assert heights == ["peak 30.0", "peak 15.0"]

    with warnings.catch_warnings(action="error"):
        dl.plots.legend(figure)
    assert [entry.get_text() for entry in figure.legends[0].texts] == ["Bars", "Line"]

    axes.set_ylim(0, 30)
    dl.plots.mark_cut_off(axes)
    assert marks(axes) == ([], [])
