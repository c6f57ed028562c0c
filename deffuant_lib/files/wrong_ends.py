"""Evidence that the columns which were taken for the two ends of the edges are not."""

import functools
import itertools
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from . import parsing
from .listing import Columns
from .parsing import is_number, is_zero

A_FEW_ROWS = 12  # In so few, most patterns arise by chance.
_MEASUREMENT = re.compile(r"-?\d*[.,]\d*[1-9].*|\d+[-/]\d\d?[-/]\d+.*|\d\d?:\d\d.*")
OR_NEIGHBOURS = "If each line lists a node's neighbours, pass format='adjacency list'."
_SAY_ENDS = "Say which columns hold the ends, with source= and target=."


class Doubt(NamedTuple):
    text: str
    is_grave: bool = False  # Refuse the file, unless its format was stated.


def doubt_ends(columns: Columns) -> list[Doubt]:
    """The gravest doubt, if there is any."""
    questions = (_oblong_matrix, _other_ends, _more_nodes, _third_kind, _not_names)
    found = [doubt for ask in questions for doubt in ask(columns)]
    return sorted(found, key=lambda doubt: not doubt.is_grave)[:1]


class _Kinship(NamedTuple):
    """The two ends of edges share their values, but seldom in one row."""

    shared: int
    overlap: float  # The share of their values that both columns hold.
    is_text: bool  # Weights and times can equal the numbers of nodes, but not their names.
    alike: int  # The rows in which they are equal.
    by_chance: float  # How many such rows there would be if they were unrelated.


def _kinships(columns: Columns) -> Callable[[int, int], _Kinship]:
    table = columns.table
    column = functools.cache(table.column)

    @functools.cache
    def kinship(a: int, b: int) -> _Kinship:
        one, other = (np.bincount(column(j), minlength=len(table.words))[1:] for j in (a, b))
        shared = np.flatnonzero(one * other)
        words = set(table.spell(shared[:100] + 1)) - parsing.MISSING
        return _Kinship(
            len(shared),
            len(shared) / max(1, int(np.count_nonzero(one + other))),
            not all(map(is_number, words)),
            int(np.count_nonzero((column(a) == column(b)) & (column(a) > 0))),
            float(one @ other) / len(table),
        )

    return kinship


def _spare(columns: Columns) -> list[int]:
    """The first few of the ignored columns, without those named as counts or weights."""
    aside = {*columns.ends, *columns.aside}
    return [j for j in range(min(len(columns.names), 8)) if j not in aside]


def _other_ends(columns: Columns) -> Iterator[Doubt]:
    """Do two other columns look more like the ends than those that were used?"""
    table, names, (source, target) = columns.table, columns.names, columns.ends
    if not (later := [j for j in _spare(columns) if j > target]):
        return
    kinship, rows = _kinships(columns), len(table)
    used, start = kinship(source, target), table.words[table.column(source)[0]]
    counts_rows = start in ("0", "1") and all(
        table.words[cell] == str(i) for i, cell in enumerate(table.column(source), int(start))
    )
    has_own_rows = used.shared and kinship(source, source).shared == rows
    for a, b in itertools.combinations([target, source, *later], 2):
        if b == source or 10 * (pair := kinship(a, b)).alike > rows:
            continue
        # Row numbers overlap the nodes' numbers by accident.
        rival = 0 if counts_rows and a == target and start == "0" else used.overlap
        is_most = pair.shared > 2 and pair.overlap > 0.5
        is_half = pair.shared == 2 and pair.overlap >= 0.5 and a == target and rows > 4
        is_clear = (pair.is_text and a <= target) or is_most or is_half
        is_many = pair.shared > 9 and pair.overlap > 0.2
        is_closer = (is_clear or is_many) and 3 * rival < pair.overlap
        # Loops are rare, so two ends differ in every row, where unrelated columns would not.
        is_apart = pair.alike == 0 and pair.shared > 1 and pair.overlap > 0.2 and rows > 4
        has_cause = used.alike or not used.shared or (counts_rows and a == target)
        is_better = pair.by_chance > 3 and pair.overlap > rival
        if is_closer or (is_apart and a <= target and (has_cause or is_better)):
            yield Doubt(
                f": {names[source]!r} and {names[target]!r} do not seem to be the two ends of "
                f"the edges. Say which are, as in source={names[a]!r}, target={names[b]!r}. "
                + (OR_NEIGHBOURS if has_own_rows else "Quote names that contain spaces."),
                is_clear and a <= target and b == later[0] and 10 * rival < pair.overlap,
            )


