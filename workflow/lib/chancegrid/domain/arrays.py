"""Array types, and the exact count behind every share ε."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def as_written(number: float) -> Fraction:
    """The decimal that the user typed, so that 0.29 × 100 is 29 and not 28.999…"""
    return Fraction(repr(float(number)))
