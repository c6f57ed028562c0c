"""Chapter 8's form: upload a network, and compare simulation with theory on it."""

import base64
import html
import io
import numbers
import tempfile
import warnings
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets as widgets
import numpy as np
from IPython.display import display

import deffuant_lib as dl
from deffuant_lib.files import formats
from deffuant_lib.sliders.widget_versions import IS_VERSION_7, widget_bundle
from deffuant_lib.starts import Start

WITHOUT_A_KERNEL = (
    "The upload form appears here when this notebook is running.\n"
    "Open it in Binder or JupyterLab, and run this cell."
)
# Jupyter's server drops a larger message, so Python never hears of the file.
_SIZE_LIMIT = "Up to 10 MB each. A larger file stalls the form: run the cell again."
_SEED = 1
_CELLS = 400  # Half the usual number, which keeps a partition by degree quick.
_SNAPSHOTS = 11
_FORMATS = [("found from the file", None), *((name, name) for name in sorted(formats.NAMES))]


class Choice(NamedTuple):
    """An entry of a menu. With its kind, no column's name can pass for another entry."""

    kind: str
    column: str | None = None


Menu = dict[str, Choice]
_CLASSES: Menu = {
    "detected communities": Choice("community"),
    "degrees": Choice("degree"),
    "none": Choice("none"),
}
_STARTS: Menu = {
    "leaning by class": Choice("leaning"),
    "uniform": Choice("uniform"),
}


class UploadedFile(NamedTuple):
    name: str
    content: bytes


class UploadForm:
    """Shows itself in a notebook. `comparison` is the result on show, or None."""

    def __init__(self) -> None:
        self.comparison: dl.Comparison | None = None
        self.network_file = widgets.FileUpload(description="Network")
        self.node_file = widgets.FileUpload(description="Node table")
        self.clear = widgets.Button(description="Clear both")
        self.format = widgets.Dropdown(description="Format", options=_FORMATS)
        self.source = _text_box("Source", "a name, or column 2")
        self.target = _text_box("Target", "a name, or column 3")
        self.weight = _text_box("Weights", "an edge column, if any")
        self.part = _text_box("Part", "a sheet, file or relation")
        self.classes = widgets.Dropdown(description="Classes", options=list(_CLASSES.items()))
        self.start = widgets.Dropdown(description="Start", options=list(_STARTS.items()))
        self.epsilon = widgets.FloatText(0.3, description="ε", step=0.05)
        self.until = widgets.FloatText(30, description="Last time", step=10)
        self.runs = widgets.IntText(200, description="Runs", step=100)
        self.compare = widgets.Button(description="Compare", button_style="primary")
        self.understood = widgets.HTML()
        self.report = widgets.HTML()

        self._statements = [self.format, self.source, self.target, self.weight, self.part]
        for control in (self.network_file, self.node_file, *self._statements):
            control.observe(self._on_change, names="value")
        self.clear.on_click(self._on_clear)
        self.compare.on_click(self._on_compare)
        self._on_change(None)

    def _ipython_display_(self) -> None:
        files = widgets.HBox([self.network_file, self.node_file, self.clear])
        limit = widgets.HTML(_paragraph(_SIZE_LIMIT, role="note"))
        settings = [self.classes, self.start, self.epsilon, self.until, self.runs]
        reading = [files, limit, *self._statements, self.understood]
        form = widgets.VBox([*reading, *settings, self.compare, self.report])
        display({"text/plain": WITHOUT_A_KERNEL} | widget_bundle(form), raw=True)

    def _on_change(self, _change: object) -> None:
        self.comparison, self.report.value = None, ""
        _show(self.understood, self._describe_network, heading=self._file_names())

    def _on_clear(self, _button: object) -> None:
        _forget_file(self.network_file)
        _forget_file(self.node_file)
        self.format.value = None
        for box in (self.source, self.target, self.weight, self.part):
            box.value = ""

    def _on_compare(self, _button: object) -> None:
        self.comparison = None
        _show(self.report, self._run_comparison, shown=self.understood.value)

    def _file_names(self) -> str:
        buttons = (self.network_file, self.node_file)
        files = {button.description: _file_in(button) for button in buttons}
        return "".join(_paragraph(f"{role}: {f.name}") for role, f in files.items() if f)

    def _describe_network(self) -> str:
        attributes = {}
        try:
            if _file_in(self.network_file) is None:
                return _paragraph("Press Network, and choose a file. A node table is optional.")
            network = self._read_network()
            attributes = network.attributes
        finally:  # A file that fails has no columns to offer.
            self._offer_columns(attributes)
        first = ", ".join(map(repr, network.nodes[:5]))
        return _paragraph(
            f"Read {network.n_nodes:,} nodes and {network.n_edges:,} edges. "
            f"The first nodes are {first}.\n{network.reading}\n"
            "If that is right, choose the settings and press Compare. If not, fill in the "
            "boxes above."
        )

    def _offer_columns(self, attributes: dict[str, dict[Any, Any]]) -> None:
        by_column = {f"column: {name}": Choice("column", name) for name in attributes}
        numeric = {
            label: choice
            for (label, choice), values in zip(
                by_column.items(), attributes.values(), strict=True
            )
            if _is_numeric(values.values())
        }
        _refill(self.classes, _CLASSES | by_column)
        _refill(self.start, _STARTS | numeric)

    def _run_comparison(self) -> str:
        if not self.until.value > 0:
            raise ValueError(f"the last time must be above 0, not {self.until.value:g}.")
        model = dl.Deffuant(self.epsilon.value)
        network = self._network_with_classes()
        start = self._chosen_start(network)
        times = np.linspace(0, self.until.value, _SNAPSHOTS)
        comparison = dl.compare(
            model, network, start, times=times, runs=self.runs.value, seed=_SEED, cells=_CELLS
        )
        shown = _picture(comparison) + comparison._repr_html_()
        self.comparison = comparison
        # JupyterLab styles tables only inside this class.
        return f'<div class="jp-RenderedHTMLCommon" style="line-height:1.4">{shown}</div>'

    def _read_network(self, classes: str | None = None) -> dl.FixedNetwork:
        network_file = _file_in(self.network_file)
        node_file = _file_in(self.node_file)
        if network_file is None:
            raise ValueError("there is no network yet. Press Network, and choose a file.")
        with tempfile.TemporaryDirectory() as folder:
            edges = _save(network_file, Path(folder, "network"))
            nodes = _save(node_file, Path(folder, "nodes")) if node_file else None
            return dl.read_network(
                edges,
                nodes=nodes,
                classes=classes,
                weight=self.weight.value.strip() or None,
                format=self.format.value,
                source=self.source.value.strip() or None,
                target=self.target.value.strip() or None,
                part=self.part.value.strip() or None,
            )

    def _network_with_classes(self) -> dl.FixedNetwork:
        choice = self.classes.value
        network = self._read_network(classes=choice.column)
        if choice.kind == "degree":
            return network.with_classes(dl.by_degree(network))
        if choice.kind == "community":
            return network.with_classes(dl.by_community(network, seed=_SEED))
        return network

    def _chosen_start(self, network: dl.FixedNetwork) -> Start:
        choice = self.start.value
        if choice.kind == "column":
            return dl.opinions(network.attributes[choice.column])
        if choice.kind == "uniform":
            return dl.uniform()
        return _leaning_start(len(network.labels))


