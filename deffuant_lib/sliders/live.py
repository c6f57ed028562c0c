"""A figure's controls as ipywidgets, in a running notebook."""

import html
from typing import Any

import ipywidgets

from .controls import Control
from .frames import Frames
from .widget_versions import html_label

# About the time that a frame takes to draw. A slower kernel skips frames.
_MILLISECONDS_PER_FRAME = 500


def live_widget(frames: Frames) -> Any:
    """Controls that draw each frame when it is first asked for."""
    # Not an Image widget, which has no alternative text.
    picture = ipywidgets.HTML(frames.img(frames.opening))
    choosers = [_chooser(control) for control in frames.controls]

    def redraw(_change: object) -> None:
        try:
            picture.value = frames.img(tuple(chooser.value for chooser in choosers))
        except Exception as error:
            # Jupyter hides a callback's traceback, and the old picture would mislead.
            picture.value = f'<pre role="alert">{html.escape(repr(error))}</pre>'

    rows = []
    for control, chooser in zip(frames.controls, choosers, strict=True):
        chooser.observe(redraw, names="value")
        row = _with_play_button(chooser) if control.plays else chooser
        row.layout.width, row.layout.max_width = "95%", f"{frames.width}px"
        rows.append(row)
    return ipywidgets.VBox([picture, *rows])


def _chooser(control: Control) -> Any:
    """A slider or a row of buttons, whose value is a position among the control's values."""
    # ipywidgets strips <sub>, but lets a styled <span> through.
    lowered = '<span style="vertical-align:sub;font-size:smaller">'
    label = control.label.replace("<sub>", lowered).replace("</sub>", "</span>")
    shared = {
        "options": [(text, position) for position, text in enumerate(control.readouts)],
        "value": control.opening,
        **html_label(label, tooltip=control.plain_label),
    }
    style = {"description_width": "initial"}
    if control.is_slider:
        return ipywidgets.SelectionSlider(continuous_update=False, style=style, **shared)
    return ipywidgets.ToggleButtons(style=style | {"button_width": "auto"}, **shared)


def _with_play_button(slider: Any) -> Any:
    play = ipywidgets.Play(
        value=slider.value,
        max=len(slider.options) - 1,
        interval=_MILLISECONDS_PER_FRAME,
        show_repeat=False,
        layout={"flex": "none"},
    )
    ipywidgets.link((play, "value"), (slider, "value"))
    slider.layout.flex = "1"
    return ipywidgets.HBox([play, slider])
