"""Node-link JSON, as networkx, D3 and Cytoscape write it.

networkx's reader is not used, because it makes new nodes of ends that are given by position.
"""

import json
from typing import Any

from .document import Document
from .listing import Collector, Listing
from .parsing import malformed

Entry = dict[str, Any]


def read_node_link(document: Document) -> Listing:
    origin, graph = document.origin, Collector(document, unit="entry")
    try:
        data = json.loads(document.text)
    except (ValueError, RecursionError) as error:
        problem = f"this is not JSON ({getattr(error, 'msg', error)}). Export the file again."
        raise malformed(origin, getattr(error, "lineno", 1), problem) from None
    data = data if isinstance(data, dict) else {}
    graph.directed = data.get("directed") is True
    nodes, links = _entries(data, origin, "nodes"), _entries(data, origin, "links", "edges")

    key = next((key for key in ("id", "name") if all(key in node for node in nodes)), "id")
    keys = document.source or "source", document.target or "target"
    ends = [[link.pop(end, None) for end in keys] for link in links]
    names = [node.pop(key, None) for node in nodes]
    # Early versions of D3 and networkx give an end as a position in the list of nodes.
    has_numbers = all(type(end) is int for pair in ends for end in pair)
    if has_numbers and (key != "id" or not any(type(name) is int for name in names)):
        given = {_name(name) for name in names}
        if len(given - {None}) < len(names):
            nodes = [{key: name} | node for name, node in zip(names, nodes, strict=True)]
            names = list(range(len(names)))
        elif key != "id" or not given >= {str(end) for pair in ends for end in pair}:
            by_position = dict(enumerate(names))
            ends = [[by_position.get(end, end) for end in pair] for pair in ends]

    for number, (name, node) in enumerate(zip(names, nodes, strict=True), 1):
        plain = {k: v for k, v in node.items() if isinstance(v, str | int | float)}
        graph.node(_name(name), plain, number)
    for number, ((source, target), link) in enumerate(zip(ends, links, strict=True), 1):
        graph.edge(_name(source), _name(target), link, number)
    return graph.listing()


def _entries(data: Entry, origin: str, *keys: str) -> list[Entry]:
    holder = data["elements"] if isinstance(data.get("elements"), dict) else data
    found = next((holder[key] for key in keys if key in holder), None)
    if not (isinstance(found, list) and all(isinstance(entry, dict) for entry in found)):
        raise ValueError(
            f"{origin} is JSON, but not node-link JSON: it has no list of objects called "
            f"{' or '.join(keys)}. Load it in Python, and use from_edges or from_networkx."
        )
    return [
        entry["data"] if isinstance(entry.get("data"), dict) and holder is not data else entry
        for entry in found
    ]


def _name(value: Any) -> str | None:
    return None if value is None else str(value)
