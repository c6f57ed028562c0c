"""A look beyond the opening frame, which is all that nbval would otherwise see."""

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text

from .frames import Frames
from .summary import summarise

_COARSE_DPI = 60


def check_controls(frames: Frames) -> list[str]:
    """Move each control to its far end, insist on a change, and summarise what is plotted."""
    lines, opening = [], _without_lettering(frames.figure(frames.opening))
    for index, control in enumerate(frames.controls):
        last = len(control.values) - 1
        far_end = 0 if 2 * control.opening > last else last
        figure = frames.figure((*frames.opening[:index], far_end, *frames.opening[index + 1 :]))
        lines += [f"at {control.name} = {control.readouts[far_end]}", *summarise(figure)]
        if _without_lettering(figure) == opening:
            ends = " and ".join(control.readouts[i] for i in (control.opening, far_end))
            raise ValueError(
                f"draw ignores its control {control.name}: apart from lettering, "
                f"the figure is the same at {ends}"
            )
    return lines


def _without_lettering(figure: Figure) -> bytes:
    """The figure's pixels, such that a title which quotes the control makes no difference."""
    figure.set_layout_engine("none")
    figure.set_dpi(_COARSE_DPI)
    for axes in figure.axes:
        axes.set_axis_off()
    for artist in figure.findobj(lambda artist: isinstance(artist, Text | Legend)):
        artist.set_visible(False)
    pixels, _ = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    return bytes(pixels)
