"""From delimited text to rows of cells.

The csv module does the splitting, because pandas tells neither a row's line nor its length.
"""

import contextlib
import csv
import io
import itertools
import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._checks import warn_caller
from .parsing import is_number, malformed

Counts = NDArray[np.int32]  # Wide enough, given the limit on the size of a file.
Rows = list[list[str]]
# Whether the first rows, split at a separator, show a strong and a weak sign that it is right.
Signs = Callable[[str, Rows], tuple[bool, bool]]

TITLE_ROWS = 30  # How far down a header is looked for.
ROW_NUMBERS = ("", "unnamed: 0", "index", "row")  # Headers of a column that only counts.
_NO_SEPARATOR = "\x1f"


@dataclass(frozen=True)
class Table:
    """The rows that are neither empty nor comments. A cell is a position in `words`."""

    origin: str
    separator: str
    comments: dict[int, str]
    words: list[str]  # The first is the empty one.
    cells: Counts
    starts: Counts
    lengths: Counts
    filled: Counts  # The length without the empty cells at the end.
    lines: Counts

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: slice | NDArray[np.bool_]) -> "Table":
        names = ("starts", "lengths", "filled", "lines")
        return replace(self, **{name: getattr(self, name)[rows] for name in names})

    def row(self, i: int) -> list[str]:
        return self.spell(self.cells[self.starts[i] :][: self.filled[i]])

    def column(self, j: int) -> Counts:
        return np.where(self.filled > j, self.cells.take(self.starts + j, mode="clip"), 0)

    def spell(self, cells: NDArray[Any]) -> list[str]:
        return [self.words[cell] for cell in cells.tolist()]

    def entries(self) -> tuple[NDArray[Any], NDArray[Any], Counts]:
        """The row, the column and the content of every cell that is not empty."""
        rows = np.repeat(np.arange(len(self)), self.filled)
        columns = np.arange(len(rows)) - (np.cumsum(self.filled) - self.filled)[rows]
        cells = self.cells[self.starts[rows] + columns]
        return rows[cells > 0], columns[cells > 0], cells[cells > 0]

    def holds(self, *columns: int) -> NDArray[np.bool_]:
        """Whether each word is in some columns. The empty one never is."""
        seen = np.zeros(len(self.words), dtype=bool)
        for j in columns:
            seen[self.column(j)] = True
        seen[0] = False
        return seen

    def distinct(self, *columns: int) -> set[str]:
        return set(self.spell(np.flatnonzero(self.holds(*columns))))

    def refuse(self, wrong: NDArray[np.bool_], problem: str) -> None:
        """Raise for the first of the wrong rows, if there is one."""
        for i in np.flatnonzero(wrong)[:1]:
            shown = ", ".join(repr(word[:40]) for word in self.row(i)[:6])
            raise malformed(self.origin, self.lines[i], f"({shown}) {problem}")

    def split(self, line: str) -> list[str]:
        return _split(line, self.separator)

    def doubt_comments(self, could_be_data: Callable[[list[str]], bool]) -> None:
        """A name such as a hashtag turns its line into a comment."""
        for line, comment in self.comments.items():
            if re.match(r"[#%][^\W\d]", comment) and len(self):
                row = self.split(comment)
                if len(row) == self.lengths[0] and could_be_data(row):
                    warn_caller(
                        f"{self.origin}, line {line}: skipped {comment[:60]!r} and any like it "
                        "as comments. If they are not, put double quotes round the first name."
                    )
                    return

    def under(self, header: list[str]) -> tuple[list[str], "Table"]:
        """These rows under a header, which gains a cell if each row opens with its number."""
        if self.separator != "," and len(self) and np.all(self.filled == len(header) + 1):
            counted = [str(i) for i in range(len(self) + 1)]
            if self.spell(self.column(0)) in (counted[:-1], counted[1:]):
                header = ["", *header]
        self.refuse(
            self.filled > len(header),
            f"has more than the header's {len(header)} fields. Name every column, and put "
            "double quotes round a value that contains the separator.",
        )
        return header, self


def canonical(name: str) -> str:
    """One spelling for text that Unicode can write in two ways, such as accents and spaces."""
    return unicodedata.normalize("NFC", name).replace("\xa0", " ")


def read_table(text: str, origin: str, signs: Signs, separator: str | None = None) -> Table:
    text, comments = _without_comments(text)
    if stated := re.match(r'"?sep=([^"\n])"?[,;\t]*(?=\n)', text):  # Excel's convention.
        text, separator = text[stated.end() :], stated[1]
    elif separator is None:
        text = _without_terminators(text)
        separator = _separator(text, signs)
    words, cells, lengths, lines = _rows(text, separator, origin)
    words, cells = _merged(words, cells)
    starts, filled = np.cumsum(lengths, dtype=np.int32) - lengths, lengths.copy()
    rows = np.flatnonzero(filled)
    while len(rows := rows[(filled[rows] > 0) & (cells[starts[rows] + filled[rows] - 1] == 0)]):
        filled[rows] -= 1
    lengths = filled if separator == " " else lengths
    table = Table(origin, separator, comments, words, cells, starts, lengths, filled, lines)
    table = table[filled > 0]
    if len(table) == 0:
        raise ValueError(
            f"{origin} is empty, or has only comments (lines that open with # or %)."
        )
    while not table.column(0).any():  # A spreadsheet's empty margin.
        table = replace(
            table, starts=table.starts + 1, lengths=table.lengths - 1, filled=table.filled - 1
        )
    return table


