"""Zip files and workbooks."""

import sys

import pytest
from file_helpers import links, ods, xlsx, zipped

import deffuant_lib as dl

pytestmark = pytest.mark.filterwarnings("error")
EDGES = [
    ["A survey"],
    [""],
    ["From", "To", "Calls"],
    [7, "007", 1.5],
    ["#tag", 7, 2],
    ["NA", 7, 1],
]
NODES = [["Name", "Side"], [7, "l"], ["007", "l"], ["#tag", "r"], ["NA", "r"], ["Lee, A", "r"]]


@pytest.mark.parametrize("workbook", [xlsx, ods])
@pytest.mark.parametrize("names", [("Nodes", "Edges"), ("Sheet1", "Sheet2")])
def test_a_workbook_with_a_sheet_of_nodes(read, workbook, names):
    sheets = dict(zip(names, (NODES, EDGES), strict=True)) | {
        "Notes": [["By post"]],
        "Blank": [],
    }
    network = read(workbook(sheets), classes="side", weight="calls")
    assert links(network) == {"007-7": 1.5, "#tag-7": 2, "7-NA": 1}
    assert (network.sizes.tolist(), network.reading.ignored) == ([2, 3], ("Notes",))


@pytest.mark.parametrize("workbook", [xlsx, ods])
def test_a_sheet_is_chosen_and_its_rows_keep_their_numbers(read, workbook):
    matrix = [["", "a", "b"], ["a", "", 1], ["b", 1, ""]]
    book = workbook({"May": matrix, "June": [[""], ["a", "b"], ["c"]]})
    with pytest.raises(ValueError, match=r"\['May', 'June'\]. Choose the network with part="):
        read(book)
    assert links(read(book, part="may")) == {"a-b": None}
    with pytest.raises(ValueError, match=r"edges.txt \(June\), line 3"):
        read(book, part="June")


def test_a_workbook_as_the_table_of_nodes(read, tmp_path):
    assert read("7,007\n", ods({"Sheet1": NODES}), classes="side").sizes.tolist() == [2, 3]
    (path := tmp_path / "both.xlsx").write_bytes(xlsx({"Ties": EDGES, "Staff": NODES}))
    assert dl.read_network(path, nodes=path, classes="side").sizes.tolist() == [2, 3]


def test_a_missing_engine_names_the_extra(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(ModuleNotFoundError, match="the sheets extra"):
        read(xlsx({"Edges": EDGES}))


def test_a_zip_holds_one_network_beside_its_notes(read):
    gml = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]"
    clutter = {"__MACOSX/._x.gml": b"\0", "README": "Read me", "x/": ""}
    reading = read(zipped(clutter | {"x/x.txt": "About x", "x/x.gml": gml})).reading
    assert (reading.file, reading.ignored) == ("edges.txt (x/x.gml)", ("x/x.txt",))
    tables = zipped({"nodes.csv": "id,side\na,l\nb,r\n", "edges.csv": "a,b\n"})
    assert read(tables, classes="side").classes == {"a": "l", "b": "r"}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (zipped({"may.txt": "a b\n", "june.txt": "a c\n"}), "Choose the network with part="),
        (zipped({}), "is empty"),
        (zipped({"x": "a b\n"})[:-9], "damaged, cut short"),
        (zipped({"xl/workbook.xml": "<x"}), "a damaged workbook"),
    ],
    ids=["two", "none", "short", "damaged"],
)
def test_a_container_that_is_refused(read, data, message):
    with pytest.raises(ValueError, match=f"^edges.txt.*{message}"):
        read(data)
