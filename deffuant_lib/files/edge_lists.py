"""Edge lists: a row for each edge."""

import re

import numpy as np
import pandas as pd

from .._checks import Floats
from ..networks import counted
from . import headers, parsing
from .document import Document
from .evidence import lists_all_pairs
from .listing import Columns, Listing, edge_weights
from .parsing import is_number
from .tables import ROW_NUMBERS, Table
from .wrong_ends import OR_NEIGHBOURS

# The first two cells of "a -> b", "(a, b)" and "a: b c".
_PUNCTUATED = re.compile(r".*\n(?:<?[-=]+>|--?)|[(\[][^)\]]*\n.*|[^:]*\w:(?:\n.*[^:]| .*\n.*)")
_DIVIDER = re.compile(r"#\W*(edges|links)?\W*", re.I)


def is_nodes_then_edges(document: Document) -> bool:
    """A row for each node, a line "#" or "# edges", and then edges between those nodes."""
    table = document.table
    dividers = (
        (line, found[1])
        for line, comment in table.comments.items()
        if table.lines[0] < line < table.lines[-1] and (found := _DIVIDER.fullmatch(comment))
    )
    line, heading = next(dividers, (None, None))
    if line is None or document.source is not None:
        return False
    nodes, edges = table[table.lines < line], table[table.lines > line]
    names, labels = nodes.distinct(0), nodes.distinct(1)
    ends = edges[int(len(edges) > 1) :].distinct(0, 1)  # The first row may be a header.
    is_labelled = all(map(is_number, names)) and not any(map(is_number, labels))
    return len(names) == len(nodes) and ends <= names and bool(heading or is_labelled)


def read_edge_list(document: Document) -> Listing:
    columns = _find_columns(document)
    table, names, (source, target), has_header, _ = columns
    ends = np.column_stack([table.column(source), table.column(target)])
    if (is_short := ends.min(axis=1) == 0).any():
        has_own_rows = table.filled.max() > 2 and len(table.distinct(source)) > 0.9 * len(table)
        hint = f"{OR_NEIGHBOURS} " if has_own_rows else ""
        table.refuse(
            is_short,
            f"is not an edge, which needs two nodes. {hint}"
            "Open a title, a note or a count with #. Isolated nodes go in the node table.",
        )
    if has_header or document.source is None:
        _refuse_uneven_rows(columns)
    if not has_header:
        _refuse_misplaced_attributes(table)

    if any(re.match(r"%\s*bip\s", line) for line in table.comments.values()):
        # KONECT numbers each side of a bipartite network from 1.
        words = [f"{side} {word}" for side in ("left", "right") for word in table.words]
        ends[:, 1] += len(table.words)
    else:
        words = table.words
    edges, used = pd.factorize(ends.ravel())
    nodes = [words[cell] for cell in used.tolist()]
    if "\n" in "".join(nodes):
        broken = [cell for cell in used.tolist() if "\n" in words[cell]]
        table.refuse(
            np.isin(ends, broken).sum(axis=1) > 0, "has a stray double quote. Remove it."
        )

    listing = Listing(nodes, edges.reshape(-1, 2), declares_nodes=False, columns=columns)
    listing.directed = _is_directed(names, table)
    listing.used = {"source": names[source], "target": names[target]}
    if document.weight is not None and nodes:
        listing.used["weight"], listing.weights = _weights(columns, document.weight)
        _drop_absent_ties(listing, listing.weights)
    listing.ignored = [name for name in names if name not in listing.used.values()]
    return listing


def _find_columns(document: Document) -> Columns:
    stated = document.source, document.target
    header, table = headers.find_header(document.table, document.weight, stated)
    if header:
        header, table = table.under(header)
    numbered = [f"column {j + 1}" for j in range(len(header) or max(2, table.filled.max()))]
    names = [name or numbered[j] for j, name in enumerate(header)] or numbered

    not_nodes = {*ROW_NUMBERS, "weight", (document.weight or "").strip().casefold()}
    aside = [j for j, name in enumerate(header) if name.casefold() in not_nodes]
    if document.source is None and (named := headers.named_ends(header)):
        source, target = named
    elif document.source is None or document.target is None:
        source, target = _first_columns(header, aside)
        if len(table) and _PUNCTUATED.fullmatch("\n".join(table.row(0)[:2])):
            problem = "is punctuated. Write the two names with only a comma between them. "
            table.refuse(table.filled > 0, problem + OR_NEIGHBOURS)
    else:
        source = parsing.column(document.source, names, table.origin, "source")
        target = parsing.column(document.target, names, table.origin, "target")
        if source == target:
            raise ValueError(f"{table.origin}: source and target must be different columns.")
    if max(source, target) >= len(names):
        raise ValueError(f"{table.origin} has one column, but an edge needs two nodes.")
    if header:
        table = headers.without_repeated_header(header, table, source, target)
    return Columns(table, names, (source, target), bool(header), aside)


