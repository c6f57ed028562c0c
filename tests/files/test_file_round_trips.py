"""Random graphs, written by other programs in many spellings, are read back as they were."""

import csv
import gzip
import io
import json
import warnings

import networkx as nx
import numpy as np
import pytest
import scipy.io
from file_helpers import ods, xlsx, zipped
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import deffuant_lib as dl

pytestmark = pytest.mark.filterwarnings(
    "error:::deffuant_lib",
    "error::UserWarning",
    # Random names can look like slips: "a" beside "a;", or "a,b" beside "a" and "b".
    "ignore:.*(are different nodes|for one node|marks a gap)",
)

NUMBERS = st.integers(0, 30).map(str)
WORDS = st.sampled_from(
    ["NA", "007", "7", "nan", "Zoë", "a#b", "$x_1$", "<b>", "O'Neil", "R&D"]
)
ANY_NAME = st.text("abé ,;|\"'#%&<0", min_size=1, max_size=5).filter(
    lambda name: name == name.strip() and name[0] not in "#%" and name.count("é") < 3
)


@st.composite
def graphs(draw, names):
    nodes = draw(st.lists(names, min_size=3, max_size=9, unique=True))
    pairs = st.lists(st.sampled_from(nodes), min_size=2, max_size=2, unique=True)
    graph = nx.Graph()
    for node in nodes:
        graph.add_node(
            node, side=draw(st.sampled_from("lr")), view=draw(st.integers(0, 99)) / 100
        )
    # With no header, a first line whose names never recur might be one.
    for pair in [nodes[:2], nodes[1:3], *draw(st.lists(pairs, max_size=12))]:
        graph.add_edge(*pair, weight=draw(st.sampled_from([1e-05, 0.25, 1.0, 1.5, 1234.5])))
    return graph


@st.composite
def packings(draw):
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]))
    line_end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    pack = draw(st.sampled_from([bytes, gzip.compress, lambda data: zipped({"file": data})]))
    return lambda text: pack(text.replace("\n", line_end).encode(encoding))


@st.composite
def spreadsheets(draw, header, rows):
    separator, mark = draw(st.sampled_from([",.", ",,", ";.", ";,", "\t.", "\t,", " .", " ,"]))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    case = draw(st.sampled_from([str.lower, str.upper, str.title]))
    order = draw(st.permutations(range(len(header))))
    text = io.StringIO()
    text.write(draw(st.sampled_from(["", "A survey, 2020\n\n", "# A comment\n"])))
    writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator="\n")
    for row in [map(case, header), *rows]:
        cells = [str(c).replace(".", mark) if isinstance(c, float) else c for c in row]
        writer.writerow([cells[j] for j in order])
        text.write(draw(st.sampled_from(["", "", "\n", 2 * separator + "\n"])))
    return draw(packings())(text.getvalue())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("round-trips")


def weights(graph):
    return {frozenset((i, j)): weight for i, j, weight in graph.edges(data="weight")}


def assert_same(network, graph):
    assert weights(network.to_networkx()) == weights(graph)
    assert network.classes == dict(graph.nodes(data="side"))
    views = {name.lower(): values for name, values in network.attributes.items()}["view"]
    assert views == {node: float(view) for node, view in graph.nodes(data="view")}


@settings(max_examples=150)
@given(graph=graphs(NUMBERS) | graphs(WORDS | ANY_NAME), data=st.data())
def test_spreadsheets(folder, graph, data):
    edges = spreadsheets(["source", "target", "weight"], list(graph.edges(data="weight")))
    rows = [(node, values["side"], values["view"]) for node, values in graph.nodes(data=True)]
    (folder / "edges").write_bytes(data.draw(edges))
    (folder / "nodes").write_bytes(data.draw(spreadsheets(["id", "side", "view"], rows)))
    options = {"nodes": folder / "nodes", "classes": "side", "weight": "weight"}
    assert_same(dl.read_network(folder / "edges", **options), graph)


@settings(max_examples=100)
@given(
    graph=graphs(NUMBERS) | graphs(WORDS),
    separator=st.sampled_from(" \t,;"),
    style=st.sampled_from(["dict", "column", "pandas", "pandas with index"]),
    pack=packings(),
)
def test_edge_lists_of_networkx_and_pandas(folder, graph, separator, style, pack):
    if style.startswith("pandas"):
        frame = nx.to_pandas_edgelist(graph)
        text = frame.to_csv(sep=separator, index="index" in style, lineterminator="\n")
    else:
        text = "\n".join(nx.generate_edgelist(graph, separator, style == "dict" or ["weight"]))
    (folder / "edges").write_bytes(pack(text))
    assert weights(dl.read_network(folder / "edges", weight="weight").to_networkx()) == weights(
        graph
    )


