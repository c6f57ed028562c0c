"""Node tables: a row for each node, joined to the network by the node's name."""

import re
import reprlib
from collections.abc import Collection
from typing import Any

import numpy as np

from .. import _checks
from .._checks import warn_caller
from . import parsing
from .document import Document
from .listing import Listing
from .pajek import PARTITION
from .parsing import is_number, malformed
from .tables import ROW_NUMBERS, TITLE_ROWS, Rows, Table, canonical, read_table

IDS = ["id", "node", "nodeid", "vertex", "name", "nodename", "label"]


def join_node_table(listing: Listing, document: Document, classes: str | None) -> None:
    """Add a table's columns to the attributes, and its further nodes to the nodes."""
    text, origin = document.text, document.origin
    _checks.within_limit(origin, text.count("\n") - TITLE_ROWS, "nodes")
    listing.used["nodes"] = origin
    if partition := re.match(PARTITION, text, re.I):
        _join_partition(listing, partition[1].split(), origin, classes or "partition")
        return
    # A table may know the nodes of a graph file by another of their names.
    namings = [{canonical(node): node for node in listing.nodes}]
    for alias in ("id", "label", "name"):
        naming = {
            canonical(str(v)): node for node, v in listing.attributes.get(alias, {}).items()
        }
        namings += [naming] if len(naming) == len(listing.nodes) else []
    known = set().union(*namings)
    marks = {*IDS, _plain(classes or "id")}

    def signs(_: str, rows: Rows) -> tuple[bool, bool]:
        cells = [cell for row in rows for cell in row]
        has_header = any(_plain(cell) in marks for row in rows[:TITLE_ROWS] for cell in row)
        return any(canonical(cell) in known for cell in cells), has_header

    header, table = _header(read_table(text, origin, signs, document.separator), marks, known)
    if header:
        header, table = table.under(header)
    else:
        header = [f"column {j + 1}" for j in range(table.filled.max())]
        if classes and len(header) == 2 and classes not in listing.attributes:
            header[1] = classes
        table.refuse(
            table.filled > np.bincount(table.filled).argmax(),
            "has more fields than other lines. Add a header, and put double quotes round a "
            "value that contains the separator.",
        )
    if repeated := [name for j, name in enumerate(header) if name and name in header[:j]]:
        raise ValueError(f"{origin} has two columns called {repeated[0]!r}. Rename one.")
    key, naming = _name_column(header, table, namings, classes)
    names = _names(table, key, naming)
    listing.used["node names"] = header[key] or f"column {key + 1}"

    linked, listed = set(listing.nodes), dict.fromkeys(names)
    further = [name for name in listed if name not in linked]
    lacking = [node for node in listing.nodes if node not in listed]
    if further and lacking and classes is None:  # With classes, this ends in an error.
        warn_caller(
            f"{origin} adds the isolated nodes {reprlib.repr(further)}, but lacks "
            f"{reprlib.repr(lacking)}. Check that both files spell the names alike."
        )
    table.doubt_comments(
        lambda row: len(row) > 1 and _plain(row[0][1:]) not in {*marks, "index"}
    )
    listing.nodes += further
    for j, name in enumerate(header):
        if name and (j != key or _plain(name) == _plain(classes or "")):
            words = table.spell(table.column(j))
            value = parsing.values(words)
            if _plain(name) == _plain(classes or "") and not _fit_for_labels(value.values()):
                value = {word: word for word in value}
            given = {node: value[w] for node, w in zip(names, words, strict=True) if w in value}
            listing.attributes[name] = listing.attributes.get(name, {}) | given


def _join_partition(listing: Listing, words: list[str], origin: str, name: str) -> None:
    """Pajek lists a value for each vertex in turn. An edge list must number them from 1."""
    nodes = listing.nodes if listing.declares_nodes else [str(i + 1) for i in range(len(words))]
    linked = set(listing.nodes)
    if len(nodes) != len(words) or not linked.issubset(nodes):
        raise ValueError(
            f"{origin} is a Pajek partition of the vertices 1 to {len(words)}, which are not "
            f"the network's {len(linked)} nodes. Use a table with a column of their names."
        )
    listing.nodes += [node for node in nodes if node not in linked]
    listing.attributes[name] = dict(zip(nodes, map(parsing.number_or_text, words), strict=True))


