"""Adjacency matrices: as a table, with or without names, and as a Matrix Market file."""

import io
import re
import reprlib
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _checks
from ..networks.tables import matrix_edges
from . import parsing
from .document import Document
from .headers import named_ends
from .listing import Listing, edge_weights
from .parsing import is_number, is_zero
from .tables import Table

_ON_A_DIAGONAL = parsing.MISSING - {""} | {"-", "x", "X"}
_NUMBER = r"[+-]?(?:\d++\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_ENTRY = rf"(?:(?:\d++[ \t]+){{2}})?{_NUMBER}|\d++[ \t]+\d++"
_NOT_AN_ENTRY = re.compile(rf"^[ \t]*+(?!%|(?:{_ENTRY})[ \t]*$).+", re.M)
_TWO_MODES = "If its rows and columns are different kinds of node, list its edges."


class Square(NamedTuple):
    rows: list[str]  # Their names, or none.
    columns: list[str]
    cells: NDArray[Any]  # Positions in the table's words, with 0 where there is no tie.
    lines: NDArray[Any]


def is_matrix(document: Document) -> bool:
    """A square of numbers is a matrix if its names, its diagonal or its symmetry say so."""
    table = document.table
    if document.source is not None or (square := _square(table)) is None:
        return False
    rows, columns, cells, _ = square
    size, words = len(cells), set(table.spell(np.unique(cells))) - {""}
    if rows and _order(rows, columns) is not None:
        return size > 2 or not table.row(len(table) - 3)[0]
    if size < 3 or named_ends(columns) or not all(map(is_number, words - {"TRUE", "True"})):
        return False
    is_symmetric = size > 3 and np.array_equal(cells, cells.T)
    is_binary = words == {"1"}
    if is_symmetric or not cells.diagonal().any() or (is_binary and cells.diagonal().all()):
        return True
    if is_binary or (size > 5 and not rows and not any(map(is_number, columns))):
        raise ValueError(
            f"{table.origin} is a square table of numbers. Say what it is, with "
            "format='adjacency matrix', 'adjacency list' or 'edge list'."
        )
    return False


def is_triangle(document: Document) -> bool:
    """Below any header, each row has one more number than the last, or each has one fewer."""
    rows = document.table[1:]
    if document.source is not None or len(rows) < 4:
        return False
    steps = np.diff(rows.filled)
    if abs(steps[0]) != 1 or np.any(steps != steps[0]):
        return False
    _, columns, cells = rows.entries()
    words = rows.spell(np.unique(cells[columns > 0]))
    return all(map(is_number, words)) and any(map(is_zero, words))


def read_matrix(document: Document) -> Listing:
    from scipy import sparse

    table, origin = document.table, document.origin
    if (square := _square(table)) is None:
        raise ValueError(
            f"{origin} has {len(table)} rows of {table.filled.min()} to {table.filled.max()} "
            f"fields, but an adjacency matrix is square and names each node once. {_TWO_MODES}"
        )
    rows, columns, cells, lines = square
    if rows and columns:
        if (order := _order(rows, columns)) is not None:
            cells = cells[:, order]
        elif not np.array_equal(cells, cells.T):
            raise ValueError(
                f"{origin} looks like an adjacency matrix, but its rows' and columns' names "
                f"differ: {reprlib.repr(rows)} and {reprlib.repr(columns)}. Spell them alike. "
                + _TWO_MODES
            )
    names = (
        columns if not rows or (_counts(rows) and columns and not _counts(columns)) else rows
    )
    if document.weight is not None:
        parsing.find(document.weight, ["weight"], origin, "weight")
    i, j = np.nonzero(cells)
    otherwise = "if this is no adjacency matrix pass format="
    entries = edge_weights(table.words, cells[i, j], lines[i], origin, otherwise)
    ends, entries, directed = matrix_edges(sparse.csr_array((entries, (i, j)), cells.shape))
    listing = Listing(names or [str(i) for i in range(len(cells))], ends, None, directed)
    if document.weight is not None or np.any(entries[ends[:, 0] != ends[:, 1]] != 1):
        listing.weights, listing.used["weight"] = entries, "the entries"
    return listing


