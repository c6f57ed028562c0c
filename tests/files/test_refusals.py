"""What is malformed is refused, and what is dropped is reported."""

import gzip
import re
from pathlib import Path

import networkx as nx
import pytest

import deffuant_lib as dl

pytestmark = pytest.mark.filterwarnings("error")


def test_direction_repeats_and_loops_share_one_warning(read):
    nodes = zip((1, 2, 3, 4), ("north", "south", "east", "east"), (0, 0, 1, 1), strict=True)
    text = "".join('node [ id {} label "{}" side {} ]\n'.format(*node) for node in nodes)
    text += "".join(
        f"edge [ source {i} target {j} ]\n" for i, j in ("12", "12", "21", "23", "33")
    )
    with pytest.warns(UserWarning) as caught:
        network = read(f"graph [\ndirected 1\n{text}]", classes="side")
    (warning,) = caught
    counts = "the direction of 5 edges, 2 repeated edges, 1 loop"
    assert (str(warning.message), warning.filename) == (
        f"edges.txt: dropped {counts}.",
        str(Path(__file__).with_name("conftest.py")),
    )
    assert (network.n_edges, network.labels, list(network.sizes)) == (2, (0, 1), [2, 2])
    assert network.attributes["label"]["4"] == "east"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# Directed graph: x\n1\t2\n", "the direction of 1 edge"),
        ("% asym unweighted\n1 2\n", "the direction of 1 edge"),
        ("Source,Target,Type\na,b,Directed\n", "the direction of 1 edge"),
        ("*Vertices 2\n*Matrix\n0 1\n0 0\n", "the direction of 1 edge"),
        ("boss,worker\nAda,Bo\nBo,Cy\n", "line 1: took 'boss' and 'worker' for nodes"),
        ("source,target\nAda,#x\n#x,Ada\n", "line 3: skipped '#x,Ada'"),
        ("Wave 1\na b\nb c\n", "line 1: took 'Wave' and '1' for nodes"),
        ("4 3\n0 1\n1 2\n2 3\n", "line 1: took '4' and '3' for nodes"),
        ("1,2.0\n2,3.0\n", "'2' and '2.0' are different nodes"),
        ("a,b\nb,Мила\n".encode("cp1251"), "line 2: not UTF-8"),
        ("a,b\nb,Łucja\n".encode("cp1250"), "line 2: not UTF-8"),
    ],
)
def test_what_is_dropped_or_guessed_is_reported(read, text, message):
    with pytest.warns(UserWarning, match=f"edges.txt.*{re.escape(message)}") as caught:
        read(text)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target\na,b\nb\nc,d\n", "line 3: ('b') is not an edge"),
        ("# x\r\n\r\na,b\r\n,b\r\n", "line 4: ('', 'b') is not an edge"),
        ('source,target,note\na,b,"x\ny"\nc\n', "line 4: ('c') is not an edge"),
        ("source,target\na,b\nLee, A,b\n", "line 3: ('Lee', 'A', 'b') has more than"),
        ("source,target,weight\na,b,1\nb,2.5\n", "line 3: ('b', '2.5') has fewer than"),
        (
            "Rome Oslo\nNew York Oslo\nOslo Bern\n",
            "line 2: ('New', 'York', 'Oslo') has another",
        ),
        ("1 2 3\n2 3\n3 4\n", "line 1: ('1', '2', '3') has another"),
        ('source,target,note\na,b,"x\nb,c,y\n', "line 2: a double quote is not closed"),
        ('a,b\nb,"c\nc",d\n', "line 2: ('b', 'c\\nc', 'd') has"),
        ("a,b\nb,c\nsource,target\nu,a\n", "line 3: ('source'"),
        ("date,buyer,seller\nMay,a,b\nJune,b,c\n", "do not seem to be the two ends"),
        ("20 1 2\n20 2 3\n40 3 4\n60 4 1\n", "do not seem to be the two ends"),
        ("0,1,2\n1,2,3\n2,3,4\n3,4,1\n", "do not seem to be the two ends"),
        ("Ann Lee Bo Ray\nBo Ray Cy Fox\n", "do not seem to be the two ends"),
        ("name,friend1,friend2\nAda,Bo,Cy\nBo,Cy,Ada\n", "do not seem to be the two ends"),
        ("1 -> 2\n3 -> 4\n", "line 1: ('1', '->', '2') is punctuated"),
        ("(1, 2)\n(2, 3)\n", "is punctuated"),
        ("Ann Lee E1 {}\nBo Ray E1 {}\n", "line 1: ('Ann', 'Lee', 'E1', '{}') is not two"),
        ("a 1\nb {}\nb 1\nc {}\n", "line 2: ('b', '{}') is not two names"),
        ("1: 2 3\n2: 1 3\n", "is punctuated"),
        ("", "is empty"),
        ("source,target\n", "has no edges"),
        ('{"a": ["b"], "b": ["a"]}', "is JSON, but not node-link JSON"),
        ('{"nodes": [\n{"id": 1}', "line 2: this is not JSON"),
        ('{"nodes": [{"id": 1}], "links": [{"source": 1}]}', "entry 1: this edge needs"),
        ("DL\nN=2\nDATA:\n0 1\n1 0\n", "a UCINET DL file"),
        ("Monks\n*Vertices 2\n", "line 1: Pajek expects *Vertices here"),
        ("1 1 0\n1 0 1\n0 0 1\n", "is a square table of numbers"),
        ("0 0\n1 1 0\n2 0 1 0\n3 0 0 1 0\n", "another number of fields"),
        ("LEDA.GRAPH\nstring\nint\n", "a LEDA file"),
        ("*Vertices 3\n1\n1\n2\n", "a Pajek partition or vector. It has no edges"),
        ("a b c\nb c\nd\n", "pass format='adjacency list'"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "Save it as .xlsx"),
        ("digraph G {\na -> b\n}", "DOT"),
        ("%%MatrixMarket matrix coordinate\n3 3 1\n1 2 1\n", "Matrix Market"),
        ("<!DOCTYPE html>\n<p>Not found</p>", "a web page"),
        (b"a,b\nb,c\x00\nc,d\nd,e\n", "not a text file"),
        (b"a,b\nb,\x81\n", "line 2: this is neither UTF-8"),
        ("a,b\n".encode("utf-16")[:-1], "not valid utf-16"),
        (gzip.compress(b"a,b\n" * 9, mtime=0)[:-9], "cut short"),
        ("graph [\nnode [ id 1 ]\nnode [\n", "line 3: this [ is never closed"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: the id '1' is repeated"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: the node '2' is not"),
        ("graph [ node [ id 1 ]\nedge [ source 1 ] ]", "line 2: this edge needs"),
        ("graph [\nnode [ id ] ]", "line 2: this is not GML"),
        ("graph [ ]\ngraph [ ]", "line 2: a second network"),
        ("*Vertices 2\n*Edges\n0 1\n", "line 3: there is no vertex '0'"),
        ("*Vertices 2\n*Bipartite 2\n1 2\n", "open with two vertices, head it *Edges"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: the node '3' is not declared"),
        ("*Vertices 2\n*Matrix\n0 1 1\n", "line 3: this line does not fit"),
        ("\n<graphml>\n<graph>\n</graphml>", "line 4: this is not XML"),
        ("<graphml><graph>\n<hyperedge/></graph></graphml>", "line 2: an edge can join only"),
        ('<!DOCTYPE gexf [<!ENTITY a "b">]><gexf></gexf>', "entities are not read"),
    ],
)
def test_a_malformed_or_ambiguous_file_is_refused_by_name(read, text, message):
    with pytest.raises(ValueError, match=f"^edges.txt.*{re.escape(message)}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b,1\nb,c,-2\n", "line 2: the weight '-2' is negative"),
        ("a,b,1\nb,c,\n", "line 2: the weight is missing"),
        ("a,b,1\nb,c,nan\n", "line 2: the weight 'nan' is not a number"),
        ("a;b;1\nb;c;1,234\n", "line 2: the weight '1,234' may hold a decimal comma or"),
        ("a;b;1.5\nb;c;2,5\n", "line 2: the weight '2,5' has another decimal mark"),
        ("a,b,1\nb,c,2,5\n", "line 2: ('b', 'c', '2', '5') has more fields"),
        ("a b {'weight': 1}\nb c {}\n", "line 2: the weight is missing"),
        ("source,target,calls\na,b,1\n", "Choose from ['source', 'target', 'calls']"),
        ("source,target,Weight,WEIGHT\na,b,1,2\n", "Rename one"),
        ("*Vertices 2\n*Edges\n1 2 -1\n", "line 3: the weight '-1' is negative"),
    ],
)
def test_a_bad_weight_is_refused_only_if_weights_are_asked_for(read, text, message):
    assert read(text).n_edges > 0
    with pytest.raises(ValueError, match=f"^edges.txt.*{re.escape(message)}"):
        read(text, weight="weight")


def test_wrong_arguments(read, tmp_path):
    for name, value in (("weight", True), ("classes", ["l", "r"]), ("source", 0), ("part", 1)):
        with pytest.raises(TypeError, match=f"^{name} must be"):
            read("a,b\n", **{name: value})
    with pytest.raises(TypeError, match=r"^path must be the path"):
        dl.read_network(nx.Graph())
    with pytest.raises(FileNotFoundError, match="absent"):
        dl.read_network(tmp_path / "absent")
