"""The normal distribution."""

import math

import numpy as np
from numpy.typing import NDArray


def density(x: NDArray[np.float64], mean: float, std: float) -> NDArray[np.float64]:
    """exp(-z² / 2) / (σ √(2π)), where z = (x - μ) / σ."""
    return np.exp(-0.5 * ((x - mean) / std) ** 2) / (std * math.sqrt(2 * math.pi))
