"""A figure's frames, as compressed pictures."""

import base64
import html
import io
from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure
from PIL import Image

from .controls import Control
from .raster import DPI, Rasteriser
from .summary import summarise

# Two image pixels to each CSS pixel keep a figure sharp on a high-density screen.
_PIXEL_RATIO = 2

Setting = tuple[int, ...]


class Frames:
    """The pictures that `draw` makes, one for each setting of the controls."""

    def __init__(
        self, draw: Callable[..., Figure], controls: list[Control], alt: str, *, small: bool
    ) -> None:
        self._draw, self.controls, self._alt = draw, controls, alt
        self.opening = tuple(control.opening for control in controls)
        self._rasterise = Rasteriser()
        figure = self.figure(self.opening)
        picture = self._rasterise(figure)
        self._plotted = summarise(figure)
        # Live sliders keep this object for good, so it holds only compressed pictures.
        self._sources = {self.opening: _web_source(picture)}
        self.png = _png(picture, small=small)
        self.width, self._height = (side // _PIXEL_RATIO for side in picture.size)

    def summary(self) -> str:
        """The sliders, and what the opening setting plots."""
        sliders = [
            f"slider {control.name} = {control.readouts[control.opening]} "
            f"of {', '.join(control.readouts)}"
            for control in self.controls
        ]
        return "\n".join(["Figure (mean, sd and tilt of the data)", *sliders, *self._plotted])

    def figure(self, setting: Setting) -> Figure:
        values = {c.name: c.values[i] for c, i in zip(self.controls, setting, strict=True)}
        try:
            figure: object = self._draw(**values)
        except Exception as error:
            error.add_note(f"while drawing the figure at {values}")
            raise
        if not isinstance(figure, Figure):
            raise TypeError(
                f"draw must return a matplotlib Figure, not {type(figure).__name__}"
            )
        if figure.canvas.manager is not None:
            from matplotlib import pyplot

            # Otherwise the notebook shows it a second time when the cell ends.
            pyplot.close(figure)
        return figure

    def source(self, setting: Setting) -> str:
        if setting not in self._sources:
            self._sources[setting] = _web_source(self._rasterise(self.figure(setting)))
        return self._sources[setting]

    def img(self, setting: Setting) -> str:
        return (
            f'<img src="{self.source(setting)}" alt="{html.escape(self._alt)}" '
            f'width="{self.width}" height="{self._height}" loading="lazy" '
            'style="max-width:100%;height:auto">'
        )


def _png(picture: Image.Image, *, small: bool) -> str:
    """In base 64. A palette keeps a stored notebook small."""
    if small:
        picture = picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    return _encode(picture, "png", dpi=(DPI, DPI))


def _web_source(picture: Image.Image) -> str:
    # At two pixels to one the loss does not show, and lossless takes several times as long.
    return f"data:image/webp;base64,{_encode(picture, 'webp', method=0, quality=92)}"


def _encode(picture: Image.Image, kind: str, **options: Any) -> str:
    buffer = io.BytesIO()
    picture.save(buffer, kind, **options)
    return base64.b64encode(buffer.getvalue()).decode()
