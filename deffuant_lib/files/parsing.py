"""From words to numbers and names."""

import contextlib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .._checks import Floats


def malformed(origin: str, line: Any, problem: str, unit: str = "line") -> ValueError:
    return ValueError(f"{origin}, {unit} {line}: {problem}")


def _spelling(point: str, comma: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{comma} '’\xa0\u202f]\d{{3}})+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][+-]?\d+)?", re.A)


_WITH_POINT, _WITH_COMMA = _spelling(".", ","), _spelling(",", ".")
_SPELT_OUT = re.compile(r"-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?", re.A)  # Not 007.
MISSING = {"", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "None", "null", "NULL"}


def is_number(word: str) -> bool:
    return bool(_WITH_POINT.fullmatch(word) or _WITH_COMMA.fullmatch(word))


def is_zero(word: str) -> bool:
    return bool(
        re.fullmatch(r"[+-]?(?:0+(?:[.,]0*)?|[.,]0+)(?:e[+-]?\d+)?|false|no", word, re.I)
    )


def number_or_text(text: str) -> Any:
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(text)
    return text


def loosely(name: str) -> str:
    """A name without its case, its closing punctuation or its way of spelling a number."""
    name = unicodedata.normalize("NFKC", name).casefold().rstrip(";,.:") or name
    if not name.isdigit() and _SPELT_OUT.fullmatch(name):
        return repr(float(name)).removesuffix(".0")
    return name


class NumberError(ValueError):
    """Its arguments are the position of a word, and why that is not a number."""


def numbers(words: Sequence[str]) -> Floats:
    """A column of numbers, which all have a decimal point or all have a decimal comma."""
    if not re.search(r"[^0-9.eE+-]", "".join(words)):
        with contextlib.suppress(ValueError):  # The usual case, and a quick one.
            return np.array(list(map(float, words)))
    point, comma = (
        next((i for i, word in enumerate(words) if not spelling.fullmatch(word)), None)
        for spelling in (_WITH_POINT, _WITH_COMMA)
    )
    if point is not None and comma is not None:
        i = max(point, comma)
        mixed = "has another decimal mark than the rest. Use one throughout"
        raise NumberError(i, mixed if is_number(words[i]) else "is not a number. Correct it")
    if point is None and comma is None:
        for i in (i for i, word in enumerate(words) if "," in word):
            raise NumberError(
                i, "may hold a decimal comma or thousands. Write it without a comma"
            )
    plain = str.maketrans(",", ".", ". '’\xa0\u202f")
    if point is None:
        plain = str.maketrans("", "", ", '’\xa0\u202f")
    return np.array([float(word.translate(plain)) for word in words])


def values(words: Iterable[str]) -> dict[str, Any]:
    """What each word of a column stands for. Those for a missing value are left out.

    If most words are numbers, they become numbers, so that a later error names a wrong one.
    """
    text = {word: word for word in words if word}
    present = {word: word for word in text if word not in MISSING}
    numeric = [word for word in present if is_number(word)]
    # A leading zero marks a code, such as 007.
    if 2 * len(numeric) <= len(present) or any(re.match(r"0\d", word) for word in numeric):
        return text
    if all(re.fullmatch(r"[+-]?[0-9]{1,30}", word) for word in numeric):
        return present | {word: int(word) for word in numeric}
    try:
        return present | dict(zip(numeric, numbers(numeric).tolist(), strict=True))
    except NumberError:
        return text


def find(name: str, among: Iterable[str], origin: str, argument: str) -> str:
    """The column or attribute that an argument names, whatever its case."""
    names = [other for other in among if other]
    found = [other for other in names if other == name]
    found = found or [other for other in names if other.casefold() == name.strip().casefold()]
    if len(found) > 1:
        raise ValueError(f"{origin}: {argument}={name!r} fits each of {found}. Rename one.")
    if not found:
        choice = f"Choose from {names[:30]}." if names else "It has none to choose from."
        raise ValueError(f"{origin} has nothing called {name!r} to use as {argument}. {choice}")
    return found[0]


def column(name: str, names: list[str], origin: str, argument: str) -> int:
    """The position of the column that an argument names, or numbers as in "column 2"."""
    number = re.fullmatch(r"column (\d{1,9})", name.strip(), re.I)
    is_a_name = name.strip().casefold() in map(str.casefold, names)
    if number and not is_a_name and 1 <= int(number[1]) <= len(names):
        return int(number[1]) - 1
    return names.index(find(name, names, origin, argument))
