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
class Names(Axis):
    """An axis of named places, at 0, 1, 2."""

    @classmethod
    def of(cls, names: Sequence[str], label: str = "") -> "Names":
        """An axis with these names, and a little room at each end."""
        return cls(label, limits=(-0.6, len(names) - 0.4), ticks=list(enumerate(names)))


@dataclass(frozen=True)
class Line:
    label: str
    x: Series
    y: Series
    strong: bool = False
    filled: bool = False
    fine: bool = False  # a dense history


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


@dataclass(frozen=True)
class Bars:
    """Several of these in one figure stand side by side, within `width` about each `x`."""

    label: str
    x: Series
    y: Sequence[Any] | NDArray[Any]
    width: float = 1


@dataclass(frozen=True)
class Rows:
    """Level bars from the top down, at y = 0, 1, 2. The ticks of the y axis name them."""

    label: str
    lengths: Series


@dataclass(frozen=True)
class Band:
    """Shaded stretches of the x axis."""

    label: str
    spans: Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Cells:
    """Counts on a grid: a row for each step of `y`, between the edges given."""

    label: str
    x: Series
    y: Series
    counts: NDArray[Any]
    numbered: bool = False  # each count is printed, in place of a key
    shades: NDArray[Any] | None = None  # how dark each numbered cell is, if not by its count


@dataclass(frozen=True)
class Branches:
    """A whole, its parts, and what each of those consists of. It has no axes."""

    label: str
    parts: Sequence[tuple[str, Sequence[str]]]


@dataclass(frozen=True)
class Fault:
    """An event of a fault tree, with those beneath it. It has no axes."""

    label: str
    symbol: str  # a kind of gate; event, house or transfer; or more, for further inputs
    probability: str = ""
    mark: str = ""  # in the symbol: 2/3, or the sheet that a transfer leads to
    inputs: tuple["Fault", ...] = ()


Layer = Line | Points | Rule | Bars | Rows | Band | Cells | Branches | Fault


@dataclass(frozen=True, kw_only=True, eq=False)
class Figure:
    id: str
    caption: str
    inputs: tuple[str, ...]
    x: Axis
    y: Axis
    layers: tuple[Layer, ...]
