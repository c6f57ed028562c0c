"""One given network."""

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _checks
from .._checks import Floats, Integers
from .interface import EdgeList, Edges, Network, index_type, ordered_pairs
from .labels import Attributes, partition
from .provenance import Reading

if TYPE_CHECKING:
    import networkx as nx


class FixedNetwork(Network):
    """One given network, as :func:`from_networkx`, :func:`read_network` and ``sample`` return.

    Its constructor is not part of the interface.

    Attributes
    ----------
    n_edges : int
        The number of edges.
    attributes : dict
        Whatever else is known of the nodes, as ``{name: {node: value}}``.
    reading : Reading or None
        What :func:`read_network` understood of its file. A saved result does not keep it.
    """

    is_fixed = True
    edge_cost = 10
    reading: Reading | None = None

    def __init__(
        self,
        nodes: Sequence[Hashable],
        edges: ArrayLike,
        classes: NDArray[np.uint16],
        labels: Sequence[Hashable],
        weights: Floats | None = None,
        attributes: Attributes | None = None,
    ) -> None:
        super().__init__(labels, np.bincount(classes, minlength=len(labels)).tolist())
        self._nodes, self._classes, self._weights = nodes, classes, weights
        self._edges: Edges = np.ascontiguousarray(edges, dtype=index_type(self.n_nodes))
        self.n_edges = len(self._edges)
        self.attributes = attributes or {}

    @cached_property
    def nodes(self) -> tuple[Hashable, ...]:
        """The nodes' names, in the order of every array over nodes."""
        return tuple(self._nodes)

    @property
    def classes(self) -> Mapping[Hashable, Hashable]:
        """The label of each node, as a read-only mapping."""
        return MappingProxyType(self._label_by_node)

    @cached_property
    def _label_by_node(self) -> dict[Hashable, Hashable]:
        return dict(zip(self._nodes, (self.labels[k] for k in self._classes), strict=True))

    @property
    def edge_list(self) -> EdgeList:
        return EdgeList(self._edges, self._weights)

    def draw_edges(self, key: np.uint64) -> EdgeList:
        return self.edge_list

    @cached_property
    def _links(self) -> Floats:
        """The adjacency matrix summed over each pair of classes."""
        count = len(self.labels)
        ends = self._classes[self._edges]
        block = ends[:, 0].astype(np.int64) * count + ends[:, 1]
        one_way = np.bincount(block, self._weights, count**2).reshape(count, count)
        return np.asarray(one_way + one_way.T, dtype=np.float64)

    @property
    def pi(self) -> Floats:
        """Edges (or their weight) per pair of nodes; 0 within a class of one node."""
        pairs = ordered_pairs(self.sizes)
        return _checks.read_only(np.where(pairs > 0, self._links / np.maximum(pairs, 1), 0.0))

    def sample(self, seed: int | None = None) -> "FixedNetwork":
        return self

    def modularity(self) -> float:
        r"""Modularity of the classes, :math:`\sum_k (e_{kk} - a_k^2)`.

        Here :math:`e_{kk}` is the share of edges within class k, and :math:`a_k` the
        class's share of edge ends.

        Examples
        --------
        >>> round(dl.datasets.karate_club().modularity(), 4)
        0.3715
        """
        if self.n_edges == 0:
            raise ValueError("modularity is undefined on a network with no edges")
        shares = self._links / self._links.sum()
        return float(np.trace(shares) - np.sum(shares.sum(axis=1) ** 2))

    def with_classes(self, classes: str | Mapping[Any, Hashable] | None) -> "FixedNetwork":
        """The same network, partitioned by an attribute, by a mapping, or not at all."""
        numbers, labels = partition(self._nodes, classes, self.attributes)
        copies = {name: dict(values) for name, values in self.attributes.items()}
        network = FixedNetwork(self._nodes, self._edges, numbers, labels, self._weights, copies)
        network.reading = self.reading
        return network

    def to_networkx(self) -> "nx.Graph[Any]":
        """A new graph, with the attributes and each node's label as ``"class"``.

        An attribute that is already called ``"class"`` is kept as it is. A sample of the
        configuration model keeps its repeated edges, and is then a ``MultiGraph``.
        """
        import networkx as nx

        has_repeats = len(np.unique(edge_codes(self._edges, self.n_nodes))) < self.n_edges
        return fill_graph(nx.MultiGraph() if has_repeats else nx.Graph(), self, slice(None))

    def _summary(self) -> str:
        kind = "edge" if self._weights is None else "weighted edge"
        return f"{counted(self.n_edges, kind)}, {super()._summary()}"


def fill_graph(
    graph: "nx.Graph[Any]", network: FixedNetwork, chosen: slice | NDArray[np.bool_]
) -> "nx.Graph[Any]":
    """Give an empty graph the network's nodes, their attributes and the chosen edges."""
    nodes, (ends, weights) = network.nodes, network.edge_list
    graph.add_nodes_from(nodes)
    for name, values in ({"class": network.classes} | network.attributes).items():
        for node, value in values.items():
            if node in graph:
                graph.nodes[node][name] = value
    named_ends = [(nodes[i], nodes[j]) for i, j in ends[chosen].tolist()]
    if weights is None:
        graph.add_edges_from(named_ends)
    else:
        for (one, other), weight in zip(named_ends, weights[chosen].tolist(), strict=True):
            graph.add_edge(one, other, weight=weight)
    return graph


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def edge_codes(edges: NDArray[Any], n_nodes: int) -> Integers:
    """One integer for each edge, whichever way round it is written."""
    one, other = edges[:, 0].astype(np.int64), edges[:, 1].astype(np.int64)
    return np.asarray(np.minimum(one, other) * n_nodes + np.maximum(one, other))
