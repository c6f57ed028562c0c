"""From a table of edges or an adjacency matrix to a fixed network."""

import numbers
import reprlib
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _checks
from .._checks import Array
from .conversion import from_positions
from .fixed import FixedNetwork
from .interface import advice_for
from .labels import labels_of

if TYPE_CHECKING:
    import pandas as pd

Classes = Mapping[Any, Hashable] | None
_EXPECTED = "edges must be a DataFrame, an array or a list of pairs"
_USUAL_COLUMNS = [("source", "target"), ("from", "to")]


def from_edges(
    edges: Any,
    classes: Classes = None,
    weight: Hashable | None = None,
    *,
    nodes: Iterable[Hashable] | None = None,
    source: Hashable | None = None,
    target: Hashable | None = None,
) -> FixedNetwork:
    """A fixed network from a table with a row for each edge.

    Repeated edges and loops are dropped, with one warning that counts them.

    Parameters
    ----------
    edges : pandas.DataFrame, array or list of pairs
        The columns of an array or a list are called 0, 1, ...
    classes : mapping, optional
        Each node's label, as a dict or a Series. By default all nodes are in one class.
    weight : optional
        The name of a column. Edges are then drawn in proportion to it.
    nodes : list, optional
        All the nodes in order, with any that have no edge. By default they are those of the
        edges: sorted if they are integers, and otherwise in order of appearance.
    source, target : optional
        The columns that hold the two ends. They need not be given if there are just two
        besides the weights, or if they are called "source" and "target", or "from" and "to".

    Examples
    --------
    >>> dl.from_edges([("a", "b"), ("b", "c")], {"a": "left", "b": "left", "c": "right"})
    <FixedNetwork: 2 edges, 3 nodes, classes {'left': 2, 'right': 1}>
    """
    import pandas as pd

    table = _as_table(edges)
    source, target = _end_columns(table, source, target, weight)
    is_blank = table[[source, target]].isna().any(axis=1)
    if is_blank.any():
        raise ValueError(f"edges: row {is_blank.idxmax()!r} lacks one of its two ends")
    # As objects, so that a column of floats cannot change the other's integers.
    ends = np.column_stack([table[name].to_numpy(dtype=object) for name in (source, target)])
    try:
        codes, distinct = pd.factorize(ends.ravel())
    except TypeError as error:
        raise TypeError(f"edges must name nodes by text, numbers or tuples ({error})") from None
    found = [_plain_name(name) for name in distinct]

    names = _node_names(found) if nodes is None else _listed_once(nodes)
    position = {name: i for i, name in enumerate(names)}
    if strangers := [name for name in found if name not in position]:
        raise ValueError(f"edges name some that nodes does not list: {reprlib.repr(strangers)}")
    positions = np.array([position[name] for name in found], dtype=np.int64)
    return from_positions(
        names,
        positions[codes],
        classes=None if classes is None else labels_of(names, classes),
        weights=None if weight is None else table[weight].tolist(),
        origin="edges",
    )


def _is_graph(given: object) -> bool:
    return hasattr(given, "adj") or hasattr(given, "to_networkx")


def _as_table(edges: Any) -> "pd.DataFrame":
    import pandas as pd

    if isinstance(edges, pd.DataFrame):
        if edges.columns.has_duplicates:
            raise ValueError(f"edges has two columns of one name: {list(edges.columns)}")
        return edges
    if isinstance(edges, np.ndarray) and edges.ndim == 2:
        return pd.DataFrame(edges)
    is_whole_network = _is_graph(edges) or hasattr(edges, "tocoo")
    if is_whole_network or isinstance(edges, str | dict) or not isinstance(edges, Iterable):
        raise TypeError(f"{_EXPECTED}, not {type(edges).__name__}. {advice_for(edges)}".strip())
    rows = list(edges)
    for number, row in enumerate(rows):
        if not _checks.is_sequence(row) or len(row) != len(rows[0]):
            raise ValueError(f"{_EXPECTED}, all alike; row {number} is {reprlib.repr(row)}")
    return pd.DataFrame([list(row) for row in rows] or np.empty((0, 2)), dtype=object)


def _end_columns(table: "pd.DataFrame", source: Any, target: Any, weight: Any) -> list[Any]:
    columns = list(table.columns)
    for argument, name in {"source": source, "target": target, "weight": weight}.items():
        if name is not None and not (isinstance(name, Hashable) and name in columns):
            raise ValueError(
                f"{argument} must be one of the columns {reprlib.repr(columns)}, "
                f"not {reprlib.repr(name)}"
            )
    if source is not None or target is not None:
        if source is None or target is None or source == target:
            raise ValueError("source and target must both be given, and be different columns")
        return [source, target]
    by_lower_case = {str(name).lower(): name for name in columns}
    for usual in _USUAL_COLUMNS:
        if set(usual) <= by_lower_case.keys():
            return [by_lower_case[name] for name in usual]
    others = [name for name in columns if name != weight]
    if len(others) == 2:
        return others
    raise ValueError(
        f"edges must have a row for each edge, and has the columns {reprlib.repr(columns)}. "
        "Say which hold the ends with source= and target=, or which holds weights with "
        "weight=. For an adjacency matrix, use from_adjacency."
    )


