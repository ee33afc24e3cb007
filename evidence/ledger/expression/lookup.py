"""A table that an expression calls like a function. It never extrapolates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

_SAME = 1e-12  # numbers that differ by less than this share are one key, or the end of a curve


@dataclass(frozen=True)
class Lookup:
    """It gives NaN, which is "not established", for an argument that it does not hold."""

    keys: Sequence[Any]  # texts, or numbers in `key_unit`
    key_unit: str
    values: Sequence[float]
    unit: str
    interpolates: bool

    @property
    def takes_text(self) -> bool:
        """Whether its keys are texts, such as the names of materials."""
        return isinstance(self.keys[0], str)

    def __call__(self, argument: Any) -> Any:
        if self.takes_text:
            return np.vectorize(self._by_text, otypes=[float])(argument)
        return self._by_number(np.asarray(argument, float))

    @cached_property
    def _texts(self) -> dict[object, float]:
        return dict(zip(self.keys, self.values, strict=True))

    def _by_text(self, text: object) -> float:
        return self._texts.get(text, np.nan)

    def _by_number(self, argument: Any) -> Any:
        order = np.argsort(self.keys)
        keys = np.asarray(self.keys, float)[order]
        values = np.asarray(self.values, float)[order]
        between: Any = np.nan
        if self.interpolates:
            between = np.interp(argument, keys, values, left=np.nan, right=np.nan)
        middles = (keys[:-1] + keys[1:]) / 2
        nearest = np.searchsorted(middles, argument)
        is_key = np.isclose(argument, keys[nearest], rtol=_SAME, atol=0)
        return np.where(is_key, values[nearest], between)