def _rows(text: str, separator: str, origin: str) -> tuple[list[str], Counts, Counts, Counts]:
    """The different words, every cell in turn, and each row's length and first line."""
    data = (text.replace("\t", " ") if separator == " " else text).encode()
    numbered: dict[str, int] = defaultdict(itertools.count(1).__next__, {"": 0})
    cells, lengths, reader = array("i"), array("i"), _reader(data + b"\n", separator)
    with contextlib.suppress(csv.Error):
        while rows := list(itertools.islice(reader, 200)):
            cells.fromlist(list(map(numbered.__getitem__, itertools.chain.from_iterable(rows))))
            lengths.fromlist(list(map(len, rows)))
    lines = np.arange(len(lengths) + 1, dtype=np.int32)
    if reader.line_num != len(lengths) or "\n" in "".join(numbered):
        # A stray quote may have swallowed rows.
        reader, ends = _reader(data + b"\n", separator, strict=True), [0]
        try:
            ends.extend(reader.line_num for _ in reader)
        except csv.Error:
            problem = (
                "a double quote is not closed where its field ends. Close it or remove it."
            )
            raise malformed(origin, ends[-1] + 1, problem) from None
        lines = np.array(ends, dtype=np.int32)
    return list(numbered), np.asarray(cells), np.asarray(lengths), lines[:-1] + 1


def _reader(data: bytes, separator: str, strict: bool = False) -> Any:
    lines = io.TextIOWrapper(io.BytesIO(data), "utf-8")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _merged(written: list[str], cells: Counts) -> tuple[list[str], Counts]:
    """Make one word, as first written, of those that differ only in ways that do not show."""
    words = list(map(str.strip, written))
    if words == written and canonical(together := "\n".join(words)) == together:
        return words, cells
    position: dict[str, int] = {}
    merged = np.array([position.setdefault(canonical(w), len(position)) for w in words])
    first = np.unique(merged, return_index=True)[1]
    return [words[i] for i in first.tolist()], merged.astype(np.int32)[cells]


def _without_comments(text: str) -> tuple[str, dict[int, str]]:
    comments: dict[int, str] = {}
    line = position = 0

    def remove(match: re.Match[str]) -> str:
        nonlocal line, position
        line += match.string.count("\n", position, match.start(1))
        position, comments[line] = match.start(1), match[1]
        return "\n"

    return re.sub(r"\n[ \t]*([#%].*)", remove, "\n" + text)[1:], comments


def _split(line: str, separator: str) -> list[str]:
    """A rough split, which is enough to judge a separator."""
    line = re.sub(r'"([^"]*)"', lambda quoted: re.sub(r"[\s,;|]", "_", quoted[1]), line)
    return (
        line.split() if separator == " " else [cell.strip() for cell in line.split(separator)]
    )


def _first_lines(text: str) -> list[str]:
    found = re.finditer(r"^.*?[^\s,;|].*", text, re.M)
    return [match[0].rstrip() for match in itertools.islice(found, 200)]


def _without_terminators(text: str) -> str:
    """A mark that closes most lines, and stands nowhere else in them, is no part of a name."""
    lines = _first_lines(text)
    for mark in ";,":
        is_separator = any(mark in line.rstrip(mark) for line in lines)
        if not is_separator and 2 * sum(line[-1] == mark for line in lines) > len(lines):
            return re.sub(rf"(?<!{mark}){mark}++[ \t]*$", "", text, flags=re.M)
    return text


def _separator(text: str, signs: Signs) -> str:
    lines = _first_lines(text)
    rows = {s: [_split(line, s) for line in lines] for s in "\t;,| " + _NO_SEPARATOR}
    splits = {s: sum(len(row) > 1 for row in rows[s]) for s in rows}
    common = {s for s in rows if 2 * splits[s] >= max(splits.values()) and splits[s]}
    if "\t" in common:
        splits["\t" if _tabs_are_blanks(rows["\t"], rows[" "]) else " "] = 0

    def merit(separator: str) -> tuple[bool, ...]:
        strong, weak = signs(separator, rows[separator])
        return strong, separator in common, weak

    return max([*(s for s in rows if splits[s]), _NO_SEPARATOR], key=merit)


def _tabs_are_blanks(by_tab: Rows, by_blank: Rows) -> bool:
    """Whether tabs only line the columns up, or are mixed with spaces that do the same job."""
    first = next(i for i, row in enumerate(by_tab) if len(row) > 1)
    by_tab, by_blank = by_tab[first:], by_blank[first:]
    if len({len(row) for row in by_blank}) > 1:
        return False
    if any(" " in cell for row in by_tab if len(row) > 1 for cell in row):
        return all(is_number(cell) for row in by_blank for cell in row)
    return len({len(row) for row in by_tab}) > 1