def _fit_for_labels(values: Collection[Any]) -> bool:
    """Classes 1.1 and 1.10 must stay apart, and numbers cannot be sorted among text."""
    return len(set(values)) == len(values) and len(set(map(type, values))) < 2


def _plain(name: str) -> str:
    return re.sub(r"[\s_.]", "", name.casefold())


def _header(table: Table, marks: set[str], known: Collection[str]) -> tuple[list[str], Table]:
    """The header, which is empty if there is none, and the rows below it."""
    width = int(np.bincount(table.filled[len(table) // 2 :]).argmax())
    merits = {}
    for i in range(min(len(table), TITLE_ROWS)):
        row = table.row(i)
        if found := len(marks & set(map(_plain, row))):
            merits[i] = (len(row) >= width, len(row) == width or table.separator != " ", found)
        if len(row) >= width and canonical(row[0]) in known:
            if merits and i > min(merits):
                merits.pop(i, None)
            break
    best = max(merits, key=merits.__getitem__, default=None)
    if best is not None and table.filled[best] >= min(width, 2):
        return table.row(best), table[best + 1 :]
    for line in [c for n, c in table.comments.items() if n < table.lines[0]][-1:]:
        row = table.split(line.lstrip("#%"))
        if len(row) == table.lengths[0] and _plain(row[0]) in {*marks, "index"}:
            # graph-tool's edges give each node's index, whatever else names it.
            return ["id" if row[0] == "index" and "id" not in row else row[0], *row[1:]], table

    first = int(np.argmax(table.filled >= min(width, 2)))  # A title fills one cell.
    row, below = table.row(first), table[first + 1 :]
    if not row[0] or (
        len(row) > 1
        and canonical(row[0]) not in known
        and not any(is_number(cell) or cell in below.distinct(j) for j, cell in enumerate(row))
    ):
        return row, below
    row = table.row(0)
    if canonical(row[0]) not in known and not re.search(r"\d", row[0]):
        warn_caller(
            f"{table.origin}, line {table.lines[0]}: took {row[0]!r} for an isolated node. "
            "If this is a header, rename it id; if not, add such a header."
        )
    return [], table


def _name_column(
    header: list[str], table: Table, namings: list[dict[str, str]], classes: str | None
) -> tuple[int, dict[str, str]]:
    """The column that names the nodes, and the node that each of its names stands for."""
    plain = [_plain(name) for name in header]
    named = [plain.index(name) for name in IDS if name in plain]
    # A label that many nodes share is a class.
    named = [j for j in named if plain[j] != "label" or len(table.distinct(j)) == len(table)]
    leading = [0, 1] if header[0].casefold() in ROW_NUMBERS and len(header) > 1 else [0]
    if classes and plain[0] == _plain(classes) and len(header) > 1:
        leading = [1]
    words = {j: set(map(canonical, table.distinct(j))) for j in named + leading}
    for naming in namings:
        found = {j: len(words[j] & naming.keys()) for j in words}
        # Row numbers can match more nodes than an incomplete column of names does.
        best = max(named if any(found[j] for j in named) else leading, key=found.__getitem__)
        tied = not named and found.get(1) == found.get(0) == len(naming)
        if tied and not np.array_equal(table.column(0), table.column(1)):
            raise ValueError(
                f"{table.origin}: either of the first two columns could name the nodes. "
                "Call the right one id."
            )
        if found[best]:
            return best, naming
    covering = [j for j in range(len(header)) if namings[0].keys() <= table.distinct(j)]
    return (covering + named + leading[::-1])[0], namings[0]


def _names(table: Table, column: int, naming: dict[str, str]) -> list[str]:
    """The node of each row. A node may be listed twice only with the same values."""
    table.refuse(table.column(column) == 0, "has no node's name. Add it, or remove the line.")
    names = [naming.get(canonical(word), word) for word in table.spell(table.column(column))]
    first: dict[str, int] = {}
    for i, name in enumerate(names):
        if first.setdefault(name, i) != i and table.row(i) != table.row(first[name]):
            problem = f"the node {name!r} is also on line {table.lines[first[name]]}. Keep one."
            raise malformed(table.origin, table.lines[i], problem)
    return names
