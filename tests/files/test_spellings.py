"""One network in many spellings, with its names and weights as written."""

import bz2
import gzip
import lzma

import networkx as nx
import pytest
from file_helpers import links

pytestmark = pytest.mark.filterwarnings("error")


CLEAN = "source,target,weight\nZoë,Bo,1.5\nBo,Cy,2\n"
SPELLINGS = {
    "clean": CLEAN,
    "no header": "Zoë,Bo,1.5\nBo,Cy,2",
    "spaces": "  Zoë  Bo 1.5 \nBo Cy   2\n",
    "aligned with tabs": "Zoë\tBo\t1.5\nBo\t\tCy\t2\n",
    "tabs and spaces": "Zoë\tBo\t1.5\nBo Cy 2\n",
    "bars": CLEAN.replace(",", "|"),
    "decimal commas": "Zoë;Bo;1,5\nBo;Cy;2,0\n",
    "decimal commas among spaces": "Zoë Bo 1,5\nBo Cy 2,0\n",
    "quoted decimal commas": 'Zoë,Bo,"1,5"\nBo,Cy,2\n',
    "exponents": "Zoë,Bo,15E-1\nBo,Cy,2e+00\n",
    "stray spaces": ' SOURCE , Target ,Weight \nZoë , "Bo" , 1.5\nBo\xa0,Cy,2\n',
    "empty cells": "\n,,,,\n,source,target,weight,\n \n,Zoë,Bo,1.5,\n,,\n,Bo,Cy,2,\n",
    "comments": "# it's \"open\n% too\n" + CLEAN + "  # the end\n#Zoë,Cy,1\n",
    "title": "Links from me to you; a survey\nExported,2020-01-01\n\n" + CLEAN,
    "title among spaces": "Links from me to you\n" + CLEAN.replace(",", " "),
    "title and an unknown header": "Survey\nboss,worker,weight\nZoë,Bo,1.5\nBo,Cy,2\n",
    "Excel's separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "columns in any order": "weight,note,to,from\n1.5,x,Bo,Zoë\n2,y,Cy,Bo\n",
    "header in a comment": "# weight source target\n1.5 Zoë Bo\n2 Bo Cy\n",
    "notes": 'source,target,weight,note\nZoë,Bo,1.5,"a,\n""b"""\nBo,Cy,2\n',
    "semicolons in a note": "Zoë,Bo,1.5,a;b\nBo,Cy,2,c;d\n",
    "joined": "".join(f"\ufefffrom,to,weight\n{row}\n" for row in CLEAN.split()[1:]),
    "Gephi": "Source,Target,Type,Id,Label,Weight\n"
    "Zoë,Bo,Undirected,0,,1.5\nBo,Cy,Undirected,1,,2",
    "pandas": ",a,b,weight\n0,Zoë,Bo,1.5\n1,Bo,Cy,2.0\n",
    "R": '"a" "b" "weight"\n"1" "Zoë" "Bo" 1.5\n"2" "Bo" "Cy" 2\n',
    "networkx": "Zoë Bo {'weight': 1.5, 'a': 'b'}\n"
    "Bo Cy {'a': \"c'\", 'weight': np.int64(2)}\n",
    **{end: CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n")},
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    **{kind.__name__: kind.compress(CLEAN.encode("utf-16")) for kind in (gzip, bz2, lzma)},
    "GML": 'Creator "x"\nVersion 1\ngraph\n[ # a comment\n'
    "edge [ source 0 target 1 weight 15e-1 ]\n"
    'node [ id 0 label "Zo&#235;" graphics [ x 1 ] ] node [ id 1 label "Bo" ]\n'
    'node [ id 2 label "Cy" ] edge [ source 1 target 2 weight 2 ] ]',
    "Pajek": '% x\n*Vertices 3\n1 "Zoë"\n2 Bo\n3 "Cy"\n*Arcs\n*Edges\n1 2 1.5\n\n2 3 2 c Red\n',
    "GraphML": '<?xml version="1.0" encoding="ISO-8859-1"?><graphml><key id="w" for="edge" '
    'attr.name="Weight" attr.type="double"><default>2</default></key><graph><node id="Zoë"/>'
    '<node id="Bo"><graph><node id="Cy"/></graph></node><edge id="e" source="Bo" target="Cy"/>'
    '<edge id="e" source="Zoë" target="Bo"><data key="w">1.5</data></edge></graph>'
    "</graphml>".encode("latin-1"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_network(read, spelling):
    network = read(SPELLINGS[spelling], weight="weight")
    assert network.n_nodes == 3
    assert links(network) == {"Bo-Zoë": 1.5, "Bo-Cy": 2}
    assert links(read(SPELLINGS[spelling])) == {"Bo-Zoë": None, "Bo-Cy": None}


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("# pages\nx/a#top x/b#top\nx/a#end x/b#top\n", ["x/a#top", "x/b#top", "x/a#end"]),
        ("% sym unweighted\n% 3 4 4\n1 2 \n2 3 \n3 4 \n", ["1", "2", "3", "4"]),
        ("% bip unweighted\n1 1\n1 2\n", ["left 1", "right 1", "right 2"]),
        ("# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t5\n0\t9\n", ["0", "5", "9"]),
        ("1\t2 1 1400\n1\t3 1 1500\n", ["1", "2", "3"]),
        ("node one\tnode two\t1\nnode two\tnode 3\t2\n", ["node one", "node two", "node 3"]),
        (
            "New York,Los Angeles\nNew York,San Diego\n",
            ["New York", "Los Angeles", "San Diego"],
        ),
        ("Lee, A;Ray, B\nRay, B;Fox, C\n", ["Lee, A", "Ray, B", "Fox, C"]),
        ('"Ann Lee" Bo\nBo "Cy, Jr"\n', ["Ann Lee", "Bo", "Cy, Jr"]),
        ("a b x,y\nb c z,w\n", ["a", "b", "c"]),
        ("007,7\n7,NA\nNA,1e3\nnan,True\n", ["007", "7", "NA", "1e3", "nan", "True"]),
        ('<script>,$a_b$\n"#tag",$a_b$\n', ["<script>", "$a_b$", "#tag"]),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", ["(0, 0)", "(0, 1)", "(1, 1)"]),
        ("Zoë,A B\nZoe\u0308,c\nc,A\xa0B\n", ["Zoë", "A B", "c"]),
        ("Zoë,a\n".encode() + "Zoë,b\n".encode("cp1252"), ["Zoë", "a", "b"]),
        ("a b\nc d 0.5\n", ["a", "b", "c", "d"]),
        ("n1,n2\nn3,n4\n", ["n1", "n2", "n3", "n4"]),
        ("user1,user2\nuser3,user4\n", ["user1", "user2", "user3", "user4"]),
        ("source,target\na,-\n", ["a", "-"]),
        ("hub,1\n1,2\n", ["hub", "1", "2"]),
        ("the end\nend from\nfrom to\nto the\n", ["the", "end", "from", "to"]),
        ("person1,person2\nAda,Bo\n", ["Ada", "Bo"]),
        ("0,1\nAda,Bo\n", ["Ada", "Bo"]),
        ("u v\n1 2\n", ["1", "2"]),
        ("id,buyer,seller\n1,Ada,Bo\n2,Bo,Cy\n", ["Ada", "Bo", "Cy"]),
        ("1 2 1\n2 3 1\n3 1 1\n", ["1", "2", "3"]),
        ("*Vertices 4\n*Edgeslist\n1 2 3\n", ["1", "2", "3", "4"]),
        ('*Vertices 2\n1 "twin"\n2 "twin"\n*Edges\n1 2\n', ["1", "2"]),
    ],
)
def test_names_stay_as_written_and_no_node_is_invented(read, text, nodes):
    assert list(read(text).nodes) == nodes


@pytest.mark.parametrize(
    ("written", "weights"),
    [
        (["1,234.5", "1,000"], [1234.5, 1000]),
        (["1.234,5", "1.000"], [1234.5, 1000]),
        (["1\xa0234,5", "0"], [1234.5, 0]),
        (["1,250", "0,125"], [1.25, 0.125]),
        (["1.250", "2"], [1.25, 2]),
    ],
)
def test_a_column_shows_which_mark_is_its_decimal_one(read, written, weights):
    network = read("a;b;{}\nb;c;{}\n".format(*written), weight="weight")
    assert list(links(network).values()) == weights


def test_weights_by_position_and_by_default(read):
    assert links(read("a b 1 5\n", weight="column 4")) == {"a-b": 5}
    assert links(read("a b 5\n", weight="calls")) == {"a-b": 5}
    pajek = "*Vertices 3\n*Edges\n1 2 5\n2 3\n"
    gexf = (
        '<gexf><graph><node id="1"/><node id="2"/><node id="3"/><edge source="2" target="3"/>'
    )
    gexf += '<edge source="1" target="2" weight="5"/></graph></gexf>'
    for text in (pajek, gexf):
        assert links(read(text, weight="weight")) == {"1-2": 5, "2-3": 1}


def test_a_gexf_file_without_weights_has_weights_of_one(read):
    network = read("\n".join(nx.generate_gexf(nx.path_graph(3))), weight="weight")
    assert network.to_networkx().size("weight") == 2
