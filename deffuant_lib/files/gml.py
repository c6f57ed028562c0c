"""GML. networkx's reader is not used, because it misreads a weight of 1e-05 in silence."""

import html
import re
from typing import Any

from .document import Document
from .listing import Collector, Listing
from .parsing import malformed, number_or_text

_ENTRY = re.compile(
    r"""(?:\s|\#.*)*+(?:
        (?P<key>[A-Za-z_][\w.-]*+) (?:\s|\#.*)*+ (?P<value>"[^"]*"|\[|[^\s\[\]"]+)
        | (?P<other>\S) | \Z)""",
    re.X,
)


def read_gml(document: Document) -> Listing:
    text, origin, graph = document.text, document.origin, Collector(document)
    opened: list[tuple[str, dict[str, str], int]] = []
    values: dict[str, str] = {}
    line, position = 1, 0
    for match in _ENTRY.finditer(text):
        key, value, other = match.groups()
        if key and value != "[":
            values[key] = value
            continue
        line += text.count("\n", position, position := match.end())
        if key:
            opened.append((key.lower(), values, line))
            values = {}
        elif other == "]" and opened:
            kind, outer, start = opened.pop()
            if len(opened) == 1 and kind == "edge":
                ends = (
                    _text(values.pop("source", None)),
                    _text(values.pop("target", None)),
                )
                texts = {k: _text(v) for k, v in values.items()}
                graph.edge(*ends, texts, start)
            elif len(opened) == 1 and kind == "node":
                name = _text(values.pop("id", None))
                graph.node(name, {k: _value(k, v) for k, v in values.items()}, start)
            elif not opened and kind == "graph":
                graph.directed = values.get("directed") == "1"
                graph.graph(start)
            values = outer
        elif other:
            problem = "this is not GML, which pairs each key with a value. Correct the line."
            raise malformed(origin, line, problem)
    if opened:
        raise malformed(origin, opened[-1][2], "this [ is never closed. Is the file cut short?")
    return graph.listing(by_label=True)


def _text(value: str | None) -> str | None:
    if value is None or value[0] != '"':
        return value
    return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), value[1:-1])


def _value(key: str, value: str) -> Any:
    return _text(value) if value[0] == '"' or key == "label" else number_or_text(value)
