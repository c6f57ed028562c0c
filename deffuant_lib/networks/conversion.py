"""From a user's graph to a fixed network."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Floats, Integers
from .fixed import FixedNetwork, counted, edge_codes
from .interface import EdgeList, advice_for, index_type
from .labels import Attributes, number_classes, partition
from .provenance import Reading

if TYPE_CHECKING:
    import networkx as nx


def from_networkx(
    graph: "nx.Graph[Any]",
    classes: str | Mapping[Any, Hashable] | None = None,
    weight: str | None = None,
) -> FixedNetwork:
    """A fixed network from any networkx graph, which is left as it is.

    Direction, repeated edges and loops are dropped, with one warning that counts them.

    Parameters
    ----------
    graph : networkx.Graph
    classes : str or mapping, optional
        A node attribute's name, or each node's label. Labels are sorted. By default all
        nodes are in one class.
    weight : str, optional
        An edge attribute's name. Edges are then drawn in proportion to it, and the weights
        of repeated edges add up. By default weights are ignored.

    Examples
    --------
    >>> import networkx as nx
    >>> dl.from_networkx(nx.karate_club_graph(), classes="club")
    <FixedNetwork: 78 edges, 34 nodes, classes {'Mr. Hi': 17, 'Officer': 17}>
    """
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise TypeError(
            f"graph must be a networkx graph, not {type(graph).__name__}. "
            f"{advice_for(graph)}".strip()
        )
    return _accepted(convert_graph(graph, classes, weight), "graph")


class Converted(NamedTuple):
    network: FixedNetwork
    dropped: str  # What the network has lost, in words; or nothing.


def convert_graph(graph: "nx.Graph[Any]", classes: Any, weight: str | None) -> Converted:
    nodes = list(graph)
    attributes: Attributes = {}
    for node, values in graph.nodes(data=True):
        for name, value in values.items():
            attributes.setdefault(name, {})[node] = value
    numbers, labels = partition(nodes, classes, attributes)
    weights = None
    if weight is not None:
        weights = [
            _checks.number(f"weight {weight!r} of edge {(i, j)}", values.get(weight), 0)
            for i, j, values in graph.edges(data=True)
        ]
    index = {node: i for i, node in enumerate(nodes)}
    ends = np.fromiter((index[node] for edge in graph.edges() for node in edge), np.int64)
    simple, dropped = _simplified(nodes, ends, weights, graph.is_directed(), "graph")
    network = FixedNetwork(nodes, simple.ends, numbers, labels, simple.weights, attributes)
    return Converted(network, dropped)


def from_positions(
    nodes: Sequence[Hashable],
    edges: ArrayLike,
    *,
    classes: Sequence[Hashable] | None = None,
    weights: ArrayLike | None = None,
    directed: bool = False,
    labels: Sequence[Hashable] | None = None,
    attributes: Attributes | None = None,
    origin: str = "graph",
    reading: Reading | None = None,
) -> FixedNetwork:
    """A fixed network from pairs of positions in `nodes`. Messages name `origin`."""
    if classes is None:
        numbers, labels = partition(nodes, None, {})
    else:
        numbers, labels = number_classes(nodes, classes, labels, origin)
    simple, dropped = _simplified(nodes, edges, weights, directed, origin)
    network = FixedNetwork(nodes, simple.ends, numbers, labels, simple.weights, attributes)
    if reading:
        dropped = ", ".join(filter(None, [reading.dropped, dropped]))
        network.reading = replace(reading, dropped=dropped)
    return _accepted(Converted(network, dropped), origin)


def _accepted(converted: Converted, origin: str) -> FixedNetwork:
    network, weights = converted.network, converted.network.edge_list.weights
    if network.n_edges == 0:
        raise ValueError(
            f"{origin} has no edges between different nodes; it needs at least one"
        )
    if weights is not None:
        _checks.number(f"{origin}: the total weight of the edges", weights.sum(), 0, above=True)
    if converted.dropped:
        _checks.warn_caller(f"{origin}: dropped {converted.dropped}.")
    return network


def _simplified(
    nodes: Sequence[Hashable],
    ends: ArrayLike,
    given_weights: ArrayLike | None,
    directed: bool,
    origin: str,
) -> tuple[EdgeList, str]:
    """Sorted edges with no loops or repeats, so that the order of the input does not matter."""
    edges = np.asarray(ends, dtype=np.int64).reshape(-1, 2)
    _checks.within_limit(origin, len(edges), "stored edges")
    is_proper = edges[:, 0] != edges[:, 1]
    codes = edge_codes(edges[is_proper], len(nodes))
    if given_weights is None:
        codes.sort()
        distinct, weights = codes[np.diff(codes, prepend=-1) > 0], None
    else:
        weights = _checked_weights(given_weights, nodes, edges, origin)
        distinct, position = np.unique(codes, return_inverse=True)
        weights = np.bincount(position, weights[is_proper]).astype(np.float64)

    dropped = []
    if directed:
        dropped.append(f"the direction of {counted(len(edges), 'edge')}")
    if repeats := len(codes) - len(distinct):
        merged = "" if weights is None else " (adding up their weights)"
        dropped.append(counted(repeats, "repeated edge") + merged)
    if loops := len(edges) - len(codes):
        dropped.append(counted(loops, "loop"))
    simple_ends = np.column_stack(np.divmod(distinct, len(nodes)))
    return EdgeList(simple_ends.astype(index_type(len(nodes))), weights), ", ".join(dropped)


def _checked_weights(
    given: ArrayLike, nodes: Sequence[Hashable], edges: Integers, origin: str
) -> Floats:
    weights = _checks.floats("weight", given)
    is_bad = ~np.isfinite(weights) | (weights < 0)
    if is_bad.any():
        first = np.argmax(is_bad)
        edge = tuple(nodes[end] for end in edges[first])
        _checks.number(f"{origin}: the weight of edge {edge}", weights[first], 0)
    return weights
