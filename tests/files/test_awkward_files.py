"""Each file in `awkward` stands for a kind that trips up readers of networks."""

import warnings
from pathlib import Path

import pytest
from file_helpers import links

import deffuant_lib as dl

FOLDER = Path(__file__).with_name("awkward")
NEIGHBOURS = {"format": "adjacency list"}


def read(name, nodes=None, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        network = dl.read_network(FOLDER / name, nodes=nodes and FOLDER / nodes, **options)
    return network, [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("name", "options", "sizes", "edges", "warned"),
    [
        ("repeated-edge.gml", {"classes": "side"}, [2, 2], 2, ["direction of 5 edges, 2 rep"]),
        ("hash-in-names.txt", {}, [3], 2, []),
        ("out.percent-header", {}, [4], 3, []),
        ("spaces-in-names.tsv", {}, [3], 2, []),
        (
            "spreadsheet-edges.csv",
            {"nodes": "spreadsheet-nodes.csv", "classes": "Party"},
            [2, 3],
            3,
            [],
        ),
        ("matrix-named.csv", {}, [4], 3, []),
        ("matrix-bare.csv", {}, [5], 4, []),
        ("matrix-mixed-case.csv", {}, [5], 5, []),
        ("contacts.dat", {"source": "column 2", "target": "column 3"}, [4], 4, ["1 repeated"]),
        ("trailing-semicolon.txt", {}, [4], 4, []),
        ("all-pairs.csv", {}, [4], 6, ["pass weight='tie'"]),
        ("all-pairs.csv", {"weight": "tie"}, [4], 3, ["dropped 3 rows of weight 0"]),
        ("neighbour-lists.txt", {}, [5], 5, []),
        ("three-columns.txt", {}, [5], 4, ["format='adjacency list'", "1 repeated"]),
        ("three-columns.txt", NEIGHBOURS, [5], 6, ["4 repeated"]),
        ("nominations.csv", NEIGHBOURS, [5], 6, ["5 repeated"]),
        ("two-relations.net", {}, [4], 4, ["['likes', 'dislikes']. Choose one with part="]),
        ("two-relations.net", {"part": "likes"}, [4], 2, []),
        ("partition-first.paj", {"classes": "side"}, [2, 1], 2, []),
        ("standard.mtx", {}, [5], 3, []),
        ("one-percent.mtx", {}, [9], 3, []),
        ("hash-header-edges.csv", {}, [4], 3, []),
        ("from-r.csv", {}, [5], 4, ["'100000' and '1e+05' are different", "took 'NA' for a"]),
        ("node-link.json", {"classes": "group"}, [2, 1], 2, []),
    ],
)
def test_the_network_and_its_warnings(name, options, sizes, edges, warned):
    network, messages = read(name, **options)
    assert (network.sizes.tolist(), network.n_edges) == (sizes, edges)
    assert len(messages) == len(warned)
    assert all(text in message for text, message in zip(warned, messages, strict=True))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("short-row.csv", "line 3"),
        ("contacts.dat", "source='column 2', target='column 3'"),
        ("nominations.csv", "format='adjacency list'"),
        ("ucinet.dl", "UCINET DL"),
    ],
)
def test_the_refusal_and_its_remedy(name, message):
    with pytest.raises(ValueError, match=f"^{name}.*{message}"):
        read(name)


def test_weights():
    network, _ = read("spreadsheet-edges.csv", weight="Weight")
    assert links(network) == {"007-Zoë": 1.5, "007-7": 2, "7-NA": 0.5}
    assert links(read("matrix-bare.csv")[0]) == {"0-1": 2, "0-4": 1, "1-2": 3, "2-3": 1}


def test_the_join_is_on_the_index_of_a_header_in_a_comment():
    network, messages = read("hash-header-edges.csv", "hash-header-nodes.csv", classes="side")
    assert network.classes == {"0": "left", "1": "left", "2": "right", "3": "right"}
    assert (network.n_edges, messages) == (3, [])
