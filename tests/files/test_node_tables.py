"""Tables of nodes, and the classes and opinions that they give."""

import re

import pytest
from file_helpers import links

import deffuant_lib as dl

pytestmark = pytest.mark.filterwarnings("error")


def test_two_spreadsheets_in_different_encodings(read):
    edges = "Source;Target;Weight\r\nZoë;007;1,5\r\n007;7;2\r\n;;\r\nNA;7;0,5\r\n"
    nodes = "Class survey\r\n\r\nId;Party;View\r\nZoë;Left;0,1\r\n007;Left ;0,25\r\n"
    nodes += "7;Right;1\r\nNA;Right;0\r\nloner;Right;,5\r\n"
    files = edges.encode("utf-8-sig"), nodes.encode("cp1252")
    network = read(*files, classes="party", weight="Weight")
    assert (network.labels, list(network.sizes)) == (("Left", "Right"), [2, 3])
    assert links(network) == {"007-Zoë": 1.5, "007-7": 2, "7-NA": 0.5}
    start = dl.opinions(network.attributes["View"])
    assert start.by_node == {"Zoë": 0.1, "007": 0.25, "7": 1, "NA": 0, "loner": 0.5}


@pytest.mark.parametrize(
    "nodes",
    [
        "id,side\n1,2\n2,10\n3,10\n4,2\n",
        "4 2\n1 2\n2 10\n3 10\n",
        "# node side\n1 2\n2 10\n3 10\n4 2\n",
        "The side of each node in wave 1\nnode side\n1 2\n2 10\n3 10\n4 2\n",
        "Side\nperson;side\n1;2\n2;10\n3;10\n4;2\n4;2\n",
        "side,name\n2,1\n10,2\n10,3\n2,4\n",
        ",name,side\n0,3,10\n1,2,10\n2,1,2\n3,4,2\n",
        "side,person\n2,1\n10,2\n10,3\n2,4\n",
        ",side\n1,2\n2,10\n3,10\n4,2\n",
        "Id,Label,side\n1,Ada,2\n2,Bo,10\n3,Cy,10\n4,Di,2\n",
        "user,label,side\n1,1,2\n2,1,10\n3,2,10\n4,2,2\n",
    ],
)
def test_node_tables_add_classes_and_isolated_nodes(read, nodes):
    network = read("1 2\n2 3\n", nodes, classes="side")
    assert network.classes == {"1": 2, "2": 10, "3": 10, "4": 2}
    assert network.labels == (2, 10)


def test_a_column_may_be_mostly_empty(read):
    nodes = "id,age\nAda,\nBo Ray,\nCy Fox,\nDi Lee,\nEd Kay,\nFi Ash,\n"
    assert read("Ada,Bo Ray\n", nodes).n_nodes == 6


def test_a_plain_list_of_names_adds_isolated_nodes(read):
    for header in ("", "Name\n"):
        network = read("Ann Lee,Bo Ray\n", f"{header}Ann Lee\nBo Ray\nCy Fox\n")
        assert network.nodes == ("Ann Lee", "Bo Ray", "Cy Fox")


def test_a_table_may_know_the_nodes_of_a_graph_file_by_id_or_by_label(read):
    pajek = '*Vertices 2\n1 "Ada"\n2 "Bo"\n*Edges\n1 2\n'
    for nodes in ("id,side\n2,r\n1,l\n", "id,side\nBo,r\nAda,l\n"):
        assert read(pajek, nodes, classes="side").classes == {"Ada": "l", "Bo": "r"}


def test_columns_become_numbers_only_where_nothing_is_lost(read):
    nodes = "id,group,code,view\na,1.1,007,0.5\nb,1.10,7,NA\nc,2,8,?\nd,2,8,1\n"
    network = read("a,b\n", nodes, classes="group")
    assert network.labels == ("1.1", "1.10", "2")
    assert network.attributes["code"]["a"] == "007"
    assert network.attributes["view"] == {"a": 0.5, "c": "?", "d": 1}


def test_classes_from_a_mapping_a_pajek_partition_and_xml_defaults(read):
    assert read("1 2\n", classes={1: "l", "2": "r"}).classes == {"1": "l", "2": "r"}
    pajek = "*Network x\n*Vertices 2\n*Edges\n1 2\n*Partition side\n*Vertices 2\n7\n3\n"
    gexf = """<gexf xmlns="http://gexf.net/1.3"><graph><attributes class="node">
        <attribute id="0" title="side" type="integer"><default>7</default></attribute>
        </attributes><nodes><node id="1"/><node id="2"><attvalues><attvalue for="0" value="3"/>
        </attvalues></node></nodes>
        <edges><edge source="1" target="2"/></edges></graph></gexf>"""
    for text in (pajek, gexf):
        assert read(text, classes="side").classes == {"1": 7, "2": 3}


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ("id,side\n0,l\n", "nodes.txt: 1 of the nodes have no class: ['1']"),
        ("id,side\n0,l\n1,\n", "nodes.txt: 1 of the nodes have no class: ['1']"),
        ("id,side\n0,1\n1,NA\n", "nodes.txt: 1 of the nodes have no class: ['1']"),
        ("id,side\n0,l\n1,r\n0,r\n", "nodes.txt, line 4: the node '0' is also on line 2"),
        ("id,side\n0,l\n,r\n", "nodes.txt, line 3: ('', 'r') has no node's name"),
        ("id,side\n0,l\n1,0,5\n", "nodes.txt, line 3: ('1', '0', '5') has more than"),
        (
            "id,party\n0,l\n1,r\n",
            "'side' to use as classes. Choose from ['party']",
        ),
        ("id,side,side\n0,l,l\n1,r,r\n", "nodes.txt has two columns called 'side'"),
        (",person,side\n0,1,l\n1,0,r\n", "nodes.txt: either of the first two columns"),
        (None, "edges.txt holds no classes"),
    ],
)
def test_a_node_table_that_leaves_doubt_is_refused(read, nodes, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        read("0,1\n", nodes, classes="side")


@pytest.mark.parametrize(
    ("nodes", "classes", "message"),
    [
        ("id,side\na,Left\nb,left\n", "side", "'Left' and 'left' are different classes"),
        ("id\na\nB\n", None, "adds the isolated nodes ['B'], but lacks ['b']"),
        ("student\na\nb\n", None, "line 1: took 'student' for an isolated node"),
        ("id,age\na,1\nb,2\nTotal,3\n", None, "took 'Total' for a node"),
        ("id,age\na,1\nb,2\n#c,3\n", None, "line 4: skipped '#c,3'"),
    ],
)
def test_likely_slips_in_a_node_table_are_reported(read, nodes, classes, message):
    with pytest.warns(UserWarning, match=re.escape(message)):
        read("a,b\n", nodes, classes=classes)


def test_a_mapping_by_number_fits_the_names_from_a_file(read):
    assert read("1 2\n2 3\n").with_classes({1: "a", 2: "b", 3: "a"}).sizes.tolist() == [2, 1]
