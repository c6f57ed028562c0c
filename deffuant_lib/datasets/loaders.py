"""One loader for each real network, and stand-ins for those that need a download."""

import reprlib
import zipfile
import zlib
from pathlib import Path
from typing import Literal

import networkx as nx
import numpy as np
import pandas as pd

from .. import _checks
from .._checks import warn_caller
from ..files import decoding
from ..files.document import Document
from ..files.gml import read_gml
from ..networks import BlockModel, FixedNetwork
from ..networks.conversion import from_networkx, from_positions
from . import covoting, downloads
from .downloads import DataFile, Source

_BOOKS = [
    "https://websites.umich.edu/~mejn/netdata/polbooks.zip",
    "https://public.websites.umich.edu/~mejn/netdata/polbooks.zip",
]
# The publisher has refused automated clients, so a public copy is the last resort.
_BOOKS_COPY = (
    "https://raw.githubusercontent.com/vlivashkin/community-graphs/"
    "e282fe406e8b0c7b09a1d0c59af95632b8757b31/raw_graphs/polbooks/polbooks.gml"
)
_BOOKS_COPY_SHA256 = "29e2439036fa4e13b478a9d4ceda78b5ab4d4d8252882a7f2b6036b028e34848"
_VOTEVIEW = "https://voteview.com/static/data/out"

_LEANINGS = {"l": "liberal", "n": "neutral", "c": "conservative"}
_PARTIES = tuple(covoting.PARTIES.values())
# Labels, class sizes, and the number of edges within and between classes.
_RECORDED = {
    "political_books": (
        tuple(_LEANINGS.values()),
        [43, 13, 49],
        [[172, 24, 12], [24, 9, 34], [12, 34, 190]],
    ),
    "house_91": (_PARTIES, [249, 199], [[26_096, 36_814], [36_814, 18_738]]),
    "house_102": (_PARTIES, [271, 170], [[36_532, 8_478], [8_478, 14_107]]),
    "house_108": (_PARTIES, [209, 231], [[21_725, 1_119], [1_119, 26_561]]),
}


def karate_club() -> FixedNetwork:
    """Zachary's karate club, divided into its two factions. It needs no download.

    The factions are networkx's ``club`` attribute, except that node 8, who sided with the
    officers but joined Mr. Hi's club, counts as an officer. Weights are left out.

    Examples
    --------
    >>> dl.datasets.karate_club()
    <FixedNetwork: 78 edges, 34 nodes, classes {'Mr. Hi': 16, 'Officer': 18}>
    """
    graph = nx.karate_club_graph()
    return from_networkx(graph, nx.get_node_attributes(graph, "club") | {8: "Officer"})


def political_books() -> FixedNetwork:
    """Books on US politics that were often bought together, by their leaning.

    The network is Valdis Krebs's, and the classes ("liberal", "neutral", "conservative")
    are Mark Newman's. Nodes are named by title. The first call downloads the file.

    Raises
    ------
    DataUnavailableError
        If the file is not on this computer and cannot be downloaded.
    """
    return downloads.load(books_file())


def books_file() -> DataFile[FixedNetwork]:
    published = [Source("polbooks.zip", address) for address in _BOOKS]
    copy = Source("polbooks.gml", _BOOKS_COPY, _BOOKS_COPY_SHA256)
    return DataFile([*published, copy], _read_books)


def _read_books(path: Path) -> FixedNetwork:
    """The network, if it has the recorded counts. They outlast a change of line ends."""
    try:
        if zipfile.is_zipfile(path):
            text = decoding.decode(zipfile.Path(path, "polbooks.gml").read_bytes(), path.name)
        else:
            text = decoding.read_text(path)
    except (zipfile.BadZipFile, zlib.error) as error:
        raise ValueError(error) from None
    books = read_gml(Document(text, path.name))
    leaning = books.attributes.get("value", {})
    network = from_positions(
        books.nodes,
        books.edges,
        classes=[_LEANINGS.get(leaning.get(book, "")) for book in books.nodes],
        labels=list(_LEANINGS.values()),
        origin=path.name,
    )
    recorded = stand_in("political_books")
    if not np.array_equal([network.sizes, *network.pi], [recorded.sizes, *recorded.pi]):
        raise ValueError("its counts of books and edges differ from the published network's")
    return network


def house(congress: int, *, agreement: float = 0.5, minority: float = 0.03) -> FixedNetwork:
    """Who voted with whom in the US House of Representatives, from Voteview's roll calls.

    Nodes are members, named by ICPSR number. The classes are the two largest parties,
    "Democrat" before "Republican"; any other member joins the one he or she votes with,
    and a warning says so if that moves several members, and over 2% of them.
    The first call for a Congress downloads two files.

    Parameters
    ----------
    congress : int
        The Congress's number. The paper uses 91 and 108.
    agreement : float
        Two members are linked if they agree on more than this share of the roll calls on
        which both voted.
    minority : float
        A roll call counts only if its losing side has at least this share of the votes.

    Raises
    ------
    DataUnavailableError
        If the files are not on this computer and cannot be downloaded.
    """
    congress = _checks.integer("congress", congress, 1)
    agreement = _checks.number("agreement", agreement, 0, 1)
    minority = _checks.number("minority", minority, 0, 0.5)
    members_file = house_file(congress, "members")
    members = downloads.load(members_file)
    votes = downloads.load(house_file(congress, "votes"))
    if unlisted := sorted(set(votes["icpsr"].unique().tolist()) - set(members["icpsr"])):
        warn_caller(
            f"Left out {len(unlisted)} voters whom {members_file.name} does not list: "
            f"{reprlib.repr(unlisted)}. The file may be cut short or out of date."
        )
    origin = f"house({congress}, agreement={agreement:g}, minority={minority:g})"
    return covoting.network(members, votes, agreement, minority, origin)


def house_file(congress: int, kind: Literal["members", "votes"]) -> DataFile[pd.DataFrame]:
    name = f"H{congress:03}_{kind}.csv"
    read = covoting.read_members if kind == "members" else covoting.read_votes
    return DataFile(
        [Source(name, f"{_VOTEVIEW}/{kind}/{name}")],
        read=lambda path: read(path, congress),
        check_whole=lambda table: _check_nobody_is_missing(table, congress),
    )


def _check_nobody_is_missing(table: pd.DataFrame, congress: int) -> None:
    """A file that is cut at the end of a line still reads as a table."""
    if f"house_{congress}" in _RECORDED:
        expected = stand_in(f"house_{congress}").n_nodes
        found = table["icpsr"][table["in_house"]].nunique()
        if found < expected:
            raise ValueError(f"it ends after {found} of the {expected} members")


def stand_in(name: str) -> BlockModel:
    r"""A block model with a real network's class sizes and, on average, its edge counts.

    It has the same :math:`\pi`, so its mean field is exactly the real network's. A simulation
    on it is not a simulation on the real network. It needs no download.

    Parameters
    ----------
    name : {"political_books", "house_91", "house_102", "house_108"}
        The Houses are those of the default thresholds.

    Examples
    --------
    >>> dl.datasets.stand_in("house_108")
    <BlockModel: 440 nodes, classes {'Democrat': 209, 'Republican': 231}>
    """
    if not isinstance(name, str) or name not in _RECORDED:
        raise ValueError(f"name must be one of {list(_RECORDED)}, not {name!r}")
    labels, sizes, edges = _RECORDED[name]
    ends = np.array(edges) * (1 + np.eye(len(sizes)))
    return BlockModel(sizes, ends / (np.outer(sizes, sizes) - np.diag(sizes)), labels)