def _first_columns(header: list[str], aside: list[int]) -> list[int]:
    """The first two columns that can hold nodes."""
    columns = [j for j, name in enumerate(header) if j not in aside and name.lower() != "id"]
    if len(columns) < 2:
        columns = [j for j, name in enumerate(header) if name]
    return columns[:2] if len(columns) > 1 else [0, 1]


def _refuse_misplaced_attributes(table: Table) -> None:
    """networkx writes an edge's attributes third, unless the names hold the separator."""
    if len(table) and (odd := table.filled != 3).any():
        last = table.cells[table.starts + table.filled - 1]
        sample = np.unique(last[odd][:1000])
        dicts = [cell for cell in sample if re.fullmatch(r"\{(?:'.*)?\}", table.words[cell])]
        table.refuse(
            odd & np.isin(last, dicts),
            "is not two names and their attributes. Write an edge list, with a delimiter that "
            "no name contains.",
        )


def _refuse_uneven_rows(columns: Columns) -> None:
    """Rows may leave out their last fields, if no field can have slipped a column."""
    table, names, (source, target), has_header, _ = columns
    after = max(source, target) + 1
    short = table.lengths <= after
    if not short.any() or not (extras := table.distinct(after)):
        return
    if has_header:
        last = table.column(after - 1)
        ends = np.concatenate([table.column(source), table.column(target)])
        lonely = short & (np.bincount(ends)[last] == 1)
        numeric = all(map(is_number, extras))
        words = table.spell(last[lonely])
        lonely[lonely] = [word in extras or (numeric and is_number(word)) for word in words]
        problem = f"has fewer than the header's {len(names)} fields. {OR_NEIGHBOURS} "
        table.refuse(lonely, problem + "If not, complete it.")
    elif extras & table.distinct(0, 1) or not all(map(is_number, extras - {"#"})):
        table.refuse(
            short if 2 * short.sum() < len(table) else table.filled > after,
            f"has another number of fields than other lines. {OR_NEIGHBOURS} If not, put "
            "double quotes round a name that contains the separator, and open a title or a "
            "count with #.",
        )


def _weights(columns: Columns, weight: str) -> tuple[str, Floats]:
    """The name of the column of weights, and its numbers."""
    table, names, ends, has_header, _ = columns
    words, after = table.words, max(ends) + 1
    spare = [j for j in range(len(names)) if j not in ends]
    is_unnamed = not has_header and not re.fullmatch(r"column \d+", weight.strip(), re.I)
    if is_unnamed and table.row(0)[-1].startswith("{"):  # networkx's attributes.
        entry = re.compile(rf"[{{ ]'{re.escape(weight)}': (?:np\.\w+\()?'?([^,)}}']*)", re.I)
        words = [found[1] if (found := entry.search(word)) else "" for word in words]
        column = 2
    elif is_unnamed and len(spare) == 1:
        column = spare[0]
    elif is_unnamed and after in spare and weight.casefold() == "weight":
        if table.separator == ",":
            longer = table.filled > max(after + 1, table.filled.min())
            table.refuse(longer, "has more fields than other lines. Write decimal points.")
        column = after
    else:
        column = parsing.column(weight, names, table.origin, "weight")
        if column in ends:
            raise ValueError(f"{table.origin}: weight={weight!r} is an end of the edges.")
    return names[column], edge_weights(words, table.column(column), table.lines, table.origin)


def _drop_absent_ties(listing: Listing, weights: Floats) -> None:
    """Where rows are listed whether or not there is a tie, a weight of 0 means none."""
    absent = int(np.count_nonzero(weights == 0))
    if absent and len(weights) > 3 and (2 * absent >= len(weights) or lists_all_pairs(listing)):
        listing.edges, listing.weights = listing.edges[weights > 0], weights[weights > 0]
        listing.dropped = f"{counted(absent, 'row')} of weight 0"


def _is_directed(names: list[str], table: Table) -> bool:
    """As Gephi, KONECT and SNAP mark it."""
    types = [j for j, name in enumerate(names) if name.casefold() == "type"]
    return "directed" in {word.casefold() for word in table.distinct(*types)} or any(
        re.match(r"%\s*asym\b|#\s*Directed\b", line) for line in table.comments.values()
    )
