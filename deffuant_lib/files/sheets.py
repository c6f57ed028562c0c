"""The sheets of an Excel or OpenDocument workbook, as comma-separated text."""

import csv
import importlib.util
import io
import re
from xml.etree import ElementTree

import pandas as pd

from .. import _checks

_BYTES_IN_A_CELL = 32  # What the engine sets aside, even for an empty one.


def is_workbook(members: dict[str, bytes]) -> bool:
    return "xl/workbook.xml" in members or b"spreadsheet" in members.get("mimetype", b"")


def read(data: bytes, members: dict[str, bytes], origin: str) -> dict[str, bytes]:
    """Each sheet that is not empty. A line of the text is a row of the sheet."""
    if importlib.util.find_spec("python_calamine") is None:
        raise ModuleNotFoundError(
            f"{origin} is a workbook, which needs the sheets extra of deffuant-lib: "
            "pip install python-calamine. Or save each sheet as CSV."
        )
    try:
        size = _unfolded_size(members)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise _damaged(origin, error) from None
    remedy = "Remove cells that lie far from the rest, or save the sheet as CSV."
    _checks.within_limit(origin, size, "bytes in a file", remedy)
    try:
        frames = pd.read_excel(
            io.BytesIO(data),
            None,
            header=None,
            dtype=object,
            na_filter=False,
            engine="calamine",
        )
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # The engine's panics are no Exception.
        raise _damaged(origin, error) from None
    return {
        str(name): frame.to_csv(header=False, index=False, quoting=csv.QUOTE_ALL).encode()
        for name, frame in frames.items()
        if frame.size
    }


def _damaged(origin: str, error: BaseException) -> ValueError:
    return ValueError(f"{origin} is a damaged workbook ({error}). Save it again, or as CSV.")


def _unfolded_size(members: dict[str, bytes]) -> int:
    """The bytes that the sheets take, once their gaps, repeats and shared texts are filled."""
    shared: list[int] = []
    size = 0
    for name in sorted(members, key=lambda name: "sharedstrings" not in name.lower()):
        if not re.search(rb"<(?:\w+:)?(?:si|sheetData|table-row)\b", members[name]):
            continue
        row = column = height = width = row_size = 0
        for _, element in ElementTree.iterparse(io.BytesIO(members[name])):
            tag = element.tag.rpartition("}")[2]
            given = {key.rpartition("}")[2]: value for key, value in element.items()}
            if tag == "si":
                shared.append(len("".join(element.itertext())))
            elif tag in ("c", "table-cell", "covered-table-cell"):
                repeats = abs(int(given.get("number-columns-repeated", 1)))
                column += repeats
                if place := re.fullmatch(r"([A-Z]+)(\d+)", given.get("r", "").upper()):
                    letters = enumerate(reversed(place[1]))
                    column = sum((ord(letter) - 64) * 26**k for k, letter in letters)
                    row = int(place[2]) - 1
                if len(element) or any(key.endswith("value") for key in given):
                    text = "".join(element.itertext())
                    length = shared[int(text)] if given.get("t") == "s" and text else len(text)
                    spaces = (v for e in element.iter() for k, v in e.items() if k[-2:] == "}c")
                    length += len(given.get("string-value", "")) + sum(
                        map(abs, map(int, spaces))
                    )
                    width, row_size = max(width, column), row_size + repeats * (length + 1)
            elif tag in ("row", "table-row"):
                repeats = abs(int(given.get("number-rows-repeated", 1)))
                row = max(row + repeats, int(given.get("r", 0)))
                height = max(height, row) if row_size else height
                size, column, row_size = size + repeats * row_size, 0, 0
                element.clear()
            elif tag in ("sheetData", "table"):
                size += height * width * _BYTES_IN_A_CELL
                row = height = width = 0
    return min(size, 10**30)