@pytest.mark.parametrize("kind", ["gml", "graphml", "gexf", "pajek"])
@given(data=st.data(), pack=packings())
def test_graph_formats_of_networkx(folder, kind, data, pack):
    names = WORDS | st.just("Ann Lee") if kind == "pajek" else WORDS | ANY_NAME
    graph = data.draw(graphs(NUMBERS | names))
    if kind == "pajek":  # networkx writes only text there.
        nx.set_node_attributes(graph, {n: str(v) for n, v in graph.nodes(data="view")}, "view")
    text = "\n".join(getattr(nx, f"generate_{kind}")(graph))
    (folder / "graph").write_bytes(pack(text))
    assert_same(dl.read_network(folder / "graph", classes="side", weight="weight"), graph)


@given(
    graph=graphs(NUMBERS) | graphs(WORDS | ANY_NAME),
    separator=st.sampled_from("\t,;"),
    index=st.booleans(),
    pack=packings(),
)
def test_matrices_of_pandas(folder, graph, separator, index, pack):
    frame = nx.to_pandas_adjacency(graph)
    quoting = csv.QUOTE_NONNUMERIC
    text = frame.to_csv(sep=separator, index=index, quoting=quoting, lineterminator="\n")
    assume(index or not all(name.isdigit() for name in graph))  # Or they are a row of numbers.
    (folder / "matrix").write_bytes(pack(text))
    network = dl.read_network(folder / "matrix", weight="weight")
    assert (network.nodes, weights(network.to_networkx())) == (tuple(graph), weights(graph))


@given(graph=graphs(NUMBERS), is_market=st.booleans(), pack=packings())
def test_matrices_of_numpy_and_scipy(folder, graph, is_market, pack):
    data = io.BytesIO()
    if is_market:
        scipy.io.mmwrite(data, nx.to_scipy_sparse_array(graph))
    else:
        np.savetxt(data, nx.to_numpy_array(graph))
    (folder / "matrix").write_bytes(pack(data.getvalue().decode()))
    network = dl.read_network(folder / "matrix", weight="weight")
    numbered = nx.relabel_nodes(graph, {n: str(i + is_market) for i, n in enumerate(graph)})
    assert network.nodes == tuple(numbered)
    assert weights(network.to_networkx()) == weights(numbered)


@given(
    graph=graphs(NUMBERS) | graphs(WORDS), separator=st.sampled_from(" \t,;"), pack=packings()
)
def test_adjacency_lists_of_networkx(folder, graph, separator, pack):
    (folder / "lists").write_bytes(pack("\n".join(nx.generate_adjlist(graph, separator))))
    network = dl.read_network(folder / "lists", format="adjacency list")
    assert network.nodes == tuple(graph)
    assert weights(network.to_networkx()).keys() == weights(graph).keys()


@pytest.mark.filterwarnings("ignore::FutureWarning")  # Of networkx's name for the edges.
@given(graph=graphs(NUMBERS | WORDS | ANY_NAME), pack=packings())
def test_node_link_json_of_networkx(folder, graph, pack):
    (folder / "graph").write_bytes(pack(json.dumps(nx.node_link_data(graph), indent=1)))
    assert_same(dl.read_network(folder / "graph", classes="side", weight="weight"), graph)


@given(graph=graphs(NUMBERS | WORDS | ANY_NAME), workbook=st.sampled_from([xlsx, ods]))
def test_workbooks(folder, graph, workbook):
    edges = [("source", "target", "weight"), *graph.edges(data="weight")]
    nodes = [("id", "side", "view"), *((n, *v.values()) for n, v in graph.nodes(data=True))]
    (folder / "book").write_bytes(workbook({"Sheet1": edges, "Sheet2": nodes}))
    assert_same(dl.read_network(folder / "book", classes="side", weight="weight"), graph)


PIECES = st.sampled_from(
    [
        *'ab12 ,;\t\n\n\n"#[]',
        *[
            "source",
            "target",
            "id",
            "side",
            "weight",
            "1,5",
            "{'weight': 1}",
            "graph [",
            "node [",
        ],
        *[
            "edge [",
            "*Vertices 2\n",
            "*Edges\n",
            "*Matrix\n",
            "<gexf>",
            '<node id="a"/>',
            "sep=",
        ],
    ]
)
JUMBLES = st.lists(PIECES, max_size=25).map("".join)


@settings(max_examples=300)
@given(
    edges=JUMBLES | st.just("a,b\n1,2\n"),
    nodes=st.none() | JUMBLES,
    classes=st.sampled_from([None, "side"]),
    weight=st.sampled_from([None, "weight"]),
)
def test_any_jumble_is_read_or_refused_by_name(folder, edges, nodes, classes, weight):
    (folder / "my-edges").write_text(edges)
    (folder / "my-nodes").write_text(nodes or "")
    table = None if nodes is None else folder / "my-nodes"
    with warnings.catch_warnings(action="ignore"):
        try:
            network = dl.read_network(
                folder / "my-edges", nodes=table, classes=classes, weight=weight
            )
        except ValueError as error:
            assert str(error).startswith("my-")
        else:
            assert network.n_edges > 0
