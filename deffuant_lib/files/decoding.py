"""From the bytes of a file to its text."""

import bz2
import codecs
import gzip
import lzma
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .. import _checks
from .._checks import warn_caller
from .parsing import malformed

_PACKINGS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_MARKS = {  # The little-endian mark of UTF-32 begins with that of UTF-16.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Symbols, or a run of accented letters, betray a code page that is not the Western one.
_NOT_WESTERN = re.compile(r"[^\0-\x7fÀ-ÖØ-öø-ÿŠšŽžŒœ\xa0–—‘’“”€°]|[À-ÿ]{3}|\w[‘“]|[–—]\w*[‘“]")


def read_text(path: Path) -> str:
    """The text of a file, unpacked and decoded, with every line ending in a line feed."""
    return decode(read_bytes(path), path.name)


def read_bytes(path: Path) -> bytes:
    """The contents of a file, without any compression by gzip, bzip2 or xz."""
    remedy = "Use a part of the network."
    _checks.within_limit(path.name, path.stat().st_size, "bytes in a file", remedy)
    with path.open("rb") as file:
        start = file.read(8)
        opener = next((f for magic, f in _PACKINGS.items() if re.match(magic, start)), None)
        if opener is None:
            return start + file.read()
    try:
        with opener(path) as file:
            while file.read(2**24):  # Measure it before keeping any of it.
                _checks.within_limit(path.name, file.tell(), "bytes in a file", remedy)
            file.seek(0)
            return bytes(file.read())
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise ValueError(
            f"{path.name} is damaged or cut short ({error}). Copy or download it again."
        ) from None


def decode(data: bytes, origin: str) -> str:
    encoding = _marked_encoding(data[:1000])
    try:
        text = data.decode(encoding or "utf-8")
    except (UnicodeError, LookupError):
        if encoding:
            raise ValueError(f"{origin} is not valid {encoding}. Save it as UTF-8.") from None
        text = "\0" if b"\0" in data else _from_code_page(data, origin)
    if "\0" in text:
        raise ValueError(
            f"{origin} is not a text file. Unpack a tar or other archive first, and export "
            "the data of R, MATLAB or another program as CSV."
        )
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if 10 * start.count(0) > len(start) and b"\0\0\0\0" not in start:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!utf)([\w-]+)", start, re.I)
    return declared[1].decode() if declared else None


def _from_code_page(data: bytes, origin: str) -> str:
    """Line by line, as files that were joined together need not share an encoding."""
    lines, doubted = [], False
    for number, raw in enumerate(data.splitlines(), 1):
        try:
            line = raw.decode()
        except UnicodeError:
            line = raw.decode("cp1252", "replace")
            if "\ufffd" in line:
                problem = "this is neither UTF-8 nor Windows-1252. Save the file as UTF-8."
                raise malformed(origin, number, problem) from None
            if not doubted and (doubted := bool(_NOT_WESTERN.search(line))):
                warn_caller(
                    f"{origin}, line {number}: not UTF-8, so read as Windows-1252: "
                    f"{line[:60]!r}. If that looks wrong, save the file as UTF-8."
                )
        lines.append(line)
    return "\n".join(lines)
