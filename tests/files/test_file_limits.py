"""A file that is too large is refused before it is unpacked or parsed."""

import gzip
import re
from pathlib import Path

import pytest
from file_helpers import ods, ods_cell, ods_row, xlsx, zipped

from deffuant_lib import _checks

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("limit", "text"),
    [
        ("bytes in a file", "a,b\n" * 100),
        ("bytes in a file", gzip.compress(b"a,b\n" * 1000, mtime=0)),
        ("stored edges", "a,b\n" * 200),
        ("nodes", "*Vertices 999999999999\n"),
        ("nodes", "%%MatrixMarket matrix coordinate real general\n999 999 1\n1 2 1\n"),
        ("stored edges", "%%MatrixMarket matrix coordinate real general\n9 9 999\n1 2 1\n"),
        ("stored edges", "%%MatrixMarket matrix array real general\n99 99\n1\n"),
    ],
    ids=[
        "plain",
        "packed",
        "edges",
        "nodes",
        "declared nodes",
        "declared edges",
        "declared matrix",
    ],
)
def test_limits_refuse_before_the_file_is_parsed(read, monkeypatch, limit, text):
    monkeypatch.setitem(_checks.LIMITS, limit, 100)
    monkeypatch.setattr("csv.reader", None)
    with pytest.raises(ValueError, match=f"^edges.txt: .* {limit} is over the limit of 100"):
        read(text)


@pytest.mark.parametrize(
    "data",
    [
        zipped({"edges": "a,b\n" * 10**6}),
        ods({"edges": ods_row(ods_cell("a", 2), 10**6)}),
        ods({"edges": ods_row(ods_cell("a", 1000), 1000)}),
        ods({"edges": ods_row(ods_cell("a" * 10_000, 2), 100)}),
        ods({"edges": ods_row(ods_cell(1)) + ods_row("", 10**6) + ods_row(ods_cell(1))}),
        xlsx({"edges": '<row><c><v>1</v></c></row><row><c r="XFD999"><v>1</v></c></row>'}),
        xlsx({"edges": '<row><c t="s"><v>0</v></c></row>' * 200}, shared=["a" * 10_000]),
    ],
    ids=["zip", "rows", "columns", "long text", "gap", "far cell", "shared text"],
)
def test_the_limit_holds_for_what_a_small_file_unfolds_to(read, monkeypatch, data):
    monkeypatch.setitem(_checks.LIMITS, "bytes in a file", 10**6)
    monkeypatch.setattr("pandas.read_excel", None)
    assert len(data) < 10_000
    with pytest.raises(ValueError, match="bytes in a file is over the limit of 1,000,000"):
        read(data)


def test_the_reference_states_every_limit():
    page = Path(__file__).parents[2] / "book/reference/files.md"
    rows = re.findall(r"^\| ([a-z ]+) \| ([\d,]+) \|", page.read_text(encoding="utf-8"), re.M)
    assert {what: int(limit.replace(",", "")) for what, limit in rows} == _checks.LIMITS
