"""Zip files and workbooks, which may hold a network and its table of nodes."""

import contextlib
import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from .. import _checks
from . import decoding, parsing, sheets
from .document import Document
from .headers import named_ends
from .node_tables import IDS
from .tables import TITLE_ROWS

_CLUTTER = r"(?:^|/)(?:\.|__MACOSX|read_?me|licen[cs]e)"
_NETWORK_NAMES = [
    r"\.(?:gml|graphml|gexf|net|paj|mtx|edges|edgelist)$",
    r"(?<![a-z])(?:edge|link|ties|arcs)|matrix|^out\.",
]
_NODE_NAMES = r"node|vertex|vertices|people|attribute|\.clu$"


class Container:
    """The parts of a file, by name. A plain file has one, which has no name."""

    def __init__(self, path: Path) -> None:
        self.origin, self.separator = path.name, None
        data = decoding.read_bytes(path)
        self.parts = {"": data}
        if data.startswith((b"PK\3\4", b"PK\5\6")):
            members = _unzipped(data, path.name)
            self.parts = {n: d for n, d in members.items() if not re.search(_CLUTTER, n, re.I)}
            if sheets.is_workbook(members):
                self.parts, self.separator = sheets.read(data, members, path.name), ","
        elif data.startswith(b"\xd0\xcf\x11\xe0"):
            raise ValueError(
                f"{path.name} seems to be an old or a protected Excel file. Save it as .xlsx "
                "with no password, or as CSV."
            )
        if not self.parts:
            raise ValueError(f"{path.name} is empty.")

    def take(self, name: str) -> Document:
        origin = f"{self.origin} ({name})" if name else self.origin
        return Document(decoding.decode(self.parts.pop(name), origin), origin, self.separator)

    def network(self, part: str | None) -> Document:
        names = list(self.parts)
        if part is not None and (len(names) > 1 or self.separator or part in names):
            return self.take(parsing.find(part, names, self.origin, "part"))
        if len(names) > 1:
            others = [name for name in names if name not in self._called(_NODE_NAMES)]
            headed = [name for name in names if any(map(named_ends, self._opening(name)))]
            clues = [*map(self._called, _NETWORK_NAMES), headed, others]
            names = next(filter(None, clues), names)
        if len(names) > 1:
            raise ValueError(
                f"{self.origin} holds {names[:30]}. Choose the network with part=."
            )
        document = self.take(names[0])
        document.part = part
        return document

    def node_tables(self) -> list[str]:
        """The parts that are called a table of nodes, or else are headed as one."""
        headed = [
            name
            for name in self.parts
            if len(self.parts) == 1 or self.separator
            if any(
                row[0].lower() in IDS and not named_ends(row) for row in self._opening(name)[:3]
            )
        ]
        tables = self._called(_NODE_NAMES) or headed
        return [name for name in tables if name not in self._called(_NETWORK_NAMES[0])]

    def node_table(self) -> Document:
        names = list(self.parts) if len(self.parts) == 1 else self.node_tables()
        if len(names) != 1:
            raise ValueError(
                f"{self.origin} holds {list(self.parts)[:30]}. Call just the table of nodes "
                "'nodes', or save it on its own."
            )
        return self.take(names[0])

    def _called(self, pattern: str) -> list[str]:
        return [n for n in self.parts if re.search(pattern, PurePosixPath(n).name, re.I)]

    def _opening(self, name: str) -> list[list[str]]:
        lines = self.parts[name][:10_000].decode("utf-8-sig", "replace").replace('"', "")
        rows = [re.findall(r"[^,;\t]+", line) for line in lines.splitlines()[:TITLE_ROWS]]
        return [row for row in rows if row]


def _unzipped(data: bytes, origin: str) -> dict[str, bytes]:
    with _refusing_damage(origin):
        archive = zipfile.ZipFile(io.BytesIO(data))
    members = [member for member in archive.infolist() if member.file_size]
    size = sum(member.file_size for member in members)
    _checks.within_limit(origin, size, "bytes in a file", "Use a part of the network.")
    with _refusing_damage(origin):  # No more is unpacked than was declared.
        return {m.filename: archive.open(m).read(m.file_size) for m in members}


@contextlib.contextmanager
def _refusing_damage(origin: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # zipfile and its codecs raise a dozen kinds.
        raise ValueError(
            f"{origin} is a zip file that is damaged, cut short or protected ({error}). "
            "Unpack it, or copy it again."
        ) from None
