"""Output within the nominal range: the talk's limits (8a)–(8c) and cost segments (8f)–(8g).

Where Pmin varies by period, p still counts from the unit's `min_power`, the least of them.
"""

from collections import defaultdict
from collections.abc import Container, Sequence
from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.timing import limits, switching_limits
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.components.terms import Cells, or_zero


def add_generation(
    model: Any, units: Sequence[ThermalUnit], cells: Cells, reserving: Container[tuple[int, int]]
) -> None:
    """Add `power` (p), `segment` (p^l), `reserve` and `generation_cost[s]`."""
    segments = [(s, g, t, k) for s, g, t in cells for k in range(len(units[g].segment_widths))]
    spinning = [(s, g, t) for s, g, t in cells if (s, t) in reserving and units[g].holds_reserve]
    model.power = pyo.Var(cells, domain=pyo.NonNegativeReals)  # (12b)
    model.segment = pyo.Var(segments, domain=pyo.NonNegativeReals)  # (12a)
    model.reserve = pyo.Var(spinning, domain=pyo.NonNegativeReals)

    def floor(g: int, t: int) -> float:
        return limits(units[g], t)[0] - units[g].min_power

    def limit(s: int, g: int, t: int, *, start: bool, stop: bool) -> Any:
        _, high = limits(units[g], t)
        startup, shutdown = switching_limits(units[g], t)
        room = (high - units[g].min_power) * model.on[g, t]
        if start:
            room -= (high - startup) * model.start[g, t]
        if stop:
            room -= (high - shutdown) * or_zero(model.stop, g, t + 1)
        return model.power[s, g, t] + or_zero(model.reserve, s, g, t) <= room

    def output_limit(_: Any, s: int, g: int, t: int) -> Any:  # (8a)
        return limit(s, g, t, start=True, stop=True)

    def startup_limit(_: Any, s: int, g: int, t: int) -> Any:  # (8b)
        return limit(s, g, t, start=True, stop=False)

    def shutdown_limit(_: Any, s: int, g: int, t: int) -> Any:  # (8c)
        return limit(s, g, t, start=False, stop=True)

    def output_floor(_: Any, s: int, g: int, t: int) -> Any:
        return model.power[s, g, t] >= floor(g, t) * model.on[g, t]

    def segment_sum(_: Any, s: int, g: int, t: int) -> Any:  # (8f)
        parts = (model.segment[s, g, t, k] for k in range(len(units[g].segment_widths)))
        return model.power[s, g, t] == sum(parts)

    def segment_limit(_: Any, s: int, g: int, t: int, k: int) -> Any:  # (8g)
        return model.segment[s, g, t, k] <= units[g].segment_widths[k] * model.on[g, t]

    slow = [(s, g, t) for s, g, t in cells if units[g].min_up > 1]
    quick = [(s, g, t) for s, g, t in cells if units[g].min_up == 1]
    raised = [(s, g, t) for s, g, t in cells if floor(g, t)]
    model.output_limit = pyo.Constraint(slow, rule=output_limit)
    model.startup_limit = pyo.Constraint(quick, rule=startup_limit)
    model.shutdown_limit = pyo.Constraint(quick, rule=shutdown_limit)
    model.output_floor = pyo.Constraint(raised, rule=output_floor)
    model.segment_sum = pyo.Constraint(cells, rule=segment_sum)
    model.segment_limit = pyo.Constraint(segments, rule=segment_limit)

    costs = defaultdict(list)
    for (s, g, _, k), power in model.segment.items():
        costs[s].append(units[g].segment_costs[k] * power)
    scenarios = sorted({s for s, _, _ in cells})
    model.generation_cost = pyo.Expression(scenarios, rule=lambda _, s: pyo.quicksum(costs[s]))
