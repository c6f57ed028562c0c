"""Matrices, adjacency lists, Matrix Market, JSON and Pajek's projects."""

import json
import re

import pytest
from file_helpers import links

pytestmark = pytest.mark.filterwarnings("error")
PATH = {"a-b": None, "b-c": None}


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "Who likes whom\n\nname;c;a;b\na;;;1\nb;1;1;\nc;;;1\n",
        '"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0\n',
        "a\tb\tc\n0\t1\t0\n1\t0\t1\n0\t1\t0\n",
        "a 0.0 1.0 0.0\nb 1.0 0.0 1.0\nc 0.0 1.0 0.0\n",
        ",a,b,c\n0,0,1,0\n1,1,0,1\n2,0,1,0\n",
        ",V1,V2,V3\na,NA,1,0\nb,1,NA,1\nc,0,1,NA\n",
        "|a|b|c\na|-|TRUE|FALSE\nb|TRUE|-|TRUE\nc|FALSE|TRUE|-\n",
    ],
)
def test_a_matrix_with_names(read, text):
    network = read(text)
    assert (network.reading.format, links(network)) == ("adjacency matrix", PATH)


def test_a_matrix_that_is_not_symmetric_is_directed(read):
    with pytest.warns(UserWarning, match="the direction of 3 edges, 1 repeated edge"):
        assert links(read("3\n0 2 0\n1 0 0\n0 4 0\n")) == {"0-1": 3, "1-2": 4}


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3\n2 3 1\n3 1 2\n",
        "0 1 5\n1 2 5\n2 3 1\n",
        "1 2 1 50\n2 3 1 60\n3 4 2 70\n4 1 1 80\n",
    ],
)
def test_a_small_edge_list_may_be_square(read, text):
    assert read(text).n_edges == text.count("\n")


@pytest.mark.usefixtures("quiet_drops")
def test_a_larger_square_must_say_what_it_is(read):
    text = "".join(f"{i} {i + 1} 20 30 40 {i + 50}\n" for i in range(1, 7))
    with pytest.raises(ValueError, match="format='adjacency matrix'"):
        read(text)
    assert read(text, format="edge list").n_edges == 6
    assert read(text, format="Adjacency_Matrix").n_edges == 15


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",x,y,z\na,0,1,1\nb,0,0,1\nc,0,1,0\n", "rows' and columns' names differ"),
        (",a,b,c\na,0,1,0\nb,1,0,NA\nc,0,1,0\n", "line 3: the weight 'NA' is not a number"),
        ("0 -1 0\n-1 0 1\n0 1 0\n", "line 1: the weight '-1' is negative"),
        ("0 1\n1 0\n1 1\n0 1\n", "an adjacency matrix is square"),
    ],
)
def test_a_bad_matrix(read, text, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        read(text, format="adjacency matrix")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a: b\nb: a c\nc: b\n", {}),
        ("a: b\nb: a, c\nc: b\n", {}),
        ("a -> b\nb -> a c\nc -> b\n", {}),
        ("a: []\nb: [a, c]\nc: []\n", {}),
        ("b a c\n", {}),
        ("Class 3\nname,age,friend 1,friend 2\na,9,b,NA\nb,9,,c\nc,8,,\n", {}),
        (",name,first,second\n0,a,b,\n1,b,a,c\n2,c,b,\n", {}),
        (
            "age,name,like1,like2,foe1,foe2\n9,a,b,,c,\n9,b,c,,,\n8,c,,,a,\n",
            {"source": "name", "target": "like"},
        ),
        ("name,best,next,age\na,b,,9\nb,,c,9\nc,,,9\n", {"target": "best, next"}),
    ],
)
def test_lists_of_neighbours(read, text, options):
    assert links(read(text, format="adjacency list", **options)) == PATH


def test_doubts_about_lists_of_neighbours(read):
    with pytest.warns(UserWarning, match=r"took \['99'\] for nodes"):
        read("id,f1,f2\n1,2,99\n2,3,99\n3,1,99\n", format="adjacency list")
    with pytest.warns(UserWarning, match="some nodes have several rows"):
        read("1 2 3\n1 4\n", format="adjacency list")
    with pytest.raises(ValueError, match=r"\['like', 'foe'\]. Choose one with target="):
        read("id,like1,like2,foe1,foe2\n1,2,3,4,5\n", format="adjacency list")


