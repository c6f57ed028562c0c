"""Networks whose nodes fall into classes. `interface` says what they have in common."""

from .classes import by_community, by_degree
from .conversion import from_networkx
from .ensembles import BlockModel, CompleteGraph, ConfigurationModel, WellMixed
from .fixed import FixedNetwork, counted, edge_codes
from .interface import Network, check_network
from .labels import Attributes, number_classes, partition
from .provenance import Reading
from .random_graph import RandomGraph
from .tables import from_adjacency, from_edges

__all__ = [
    "Attributes",
    "BlockModel",
    "CompleteGraph",
    "ConfigurationModel",
    "FixedNetwork",
    "Network",
    "RandomGraph",
    "Reading",
    "WellMixed",
    "by_community",
    "by_degree",
    "check_network",
    "counted",
    "edge_codes",
    "from_adjacency",
    "from_edges",
    "from_networkx",
    "number_classes",
    "partition",
]
