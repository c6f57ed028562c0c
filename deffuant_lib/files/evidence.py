"""The questions that are asked of whatever was parsed, before it is accepted."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from .._checks import warn_caller
from ..networks import edge_codes
from . import parsing
from .document import Document
from .headers import named_ends
from .listing import Columns, Listing
from .parsing import is_zero
from .wrong_ends import A_FEW_ROWS, Doubt, doubt_ends

_NUMERAL = re.compile(r"(?!0\d)[\d.e+-]+")
_LISTED_NUMBER = re.compile(r"[^,;|\[\] \xa0]+")
_LISTED_NAME = re.compile(r"[^,;| \xa0][^,;|\xa0]*")


def examine(listing: Listing, document: Document) -> None:
    doubts: list[Doubt] = []
    if (columns := listing.columns) and len(listing.edges):
        is_stated = document.source is not None
        if not (is_stated or named_ends(columns.names)):
            doubts += doubt_ends(columns)
        if not (doubts or columns.has_header or (is_stated and columns.ends == (0, 1))):
            doubts += _first_row(columns)
        if document.weight is None:
            doubts += itertools.islice(_absent_ties(listing, columns, is_stated), 1)
    if not listing.declares_nodes:
        doubts += _names(listing.nodes, document.text)
    for doubt in doubts:
        if doubt.is_grave and document.format is None:
            raise ValueError(f"{document.origin}{doubt.text}")
        warn_caller(f"{document.origin}{doubt.text}")
    if columns:
        known, target = set(listing.nodes), columns.ends[1]
        columns.table.doubt_comments(
            lambda row: (
                len(row) > target
                and row[0][1:] not in known
                and (row[target] in known or row[target][:1] == "#")
            )
        )


def _first_row(columns: Columns) -> Iterator[Doubt]:
    """With no header found, the first line may still be one, or a title, or the counts."""
    table, ends = columns.table, columns.ends
    row, below = table.row(0), table[1:]
    names, others = [row[j] for j in ends], below.distinct(*ends)
    letters = len("".join(names)) == 2 and any(len(name) == 1 for name in others)
    ordinary = all(re.search(r"\d", name) for name in names) or letters
    alone = others and others.isdisjoint(names) and (not ordinary or names == ["u", "v"])
    # pandas calls unnamed columns 0 and 1. In a few lines that is more likely a path.
    is_long = len(table) > A_FEW_ROWS
    unnamed = table.separator == "," and names == ["0", "1"] and is_long and "0" not in others
    size = parsing.number_or_text(names[0])
    covers = size == len(others) or (is_long and isinstance(size, int) and size > len(others))
    counts = (
        len(table) > 3 and covers and str(len(below)) in row[1 : 2 + (len(set(names)) == 1)]
    )
    if len(table) == 1 and len(row) > 5:
        yield Doubt(
            f": of the {len(row)} values on its one line, took only {names[0]!r} and "
            f"{names[1]!r} for nodes. Put each edge on a line of its own."
        )
    elif alone or unnamed or counts:
        yield Doubt(
            f", line {table.lines[0]}: took {names[0]!r} and {names[1]!r} for nodes. If this "
            "line is a header, pass these as source= and target=; if it is no edge, open it "
            "with #; if it is one, put the header source, target above it."
        )


def lists_all_pairs(listing: Listing) -> bool:
    size, edges = len(listing.nodes), listing.edges
    pairs = size * (size - 1) // 2
    if size < 4 or len(edges) < pairs:
        return False
    return len(np.unique(edge_codes(edges[edges[:, 0] != edges[:, 1]], size))) == pairs


def _absent_ties(listing: Listing, columns: Columns, is_stated: bool) -> Iterator[Doubt]:
    """Does an ignored column say that many rows are no ties?"""
    table, is_complete = columns.table, lists_all_pairs(listing)
    if len(table) < 4 or (is_stated and not is_complete):
        return
    for j in (j for j in range(min(len(columns.names), 30)) if j not in columns.ends):
        counts = np.bincount(table.column(j))
        if j < min(columns.ends) and counts.max() == 1:  # It numbers the rows, perhaps from 0.
            continue
        cells = np.flatnonzero(counts) if is_complete else [int(np.argmax(counts))]
        zeros = sum(counts[cell] for cell in cells if is_zero(table.words[cell]))
        if (0 if is_complete else len(table) / 2 - 0.5) < zeros < len(table):
            yield Doubt(
                f": took every row for an edge, but {columns.names[j]!r} is 0 in {zeros} of "
                f"the {len(table)}. If that means no tie, pass weight={columns.names[j]!r}."
            )


def _names(nodes: list[str], text: str) -> Iterator[Doubt]:
    """Are two names one node, or is one name no node or several?"""
    if "".join(nodes).isdigit():
        return
    if pair := twins(nodes, parsing.loosely):
        yield Doubt(
            f": {pair[0]!r} and {pair[1]!r} are different nodes. If they are meant to be one, "
            "write them alike."
        )
    known = set(nodes)
    words = list(itertools.islice(itertools.filterfalse(_NUMERAL.fullmatch, nodes), 4))
    missing = sorted(known & parsing.MISSING)
    # R quotes every name, but not NA.
    is_bare = missing and re.match(r'"[^"\n]*"[,; \t]"', text) and f'"{missing[0]}"' not in text
    among_numbers = len(words) == len(missing) < len(nodes) - 1
    if missing and (among_numbers or is_bare or len(nodes) > A_FEW_ROWS):
        yield Doubt(f": took {missing[0]!r} for a node. If it marks a gap, remove its rows.")
    elif 0 < len(words) < 4 and len(nodes) > A_FEW_ROWS:
        yield Doubt(f": took {words} for nodes, among numbers. If not, remove their rows.")
    for name in nodes[:1000]:
        parts = (_LISTED_NUMBER if re.match(r"[\d\[]", name) else _LISTED_NAME).findall(name)
        neighbours = parts[1:] if len(parts) > 2 else parts  # A whole row may be one cell.
        if len(parts) > 1 and known.issuperset(neighbours):
            yield Doubt(
                f": took {name[:40]!r} for one node. If it lists several, use one separator "
                "throughout, with no quotes round the list, and pass format='adjacency list'."
            )
            return


def twins(names: Iterable[str], loosely: Callable[[str], str]) -> tuple[str, str] | None:
    """The first two names that are the same when they are spelt loosely."""
    first: dict[str, str] = {}
    for name in names:
        if (other := first.setdefault(loosely(name), name)) != name:
            return min(other, name), max(other, name)
    return None
