"""One call that gives a figure sliders, in a live notebook and on a static page."""

import gc
import os
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING

from .controls import read_controls

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MODES = ("live", "static", "print")


def explore(
    draw: Callable[..., "Figure"],
    *,
    alt: str,
    labels: Mapping[str, str] | None = None,
    **controls: Iterable[float | str],
) -> None:
    """Show a figure, with a slider or a row of buttons for each control.

    A running notebook gets ipywidgets, the built book gets controls that need no
    kernel, and any other viewer gets a picture of the opening setting. The output's plain
    text summarises the plotted data, so that nbval notices a changed figure; outside a
    notebook that text is printed. Needs the ``plots`` extra.

    Parameters
    ----------
    draw : callable
        Takes one keyword argument for each control and returns a matplotlib ``Figure``.
        Its default arguments are the opening setting. A control without a default opens
        at its first value.
    alt : str
        What the figure shows, for a reader who cannot see it.
    labels : mapping of str to str, optional
        Plain-text labels, by control. Otherwise ``epsilon`` is labelled ε, ``p_b`` gets a
        subscript, and so on.
    **controls : list of numbers or strings
        Each control's values, with at most 125 combinations in all. Five values or more
        make a slider, and fewer make buttons. A slider named ``t`` or ``time`` also gets a
        play button.

    Notes
    -----
    The environment variable ``DEFFUANT_FIGURES`` chooses the output: ``live`` (the
    default), ``static`` (every frame, for the book's pages) or ``print`` (for the PDF).
    With ``DEFFUANT_CHECK_FIGURES=1`` the summary also covers each control's far end, and a
    control that changes nothing but lettering is an error.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> def draw(mu=0.5):
    ...     figure = Figure()
    ...     figure.subplots().plot([0, 1, 2], [1, 1 - mu, (1 - mu) ** 2])
    ...     return figure
    >>> dl.explore(draw, alt="A gap that shrinks at each step.", mu=[0.1, 0.3, 0.5])
    Figure (mean, sd and tilt of the data)
    slider mu = 0.5 of 0.1, 0.3, 0.5
    panel 1, 1 × line; x 1 0.82 0.67; y 0.583 0.312 -0.25
    """
    if not isinstance(alt, str):
        raise TypeError(f"alt must be text, not {type(alt).__name__}")
    if not alt.strip():
        raise ValueError("alt must say what the figure shows, and is empty")
    if labels is not None and not isinstance(labels, Mapping):
        raise TypeError(f"labels must map a control's name to its label, not {labels!r}")
    mode = os.environ.get("DEFFUANT_FIGURES") or "live"
    if mode not in _MODES:
        raise ValueError(f"DEFFUANT_FIGURES must be one of {_MODES}, not {mode!r}")
    sliders = read_controls(draw, controls, labels or {})

    try:
        from IPython.core.getipython import get_ipython
        from IPython.display import display

        from .checking import check_controls
        from .frames import Frames
        from .live import live_widget
        from .static import static_html
        from .widget_versions import widget_bundle
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"explore needs {error.name}: install deffuant-lib with its plots extra"
        ) from error

    frames = Frames(draw, sliders, alt, small=mode == "live")
    lines = [frames.summary()]
    if sliders and os.environ.get("DEFFUANT_CHECK_FIGURES") == "1":
        lines += check_controls(frames)
    summary = "\n".join(lines)
    gc.collect()  # A figure is full of cycles, and holds megabytes of pixels until they go.
    if get_ipython() is None:
        print(summary)
        return
    bundle: dict[str, object] = {"text/plain": summary, "image/png": frames.png}
    if mode == "static":
        bundle["text/html"] = static_html(frames)
    elif mode == "live" and sliders:
        bundle |= widget_bundle(live_widget(frames))
    display(bundle, raw=True, metadata={"image/png": {"width": frames.width, "alt": alt}})
