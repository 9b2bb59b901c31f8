"""Thermal units' output limits, ramps and costs, equations (6)–(8).

`power` and `reserve` are (N, G, T). `power` counts from each unit's `min_power`.
"""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.periods import Periods
from chancegrid.problems.components.verify.checker import Checker
from chancegrid.problems.components.verify.commitment import UnitStatus, check_commitment


def check_units(
    checker: Checker, status: UnitStatus, power: Floats, reserve: Floats | None = None
) -> Floats:
    """Check the commitment, the limits and the ramps, and return the whole output in MW."""
    unit, on = status.field, status.on
    check_commitment(checker, status)
    checker.non_negative("power", power, "suh")
    output: Floats = unit("min_power") * on + power
    held = output
    if reserve is not None:
        checker.non_negative("reserve", reserve, "suh")
        checker.at_most(reserve * (1 - unit("holds_reserve")), 0.0, "suh", "the ban on its reserve")
        held = output + reserve

    # Once (7b) holds, (8a) says the same as (8b) and (8c) together.
    checker.at_most(held, status.high * on, "suh", "(8a) the output limit")
    checker.at_most(status.low * on, output, "suh", "the minimum output")
    startup = np.maximum(unit("startup_limit"), status.low)
    checker.at_most(held * status.start, startup, "suh", "(8b) the start-up limit")
    shutdown = np.maximum(unit("shutdown_limit"), status.low)
    checker.at_most(held * status.stops_next, shutdown, "suh", "(8c) the shut-down limit")

    ramping = on & status.was_on
    ramping[..., :1] &= unit("initial_ramp") > 0
    initial = np.broadcast_to(unit("initial_power"), output[..., :1].shape)
    before = np.concatenate([initial, output[..., :-1]], axis=-1)
    checker.at_most((held - before) * ramping, unit("ramp_up"), "suh", "(8d) the ramp-up limit")
    fall = (before - output) * ramping
    checker.at_most(fall, unit("ramp_down"), "suh", "(8e) the ramp-down limit")
    return output


def unit_costs(status: UnitStatus, power: Floats, periods: Periods) -> Floats:
    """(N,): the cost of starting and running the units, and of their nominal output."""
    costs = np.zeros(len(power))
    for g, unit in enumerate(status.units):
        category = np.searchsorted(unit.startup_lags, status.spell[..., g, :], side="right") - 1
        starting = np.take(unit.startup_costs, category.clip(0)) * status.start[..., g, :]
        # (8f) and (8g): the curve is convex, so the segments fill in order.
        widths = np.array([0.0, *unit.segment_widths])
        curve = np.cumsum(widths), np.cumsum(widths * [0.0, *unit.segment_costs])
        hourly = unit.running_cost * status.on[..., g, :] + np.interp(power[:, g], *curve)
        costs += starting.sum(axis=-1) + periods.hours * hourly.sum(axis=-1)
    return costs
