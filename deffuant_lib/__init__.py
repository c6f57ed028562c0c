"""Simulation and mean-field theory of the Deffuant opinion model on networks."""

import sys as _sys
from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import _moved
from ._version import __version__
from .comparison import Comparison, compare
from .model import Deffuant
from .networks import (
    BlockModel,
    CompleteGraph,
    ConfigurationModel,
    FixedNetwork,
    Network,
    RandomGraph,
    Reading,
    by_community,
    by_degree,
    from_adjacency,
    from_edges,
    from_networkx,
)
from .results import Cluster, Densities, Outcomes, Trajectory, load, rmse
from .simulator import outcomes, run, simulate
from .sliders import explore
from .solver import mean_field, pair_approximation
from .starts import opinions, truncated_normal, uniform

if _TYPE_CHECKING:
    from . import datasets
    from .files import read_network

__all__ = [
    "BlockModel",
    "Cluster",
    "Comparison",
    "CompleteGraph",
    "ConfigurationModel",
    "Deffuant",
    "Densities",
    "FixedNetwork",
    "Network",
    "Outcomes",
    "RandomGraph",
    "Reading",
    "Trajectory",
    "__version__",
    "by_community",
    "by_degree",
    "compare",
    "datasets",
    "explore",
    "from_adjacency",
    "from_edges",
    "from_networkx",
    "load",
    "mean_field",
    "opinions",
    "outcomes",
    "pair_approximation",
    "read_network",
    "rmse",
    "run",
    "simulate",
    "truncated_normal",
    "uniform",
]

_moved.keep_old_paths(_sys.modules[__name__])


def __getattr__(name: str) -> object:
    # These wait until they are used, because pandas and matplotlib are slow to import.
    if name in ("datasets", "files", "plots"):
        return _import_module(f".{name}", __name__)
    if name == "read_network":
        return _import_module(".files", __name__).read_network
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
