"""The table of formats: how each is recognised, and what reads it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from .adjacency_lists import is_adjacency_list, is_lgl, is_metis, read_adjacency_list
from .document import Document
from .edge_lists import is_nodes_then_edges, read_edge_list
from .gml import read_gml
from .listing import Listing
from .matrices import is_matrix, is_triangle, read_matrix, read_matrix_market
from .node_link import read_node_link
from .pajek import COMMENTS, PARTITION, read_pajek
from .xml_graphs import read_xml


class Format(NamedTuple):
    name: str
    recognises: Callable[[Document], bool]
    read: Callable[[Document], Listing] | str  # Or, if it is not read, the remedy.
    arguments: tuple[str, ...] = ()  # Which of source, target and part it takes.


def _opens(pattern: str) -> Callable[[Document], bool]:
    """A file's name is no guide: uploads and downloads often lose it."""
    return lambda document: bool(re.match(pattern, document.text[:100_000], re.I))


_XML = r"\s*(?s:<[?!].*?)?<(?:\w+:)?%s[\s>]"
_GML = rf'{COMMENTS}(?:[a-z]\w*+[ \t]++(?:"[^"]*"|[\d.]++){COMMENTS})*?graph\s*\['
_PAJEK = rf"{COMMENTS}\*(?:network|vertices|partition|vector)\b|(?:.*\n){{1,9}}\*vertices +\d"
_MARKET = rf"\s*%%MatrixMarket|\s*%MatrixMarket.*{COMMENTS}(\d+)[ \t]+\1[ \t]+\d+[ \t]*\n"
_DOT = r"(?:\s|//.*|/\*(?s:.*?)\*/)*+(?:strict\s+)?(?:di)?graph\b[^\n{]*\s*\{(?!['}])"
_DIMACS = r"(?:c\b.*\n|\n)*+p\s+\w+\s+\d+\s+\d+\s+(?:[cn]\b.*\n|\n)*+[ae]\s+\d"
_DL = r"\s*dl[\s,]+(?:n[rcm]?|format)\s*="
_MULTINET = r"\s*#TYPE\nmulti(?:plex|layer)\n|(?:.*\n){0,9}#LAYERS\n.*,\s*(?:UN)?DIRECTED"
_CONVERT = "Export it as an edge list, GraphML or Pajek, or load it and use from_networkx."
_ENDS = ("source", "target")

# The first that recognises a file reads it. The last seven are told apart by their rows.
FORMATS = [
    Format("GraphML", _opens(_XML % "graphml"), read_xml),
    Format("GEXF", _opens(_XML % "gexf"), read_xml),
    Format("GML", _opens(_GML), read_gml),
    Format(
        "a Pajek partition or vector",
        lambda document: bool(re.match(PARTITION, document.text, re.I)),
        "It has no edges: pass it as nodes=, beside its network.",
    ),
    Format("Pajek", _opens(_PAJEK), read_pajek, ("part",)),
    Format("Matrix Market", _opens(_MARKET), read_matrix_market),
    Format("node-link JSON", _opens(r'\s*(?:\{\s*"|\[\s*[\[{])'), read_node_link, _ENDS),
    Format("a web page", _opens(r"\s*<(?:!doctype )?html[\s>]"), "Download the file itself."),
    Format("XML other than GraphML and GEXF", _opens(r"\s*<(?:\?xml|!doctype)"), _CONVERT),
    Format("a Git LFS pointer", _opens("version https://git-lfs"), "Download the file itself."),
    Format("a DOT file", _opens(_DOT), _CONVERT),
    Format("a UCINET DL file", _opens(_DL), _CONVERT),
    Format("a GDF file", _opens(r"\s*nodedef>"), _CONVERT),
    Format("a VNA file", _opens(r"\s*\*(?:node|tie) (?:data|properties)"), _CONVERT),
    Format("a LEDA file", _opens(rf"{COMMENTS}LEDA\.GRAPH"), _CONVERT),
    Format("a DIMACS file", _opens(_DIMACS), _CONVERT),
    Format("a multinet file", _opens(_MULTINET), _CONVERT),
    Format(
        "a list of nodes and then a list of edges, as in a TGF file",
        is_nodes_then_edges,
        "Move the nodes to a file of their own, under a header, and pass that as nodes=.",
    ),
    Format("an LGL file", is_lgl, _CONVERT),
    Format("adjacency matrix", is_matrix, read_matrix),
    Format("adjacency list", is_adjacency_list, read_adjacency_list, _ENDS),
    Format("a METIS file", is_metis, _CONVERT),
    Format("a triangular matrix", is_triangle, "Fill its rows up with 0, to make a square."),
    Format("edge list", lambda _: True, read_edge_list, _ENDS),
]
NAMES = [format.name for format in FORMATS if callable(format.read)]


def named(name: str) -> str:
    """The name of a format as the table spells it."""
    for known in NAMES:
        if re.sub(r"[\W_]", "", known).lower() == re.sub(r"[\W_]", "", name).lower():
            return known
    raise ValueError(f"format must be one of {NAMES}, not {name!r}")


def parse(document: Document) -> tuple[str, Listing]:
    """The name of a document's format, and what it lists."""
    name, _, read, arguments = next(
        format
        for format in FORMATS
        if format.name == document.format
        or (not document.format and format.recognises(document))
    )
    if isinstance(read, str):
        raise ValueError(f"{document.origin} seems to be {name}. {read}")
    for argument in (*_ENDS, "part"):
        if getattr(document, argument) is not None and argument not in arguments:
            raise ValueError(
                f"{document.origin} has no use for {argument}= in the format {name!r}. "
                "Leave it out."
            )
    if name != "adjacency list" and (document.source is None) != (document.target is None):
        raise ValueError(f"{document.origin}: source and target must both be given.")
    return name, read(document)