def _plain_name(name: Any) -> Any:
    """An array that also holds weights has turned its node numbers into floats."""
    name = name.item() if isinstance(name, np.number | np.str_) else name
    return int(name) if isinstance(name, float) and name.is_integer() else name


def _node_names(found: list[Any]) -> list[Any]:
    return sorted(found) if all(isinstance(name, numbers.Integral) for name in found) else found


def _listed_once(nodes: Iterable[Hashable]) -> list[Hashable]:
    if isinstance(nodes, str) or not isinstance(nodes, Iterable):
        raise TypeError(f"nodes must be a list of names, not {reprlib.repr(nodes)}")
    names = [_plain_name(name) for name in nodes]
    if len(set(names)) < len(names):
        raise ValueError("two nodes have the same name; each must be listed once")
    return names


def from_adjacency(
    matrix: Any,
    classes: Classes = None,
    *,
    nodes: Iterable[Hashable] | None = None,
    weighted: bool = True,
) -> FixedNetwork:
    """A fixed network from a square matrix, in which zero means no edge.

    A matrix that is not symmetric is taken to be directed. Direction and loops are dropped,
    with one warning that counts them.

    Parameters
    ----------
    matrix : array, list of rows, scipy sparse matrix or pandas.DataFrame
        A DataFrame's rows and columns name the nodes, and may be in different orders.
    classes : mapping, optional
        Each node's label, as a dict or a Series. By default all nodes are in one class.
    nodes : list, optional
        A name for each row, in place of 0, 1, ... or a DataFrame's own.
    weighted : bool
        Whether entries other than 0 and 1 are weights, or merely edges.

    Examples
    --------
    >>> dl.from_adjacency([[0, 1, 0], [1, 0, 3], [0, 3, 0]])
    <FixedNetwork: 2 weighted edges, 3 nodes, classes {0: 3}>
    """
    _checks.instance("weighted", weighted, bool | np.bool_, "True or False")
    names: Sequence[Hashable] | None = None
    if hasattr(matrix, "columns"):
        names, matrix = _listed_once(matrix.index), _columns_in_order_of_rows(matrix)
    links = _as_sparse(matrix)
    names = _listed_once(nodes) if nodes is not None else names or range(links.shape[0])
    if len(names) != links.shape[0]:
        raise ValueError(f"nodes has {len(names)} names, for {links.shape[0]} rows")

    has_weights = weighted and bool(np.any(links.data != 1))
    if not has_weights:
        links.data[:] = 1
    ends, entries, is_directed = matrix_edges(links)
    return from_positions(
        names,
        ends,
        classes=None if classes is None else labels_of(names, classes),
        weights=entries if has_weights else None,
        directed=is_directed,
        origin="matrix",
    )


def matrix_edges(links: Any) -> tuple[Array, Array, bool]:
    """A sparse matrix's edges and entries, each once if it is symmetric, and whether not."""
    from scipy import sparse

    # A product such as AᵀA is symmetric only to within its rounding.
    is_directed = (abs(links - links.T) > 1e-12 * abs(links + links.T)).nnz > 0
    entries = sparse.coo_array(links if is_directed else sparse.triu(links))
    return np.column_stack(entries.coords), entries.data, is_directed


def _columns_in_order_of_rows(table: "pd.DataFrame") -> Array:
    # Compared as text, because reading a CSV file makes numbers of the rows' names alone.
    rows, columns = ([str(name) for name in axis] for axis in (table.index, table.columns))
    if sorted(rows) != sorted(columns):
        raise ValueError(
            "matrix must have the same names for its rows and its columns, but these are in "
            f"only one: {reprlib.repr(sorted(set(rows) ^ set(columns)))}. Set its index to the "
            "nodes' names, or for a table with a row for each edge use from_edges."
        )
    position = {name: i for i, name in enumerate(columns)}
    return np.array(table.iloc[:, [position[name] for name in rows]].to_numpy().tolist())


def _as_sparse(matrix: Any) -> Any:
    from scipy import sparse

    if _is_graph(matrix):
        raise TypeError(f"matrix must be a matrix, not a graph. {advice_for(matrix)}".strip())
    if not sparse.issparse(matrix):
        matrix = _checks.floats("matrix", matrix, allow_booleans=True)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"matrix must be square, not of shape {matrix.shape}. For a table with a row for "
            "each edge, use from_edges."
        )
    links = sparse.csr_array(matrix, dtype=np.float64, copy=True)
    links.sum_duplicates()
    links.eliminate_zeros()
    entries = links.tocoo()
    is_bad = ~np.isfinite(entries.data) | (entries.data < 0)
    if is_bad.any():
        first = np.argmax(is_bad)
        row, column = (int(axis[first]) for axis in entries.coords)
        _checks.number(f"matrix[{row}, {column}]", entries.data[first], 0)
    return links