def test_matrix_market(read):
    banner = "%%MatrixMarket matrix {} real {}\n% a note\n"
    both_ways = banner.format("coordinate", "general") + "4 4 3\n1 2 2.5\n2 1 2.5\n3 4 0"
    dense = banner.format("array", "symmetric") + "2 2\n0\n2.5\n0\n"
    for text, size in ((both_ways, 4), (dense, 2)):
        assert (read(text).n_nodes, links(read(text))) == (size, {"1-2": None})
        assert links(read(text, weight="weight")) == {"1-2": 2.5}
    fraction = "%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 1.5\n"
    assert links(read(fraction, weight="weight")) == {"1-2": 1.5}
    with pytest.raises(ValueError, match="'2 1 1,5' is not an entry"):
        read(fraction.replace("1.5", "1,5"))
    for sizes, message in (
        ("3 4 1", "not a square"),
        ("3 3 2", "Truncated"),
        ("1 1 1", "bounds"),
    ):
        with pytest.raises(ValueError, match=message):
            read(banner.format("coordinate", "general") + f"{sizes}\n1 2 1\n")


@pytest.mark.parametrize(
    ("key", "ends"),
    [("id", "abbc"), ("name", "abbc"), ("id", [0, 1, 1, 2]), ("name", [0, 1, 1, 2])],
)
def test_json_gives_ends_by_name_or_by_position(read, key, ends):
    nodes = [{key: name, "side": name == "a"} for name in "abc"]
    edges = [{"source": ends[i], "target": ends[i + 1], "value": i + 1} for i in (0, 2)]
    wrapped = {"nodes": [{"data": n} for n in nodes], "edges": [{"data": e} for e in edges]}
    for data in ({"nodes": nodes, "links": edges}, {"elements": wrapped}):
        network = read(json.dumps(data), classes="side", weight="value")
        assert (links(network), network.sizes.tolist()) == ({"a-b": 1, "b-c": 3}, [2, 1])


def test_a_pajek_project_with_two_networks(read):
    text = "*Network one\n*Vertices 2\n*Edges\n1 2\n*Partition side\n*Vertices 3\n1\n1\n2\n"
    text += '*Network wave two\n*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2\n2 3\n'
    with pytest.raises(ValueError, match=r"\['one', 'wave two'\]. Choose one with part="):
        read(text)
    network = read(text, part="wave two", classes="side")
    assert (links(network), network.sizes.tolist()) == (PATH, [2, 1])
    assert read(text, part="one").reading.ignored == ("side", "wave two")


def test_a_pajek_relation_is_chosen_by_name_or_by_number(read):
    text = '*Vertices 3\n*Edges :1 "likes"\n1 2\n*Edges :2 "avoids"\n2 3\n*Edges :1\n1 3\n'
    assert list(links(read(text, part="likes"))) == ["1-2", "1-3"]
    assert list(links(read(text, part="2"))) == ["2-3"]


def test_a_pajek_partition_is_a_node_table(read):
    partition = "*Vertices 3\r\n  7\r\n  7\r\n  2\r\n"
    pajek = '*Vertices 3\n1 "3"\n2 "2"\n3 "1"\n*Edges\n1 2\n'
    assert read(pajek, partition, classes="side").classes == {"3": 7, "2": 7, "1": 2}
    assert read("3 1\n", partition, classes="side").classes == {"1": 7, "2": 7, "3": 2}
    for other in ("0 1\n1 2\n", "*Vertices 4\n*Edges\n1 2\n"):
        with pytest.raises(ValueError, match="partition of the vertices 1 to 3"):
            read(other, partition)


def test_pajek_vertices_without_a_count_are_those_that_are_listed(read):
    network = read('*Vertices\n0 "a"\n1 "b"\n5 "c"\n6 "d"\n*Edges\n0 1\n1 5\n')
    assert (network.nodes, set(links(network))) == (("a", "b", "c", "d"), {"a-b", "b-c"})


@pytest.mark.parametrize("zero", ["0E-01", ".0", "+0", "0.000e+00"])
def test_any_spelling_of_zero_is_no_edge_of_a_matrix(read, zero):
    network = read(",a,b,c\na,_,1,_\nb,1,_,1\nc,_,1,_\n".replace("_", zero))
    assert links(network) == {"a-b": None, "b-c": None}
