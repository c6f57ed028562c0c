"""What every reader is given."""

import re
from dataclasses import dataclass
from functools import cached_property, partial

from .. import _checks
from .headers import signs
from .tables import TITLE_ROWS, Table, read_table


@dataclass
class Document:
    """The text of a file or a sheet, and what the user has said about it."""

    text: str
    origin: str
    separator: str | None = None
    format: str | None = None
    source: str | None = None
    target: str | None = None
    weight: str | None = None
    part: str | None = None

    @cached_property
    def table(self) -> Table:
        """The text as rows of cells, which several formats look at."""
        _checks.within_limit(self.origin, self.text.count("\n") - TITLE_ROWS, "stored edges")
        text = self.text if self.separator else _quote_literals(self.text)
        judge = partial(signs, stated=(self.source, self.target))
        return read_table(text, self.origin, judge, self.separator)


def _quote_literals(text: str) -> str:
    """Keep whole the dicts and tuples that networkx writes without quotes."""

    def quoted(match: re.Match[str]) -> str:
        return '"' + match[0].replace('"', '""') + '"'

    literal, pair = r"\{(?<=[ \t,;|]\{)'.*\}(?=[ \t]*$)", r"\([^(),\n]+,[^()\n]*\)"
    if re.search(rf"^{pair}[ \t,;|]+{pair}", text[:10_000], re.M):
        literal += f"|{pair}"
    return re.sub(literal, quoted, text, flags=re.M)
