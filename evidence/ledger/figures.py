"""Figures as data. An analysis says what to show, and the report draws it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

Series = Sequence[float] | NDArray[Any]


@dataclass(frozen=True)
class Axis:
    label: str
    unit: str = ""
    log: bool = False
    limits: tuple[float, float] | None = None
    ticks: Sequence[tuple[float, str]] | None = None


@dataclass(frozen=True)
class Line:
    label: str
    x: Series
    y: Series
    strong: bool = False
    filled: bool = False


@dataclass(frozen=True)
class Points:
    label: str
    x: Series
    y: Series
    strong: bool = False


@dataclass(frozen=True)
class Rule:
    """A straight line across the plot, at one `x` or one `y`."""

    label: str
    x: float | None = None
    y: float | None = None


Layer = Line | Points | Rule


@dataclass(frozen=True, kw_only=True, eq=False)
class Figure:
    id: str
    caption: str
    inputs: tuple[str, ...]
    x: Axis
    y: Axis
    layers: tuple[Layer, ...]
