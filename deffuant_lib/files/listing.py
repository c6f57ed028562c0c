"""What every file format is read into, before it becomes a network."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._checks import Floats
from ..networks import Attributes
from . import parsing
from .document import Document
from .parsing import malformed
from .tables import Table

_TRUTHS = {"true": "1", "yes": "1", "false": "0", "no": "0"}


class Columns(NamedTuple):
    """The table of an edge list, and which of its columns were taken for the ends."""

    table: Table
    names: list[str]
    ends: tuple[int, int]
    has_header: bool
    aside: list[int]  # Those that the header calls row numbers or weights.


@dataclass
class Listing:
    nodes: list[str]
    edges: NDArray[Any]  # Pairs of positions in `nodes`.
    weights: Floats | None = None
    directed: bool = False
    attributes: Attributes = field(default_factory=dict)
    used: dict[str, str] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    dropped: str = ""
    declares_nodes: bool = True  # If not, a slip in a name makes a node.
    columns: Columns | None = None


def edge_weights(
    words: Sequence[str],
    cells: NDArray[Any],
    lines: Any,
    origin: str,
    otherwise: str = "leave out the argument weight",
    unit: str = "line",
) -> Floats:
    """Each edge's weight, from its position in `words`."""
    used, first, position = np.unique(cells, return_index=True, return_inverse=True)
    written = [words[cell] for cell in used.tolist()]
    if all(word.lower() in _TRUTHS for word in written):
        written = [_TRUTHS[word.lower()] for word in written]
    try:
        if "" in written:
            raise parsing.NumberError(written.index(""), "is missing. Give every edge one")
        values = parsing.numbers(written)
        for i in np.flatnonzero((values < 0) | np.isinf(values))[:1]:
            raise parsing.NumberError(i, "is negative or infinite. Remove the edge")
    except parsing.NumberError as error:
        i, reason = error.args
        subject = f"the weight {written[i][:40]!r}" if written[i] else "the weight"
        problem = f"{subject} {reason}, or {otherwise}."
        raise malformed(origin, lines[first[i]], problem, unit) from None
    return values[position]


class Collector:
    """Gathers the nodes and edges of a format that declares its nodes, in any order."""

    def __init__(self, document: Document, unit: str = "line") -> None:
        self.origin, self.weight, self.unit = document.origin, document.weight, unit
        self.directed, self._graphs = False, 0
        self.nodes: dict[str, dict[str, Any]] = {}
        self._mentioned: dict[str, int] = {}
        self._ends, self._lines = array("q"), array("q")
        self._edge_keys: dict[str, Any] = {}
        self._weights: dict[str, dict[int, str]] = {}

    def graph(self, line: int) -> None:
        self._graphs += 1
        if self._graphs > 1:
            raise malformed(
                self.origin, line, "a second network begins. Keep one in each file."
            )

    def node(self, name: str | None, values: dict[str, Any], line: int) -> None:
        if name is None or name in self.nodes:
            problem = "this node has no id" if name is None else f"the id {name!r} is repeated"
            raise malformed(self.origin, line, f"{problem}. Give each node its own.", self.unit)
        self.nodes[name] = values

    def edge(self, source: Any, target: Any, values: dict[str, Any], line: int) -> None:
        if source is None or target is None:
            raise malformed(
                self.origin, line, "this edge needs a source and a target.", self.unit
            )
        mentioned = self._mentioned
        self._ends.append(mentioned.setdefault(source, len(mentioned)))
        self._ends.append(mentioned.setdefault(target, len(mentioned)))
        self._edge_keys |= values
        if self.weight is not None:
            for key, value in values.items():
                if key.casefold() == self.weight.strip().casefold():
                    self._weights.setdefault(key, {})[len(self._lines)] = str(value).strip()
        self._lines.append(line)

    def listing(self, *, by_label: bool = False, default_weight: str = "") -> Listing:
        """With `by_label`, labels name the nodes if each has its own."""
        index = {name: i for i, name in enumerate(self.nodes)}
        for name in (name for name in self._mentioned if name not in index):
            line = self._lines[self._ends.index(self._mentioned[name]) // 2]
            problem = f"the node {name!r} is not declared. Declare it, or remove this edge."
            raise malformed(self.origin, line, problem, self.unit)
        positions = np.array([index[name] for name in self._mentioned], dtype=np.int64)
        edges = positions[np.asarray(self._ends)].reshape(-1, 2)

        names = list(self.nodes)
        labels = [str(values.get("label", "")) for values in self.nodes.values()]
        attributes: Attributes = {}
        if by_label and all(labels) and len(set(labels)) == len(labels):
            names, attributes["id"] = labels, dict(zip(labels, names, strict=True))
        for name, values in zip(names, self.nodes.values(), strict=True):
            for key, value in values.items():
                if value != "":
                    attributes.setdefault(key, {})[name] = value

        listing = Listing(names, edges, None, self.directed, attributes)
        if self.weight is not None and len(edges):
            if default_weight and not self._weights and self.weight.casefold() == "weight":
                self._edge_keys["weight"] = self._weights["weight"] = {}
            key = parsing.find(self.weight, self._edge_keys, self.origin, "weight")
            default = default_weight if key.casefold() == "weight" else ""
            words = [self._weights[key].get(e, default) for e in range(len(edges))]
            listing.weights = edge_weights(
                words, np.arange(len(edges)), self._lines, self.origin, unit=self.unit
            )
            listing.used["weight"] = key
        listing.ignored = [key for key in self._edge_keys if key != listing.used.get("weight")]
        return listing
