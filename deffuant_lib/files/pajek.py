"""Pajek. networkx's reader is not used, because it merges vertices that share a label."""

import re
from collections.abc import Iterator
from typing import Any

from .. import _checks
from .._checks import warn_caller
from . import parsing
from .document import Document
from .listing import Collector, Listing
from .parsing import malformed, number_or_text

COMMENTS = r"(?:\s|[#%].*)*+"
# A .clu or .vec file: a value for each vertex, and nothing else.
PARTITION = rf"{COMMENTS}(?:\*(?:partition|vector)\b.*\s+)?\*vertices +\d+ *\n([\s\d.e+-]+)\Z"
_OBJECTS = ("network", "partition", "vector", "permutation", "cluster")
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
Lines = Iterator[tuple[int, list[str]]]


def read_pajek(document: Document) -> Listing:
    """One network of a project, or one relation of a network, with the vertices' values."""
    text, origin, part = document.text, document.origin, document.part
    networks = _headings(text, r"network\b(.*)")
    relations = {}
    for heading in _headings(text, rf"(?:{'|'.join(_LINKS)})[ \t]*:[ \t]*(\d.*)"):
        number, _, name = heading.partition(" ")
        if name or number not in relations:
            relations[number] = name or number
    parts = networks if len(networks) > 1 else list(relations.values())
    if part is not None:
        part = parsing.find(relations.get(part, part), parts, origin, "part")
    elif len(networks) > 1:
        raise ValueError(
            f"{origin} is a Pajek project with the networks {networks}. Choose one with part=."
        )

    columns: dict[str, list[str]] = {}
    lines = _network_lines(_lines(text), columns, part if len(networks) > 1 else None)
    if part is not None and len(networks) < 2:
        lines = _relation_lines(lines, relations, part)
    graph = _collect(lines, document)
    fitting = [name for name, words in columns.items() if len(words) == len(graph.nodes)]
    for name in fitting:
        for values, word in zip(graph.nodes.values(), columns[name], strict=True):
            values[name] = number_or_text(word)

    listing = graph.listing(by_label=True, default_weight="1")
    for key, given in listing.attributes.items():
        if key not in ("id", "label"):
            value = parsing.values(map(str, given.values()))
            listing.attributes[key] = {
                n: value[str(v)] for n, v in given.items() if str(v) in value
            }
    listing.ignored += [name for name in columns if name not in fitting]
    if part is not None:
        listing.used["part"] = part
        listing.ignored += [other for other in parts if other != part]
    if len(relations) > 1 and part not in relations.values():
        warn_caller(
            f"{origin}: merged the relations {list(relations.values())}. Choose one with part=."
        )
    return listing


def _headings(text: str, pattern: str) -> list[str]:
    found = re.findall(rf"^[ \t]*\*{pattern}", text, re.I | re.M)
    return [" ".join(_words(heading)) for heading in found]


def _lines(text: str) -> Lines:
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip()[:1] not in "%#":
            yield number, _words(line)


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [a or b for a, b in re.findall(r'"(.*?)"(?!\S)|(\S+)', line)]


def _network_lines(lines: Lines, columns: dict[str, list[str]], network: str | None) -> Lines:
    """The lines of a network. Partitions and vectors go to `columns`."""
    kind, name = "network", ""
    for line, words in lines:
        heading = words[0][1:].lower() if words[0].startswith("*") else None
        if heading in _OBJECTS:
            kind, name = heading, " ".join(words[1:])
            if kind != "network":
                columns[name or kind] = []
            continue
        if heading in _LINKS and kind != "network":  # A partition may stand before the edges.
            kind, name = "network", ""
        if kind == "network" and network in (None, name):
            yield line, words
        elif kind != "network" and heading is None:
            columns[name or kind].append(words[0])


def _relation_lines(lines: Lines, relations: dict[str, str], relation: str) -> Lines:
    is_wanted = True
    for line, words in lines:
        if words[0][1:].lower() in _LINKS:
            number = re.match(r": ?(\d+)", " ".join(words[1:]))
            is_wanted = bool(number and relations.get(number[1]) == relation)
        if is_wanted:
            yield line, words


def _collect(lines: Lines, document: Document) -> Collector:
    graph, origin = Collector(document), document.origin
    section, row, first_mode, has_count = "", 0, 0, True
    for line, words in lines:
        if words[0].startswith("*"):
            section, row = words[0][1:].lower(), 0
            if section == "vertices" and len(words) > 1 and words[1].isdecimal():
                graph.graph(line)
                _checks.within_limit(origin, float(words[1]), "nodes")
                graph.nodes = {str(i + 1): {} for i in range(int(words[1]))}
                first_mode = int(words[2]) if len(words) > 2 and words[2].isdecimal() else 0
            elif section == "vertices" and len(words) == 1:  # As Infomap writes it.
                graph.graph(line)
                has_count = False
            elif section not in _LINKS:
                remedy = (
                    "If its lines open with two vertices, head it *Edges. If not, remove it."
                )
                raise malformed(origin, line, f"cannot read {' '.join(words)!r}. {remedy}")
            continue
        if not section:
            raise malformed(origin, line, "Pajek expects *Vertices here. Open a title with %.")
        row += 1
        name = str(row) if section == "matrix" else _vertex(words[0])
        if section == "vertices" and not has_count and name.isdecimal():
            graph.nodes.setdefault(name, {})
        if name not in graph.nodes:
            problem = "Number them from 1 to the *Vertices count."
            raise malformed(origin, line, f"there is no vertex {name[:40]!r}. {problem}")
        if section == "vertices":
            if graph.nodes[name]:
                raise malformed(origin, line, f"the vertex {name} is repeated. Keep one.")
            graph.nodes[name] = _vertex_values(words[1:])
        elif section in ("edges", "arcs"):
            target = _vertex(words[1]) if len(words) > 1 else None
            graph.edge(name, target, _edge_values(words[2:]), line)
        elif section in ("edgeslist", "arcslist"):
            for target in words[1:]:
                graph.edge(name, _vertex(target), {}, line)
        elif section == "matrix" and len(words) == len(graph.nodes) - first_mode:
            for j, entry in enumerate(words, first_mode + 1):
                if number_or_text(entry) != 0:
                    graph.edge(name, str(j), {"weight": entry}, line)
        else:
            raise malformed(origin, line, "this line does not fit its section. Correct it.")
        graph.directed |= section in ("arcs", "arcslist", "matrix")
    return graph


def _vertex(number: str) -> str:
    return number.lstrip("0") or "0"


def _vertex_values(words: list[str]) -> dict[str, Any]:
    """A label, then up to three coordinates, a shape, and pairs of a key and a value."""
    values, rest = dict(zip(["label"], words, strict=False)), words[1:]
    for axis in "xyz":
        if rest and parsing.is_number(rest[0]):
            values[axis] = rest.pop(0)
    if len(rest) % 2:
        values["shape"] = rest.pop(0)
    return dict(zip(rest[::2], rest[1::2], strict=True)) | values


def _edge_values(words: list[str]) -> dict[str, str]:
    words = (
        ["weight", *words] if len(words) % 2 or parsing.is_number("".join(words[:1])) else words
    )
    return dict(zip(words[::2], words[1::2], strict=False))
