"""A table that may not be what it seems is refused or queried, with the remedy."""

import itertools
import re

import networkx as nx
import numpy as np
import pytest
from file_helpers import links

pytestmark = pytest.mark.filterwarnings("error")


def test_the_index_and_the_default_header_of_pandas_are_queried(read):
    pairs = nx.to_pandas_edgelist(nx.davis_southern_women_graph())
    with pytest.warns(UserWarning, match="pass it as nodes=|do not seem to be the two ends"):
        read(pairs.to_csv(header=False))
    numbered = nx.to_pandas_edgelist(nx.cycle_graph(range(1, 21))).set_axis([0, 1], axis=1)
    with pytest.warns(UserWarning, match="took '0' and '1' for nodes"):
        read(numbered.to_csv(index=False))


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def contacts(people, times):
    """A time, two people and their roles. Some times are also people's numbers."""
    random = np.random.default_rng(1)
    pairs = [sorted(random.choice(people, 2, replace=False)) for _ in times]
    return [
        (t, i, j, "ABC"[i % 3], "ABC"[j % 3]) for t, (i, j) in zip(times, pairs, strict=True)
    ]


@pytest.mark.usefixtures("quiet_drops")
@pytest.mark.parametrize("width", [3, 5])
def test_a_contact_list_is_refused_with_the_columns_that_read_it(read, width):
    rows = contacts(range(1100, 1700, 8), range(140, 40_000, 20))
    text = lines([row[:width] for row in rows], "\t")
    with pytest.raises(ValueError, match="source='column 2', target='column 3'"):
        read(text)
    network = read(text, source="column 2", target="column 3")
    assert (network.n_nodes, network.n_edges) == (75, len({row[1:3] for row in rows}))
    with pytest.warns(UserWarning, match="do not seem to be the two ends"):
        read(text, format="edge list")


@pytest.mark.usefixtures("quiet_drops")
def test_times_in_the_range_of_the_nodes_are_told_by_their_loops(read):
    rows = contacts(range(40), np.repeat(range(40), 30))
    with pytest.warns(UserWarning, match="source='column 2', target='column 3'"):
        read(lines(row[:3] for row in rows))


@pytest.mark.parametrize("end", [";", ",", ";;; "])
def test_a_mark_that_closes_each_line_is_no_part_of_a_name(read, end):
    graph = nx.random_regular_graph(10, 115, seed=1)
    network = read("".join(f"{i}\t{j}{end}\n" for i, j in graph.edges).rstrip(";, \n"))
    assert (network.n_nodes, network.n_edges) == (115, 575)


@pytest.mark.parametrize("words", [(0, 1), ("0.0", "2.5"), ("FALSE", "TRUE")])
@pytest.mark.parametrize("edges", [79, 190])
def test_a_table_of_all_pairs(read, words, edges):
    graph = nx.gnm_random_graph(21, edges, seed=1)
    pairs = itertools.combinations(graph, 2)
    text = lines([("from", "to", "tie"), *((*p, words[p in graph.edges]) for p in pairs)], ",")
    with pytest.warns(
        UserWarning, match=f"'tie' is 0 in {210 - edges} of the 210.*weight='tie'"
    ):
        read(text, source="from", target="to")
    with pytest.warns(UserWarning, match=f"dropped {210 - edges} rows of weight 0"):
        assert read(text, weight="tie").n_edges == edges


@pytest.mark.usefixtures("quiet_drops")
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Ada,Bo\nada,Cy\nBo,Cy\n", "'Ada' and 'ada' are different"),
        ("1 2\n2 3;\n3 4\n4 1\n", "'3' and '3;' are different"),
        ('"from","to"\n"Ada","Bo"\n"Bo",NA\n', "took 'NA' for a node"),
        ("1\t2,3\n2\t3\n3\t1\n", "took '2,3' for one node"),
        ("a\xa0b\xa0c\nb c d\nc\nd b\n", "took 'a\\xa0b\\xa0c' for one node"),
        ("a,0\nb,1\nc,1\n", "'column 2' holds only 0 and 1"),
        ("0.5 1.25\n0.75 2.5\n1.5 3.5\n", "took values such as '0.5' for nodes"),
        (lines((f"n{i}", "LR"[i % 2]) for i in range(20)), "pass it as nodes="),
        ("from,to,met\na,b,0\nb,c,0\nc,d,2\nd,e,0\n", "'met' is 0 in 3 of the 4"),
        (lines([(30, 30, 20), *((i, i + 1, 1) for i in range(20))]), "took '30' and '30'"),
        (lines([*nx.path_graph(20).edges, ("wave", 2)]), "took ['wave'] for nodes, among"),
        ("1,pp,2\n1,pd,7\n2,pp,3\n3,pp,4\n5,pd,8\n", "source='column 1', target='column 3'"),
        ("1 20 21\n2 20 22\n3 21 22\n4 22 23\n5 23 24\n6 20 25\n7 26 27\n", "two ends"),
        ("a,b\nb,c\nTotal,2\n", "took 'Total' for a node"),
    ],
)
def test_a_doubt_is_reported_once(read, text, message):
    with pytest.warns(UserWarning, match=re.escape(message)) as caught:
        read(text)
    assert sum("dropped" not in str(warning.message) for warning in caught) == 1


def test_row_numbers_are_not_taken_for_absent_ties(read):
    assert read(nx.to_pandas_edgelist(nx.complete_graph(6)).to_csv()).n_edges == 15


@pytest.mark.parametrize("weight", ["", " 2.5"])
def test_an_lgl_file_is_refused_as_one(read, weight):
    with pytest.raises(ValueError, match="seems to be an LGL file"):
        read(f"# Ada\nBo{weight}\nCy{weight}\n# Bo\nDi{weight}\n")


@pytest.mark.parametrize("text", ["# 1\n2 3\n# 2\n3 4\n", "# Ada\nAda 1\n# Bo\nBo 1\n"])
def test_edges_in_groups_under_comments_are_no_lgl_file(read, text):
    assert read(text).n_edges == 2


@pytest.mark.parametrize("code", ["", "0", "1", "001", "10", "010", "11", "011"])
@pytest.mark.parametrize("seed", range(5))
def test_a_metis_file_is_not_sent_to_the_reader_of_adjacency_lists(read, code, seed):
    graph = nx.gnm_random_graph(12, 14 + 5 * seed, seed=seed)
    graph.add_edge(0, 11)
    own, each = (" 7" * int(flag) for flag in code.zfill(2)[-2:])
    rows = [own + "".join(f" {other + 1}{each}" for other in graph[node]) for node in graph]
    with pytest.raises(ValueError, match="seems to be a METIS file"):
        read("\n".join(["% A mesh", f"12 {graph.number_of_edges()} {code}", *rows]))


def test_edges_that_open_like_a_metis_file_are_read(read):
    assert read("2 3 0\n1 2 5\n1 3 5\n").n_edges == 3


@pytest.mark.parametrize(
    "text",
    [
        "1 Ada\n2 Bo\n3 Cy\n#\n1 2\n2 3\n",
        "1 Ada King\n2 Bo\n3 Cy\n#\n1 2 knows\n2 3\n",
        "1\n2\n3\n#\n1 2\n",
        "# Nodes\nid,party\n1,1\n2,1\n3,2\n\n# Edges:\nsource,target\n1,2\n2,3\n",
        "#ACTORS\nada,red\nbo,blue\ncy,red\n#EDGES\nada,bo,lunch\nbo,cy,work\n",
    ],
)
def test_nodes_above_the_edges_are_not_taken_for_edges(read, text):
    with pytest.raises(ValueError, match=r"a list of nodes and then a list of edges.*nodes="):
        read(text)


@pytest.mark.parametrize(
    ("text", "n_edges"),
    [
        ("1 2\n3 4\n#\n1 3\n", 3),
        ("ada red\nbo blue\n#\nada bo\n", 3),
        ("1 red\n2 blue\n#\n1 blue\n2 red\n", 4),
        ("# Nodes\n# ada, bo, cy\n# Edges\nada,bo\nbo,cy\n#\n", 2),
    ],
)
def test_a_comment_between_edges_divides_nothing(read, text, n_edges):
    assert read(text).n_edges == n_edges


@pytest.mark.parametrize("opening", ["", "#TYPE\nmultiplex\n\n"])
def test_a_multinet_file_is_named(read, opening):
    with pytest.raises(ValueError, match="seems to be a multinet file"):
        read(opening + "#LAYERS\nlunch,UNDIRECTED\n#EDGES\nada,bo,lunch\nbo,cy,lunch\n")


def test_edges_on_one_line_are_queried(read):
    with pytest.warns(UserWarning, match="of the 6 values on its one line, took only '1' and"):
        read("1 2 2 3 3 4\n")
    assert read("1 2 0.5 1291597340\n").n_edges == 1


@pytest.mark.parametrize("names", [True, False])
def test_a_table_of_two_modes_is_refused(read, names):
    table = np.random.default_rng(1).integers(2, size=(18, 14))
    text = lines([f"w{i}", *row][not names :] for i, row in enumerate(table))
    with pytest.raises(ValueError, match="looks like a matrix, of 18 rows"):
        read(text)


@pytest.mark.usefixtures("quiet_drops")
@pytest.mark.parametrize("days", [["Mon", "Tue", "Wed"], [1, 2, 3]])
def test_a_log_of_who_taught_whom_is_queried(read, days):
    text = lines((days[i % 3], f"teacher{i % 4}", f"pupil{i % 25}") for i in range(60))
    with pytest.warns(UserWarning, match="'column 3' holds more names than 'column 1'"):
        read(text)
    network = read(text, source="column 2", target="column 3")
    assert (network.n_nodes, network.n_edges) == (29, 60)


@pytest.mark.usefixtures("quiet_drops")
@pytest.mark.parametrize("note", ["2024-05-{:02}", "{}", "bought"])
def test_repeated_visits_with_a_note_raise_no_doubt(read, note):
    text = lines((f"guest{i % 3}", f"inn{i % 4}", note.format(i + 1)) for i in range(30))
    assert read(text).n_edges == 12


@pytest.mark.parametrize(
    "row",
    [
        lambda i, entries: entries[: i + 1],
        lambda i, entries: entries[:i],
        lambda i, entries: entries[i:],
        lambda i, entries: [f"member{i}", *entries[:i]],
    ],
)
def test_a_triangular_matrix_is_refused_as_one(read, row):
    matrix = nx.to_numpy_array(nx.karate_club_graph(), dtype=int)
    with pytest.raises(ValueError, match=r"triangular matrix\. Fill its rows up with 0"):
        read(lines(row(i, entries) for i, entries in enumerate(matrix)))


def test_the_adjacency_list_of_a_complete_graph_is_no_triangular_matrix(read):
    text = "\n".join(nx.generate_adjlist(nx.complete_graph(range(7, -1, -1))))
    assert read(text).n_edges == 28


@pytest.mark.parametrize("seed", range(5))
def test_ordinary_columns_raise_no_doubt(read, seed):
    random = np.random.default_rng(seed)
    two_modes = nx.bipartite.random_graph(20, 30, 0.2, seed=seed)
    for graph in (nx.gnm_random_graph(60, 300, seed), nx.path_graph(40), two_modes):
        extras = [
            (random.integers(1, 6), random.integers(10**9), "friend") for _ in graph.edges
        ]
        rows = [(*edge, *extra) for edge, extra in zip(graph.edges, extras, strict=True)]
        assert read(lines(rows)).n_edges == len(rows)


def test_stated_columns_are_taken_as_they_are(read):
    text = "Survey\nwhen;who;whom;Source;Target\nMay;Ada;Bo;x;y\nMay;Bo;Cy;x;z\n"
    assert read(text, source="Who", target="whom").nodes == ("Ada", "Bo", "Cy")
    assert read(text, source="column 3", target="column 2").nodes == ("Bo", "Ada", "Cy")
    assert read("u v\nw x\n", source="column 1", target="column 2").n_edges == 2
    timed = read("9 1 2 0.5\n9 2 3 4\n", source="column 2", target="column 3", weight="weight")
    assert links(timed) == {"1-2": 0.5, "2-3": 4}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a,b\n", {"format": "csv"}, "format must be one of"),
        ("a,b\n", {"source": "column 1"}, "source and target must both be given"),
        ("a,b\n", {"source": "column 1", "target": "column 1"}, "different columns"),
        ("a,b\n", {"source": "column 1", "target": "column 3"}, "nothing called 'column 3'"),
        ("a,b\n", {"part": "likes"}, "no use for part="),
        ("graph [ ]", {"source": "a", "target": "b"}, "no use for source="),
        ("a,b\n", {"format": "GraphML"}, "this is not XML"),
    ],
)
def test_a_statement_that_does_not_fit_is_refused(read, text, options, message):
    with pytest.raises(ValueError, match=message):
        read(text, **options)
