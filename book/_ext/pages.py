"""Adjustments to the HTML pages."""

import base64
import hashlib
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

_FRAME = re.compile(r"data:image/webp;base64,([A-Za-z0-9+/=]+)")


def connect(app: Sphinx) -> None:
    app.connect("doctree-resolved", _move_frames_to_files)
    app.connect("html-page-context", _drop_thebe, priority=900)


def _move_frames_to_files(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Keep a page light: each frame is fetched when the reader is about to see it."""

    def store(match: re.Match[str]) -> str:
        picture = base64.b64decode(match[1])
        name = f"_images/frames/{hashlib.sha256(picture).hexdigest()[:16]}.webp"
        path = Path(app.outdir, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(picture)
        return relative_uri(app.builder.get_target_uri(page), name)

    if app.builder.format == "html":
        for raw in doctree.findall(nodes.raw):
            if 'class="explore ' in raw.astext():
                raw[:] = [nodes.Text(_FRAME.sub(store, raw.astext()))]


def _drop_thebe(
    _app: Sphinx, _page: str, _template: str, context: dict[str, Any], _doctree: object
) -> None:
    """Thebe is unused, and its scripts raise an error on every page."""
    for kind in ("script_files", "css_files"):
        context[kind][:] = [
            asset
            for asset in context[kind]
            if "thebe" not in f"{asset.filename} {asset.attributes}".lower()
        ]
