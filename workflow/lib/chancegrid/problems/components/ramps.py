"""The talk's ramp limits (8d) and (8e). They bind p alone and start from the initial output."""

from collections.abc import Sequence
from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.timing import switching_limits
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.components.terms import Cells, or_zero


def add_ramps(model: Any, units: Sequence[ThermalUnit], cells: Cells) -> None:
    def rise(s: int, g: int, t: int) -> Any:
        initial = units[g].initial_power - units[g].min_power if units[g].initially_on else 0.0
        return model.power[s, g, t] - (model.power[s, g, t - 1] if t else initial)

    def ramp_up(_: Any, s: int, g: int, t: int) -> Any:  # (8d)
        unit = units[g]
        startup = switching_limits(unit, t)[0]
        at_start = (startup - unit.ramp_up - unit.min_power) * model.start[g, t]
        reserve = or_zero(model.reserve, s, g, t)
        return rise(s, g, t) + reserve <= at_start + unit.ramp_up * model.on[g, t]

    def ramp_down(_: Any, s: int, g: int, t: int) -> Any:  # (8e)
        unit = units[g]
        shutdown = switching_limits(unit, t - 1)[1] if t else unit.shutdown_limit
        at_stop = (shutdown - unit.ramp_down - unit.min_power) * model.stop[g, t]
        was_on = model.on[g, t - 1] if t else int(unit.initially_on)
        return -rise(s, g, t) <= at_stop + unit.ramp_down * was_on

    ramping = [(s, g, t) for s, g, t in cells if t or units[g].initial_ramp]
    model.ramp_up = pyo.Constraint(ramping, rule=ramp_up)
    model.ramp_down = pyo.Constraint(ramping, rule=ramp_down)
