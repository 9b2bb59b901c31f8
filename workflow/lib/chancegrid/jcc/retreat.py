"""The path along which calibration lowers a promise."""

import numpy as np

from chancegrid.arrays import Floats
from chancegrid.jcc.outcome import riskless_promise
from chancegrid.jcc.problem import Problem


def retreat(problem: Problem, promise: Floats) -> Floats:
    """(L, T) MW."""
    return np.array([promise, np.minimum(promise, riskless_promise(problem))])
