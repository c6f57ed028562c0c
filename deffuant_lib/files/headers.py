"""Which row of an edge list is its header, and what it calls the two ends."""

import itertools
import re

import numpy as np
from numpy.typing import NDArray

from . import parsing
from .parsing import is_number
from .tables import TITLE_ROWS, Rows, Table

Stated = tuple[str | None, str | None]  # The arguments source and target.

_PAIRS = [
    *[("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt")],
    *[("src", "trg"), ("source", "destination"), ("origin", "destination"), ("ego", "alter")],
    *[("sender", "receiver"), ("sender", "recipient"), ("node1", "node2"), ("id1", "id2")],
    *[("source", "sink"), ("vertex1", "vertex2")],
]


def signs(separator: str, rows: Rows, stated: Stated) -> tuple[bool, bool]:
    """A header that fits the row below it; names that occur at both ends of edges."""
    leading = itertools.pairwise(rows[:TITLE_ROWS])
    headed = any(named_ends(row, stated) and len(row) == len(below) for row, below in leading)
    rows = [row for row in rows if len(row) > 1]
    shared = bool({row[0] for row in rows} & {row[1] for row in rows} - {""})
    if separator != " " or not rows:
        return headed, shared
    rows = rows[len(rows) // 3 :]  # Below any title.
    if len({len(row) for row in rows}) > 1 or any(
        re.search("[,;|]", r[0] + r[1]) for r in rows
    ):
        return headed, False
    return headed, shared or all(len(row) > 2 and is_number(row[2]) for row in rows)


def named_ends(row: list[str], stated: Stated = (None, None)) -> tuple[int, int] | None:
    """The columns called as stated, or source and target, FromNodeId and ToNodeId or so."""
    names = [cell.casefold() for cell in row]
    a, b = ((name or "").strip().casefold() for name in stated)
    if a and a in names and b in names:
        return names.index(a), names.index(b)
    names = [re.sub(r"[\W_]", "", cell.casefold()) for cell in row[:1000]]
    for suffix in ("", "id", "node", "nodeid", "name", "label"):
        for one, other in _PAIRS:
            for a, b in ((one + suffix, other + suffix), (suffix + one, suffix + other)):
                if a in names and b in names:
                    return names.index(a), names.index(b)
    return None


def find_header(table: Table, weight: str | None, stated: Stated) -> tuple[list[str], Table]:
    """The header, which is empty if there is none, and the rows below it."""
    for i in range(min(len(table), TITLE_ROWS)):
        row, below = table.row(i), table[i + 1 :]
        is_prose = table.separator == " " and len(below) and len(row) > below.filled.max()
        if (ends := named_ends(row, stated)) and not is_prose:
            above = table[:i][table.filled[:i] == len(row)]
            if len(above) == 0 or not above.distinct(*ends) & below.distinct(*ends):
                return row, below
    for line in reversed([c for n, c in table.comments.items() if n < table.lines[0]][-5:]):
        row = table.split(line.lstrip("#%"))
        if named_ends(row, stated) and len(row) == table.lengths[0]:
            return row, table
    first = int(np.argmax(table.filled > 1))  # A title fills one cell.
    if len(table) > first + 1 and _looks_like_header(table[first:], weight):
        return table.row(first), table[first + 1 :]
    stray = table[_holds(table, 0, "source")]
    if len(stray):
        stray.refuse(
            _holds(stray, 1, "target"), "looks like a header. Put one above the edges."
        )
    return [], table


def _holds(table: Table, column: int, *names: str) -> NDArray[np.bool_]:
    wanted = {name.casefold() for name in names}
    cells = [cell for cell, word in enumerate(table.words) if word.casefold() in wanted]
    return np.isin(table.column(column), cells)


def _looks_like_header(table: Table, weight: str | None) -> bool:
    """Whether the first row differs in kind from the rest."""
    row, below = table.row(0), table[1:]
    if len(row) < 2 or not row[1]:
        return False
    if {"weight", (weight or "weight").strip().casefold()} & set(map(str.casefold, row[2:])):
        return True
    if not row[0]:  # The column of row numbers that pandas and R write.
        return len(row) > 2
    sample = below[:1000]
    numeric = [
        bool(words := sample.distinct(j)) and all(map(is_number, words))
        for j in range(min(len(row), 10))
    ]
    named = [
        column and cell not in parsing.MISSING and bool(re.match(r"[^\W\d]", cell))
        for column, cell in zip(numeric, row, strict=False)
    ]
    others = below.distinct(0, 1)
    if row[0] in others or row[1] in others or row[0] == row[1]:
        return False
    if all(named[:2]) or any(named[2:]) or (any(named) and len(row) > 2 and not numeric[2]):
        return True
    if row == [str(j) for j in range(len(row))]:  # pandas's names for unnamed columns.
        return not any(map(is_number, others))
    if pair := re.fullmatch(r"(.+)(?:1\n\1[2]|[aA]\n\1[bB])", "\n".join(row[:2])):
        stem = pair[1]  # As in person1 and person2, or R's V1 and V2.
        if re.match(r"[^\W\d]{2}|[VX]$", stem):
            return not any(name.startswith(stem) for name in others)
    return False


def without_repeated_header(header: list[str], table: Table, source: int, target: int) -> Table:
    """Files that were joined together have a header each."""
    one, other = (_holds(table, j, header[source], header[target]) for j in (source, target))
    return table[~one] if one.any() and np.array_equal(one, other) else table
