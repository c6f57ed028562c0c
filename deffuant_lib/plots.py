"""The book's figure style. Needs matplotlib, and is loaded on first use as ``dl.plots``."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import StepPatch
from numpy.typing import ArrayLike, NDArray

from . import _checks
from .results.densities import Densities

__all__ = [
    "OUTCOME_STYLES",
    "STYLES",
    "density",
    "figure",
    "legend",
    "mark_cut_off",
    "snapshots",
    "text",
]

#: The one look of each kind of result, as keywords for ``Axes.plot``. The colours suit
#: colour-blind readers, and the dashes tell the lines apart in greyscale.
STYLES: dict[str, dict[str, Any]] = {
    "simulation": {"color": "#999999", "linestyle": "-", "label": "Simulation"},
    "class-based": {"color": "#D55E00", "linestyle": "-", "label": "Class-based theory"},
    "original": {"color": "#0072B2", "linestyle": "--", "label": "Original theory"},
    "complete": {"color": "#000000", "linestyle": ":", "label": "Complete graph"},
    "corrected": {"color": "#009E73", "linestyle": "-.", "label": "Finite-size theory"},
    "pair": {"color": "#882255", "linestyle": (0, (2.5, 1)), "label": "Pair theory"},
}
#: Likewise for each way in which a run can end.
OUTCOME_STYLES: dict[str, dict[str, Any]] = {
    "consensus": {"color": "#56B4E9", "linestyle": "-", "label": "Consensus"},
    "polarisation": {"color": "#E69F00", "linestyle": "--", "label": "Polarisation"},
    "fragmentation": {"color": "#CC79A7", "linestyle": "-.", "label": "Fragmentation"},
    "unsettled": {"color": "#555555", "linestyle": ":", "label": "Unsettled"},
}
_WIDTH = 6.0
_CUT_OFF = "_cut-off peak"  # Legends pass over a label that starts with an underscore.


def figure(
    rows: int = 1, columns: int = 1, *, height: float | None = None, **options: Any
) -> tuple[Figure, Any]:
    """A figure as wide as the page, and its axes. ``options`` go to ``Figure.subplots``.

    Examples
    --------
    >>> fig, (left, right) = dl.plots.figure(1, 2, sharey=True)
    """
    result = Figure(figsize=(_WIDTH, height or 2.2 + 1.0 * rows), layout="constrained")
    axes = result.subplots(rows, columns, **options)
    for ax in result.axes:
        ax.spines[["top", "right"]].set_visible(False)
    return result, axes


def density(
    ax: Axes,
    curves: Mapping[str, Densities],
    time: float | None = None,
    *,
    top: float | None = None,
    bins: int = 100,
    labels: Mapping[str, str] | None = None,
) -> None:
    """Draw total densities at one time, each in the style that its key names.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
    curves : dict
        Results by the keys of ``STYLES``. The simulation is drawn as a filled histogram.
    time : float, optional
        By default each result's last.
    top : float, optional
        A fixed top for the axis. The height of any peak that it cuts off is written in.
    bins : int
        All curves are averaged over the same bins, so that their heights can be compared.
    labels : dict, optional
        Legend entries, by style, in place of the usual ones.
    """
    for name, result in curves.items():
        if name not in STYLES:
            raise ValueError(f"curves must have keys among {list(STYLES)}, not {name!r}")
        shown = result.at(result.times[-1] if time is None else time).rebinned(bins)
        style, values = STYLES[name], shown.total[0]
        label = (labels or {}).get(name, style["label"])
        label += "" if result.runs is None else f" ({result.runs:,} runs)"
        if name == "simulation":
            edges = np.linspace(0, 1, bins + 1)
            ax.stairs(values, edges, fill=True, color=style["color"], alpha=0.55, label=label)
        else:
            ax.plot(shown.x, values, linewidth=1.6, **style)[0].set_label(label)
    ax.set(xlim=(0, 1), ylim=(0, top), xlabel="Opinion $x$", ylabel="Density")
    mark_cut_off(ax)


def mark_cut_off(ax: Axes) -> None:
    """Point at each peak that the top of the axes cuts off, and write in the curve's height.

    It sees what ``ax.plot`` and ``ax.stairs`` drew. Call it once the limits are set.

    Examples
    --------
    >>> fig, ax = dl.plots.figure()
    >>> _ = ax.plot([0, 0.5, 1], [0, 25, 0]), ax.set_ylim(0, 10)
    >>> dl.plots.mark_cut_off(ax)
    >>> [mark.get_text() for mark in ax.texts]
    ['▲', 'peak 25.0']
    """
    for earlier in [mark for mark in ax.texts if mark.get_label() == _CUT_OFF]:
        earlier.remove()
    (left, right), top, row = sorted(ax.get_xlim()), ax.get_ylim()[1], 0
    for x, y, colour in _curves(ax):
        above = np.flatnonzero((y > top) & (left <= x) & (x <= right))
        if above.size == 0:
            continue
        look: dict[str, Any] = {"color": colour, "fontsize": "small", "label": _CUT_OFF}
        for peak in np.split(above, np.flatnonzero(np.diff(above) > 1) + 1):
            tip, transform = x[peak[y[peak].argmax()]], ax.get_xaxis_transform()
            arrow = ax.text(tip, 1, "▲", transform=transform, ha="center", va="center", **look)
            arrow.set_in_layout(False)
        ax.annotate(
            f"peak {y[above].max():.1f}", (1, 1), (0, -10 * row),
            xycoords="axes fraction", textcoords="offset points", ha="right", va="top", **look,
        )  # fmt: skip
        row += 1


def _curves(ax: Axes) -> Iterator[tuple[NDArray[Any], NDArray[Any], Any]]:
    """The x, y and colour of each histogram and each line."""
    for patch in ax.patches:
        if isinstance(patch, StepPatch):
            heights, edges, _ = patch.get_data()
            colour = patch.get_facecolor() if patch.get_fill() else patch.get_edgecolor()
            # Darker, since a fill is too pale for lettering.
            shade = 0.6 if patch.get_fill() else 1.0
            yield (edges[1:] + edges[:-1]) / 2, heights, shade * np.array(to_rgb(colour))
    for line in ax.lines:
        if line.get_transform() is ax.transData:
            x, y = np.asarray(line.get_xydata()).T
            yield x, y, line.get_color()


def snapshots(
    curves: Mapping[str, Densities],
    times: ArrayLike,
    *,
    top: float | None = None,
    bins: int = 100,
    labels: Mapping[str, str] | None = None,
) -> Figure:
    """One panel of :func:`density` for each time, the earliest on top, under a legend.

    Examples
    --------
    >>> model, network = dl.Deffuant(0.3), dl.CompleteGraph(100)
    >>> theory = dl.mean_field(model, network, dl.uniform(), times=[1, 5])
    >>> len(dl.plots.snapshots({"original": theory}, [1, 5]).axes)
    2
    """
    times = _checks.times(times)
    result, axes = figure(len(times), sharex=True, squeeze=False)
    for ax, time in zip(axes[:, 0], times, strict=True):
        density(ax, curves, time, top=top, bins=bins, labels=labels)
        ax.text(0.015, 1, f"$t$ = {time:g}", transform=ax.transAxes, va="top")
        ax.label_outer()
    legend(result)
    return result


def legend(fig: Figure, columns: int | None = None) -> None:
    """One legend above all the panels, clear of the data, with each entry once."""
    entries = {
        label: handle
        for ax in fig.axes
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
    }
    columns = columns or (len(entries) if sum(len(label) + 6 for label in entries) < 82 else 2)
    fig.legend(
        entries.values(), entries.keys(), loc="outside upper center", ncols=columns,
        frameon=False, fontsize=9, columnspacing=1.2, handletextpad=0.5,
    )  # fmt: skip


def text(name: object) -> str:
    r"""Any name as a label that matplotlib shows as written.

    Otherwise it would read ``$...$`` as mathematics, and leave a name that starts with an
    underscore out of the legend.

    Examples
    --------
    >>> print(dl.plots.text("$5 or $6"))
    \$5 or \$6
    """
    escaped = str(name).replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped
