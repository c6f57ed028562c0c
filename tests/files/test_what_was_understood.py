"""A network tells what was understood of its file."""

import pickle

import pytest

import deffuant_lib as dl


def test_the_columns_and_what_was_dropped(read):
    with pytest.warns(UserWarning, match="1 loop"):
        network = read("day,to,from,calls\n1,a,b,2\n1,b,b,3\n", "name\na\nb\n", weight="Calls")
    assert str(network.reading).splitlines() == [
        "File: edges.txt",
        "Format: edge list",
        "Used: 'from' as source, 'to' as target, 'calls' as weight, 'nodes.txt' as nodes, "
        "'name' as node names",
        "Ignored: 'day'",
        "Dropped: 1 loop",
    ]


def test_the_edge_attributes_of_a_graph_file(read):
    gml = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 3 year 9 ] ]"
    assert read(gml).reading.ignored == ("value", "year")
    reading = read(gml, weight="value").reading
    assert (reading.format, reading.used, reading.ignored) == (
        "GML",
        {"weight": "value"},
        ("year",),
    )


def test_it_outlasts_new_classes_and_pickling_but_is_not_saved(read, tmp_path):
    network = read("a,b\nb,c\n")
    assert network.with_classes(dl.by_degree(network)).reading == network.reading
    assert pickle.loads(pickle.dumps(network)).reading == network.reading
    dl.run(dl.Deffuant(0.3), network, dl.uniform(), times=[1], seed=1).save(
        tmp_path / "run.npz"
    )
    loaded = dl.load(tmp_path / "run.npz").network
    assert (loaded.nodes, loaded.reading) == (network.nodes, None)
