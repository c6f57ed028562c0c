"""What a network remembers of the file that it came from."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Reading:
    """What :func:`read_network` understood of a file. Print it to check.

    Attributes
    ----------
    file : str
        The file's name, with that of the sheet or the member of a zip that was read.
    format : str
        As the argument ``format`` would name it.
    used : dict
        What served as ``"source"``, ``"target"``, ``"weight"``, ``"nodes"`` and so on.
    ignored : tuple
        The columns, edge attributes, sheets, files and relations that were not used.
    dropped : str
        Direction, repeated edges, loops and rows with no tie, in words.
    """

    file: str
    format: str
    used: dict[str, str]
    ignored: tuple[str, ...]
    dropped: str

    def __str__(self) -> str:
        used = ", ".join(f"{name!r} as {role}" for role, name in self.used.items())
        ignored = ", ".join(map(repr, self.ignored[:12]))
        if len(self.ignored) > 12:
            ignored += f" and {len(self.ignored) - 12} more"
        lines = {
            "File": self.file,
            "Format": self.format,
            "Used": used,
            "Ignored": ignored or "nothing",
            "Dropped": self.dropped or "nothing",
        }
        return "\n".join(f"{topic}: {text}" for topic, text in lines.items() if text)
