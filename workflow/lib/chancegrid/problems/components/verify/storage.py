"""Batteries' limits, levels and costs. The arrays are (N, S, T)."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.periods import Periods
from chancegrid.domain.units import Storage
from chancegrid.problems.components.verify.checker import Checker, column


def check_storage(
    checker: Checker,
    storage: Sequence[Storage],
    charge: Floats,
    discharge: Floats,
    level: Floats,
    periods: Periods,
) -> Floats:
    """Check MW at the grid side and MWh at the end of each period. Return the costs, (N,)."""
    one = partial(column, storage)
    checker.non_negative("charge", charge, "skh")
    checker.non_negative("discharge", discharge, "skh")
    checker.array("level", level, "skh")
    checker.at_most(charge + discharge, one("power"), "skh", "the storage's power limit")
    checker.at_most(level, one("energy"), "skh", "the highest level", "MWh")
    checker.at_most(one("minimum"), level, "skh", "the lowest level", "MWh")
    final = (one("final") * (1 - one("cyclic")))[:, 0]
    checker.at_most(final, level[..., -1], "sk", "the final level", "MWh")

    first = np.where(one("cyclic"), level[..., -1:], one("initial"))
    stored = one("charge_efficiency") * charge - discharge / one("discharge_efficiency")
    reached = first + periods.hours * np.cumsum(stored, axis=-1)
    checker.equal(level, reached, "skh", "the storage's balance of energy", "MWh")
    hourly = one("charge_cost") * charge + one("discharge_cost") * discharge
    costs: Floats = periods.hours * hourly.sum(axis=(1, 2))
    return costs
