"""The controls of a figure: their values, opening setting and labels."""

import html
import inspect
import math
import re
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

MAX_FRAMES = 125
_FEWEST_STOPS = 5
_GREEK = {"epsilon": "ε", "mu": "μ", "sigma": "σ", "gamma": "γ", "pi": "π", "delta": "δ"}

Value = float | str


@dataclass(frozen=True)
class Control:
    """A slider or buttons. `label` is escaped HTML; `opening` is a position in `values`."""

    name: str
    label: str
    values: tuple[Value, ...]
    opening: int

    @property
    def is_slider(self) -> bool:
        return len(self.values) >= _FEWEST_STOPS

    @property
    def plays(self) -> bool:
        return self.is_slider and self.name in ("t", "time")

    @property
    def plain_label(self) -> str:
        return html.unescape(re.sub("</?sub>", " ", self.label).strip())

    @property
    def readouts(self) -> list[str]:
        """The values as text, with as many digits as it takes to tell them apart."""
        for digits in range(4, 18):
            texts = [_readout(value, digits) for value in self.values]
            if len(set(texts)) == len(texts):
                break
        return texts


def read_controls(
    draw: Callable[..., object], given: Mapping[str, Any], labels: Mapping[str, str]
) -> list[Control]:
    """Check the arguments of `explore` against each other, and describe each control."""
    if not callable(draw):
        raise TypeError(
            f"draw must be a function that returns a figure, not {type(draw).__name__}"
        )
    signature = inspect.signature(draw)
    try:
        signature.bind(**given)
    except TypeError as error:
        raise TypeError(
            f"the controls {list(given)} do not fit draw{signature}: {error}"
        ) from None
    if unknown := [name for name in labels if name not in given]:
        raise ValueError(f"labels names {unknown}, but the controls are {list(given)}")

    controls = []
    for name, listed in given.items():
        values = _values(name, listed)
        label = html.escape(str(labels[name])) if name in labels else _symbol(name)
        opening = _opening(name, values, signature.parameters.get(name))
        controls.append(Control(name, label, values, opening))

    frames = math.prod(len(control.values) for control in controls)
    if frames > MAX_FRAMES:
        raise ValueError(
            f"the controls {list(given)} have {frames} combinations, and at most "
            f"{MAX_FRAMES} are allowed, because a static page draws them all in advance"
        )
    return controls


def _values(name: str, listed: object) -> tuple[Value, ...]:
    if isinstance(listed, str | bytes | Mapping | Set) or not isinstance(listed, Iterable):
        raise TypeError(f"control {name} must be a list of numbers or strings, not {listed!r}")
    values = tuple(value.item() if isinstance(value, np.generic) else value for value in listed)
    for value in values:
        if not isinstance(value, str | Real):
            raise TypeError(f"control {name} must hold numbers or strings, not {value!r}")
        if value != value:
            raise ValueError(f"control {name} must not hold NaN")
    if len(values) < 2 or len(set(values)) < len(values):
        raise ValueError(f"control {name} needs two or more values, all different: {values}")
    return values


def _opening(name: str, values: tuple[Value, ...], parameter: inspect.Parameter | None) -> int:
    if parameter is None or parameter.default is parameter.empty:
        return 0
    default = parameter.default
    if default in values:
        return values.index(default)
    # np.linspace gives 0.30000000000000004 where the reader wrote 0.3.
    for position, value in enumerate(values):
        numeric = isinstance(default, Real) and not isinstance(value, str)
        if numeric and math.isclose(float(value), default):
            return position
    raise ValueError(
        f"the figure opens at draw's default {name}={default!r}, which must be one of "
        f"the control's values {list(values)}"
    )


def _symbol(name: str) -> str:
    """Turn epsilon into ε, p_b into p with a subscript, and n_nodes into two words."""
    base, _, subscript = name.partition("_")
    if (len(base) == 1 or base in _GREEK) and re.fullmatch(r"[^\W_]{1,2}", subscript):
        return f"{html.escape(_GREEK.get(base, base))}<sub>{subscript}</sub>"
    return html.escape(" ".join(_GREEK.get(word, word) for word in name.split("_")))


def _readout(value: Value, digits: int) -> str:
    if isinstance(value, str | int):
        return str(value)
    # Rounded first, so that 10000.0 reads 10000 and not 1e+04.
    return str(float(f"{float(value):.{digits}g}")).removesuffix(".0")
