"""Figures as pixels, cheaply enough to draw hundreds of them for the book."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.mathtext import MathTextParser
from matplotlib.transforms import Bbox
from PIL import Image

DPI = 220


class Rasteriser:
    """Draws the frames of one figure.

    Automatic layout takes longer than drawing, and makes axes shift as a slider moves. So
    frames that have the same text round their panels share one layout.
    """

    def __init__(self) -> None:
        self._layouts: dict[Hashable, tuple[list[Bbox], list[tuple[float, float]]]] = {}
        self._mathtext: MathTextParser[Any] | None = None

    def __call__(self, figure: Figure) -> Image.Image:
        canvas = FigureCanvasAgg(figure)
        figure.set_dpi(DPI)
        # A parser remembers the formulas that it has set, and the frames have most in common.
        renderer = canvas.get_renderer()  # type: ignore[no-untyped-call]
        self._mathtext = renderer.mathtext_parser = self._mathtext or renderer.mathtext_parser
        automatic = figure.get_constrained_layout() and not figure.subfigs
        margins = _margins(figure) if automatic else None
        if margins in self._layouts:
            boxes, positions = self._layouts[margins]
            figure.set_layout_engine("none")
            for axes, box in zip(figure.axes, boxes, strict=True):
                axes.set_position(box)
            for text, position in zip(figure.texts, positions, strict=True):
                text.set_position(position)

        # Drawing on the canvas takes one pass, where savefig takes two.
        canvas.draw()  # type: ignore[no-untyped-call]
        pixels = canvas.buffer_rgba()  # type: ignore[no-untyped-call]
        if automatic:
            self._layouts[margins] = (
                [axes.get_position(original=True).frozen() for axes in figure.axes],
                [text.get_position() for text in figure.texts],
            )
        # A transparent figure would be unreadable in a dark theme.
        drawn = Image.fromarray(np.asarray(pixels))
        picture = Image.new("RGB", drawn.size, "white")
        picture.paste(drawn, mask=drawn)
        return picture


def _margins(figure: Figure) -> Hashable:
    """What decides how much room the panels need."""
    return (
        tuple(figure.get_size_inches()),
        tuple(len(text.get_text().splitlines()) for text in figure.texts),
        tuple(_entries(legend) for legend in figure.legends),
        tuple(_panel_margins(axes) for axes in figure.axes),
    )


def _panel_margins(axes: Axes) -> Hashable:
    place = axes.get_subplotspec()
    return (
        place.get_geometry() if place else axes.get_position().bounds,
        axes.axison
        and (axes.get_xlim(), axes.get_ylim(), axes.get_xlabel(), axes.get_ylabel()),
        axes.axison and tuple(_tick_labels(axes)),
        tuple(len(axes.get_title(side).splitlines()) for side in ("left", "center", "right")),
        _entries(axes.get_legend()),
    )


def _tick_labels(axes: Axes) -> list[str]:
    return [
        label
        for axis in (axes.xaxis, axes.yaxis)
        for label in axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
    ]


def _entries(legend: Legend | None) -> Hashable:
    return legend and tuple(len(text.get_text()) for text in legend.get_texts())
