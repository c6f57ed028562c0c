"""A figure's controls as HTML, which the book's sliders.js brings to life without a kernel."""

import html
import itertools
import json

from .controls import Control
from .frames import Frames


def static_html(frames: Frames) -> str:
    """Every frame, and the controls that choose among them."""
    settings = itertools.product(*(range(len(control.values)) for control in frames.controls))
    sources = html.escape(json.dumps([frames.source(setting) for setting in settings]))
    rows = "".join(
        f'<div class="explore-control"><span>{control.label}</span>'
        f"{_slider(control) if control.is_slider else _buttons(control)}</div>"
        for control in frames.controls
    )
    return (
        f'<div class="explore tex2jax_ignore mathjax_ignore" data-frames="{sources}">'
        f"{frames.img(frames.opening)}{rows}</div>"
    )


def _slider(control: Control) -> str:
    readout = html.escape(control.readouts[control.opening])
    play = '<button type="button" class="explore-play">Play</button>' if control.plays else ""
    return (
        f'<div class="explore-track">{play}'
        f'<input type="range" min="0" max="{len(control.values) - 1}" step="1" '
        f'value="{control.opening}" autocomplete="off" '
        f'aria-label="{html.escape(control.plain_label)}" aria-valuetext="{readout}" '
        f'data-readouts="{html.escape(json.dumps(control.readouts))}"></div>'
        f"<output>{readout}</output>"
    )


def _buttons(control: Control) -> str:
    buttons = "".join(
        f'<label><input type="radio" name="choice" value="{position}"'
        f"{' checked' if position == control.opening else ''}>{html.escape(readout)}</label>"
        for position, readout in enumerate(control.readouts)
    )
    # A form of their own keeps the buttons apart from other figures' with the same name.
    return (
        f'<form autocomplete="off"><div class="explore-buttons" role="radiogroup" '
        f'aria-label="{html.escape(control.plain_label)}">{buttons}</div></form>'
    )
