import warnings

import pytest

import deffuant_lib as dl


@pytest.fixture
def quiet_drops():
    warnings.filterwarnings("ignore", ".*: dropped ")


@pytest.fixture
def read(tmp_path):
    def read(edges, nodes=None, **options):
        paths = [tmp_path / "edges.txt", None if nodes is None else tmp_path / "nodes.txt"]
        for path, content in zip(paths, (edges, nodes), strict=True):
            if path:
                path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return dl.read_network(paths[0], nodes=paths[1], **options)

    return read
