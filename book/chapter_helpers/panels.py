"""Panels of densities whose peaks may grow narrower than the bins."""

from collections.abc import Iterable, Mapping

from matplotlib.axes import Axes

from deffuant_lib import Densities
from deffuant_lib.plots import density as plot_density

_BINS = 100
# A peak on the border of two bins puts half of itself in each, however narrow it is. So a bin
# that holds nearly half of a peak measures the bins, and not the peak.
_MOST_IN_ONE_BIN = 0.4


def density(ax: Axes, curves: Mapping[str, Densities], t: float, top: float, note: str) -> None:
    """One panel of a grid, with a note in its corner. A `top` of 20 or less cuts off spikes."""
    plot_density(ax, curves, t, top=top, bins=_BINS)
    name_spikes(ax, curves.values(), t)
    ax.text(0.02, 1, note, transform=ax.transAxes, va="top")
    ax.label_outer()


def name_spikes(ax: Axes, drawn: Iterable[Densities], t: float) -> None:
    """Write "spike" in place of the height of a cut-off peak that the bins cannot measure."""
    for result in drawn:
        binned = result.at(t).rebinned(_BINS)
        height = binned.total.max()
        marks = [mark for mark in ax.texts if mark.get_text() == f"peak {height:.1f}"]
        if marks and height / _BINS > _MOST_IN_ONE_BIN * _largest_mass(binned):
            marks[0].set_text("spike")


def _largest_mass(result: Densities) -> float:
    return max((cluster.mass for cluster in result.clusters()), default=1.0)
