"""When thermal units are on, and what that costs: equations (7).

The formulation is the talk's, with start-up costs by a matching of stops to starts.

Units g and hours t count from 0. With `counts`, g stands for that many identical units, and its
variables count how many of them are on, start and stop.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.timing import held_off, held_on, startup_cost
from chancegrid.domain.units import ThermalUnit


def add_first_stage(
    model: Any, units: Sequence[ThermalUnit], hours: int, counts: Sequence[int] | None = None
) -> None:
    """Add `on`, `start` and `stop` (u, v, w), their constraints, and `commitment_cost`.

    The units' costs are per period, as `timing.per_period` gives them.
    """
    sizes = counts or [1] * len(units)
    cells = [(g, t) for g in range(len(units)) for t in range(hours)]
    for name in ("on", "start", "stop"):
        variable = pyo.Var(cells, domain=pyo.Integers, bounds=lambda _, g, t: (0, sizes[g]))
        model.add_component(name, variable)
    on, start, stop = model.on, model.start, model.stop

    def switching(_: Any, g: int, t: int) -> Any:  # (7a)
        before = on[g, t - 1] if t else sizes[g] * units[g].initially_on
        return on[g, t] - before == start[g, t] - stop[g, t]

    def min_up(_: Any, g: int, t: int) -> Any:  # (7b)
        recent = range(max(t - units[g].min_up + 1, 0), t + 1)
        return sum(start[g, i] for i in recent) <= on[g, t]

    def min_down(_: Any, g: int, t: int) -> Any:  # (7c)
        recent = range(max(t - units[g].min_down + 1, 0), t + 1)
        return sum(stop[g, i] for i in recent) <= sizes[g] - on[g, t]

    model.switching = pyo.Constraint(cells, rule=switching)
    model.min_up = pyo.Constraint(cells, rule=min_up)
    model.min_down = pyo.Constraint(cells, rule=min_down)
    always = [(g, t) for g, t in cells if held_on(units[g], t)]
    never = [(g, t) for g, t in cells if held_off(units[g], t)]
    model.held_on = pyo.Constraint(always, rule=lambda _, g, t: on[g, t] >= sizes[g])
    model.held_off = pyo.Constraint(never, rule=lambda _, g, t: on[g, t] <= 0)

    running = pyo.quicksum(units[g].running_cost * on[g, t] for g, t in cells)
    starting = _add_startup_categories(model, units, hours, sizes)
    model.commitment_cost = pyo.Expression(expr=running + starting)


def _add_startup_categories(
    model: Any, units: Sequence[ThermalUnit], hours: int, sizes: Sequence[int]
) -> Any:
    """Return the start-up cost (7f): the dearest category, less a rebate for each `rest` arc.

    rest[g, t, d] is the talk's x: a start in hour t after d hours off. The arcs match stops to
    starts, so they are whole numbers at an optimum without being declared so.
    """
    rebates = {
        (g, t, d): rebate
        for g, unit in enumerate(units)
        for t in range(hours)
        for d in _rests(unit, t)
        if (rebate := max(unit.startup_costs) - startup_cost(unit, d))
    }
    model.rest = pyo.Var(list(rebates), domain=pyo.NonNegativeReals)
    ending, beginning, covering = defaultdict(list), defaultdict(list), defaultdict(list)
    for g, t, d in rebates:
        arc = model.rest[g, t, d]
        ending[g, t].append(arc)
        beginning[g, max(t - d + 1, 0)].append(arc)  # 0 stands for a stop before the horizon
        # Where a longer rest is cheaper, an arc must not skip over hours in which the unit ran.
        if any(hot > cold for hot, cold in pairwise(units[g].startup_costs)):
            for i in range(max(t - d, 0), t):
                covering[g, i].append(arc)

    def rest_ends(_: Any, g: int, t: int) -> Any:  # (7d)
        return sum(ending[g, t]) <= model.start[g, t]

    def rest_begins(_: Any, g: int, hour: int) -> Any:  # (7e)
        return sum(beginning[g, hour]) <= (model.stop[g, hour - 1] if hour else sizes[g])

    def rest_is_off(_: Any, g: int, t: int) -> Any:
        return sum(covering[g, t]) <= sizes[g] - model.on[g, t]

    model.rest_ends = pyo.Constraint(list(ending), rule=rest_ends)
    model.rest_begins = pyo.Constraint(list(beginning), rule=rest_begins)
    model.rest_is_off = pyo.Constraint(list(covering), rule=rest_is_off)
    dearest = pyo.quicksum(max(units[g].startup_costs) * v for (g, _), v in model.start.items())
    return dearest - pyo.quicksum(rebate * model.rest[arc] for arc, rebate in rebates.items())


def _rests(unit: ThermalUnit, hour: int) -> list[int]:
    """The numbers of hours off after which a start in `hour` may earn a rebate."""
    longest = hour
    if unit.startup_costs[-1] == max(unit.startup_costs):
        longest = min(hour, unit.startup_lags[-1] - 1)
    since_before = [] if unit.initially_on else [hour + unit.initial_hours]
    return [*range(unit.min_down, longest + 1), *since_before]
