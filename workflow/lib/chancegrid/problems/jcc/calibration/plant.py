"""Calibration for a plant, whose periods do not stand alone: a straight path, and bisection."""

from dataclasses import replace

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.outcome import deliver
from chancegrid.problems.jcc.promises import riskless_promise

BISECTIONS = 16  # the step is then within 2e-5 of the path's length, on the safe side


def straight_path(fit: JccCase, promise: Floats) -> Floats:
    """(2, T) MW. Lowering a promise never makes it harder to keep, so the end is riskless."""
    if (riskless := riskless_promise(fit)) is None:
        raise InputError(
            "--confidence needs a riskless promise, and this plant has none: with no wind it "
            "cannot keep its own limits, such as a battery's final level"
        )
    return np.array([promise, np.minimum(promise, riskless)])


def least_step(holdout: JccCase, path: Floats, allowed: int) -> float:
    """The least step in [0, 1] at which at most `allowed` scenarios fail."""
    low, high, step = 0.0, 1.0, 0.0
    for _ in range(BISECTIONS + 1):
        failed = deliver(holdout, (1 - step) * path[0] + step * path[1]).failures.any(axis=1)
        if failed.sum() > allowed:
            low, holdout = step, replace(holdout, wind=holdout.wind[failed])
        elif not (high := step):
            break
        step = (low + high) / 2
    return high