def _square(table: Table) -> Square | None:
    """The square that is left without any title and names, if one is."""
    width = int(table.filled[-1] if table.separator == " " else table.filled.max())
    table = table[int(np.argmax((table.filled == width) | (table.filled == width - 1))) :]
    is_even = table.filled.max() == width and np.all(table.lengths[1:] >= width)
    if width < 2 or abs(len(table) - width) > 1 or not is_even:
        return None
    first = table.row(0)
    cells = table.cells.take(table.starts[:, None] + np.arange(width), mode="clip")
    blank = [not word or word == "-" or is_zero(word) for word in table.words]
    ties = np.where(np.array(blank)[cells], 0, cells)
    has_top, has_left = len(table) > width, len(table) < width
    if len(table) == width:  # There are names on both sides, or on neither.
        is_ones = set(table.spell(np.unique(ties[1:, 1:]))) == {"", "1"}
        is_numbered = is_ones and width > 3 and _counts(first[1:])
        numbers = first[first[0] in _ON_A_DIAGONAL :]
        has_words = int(table.lengths[0]) < width or not all(map(is_number, numbers))
        has_top = has_left = _are_names(first[1 - width :]) and (has_words or is_numbered)
    columns = first[has_left - width :] if has_top else []
    rows = table.spell(cells[has_top:, 0]) if has_left else []
    for names in (rows, columns):
        is_data = has_top != has_left and width < 6 and all(map(is_number, names))
        if names and ((is_data and not _counts(names)) or not _are_names(names)):
            return None
    if (has_top and len(columns) != width - has_left) or (table.lengths[0] < width - has_left):
        return None
    ties = ties[has_top:, has_left:]
    np.fill_diagonal(
        ties, [c * (table.words[c] not in _ON_A_DIAGONAL) for c in ties.diagonal()]
    )
    return Square(rows, columns, ties, table.lines[has_top:])


def _are_names(words: list[str]) -> bool:
    return all(words) and len(set(words)) == len(words)


def _counts(names: list[str]) -> bool:
    numbers = [str(i) for i in range(len(names) + 1)]
    return [name.lstrip("VX") for name in names] in (numbers[1:], numbers[:-1])


def _order(rows: list[str], columns: list[str]) -> list[int] | None:
    """The column of each row, if the names agree. R writes X1 for 1, and Ann.Lee."""
    for spell in (str, lambda name: re.sub(r"^[vx](?=\d)|[\W_]", "", name.casefold())):
        position = {spell(name): j for j, name in enumerate(columns)}
        if sorted(position) == sorted(map(spell, rows)):
            return [position[spell(name)] for name in rows]
    return None


def read_matrix_market(document: Document) -> Listing:
    from scipy import io as scipy_io
    from scipy import sparse

    # The Network Repository writes the banner with one % sign. scipy would cut short
    # any fraction among what are called integers.
    origin, (banner, _, body) = document.origin, document.text.lstrip().partition("\n")
    data = f"%%{banner.lstrip('%').replace('integer', 'real')}\n{body}\n".encode()
    try:
        rows, columns, entries, _, field, _ = scipy_io.mminfo(io.BytesIO(data))
    except (ValueError, OverflowError) as error:
        raise _not_matrix_market(origin, error) from None
    _checks.within_limit(origin, max(rows, columns), "nodes")
    _checks.within_limit(origin, entries, "stored edges")
    if rows != columns or field == "complex":
        raise ValueError(f"{origin} is not a square matrix of real numbers. {_TWO_MODES}")
    try:
        if odd := _NOT_AN_ENTRY.search(body):  # scipy would read 1,5 as 1.
            raise ValueError(f"{odd[0][:40]!r} is not an entry")
        if entries > len(data):
            raise ValueError("it has fewer entries than it declares")
        matrix: Any = scipy_io.mmread(io.BytesIO(data))
    except (ValueError, OverflowError) as error:
        raise _not_matrix_market(origin, error) from None
    links = sparse.csr_array(matrix.astype(float))
    links.eliminate_zeros()
    if document.weight is None:
        links.data[:] = 1
    elif field == "pattern" or not np.isfinite(links.data).all():
        raise ValueError(f"{origin} lacks finite weights. Leave out the argument weight.")
    ends, weights, directed = matrix_edges(links)
    listing = Listing([str(i + 1) for i in range(rows)], ends, None, directed)
    if document.weight is not None:
        listing.weights, listing.used["weight"] = weights, "the entries"
    elif field != "pattern":
        listing.ignored.append("weight")
    return listing


def _not_matrix_market(origin: str, error: Exception) -> ValueError:
    return ValueError(
        f"{origin} breaks the Matrix Market format ({str(error).rstrip('.')}). Correct it, or "
        "open its line of sizes with % and pass format='edge list'."
    )
