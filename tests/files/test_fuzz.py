"""A damaged file gives a network or a ValueError that names it."""

import io
import os
import random
import re
import zipfile
from pathlib import Path

import networkx as nx
import pytest
from file_helpers import ods, xlsx, zipped

from deffuant_lib import _checks

TRIALS = int(os.environ.get("DEFFUANT_FUZZ_TRIALS", 40))  # For each file.
GRAPH = nx.Graph([(1, 2, {"weight": 2.5}), (2, 3, {"weight": 1})])
ROWS = {"edges": [["from", "to", "weight"], [1, 2, 2.5], [2, "a", 1]]}
FILES = {
    **{
        path.name: path.read_bytes() for path in sorted(Path(__file__).parent.glob("awkward/*"))
    },
    "graphml": "\n".join(nx.generate_graphml(GRAPH)).encode(),
    "gexf": re.sub("(?s)<meta.*</meta>", "", "\n".join(nx.generate_gexf(GRAPH))).encode(),
    "partition": b"*Vertices 3\n1\n1\n2\n",
    "zip": zipped({"edges.csv": "1,2\n", "nodes.csv": "id,side\n1,l\n2,r\n"}),
    "xlsx": xlsx(ROWS),
    "ods": ods(ROWS),
}
PIECES = [
    *(bytes([byte]) for byte in b' \t\n,;:"#%*[]{}<>-.01\0\xff'),
    *[b"9" * 30, b"9" * 5000, b"1e999", b"nan", b"null", "²".encode(), "٣".encode(), b""],
]
OPTIONS = [
    *[{}, {}, {}, {"weight": "weight"}, {"classes": "side"}, {"part": "likes"}],
    *[{"format": name} for name in ("edge list", "adjacency list", "adjacency matrix")],
    {"source": "column 2", "target": "column 3"},
]


def mutated(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.8:
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = {name: archive.read(name) for name in archive.namelist()}
        name = chance.choice(list(members))
        return zipped(members | {name: mutated(members[name], chance)})
    words = re.findall(rb"\w+|\W", data)
    for _ in range(chance.randint(1, 3)):
        start, other = (chance.randrange(len(words) + 1) for _ in range(2))
        new = chance.choice(
            [[chance.choice(PIECES)], words[other : other + chance.randint(1, 9)]]
        )
        words[start : start + chance.choice([0, 1, 1, 1, 5, len(words)])] = new
    return b"".join(words)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", FILES)
def test_a_mutated_file_is_read_or_refused_by_name(read, monkeypatch, name):
    monkeypatch.setitem(_checks.LIMITS, "nodes", 10_000)  # A file may declare any number.
    monkeypatch.setitem(_checks.LIMITS, "bytes in a file", 10**6)
    chance = random.Random(name)
    for _ in range(TRIALS):
        data = mutated(FILES[name], chance)
        files = ("0,1\n1,2\n", data) if "nodes" in name or name == "partition" else (data,)
        try:
            assert read(*files, **chance.choice(OPTIONS)).n_edges > 0
        except ValueError as error:
            assert str(error).startswith(("edges.txt", "nodes.txt")), data