def _show(panel: Any, action: Callable[[], str], heading: str = "", shown: str = "") -> None:
    """Show the HTML that `action` returns. Jupyter would hide its warnings and error."""
    panel.value = _paragraph("Working…")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            result = action()
        except Exception as error:
            reason = str(error) or type(error).__name__
            result = _paragraph(f"Error: {reason}", role="alert")
        except KeyboardInterrupt:
            result = _paragraph("Stopped.")
    notes = [_paragraph(f"Warning: {warning.message}") for warning in caught]
    panel.value = heading + "".join(note for note in notes if note not in shown) + result


def _text_box(description: str, hint: str) -> Any:
    """The file is read again when the box is left, and not at each key."""
    return widgets.Text(description=description, placeholder=hint, continuous_update=False)


def _is_numeric(values: Collection[Any]) -> bool:
    """Mostly, so that a column with a slip is offered, and the slip is then named."""
    count = sum(isinstance(v, numbers.Real) and not isinstance(v, bool) for v in values)
    return 2 * count > len(values)


def _leaning_start(n_classes: int) -> Start:
    """The paper's start, for any number of classes: centres from 0.2 to 0.8, in their order."""
    centres = [0.5] if n_classes == 1 else np.linspace(0.2, 0.8, n_classes).tolist()
    return [dl.truncated_normal(centre, 0.25) for centre in centres]


def _refill(dropdown: Any, menu: Menu) -> None:
    """Replace the entries, and keep the reader's choice if it is still among them."""
    chosen = dropdown.label
    dropdown.options = list(menu.items())
    labels = list(menu)
    dropdown.label = chosen if chosen in labels else labels[0]


def _file_in(button: Any) -> UploadedFile | None:
    if not button.value:
        return None
    if IS_VERSION_7:
        (name,) = button.value
        return UploadedFile(name, button.value[name]["content"])
    (file,) = button.value
    return UploadedFile(file.name, file.content)


def _forget_file(button: Any) -> None:
    if IS_VERSION_7:
        # Here `value` is read-only, and is made afresh whenever the counter changes.
        button.metadata = []
        button.data = []
        button._counter = 0
    else:
        button.value = ()


def _save(file: UploadedFile, folder: Path) -> Path:
    """The file keeps its name, which messages quote, so it needs a folder to itself."""
    folder.mkdir()
    path = folder / Path(file.name).name
    path.write_bytes(file.content)
    return path


def _picture(comparison: dl.Comparison) -> str:
    png = io.BytesIO()
    comparison.plot().savefig(png, format="png", dpi=200)
    encoded = base64.b64encode(png.getvalue()).decode()
    return (
        f'<img src="data:image/png;base64,{encoded}" alt="Densities and errors over time." '
        'width="600" style="max-width:100%;height:auto">'
    )


def _paragraph(text: str, role: str = "status") -> str:
    """HTML that shows the text as it is, whatever characters it holds."""
    style = "white-space:pre-wrap;overflow-wrap:anywhere;line-height:1.4;margin:0.4em 0"
    return f'<p role="{role}" class="mathjax_ignore" style="{style}">{html.escape(text)}</p>'
