"""Adjacency lists and tables of nominations: a row for each node, with its neighbours."""

import re
import reprlib
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from .._checks import warn_caller
from . import parsing
from .document import Document
from .listing import Listing
from .node_tables import IDS
from .parsing import is_number
from .tables import ROW_NUMBERS, TITLE_ROWS, Table

_POINTER = r"^([^:>,\n]+)(?::(?=[\s\[]|$)|[-=]>)"  # As in "a: b c" and "a -> [b, c]".


def is_adjacency_list(document: Document) -> bool:
    """Rows of many lengths, in which every name opens exactly one."""
    table = document.table
    if document.source is not None or np.count_nonzero(np.bincount(table.filled)) < 3:
        return False
    owners = table.column(0)
    if not owners.all() or np.bincount(owners).max() > 1:
        return False
    rows, _, cells = table.entries()
    has_repeats = len(np.unique(rows * len(table.words) + cells)) < 0.9 * len(cells)
    return bool(np.isin(cells, owners).all()) and not has_repeats


def is_lgl(document: Document) -> bool:
    """A line "# name" for a node, then a line for each neighbour, perhaps with a weight."""
    if document.source is not None or not re.match(r"# ?(\S+)\n(?!\1\s)", document.text):
        return False
    table = document.table
    owners = {comment[1:].strip() for comment in table.comments.values()}
    is_weighted = table.filled.max() <= 2 and all(map(is_number, table.distinct(1)))
    return is_weighted and not all(map(is_number, owners & table.distinct(0)))


def is_metis(document: Document) -> bool:
    """The counts of nodes and edges, then each node's neighbours on a line without its name."""
    table = document.table
    if document.source is not None or len(np.unique(table.filled)) < 2:
        return False
    counts = re.fullmatch(r"(\d{1,9}) (\d{1,9})(?: 0?([01]??)([01]))?", " ".join(table.row(0)))
    if not counts:
        return False
    nodes, edges, node_weights, edge_weights = (int(word or 0) for word in counts.groups())
    entries = 2 * edges * (1 + edge_weights) + nodes * node_weights
    return bool(table.lines[-1] - table.lines[0] == nodes and table.filled[1:].sum() == entries)


def read_adjacency_list(document: Document) -> Listing:
    table, origin = document.table, document.origin
    if document.weight is not None:
        raise ValueError(f"{origin}: an adjacency list has no weights. Leave out weight.")
    if re.match(_POINTER, " ".join(table.row(len(table) - 1))):
        mark = "," if "," in document.text else " "
        text = re.sub(_POINTER, rf"\1{mark}", document.text, flags=re.M)
        table = replace(document, text=re.sub(r"[\[\]]", "", text)).table
    header, table = _header(table)
    names = [f"column {j + 1}" for j in range(max(len(header), table.filled.max()))]
    names[: len(header)] = [name or names[j] for j, name in enumerate(header)]
    source = int(
        len(header) > 2 and header[0].casefold() in ROW_NUMBERS and _counts_rows(table)
    )
    if document.source is not None:
        source = parsing.column(document.source, names, origin, "source")
    targets = _neighbour_columns(header, names, source, document)

    owners = table.column(source)
    table.refuse(owners == 0, "has no node's name. Add it, or remove the line.")
    rows, columns, cells = table.entries()
    nobody = [cell for cell, word in enumerate(table.words) if word in parsing.MISSING]
    chosen = np.isin(columns, targets) & ~np.isin(cells, np.setdiff1d(nobody, owners))
    positions, used = pd.factorize(np.concatenate([owners, cells[chosen]]))
    edges = np.column_stack([positions[rows[chosen]], positions[len(owners) :]])
    there, back = (np.sort(edges @ order) for order in ([len(used), 1], [1, len(used)]))
    if np.array_equal(there, back):  # Each edge is listed from both of its ends.
        edges = edges[edges[:, 0] <= edges[:, 1]]

    listing = Listing(table.spell(used), edges, declares_nodes=False)
    if header or document.source or document.target:
        listing.used = {"source": names[source], "target": ", ".join(names[j] for j in targets)}
        listing.ignored = [name for j, name in enumerate(names) if j not in {source, *targets}]
    _doubt_rows(table, listing.nodes, len(np.unique(owners)), bool(header))
    return listing


def _counts_rows(table: Table) -> bool:
    """Whether the first column only counts, beside a second that names each row."""
    return all(map(is_number, table.distinct(0))) and len(table.distinct(1)) == len(table)


def _header(table: Table) -> tuple[list[str], Table]:
    """The widest of the opening rows whose words are not numbers and occur nowhere else."""
    counts = np.bincount(table.entries()[2])
    best = None
    for i in range(min(len(table) - 1, TITLE_ROWS)):
        row, cells = table.row(i), table.cells[table.starts[i] :][: table.filled[i]]
        if row[0].casefold() in IDS and row[1:] == [str(j) for j in range(1, len(row))]:
            cells = cells[:1]  # As in "name,1,2,3".
        if counts[cells].max() > 1 or all(map(is_number, row[:2])):
            break
        if table.filled[i] > (1 if best is None else table.filled[best]):
            best = i
    return ([], table) if best is None else (table.row(best), table[best + 1 :])


def _neighbour_columns(
    header: list[str], names: list[str], source: int, document: Document
) -> list[int]:
    """Those that are stated, or numbered alike as friend1 and friend2, or else the rest."""
    stems = [re.sub(r"[\W_]*\d+$", "", name).casefold() for name in header]
    numbered = [stem for stem, count in Counter(stems).items() if stem and count > 1]
    if document.target is None and len(numbered) > 1:
        raise ValueError(
            f"{document.origin} has the sets of columns {numbered}. Choose one with target=."
        )
    wanted = numbered if document.target is None else document.target.split(",")
    columns = []
    for name in wanted:
        alike = [j for j, stem in enumerate(stems) if stem == name.strip().casefold()]
        columns += alike or [parsing.column(name, names, document.origin, "target")]
    return [j for j in columns or range(source, len(names)) if j != source]


def _doubt_rows(table: Table, nodes: list[str], n_owners: int, has_header: bool) -> None:
    if n_owners < len(table):
        warn_caller(
            f"{table.origin}: some nodes have several rows. In an adjacency list, each row "
            "opens with its own node's name."
        )
    strangers = nodes[n_owners:]
    if strangers and (has_header or {"0", "-1"} & set(strangers)):
        warn_caller(
            f"{table.origin}: took {reprlib.repr(strangers)} for nodes, although they have no "
            "row. Clear any code for nobody, and name the columns of neighbours with target=."
        )
