"""The shape of the PDF: a preface, chapters numbered as on the web, and appendices."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform

_IN_PRINT = (
    "In print, each figure shows its opening setting. The laboratory, the sliders and the "
    "longer plotting code are in the web edition. The notebooks also hold the checks of the "
    "numbers in the text."
)


def connect(app: Sphinx) -> None:
    app.connect("doctree-read", _arrange_parts)
    app.add_post_transform(_Anchors)
    app.add_post_transform(_Captions)
    app.add_post_transform(_Bibliography)


def latex(code: str) -> nodes.raw:
    return nodes.raw("", code, format="latex")


def _arrange_parts(app: Sphinx, doctree: nodes.document) -> None:
    """Otherwise each section of the landing page is a chapter, and the last holds the book."""
    if app.builder.format != "latex" or app.env.docname != app.config.root_doc:
        return
    parts = list(doctree.findall(addnodes.toctree))
    for part in parts:
        part.parent.remove(part)
        part["caption"] = None  # The first would be the title of the table of contents.
    book = next(doctree.findall(nodes.section))
    preface = nodes.section("", nodes.title(text="Preface"), *book[1:], ids=["preface"])
    preface.insert(1, nodes.paragraph("", "", nodes.emphasis(text=_IN_PRINT)))
    book[1:] = [latex(r"\setcounter{secnumdepth}{-1}"), preface]
    while parts and not parts[0]["numbered"]:  # What precedes Chapter 1 stays before it.
        book += parts.pop(0)
    book += latex(r"\setcounter{secnumdepth}{1}")
    book += [part for part in parts if part["numbered"]]
    book += latex(r"\appendix")
    book += [part for part in parts if not part["numbered"]]


class _Anchors(SphinxPostTransform):
    """Give equations and exercises the labels that links from other chapters expect."""

    default_priority = 700
    formats = ("latex",)

    def run(self, **_options: Any) -> None:
        for node in list(self.document.findall(nodes.Element)):
            if isinstance(node, nodes.math_block) and node.get("label"):
                anchor, room = nodes.make_id(f"equation-{node['label']}"), ""
            elif node.get("type") == "exercise":
                # Room for a few lines, so that no page ends with the title alone.
                anchor, room = node["label"], r"\par\needspace{7\baselineskip}"
            else:
                continue
            label = latex(rf"{room}\phantomsection\label{{{node['docname']}:{anchor}}}")
            # Outside a paragraph, a label would leave a blank line above an equation.
            node.parent.insert(node.parent.index(node), nodes.inline("", "", label))


class _Captions(SphinxPostTransform):
    """Centre each figure, and set its caption in small type on the same page."""

    default_priority = 700
    formats = ("latex",)

    def run(self, **_options: Any) -> None:
        for image in self.document.findall(nodes.image):
            image["align"] = "center"
        for caption in list(self.document.findall(nodes.paragraph)):
            if "figure-caption" in caption["classes"]:
                place = caption.parent.index(caption)
                caption.parent.insert(place + 1, latex(r"\end{bookcaption}"))
                caption.parent.insert(place, latex(r"\begin{bookcaption}"))


class _Bibliography(SphinxPostTransform):
    """Keep the entries under their heading, where links can reach them."""

    default_priority = 700  # Before Sphinx moves them to a second bibliography.
    formats = ("latex",)

    def run(self, **_options: Any) -> None:
        for entry in list(self.document.findall(nodes.citation)):
            anchor = nodes.target(ids=entry["ids"])
            entry.parent.replace(entry, [anchor, *entry.children[1:]])