def _more_nodes(columns: Columns) -> Iterator[Doubt]:
    """Do ignored columns hold nodes too, as in an adjacency list?"""
    table, names, ends = columns.table, columns.names, columns.ends
    if not (spare := _spare(columns)):
        return
    kinship, rows, nodes = _kinships(columns), len(table), table.holds(*ends)

    def avoids(a: int, b: int) -> bool:
        pair = kinship(a, b)
        if pair.is_text:
            return 10 * pair.alike <= rows
        if rows in (kinship(a, a).shared, kinship(b, b).shared):  # A row for each node.
            return rows > 4 and 30 * pair.alike <= rows
        return pair.by_chance >= 5 and 4 * pair.alike <= pair.by_chance

    like = [
        j
        for j in spare
        if 3 * np.count_nonzero(table.holds(j) & nodes) >= 2 * kinship(j, j).shared > 0
        and any(avoids(j, end) for end in ends)
        and all(4 * kinship(j, end).alike <= rows for end in ends)
    ]
    is_text = any(kinship(j, end).is_text for j in like for end in ends)
    if is_text or 2 * np.count_nonzero(table.holds(*like) & nodes) > np.count_nonzero(nodes):
        varied = sum(4 * kinship(j, j).shared > np.count_nonzero(nodes) for j in like)
        is_numbered = columns.has_header and names[like[-1]][-1].isdigit()  # As friend2 is.
        is_clear = is_text or varied > 2 or (is_numbered and names[ends[1]][-1].isdigit())
        yield Doubt(
            f": {names[like[0]]!r} seems to hold nodes too, so {names[ends[0]]!r} and "
            f"{names[ends[1]]!r} do not seem to be the two ends of the edges. "
            f"{OR_NEIGHBOURS} {_SAY_ENDS}",
            is_clear and ends[1] + 1 in like,
        )


def _third_kind(columns: Columns) -> Iterator[Doubt]:
    """Where the ends are two kinds of thing, do the rows differ by the names of a third?"""
    table, names, (source, target) = columns.table[:1000], columns.names, columns.ends
    if target + 1 not in _spare(columns) or len(table) <= A_FEW_ROWS:
        return
    first, second, third = (table.distinct(j) for j in (source, target, target + 1))
    is_named = not any(is_number(word) or _MEASUREMENT.fullmatch(word) for word in third)
    pairs = set(zip(table.column(source), table.column(target), strict=True))
    is_repetitive = 4 * len(pairs) < 3 * len(table)
    if is_named and is_repetitive and first.isdisjoint(second) and len(third) > len(first):
        yield Doubt(
            f": {names[target + 1]!r} holds more names than {names[source]!r}, which was taken "
            f"for nodes. {_SAY_ENDS}"
        )


def _oblong_matrix(columns: Columns) -> Iterator[Doubt]:
    """Is this a matrix that is not square?"""
    table, names, target = columns.table, columns.names, columns.ends[1]
    if len(names) < target + 3 or len(table) < 3:
        return
    sample = table[int(len(table) > 5) : 1000]  # The first row may number the columns.
    _, positions, cells = sample.entries()
    words = sample.spell(cells[positions >= target][:100_000])
    is_binary = all(word in ("1", "1.0") or is_zero(word) for word in set(words))
    is_sparse = 2 * sum(map(is_zero, words)) > len(words) and len(names) > 5
    targets = sample.spell(sample.column(target))
    if (is_binary and (len(set(targets)) > 1 or len(names) > 5)) or (
        is_sparse and 4 * sum(map(is_zero, targets)) > len(targets)
    ):
        yield Doubt(
            f" looks like a matrix, of {len(table)} rows and {len(names)} columns, but an "
            "adjacency matrix is a square of numbers. If its rows and columns are different "
            f"kinds of node, list its edges. If it lists them: {_SAY_ENDS}",
            True,
        )


def _not_names(columns: Columns) -> Iterator[Doubt]:
    """Does an end hold values rather than names?"""
    table, names, ends = columns.table, columns.names, columns.ends
    sample = [table[:1000].distinct(j) for j in ends]
    for j, words, others in zip(ends, sample, sample[::-1], strict=True):
        is_long = len(table) > (A_FEW_ROWS if all(map(is_number, others)) else 2)
        if is_long and words == {"0", "1"} == table.distinct(j):
            yield Doubt(
                f": {names[j]!r} holds only 0 and 1, but was taken for nodes. {_SAY_ENDS}"
            )
        measured = [
            word for word in words if _MEASUREMENT.fullmatch(word) and word.count(".") < 2
        ]
        if 2 * len(measured) > len(words) > 2:
            yield Doubt(f": took values such as {min(measured)!r} for nodes. {_SAY_ENDS}")
    one, other = (table.holds(j) for j in ends)
    is_each_once = np.count_nonzero(one) == len(table) > A_FEW_ROWS
    if is_each_once and np.count_nonzero(other) > 1 and not np.any(one & other):
        yield Doubt(
            f" has one row for each {names[ends[0]]!r}, and none of those is in "
            f"{names[ends[1]]!r}. If it is a table of nodes, pass it as nodes=. {_SAY_ENDS}"
        )
