"""From a user's file to a fixed network."""

import os
import re
import unicodedata
from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import _checks
from .._checks import warn_caller
from ..networks import FixedNetwork, Reading
from ..networks.conversion import from_positions
from . import evidence, formats, parsing
from .containers import Container
from .listing import Listing
from .node_tables import join_node_table


def read_network(
    path: str | os.PathLike[str],
    *,
    nodes: str | os.PathLike[str] | None = None,
    classes: str | Mapping[Any, Hashable] | None = None,
    weight: str | None = None,
    format: str | None = None,
    source: str | None = None,
    target: str | None = None,
    part: str | None = None,
) -> FixedNetwork:
    r"""A fixed network from a file, which may be a workbook, a zip or compressed.

    Whatever is not stated is found from the contents, and ``network.reading`` tells what was
    understood. Node names are text, as written. Direction, repeated edges and loops are
    dropped, with one warning that counts them.

    Parameters
    ----------
    path : str or path
    nodes : str or path, optional
        A table with a row for each node, which may add isolated nodes. Its columns join the
        file's own node attributes in ``network.attributes``.
    classes : str or mapping, optional
        The name of a column of `nodes` or of a node attribute, or each node's label. Labels
        are sorted. By default all nodes are in one class.
    weight : str, optional
        The name of an edge column or attribute; with no header, ``"weight"`` is the third
        column. By default weights are ignored, except those of an adjacency matrix.
    format : str, optional
        ``"edge list"``, ``"adjacency list"``, ``"adjacency matrix"``, ``"Matrix Market"``,
        ``"node-link JSON"``, ``"GML"``, ``"GraphML"``, ``"GEXF"`` or ``"Pajek"``.
    source, target : str, optional
        The columns that hold the two ends: names in the header, or ``"column 2"`` and so on.
    part : str, optional
        One sheet of a workbook, file of a zip, or network or relation of a Pajek file.

    Raises
    ------
    ValueError
        If a file is malformed or ambiguous. The message names the place and the remedy.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     edges, who = pathlib.Path(folder, "edges.csv"), pathlib.Path(folder, "who.csv")
    ...     _ = edges.write_text("source,target\nAda,Bo\nBo,Cy\n")
    ...     _ = who.write_text("id,side,view\nAda,left,0.2\nBo,right,0.9\nCy,left,0.4\n")
    ...     network = dl.read_network(edges, nodes=who, classes="side")
    >>> network
    <FixedNetwork: 2 edges, 3 nodes, classes {'left': 2, 'right': 1}>
    >>> print(network.reading)
    File: edges.csv
    Format: edge list
    Used: 'source' as source, 'target' as target, 'who.csv' as nodes, 'id' as node names
    Ignored: nothing
    Dropped: nothing
    >>> dl.opinions(network.attributes["view"])
    opinions({'Ada': 0.2, 'Bo': 0.9, 'Cy': 0.4})
    """
    file = _path("path", path)
    table = None if nodes is None else _path("nodes", nodes)
    stated = {"format": format, "source": source, "target": target, "part": part}
    for name, value in (stated | {"weight": weight}).items():
        _checks.instance(name, value, str | None, "a name, as text")
    format = None if format is None else formats.named(format)
    if not (classes is None or isinstance(classes, str) or hasattr(classes, "keys")):
        raise TypeError(
            "classes must be the name of a column or attribute, or a mapping from node to "
            f"label, not {type(classes).__name__}"
        )

    container = Container(file)
    document = replace(
        container.network(part), weight=weight, format=format, source=source, target=target
    )
    format, listing = formats.parse(document)
    evidence.examine(listing, document)

    origin = document.origin
    if len(listing.edges) and (table or len(container.node_tables()) == 1):
        if table is None or (container.parts and table.samefile(file)):
            node_table = container.node_table()
        else:
            node_table = Container(table).node_table()
        join_node_table(listing, node_table, classes if isinstance(classes, str) else None)
        origin = f"{origin} with {node_table.origin}"
    _checks.within_limit(origin, len(listing.nodes), "nodes")
    for name in listing.nodes[-2:]:
        if re.fullmatch(r"(grand )?total:?|sum|```", name, re.I):
            warn_caller(f"{origin}: took {name!r} for a node. If not, remove its line.")

    ignored = (*listing.ignored, *container.parts)
    return from_positions(
        listing.nodes,
        listing.edges,
        classes=_labels(listing, classes, origin),
        weights=listing.weights,
        directed=listing.directed,
        attributes=listing.attributes,
        origin=origin,
        reading=Reading(document.origin, format, listing.used, ignored, listing.dropped),
    )


def _labels(listing: Listing, classes: Any, origin: str) -> list[Any] | None:
    if classes is None or len(listing.edges) == 0:
        return None
    if isinstance(classes, str):
        if "nodes" not in listing.used and not listing.attributes:
            raise ValueError(
                f"{origin} holds no classes. Pass a table with a row for each node and "
                f"a column {classes!r} as nodes=."
            )
        classes = listing.attributes[
            parsing.find(classes, listing.attributes, origin, "classes")
        ]
    by_name = {str(node): label for node, label in dict(classes).items()}
    labels = [by_name.get(node) for node in listing.nodes]

    # Labels that were typed by hand may be one class, spelt in two ways.
    def loosely(label: str) -> str:
        loose = unicodedata.normalize("NFKC", label).casefold().strip(" .")
        return loose if len(loose) > 1 else label

    if pair := evidence.twins((label for label in labels if isinstance(label, str)), loosely):
        warn_caller(
            f"{origin}: {pair[0]!r} and {pair[1]!r} are different classes. If they are meant "
            "to be one, spell them alike."
        )
    return labels


def _path(name: str, value: object) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"{name} must be the path of a file, not {type(value).__name__}")
    return Path(value).expanduser()
