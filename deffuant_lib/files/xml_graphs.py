"""GraphML and GEXF. networkx's readers are not used, because they lose default values."""

from typing import Any
from xml.parsers import expat

from .document import Document
from .listing import Collector, Listing
from .parsing import malformed, number_or_text


def read_xml(document: Document) -> Listing:
    """GraphML or GEXF, which differ in little but the names of their elements."""
    text, reader = document.text, _XmlReader(Collector(document))
    try:
        body = text.lstrip()
        reader.skipped = text.count("\n", 0, len(text) - len(body))
        reader.parser.Parse(body, True)
    except expat.ExpatError as error:
        problem = f"this is not XML ({expat.ErrorString(error.code)}). Export the file again."
        raise malformed(document.origin, error.lineno + reader.skipped, problem) from None
    return reader.graph.listing(default_weight="1" if reader.root == "gexf" else "")


class _XmlReader:
    def __init__(self, graph: Collector) -> None:
        self.graph, self.root, self.skipped = graph, "", 0
        self.keys: dict[tuple[str, str], tuple[str, str]] = {}  # To a name and a type.
        self.defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self.items: list[tuple[str, dict[str, str], dict[str, Any], int]] = []
        self.declaring: list[tuple[str, str]] = []
        self.scope, self.key, self.arrows = "", "", False
        self.text: list[str] = []
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.start, self.end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = lambda *_: self.refuse("entities are not read")

    def refuse(self, problem: str) -> None:
        line = self.parser.CurrentLineNumber + self.skipped
        raise malformed(self.graph.origin, line, f"{problem}. Remove this, or export it again.")

    def start(self, tag: str, given: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.root = self.root or tag
        self.text.clear()
        if tag in ("node", "edge"):
            line = self.parser.CurrentLineNumber + self.skipped
            self.items.append((tag, given, self.defaults[tag].copy(), line))
        elif tag == "data":
            self.key = given.get("key", "")
        elif tag == "attvalue":
            self.assign(given.get("for", given.get("id", "")), given.get("value", ""))
        elif tag == "attributes":
            self.scope = given.get("class", "node")
        elif tag in ("key", "attribute"):
            key, scope = given.get("id", ""), given.get("for", self.scope or "all")
            self.declaring = [
                (kind, key) for kind in ("node", "edge") if scope in (kind, "all")
            ]
            name = given.get("attr.name", given.get("title", key))
            kind = given.get("attr.type", given.get("type", "string"))
            self.keys |= dict.fromkeys(self.declaring, (name, kind))
        elif tag == "graph" and not self.items:
            self.arrows = given.get("edgedefault", given.get("defaultedgetype")) == "directed"
            self.graph.graph(self.parser.CurrentLineNumber + self.skipped)
        elif tag == "hyperedge":
            self.refuse("an edge can join only two nodes")

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "edge":
            _, given, values, line = self.items.pop()
            arrow = given.get("directed", given.get("type"))
            self.graph.directed |= arrow in ("true", "directed") if arrow else self.arrows
            if "weight" in given:
                values["weight"] = given["weight"]
            self.graph.edge(given.get("source"), given.get("target"), values, line)
        elif tag == "node":
            _, given, values, line = self.items.pop()
            label = {"label": given["label"]} if "label" in given else {}
            self.graph.node(given.get("id"), label | values, line)
        elif tag == "data" and self.items:
            self.assign(self.key, "".join(self.text))
        elif tag == "NodeLabel" and self.items:  # yEd's.
            self.items[-1][2].setdefault("label", "".join(self.text).strip())
        elif tag == "default":
            for kind, key in self.declaring:
                name, value = self.typed(kind, key, "".join(self.text))
                self.defaults[kind][name] = value
        self.text.clear()

    def assign(self, key: str, text: str) -> None:
        if self.items:
            kind, _, values, _ = self.items[-1]
            name, value = self.typed(kind, key, text)
            if values.get(name, value) not in (value, self.defaults[kind].get(name)):
                value = ""  # It changes over time, so there is no one value.
            values[name] = value

    def typed(self, kind: str, key: str, text: str) -> tuple[str, Any]:
        name, declared = self.keys.get((kind, key), (key, "string"))
        text = text.strip()
        if declared == "boolean" and text:
            return name, text.lower() in ("true", "1")
        numeric = declared in ("int", "integer", "long", "short", "byte", "float", "double")
        return name, number_or_text(text) if numeric else text
