"""Output within the nominal range: its limits (8a)–(8c) and its cost segments (8f)–(8g)."""

from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.system import System
from chancegrid.problems.components.terms import Cells, or_zero


def add_generation(model: Any, system: System, cells: Cells) -> None:
    """Add `power` (p), `segment` (p^l), and `reserve` in the hours that require one."""
    units = system.units
    segments = [(s, g, t, k) for s, g, t in cells for k in range(len(units[g].segment_widths))]
    reserving = [(s, g, t) for s, g, t in cells if system.reserve[s, t] > 0]
    model.power = pyo.Var(cells, domain=pyo.NonNegativeReals)  # (12b)
    model.segment = pyo.Var(segments, domain=pyo.NonNegativeReals)  # (12a)
    model.reserve = pyo.Var(reserving, domain=pyo.NonNegativeReals)

    def limit(s: int, g: int, t: int, *, start: bool, stop: bool) -> Any:
        unit = units[g]
        room = (unit.max_power - unit.min_power) * model.on[g, t]
        if start:
            room -= (unit.max_power - unit.startup_limit) * model.start[g, t]
        if stop:
            room -= (unit.max_power - unit.shutdown_limit) * or_zero(model.stop, g, t + 1)
        return model.power[s, g, t] + or_zero(model.reserve, s, g, t) <= room

    def output_limit(_: Any, s: int, g: int, t: int) -> Any:  # (8a)
        return limit(s, g, t, start=True, stop=True)

    def startup_limit(_: Any, s: int, g: int, t: int) -> Any:  # (8b)
        return limit(s, g, t, start=True, stop=False)

    def shutdown_limit(_: Any, s: int, g: int, t: int) -> Any:  # (8c)
        return limit(s, g, t, start=False, stop=True)

    def segment_sum(_: Any, s: int, g: int, t: int) -> Any:  # (8f)
        parts = (model.segment[s, g, t, k] for k in range(len(units[g].segment_widths)))
        return model.power[s, g, t] == sum(parts)

    def segment_limit(_: Any, s: int, g: int, t: int, k: int) -> Any:  # (8g)
        return model.segment[s, g, t, k] <= units[g].segment_widths[k] * model.on[g, t]

    slow = [(s, g, t) for s, g, t in cells if units[g].min_up > 1]
    quick = [(s, g, t) for s, g, t in cells if units[g].min_up == 1]
    model.output_limit = pyo.Constraint(slow, rule=output_limit)
    model.startup_limit = pyo.Constraint(quick, rule=startup_limit)
    model.shutdown_limit = pyo.Constraint(quick, rule=shutdown_limit)
    model.segment_sum = pyo.Constraint(cells, rule=segment_sum)
    model.segment_limit = pyo.Constraint(segments, rule=segment_limit)
