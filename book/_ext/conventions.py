"""Markup that reads well in JupyterLab, turned into its counterpart in the book.

The conventions are set out in book/reference/contributing.md.
"""

import itertools
import re
from typing import Any

import nbformat
from docutils import nodes
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.transforms import SphinxTransform

from book._tools.notebooks import tags

_EXERCISE_LABEL = re.compile(r"\{exercise\}.*\n(?::.*\n)*?:label: *(\S+)")


def connect(app: Sphinx) -> None:
    app.connect("source-read", _rewrite_notebook)
    app.add_transform(_Captions)
    app.connect("doctree-read", _allow_links_to_anchors)


def _rewrite_notebook(app: Sphinx, page: str, source: list[str]) -> None:
    if not str(app.env.doc2path(page)).endswith(".ipynb"):
        return
    notebook = nbformat.reads(source[0], as_version=4)
    notebook.cells = with_joined_folds(notebook.cells)
    if app.builder.format == "latex":
        for cell in notebook.cells:
            # Paper cannot fold, so what a reader would have to open is left out.
            cell.metadata["tags"] = [re.sub("^hide-", "remove-", tag) for tag in tags(cell)]
    notebook.cells = _with_folded_solutions(notebook.cells, page)
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)
    source[0] = nbformat.writes(notebook)


def with_joined_folds(given: list[NotebookNode]) -> list[NotebookNode]:
    """Give consecutive cells of folded code one fold, if no output stands between them."""
    cells: list[NotebookNode] = []
    for cell in given:
        is_alike = cells and "hide-input" in tags(cell) and tags(cell) == tags(cells[-1])
        if is_alike and not cells[-1].outputs:
            cell.source = f"{cells.pop().source}\n\n\n{cell.source}"
        cells.append(cell)
    return cells


def _with_folded_solutions(given: list[NotebookNode], page: str) -> list[NotebookNode]:
    """Wrap each run of cells tagged `solution` in a folded solution to the last exercise."""
    cells, exercise = [], None
    for is_solution, run in itertools.groupby(given, lambda cell: "solution" in tags(cell)):
        group = list(run)
        if not is_solution:
            labels = _EXERCISE_LABEL.findall("\n".join(cell.source for cell in group))
            exercise = labels[-1] if labels else None
            cells += group
        elif exercise is None:
            raise ExtensionError(
                f"{page}: a solution cell must follow an exercise with a label"
            )
        else:
            # The fold has a title of its own.
            group[0].source = group[0].source.removeprefix("**Solution.**").lstrip()
            start = f"```{{solution-start}} {exercise}\n:class: dropdown\n"
            start += f":label: {exercise}-solution\n```"
            cells += [
                new_markdown_cell(start),
                *group,
                new_markdown_cell("```{solution-end}\n```"),
            ]
    return cells


class _Captions(SphinxTransform):
    """Style the caption under an output, and move the caption's anchor up to the output."""

    default_priority = 200  # Before docutils hands each anchor to the element after it.

    def apply(self, **_options: Any) -> None:
        for cell in list(self.document.findall(nodes.container)):
            if not _has_output(cell):
                continue
            # A cell of assertions may stand between an output and its caption.
            following = list(
                itertools.dropwhile(_is_silent, cell.parent[cell.parent.index(cell) + 1 :])
            )
            anchors = list(
                itertools.takewhile(lambda n: isinstance(n, nodes.target), following)
            )
            caption = following[len(anchors)] if len(following) > len(anchors) else None
            if isinstance(caption, nodes.paragraph) and _is_caption(caption):
                caption["classes"].append("figure-caption")
                cell.parent.remove(caption)
                cell.parent.insert(cell.parent.index(cell) + 1, caption)
                for anchor in anchors:
                    cell.parent.remove(anchor)
                    cell.insert(len(cell) - 1, anchor)


def _is(node: nodes.Node, kind: str) -> bool:
    return isinstance(node, nodes.container) and node.get("nb_element") == kind


def _has_output(node: nodes.Node) -> bool:
    return any(_is(child, "cell_code_output") for child in node.children)


def _is_silent(node: nodes.Node) -> bool:
    return _is(node, "cell_code") and not _has_output(node)


def _is_caption(paragraph: nodes.paragraph) -> bool:
    first = next((child for child in paragraph.children if child.astext()), None)
    return isinstance(first, nodes.strong) and first.astext().startswith(("Figure", "Table"))


def _allow_links_to_anchors(app: Sphinx, doctree: nodes.document) -> None:
    """Let `page.ipynb#anchor` reach a figure, equation, exercise or bibliography entry.

    JupyterLab can follow a link of that form, but MyST accepts it only for headings.
    """
    anchors = [anchor for node in doctree.findall(nodes.Element) for anchor in node["ids"]]
    known = app.env.metadata[app.env.docname].setdefault("myst_slugs", {})
    for anchor in anchors:
        for name in (anchor, anchor.removeprefix("equation-")):
            known.setdefault(name, (0, anchor, name))
    if app.env.docname == "book/bibliography":
        for key in app.env.domaindata["cite"]["bibdata"].data.entries:
            known[key] = (0, nodes.make_id(key), key)
