"""Lossless DC power flow by angles, controllable links, and penalties for overloads."""

import math
from itertools import product
from statistics import median
from typing import Any

import pyomo.environ as pyo

from chancegrid.domain.system import System
from chancegrid.problems.components.terms import or_zero, scenario_sums
from chancegrid.problems.uc.shift_factors import ShiftFactors


def add_network(model: Any, system: System) -> None:
    """Add `flow[s, i, t]` on line i, `angle[s, b, t]`, `overload` and `overload_cost[s]`."""
    network = system.network
    lines, index = (network.lines, network.index) if network else ((), {})
    cells = list(product(range(system.scenarios), range(len(lines)), range(system.hours)))
    soft = [(s, i, t) for s, i, t in cells if _is_soft(lines[i].penalty, lines[i].limit)]
    # Only the ratios of the reactances matter, and HiGHS does best with numbers near 1.
    scale = median([abs(line.reactance) for line in lines if line.reactance] or [1.0])

    def rating(_: Any, s: int, i: int, t: int) -> tuple[float, float]:
        limit = lines[i].limit if lines[i].penalty is None else math.inf
        return 0.0 if lines[i].one_way else -limit, limit

    def power_flow(_: Any, s: int, i: int, t: int) -> Any:
        line = lines[i]
        source, target = (or_zero(model.angle, s, index[b], t) for b in (line.source, line.target))
        return (line.reactance or 0.0) / scale * model.flow[s, i, t] == source - target

    def soft_limit(_: Any, s: int, i: int, t: int, backward: int) -> Any:
        flow = -model.flow[s, i, t] if backward else model.flow[s, i, t]
        return flow <= lines[i].limit + model.overload[s, i, t]

    angles = product(range(system.scenarios), _turning(system), range(system.hours))
    model.flow = pyo.Var(cells, bounds=rating)
    model.angle = pyo.Var(list(angles))
    model.overload = pyo.Var(soft, domain=pyo.NonNegativeReals)
    model.power_flow = pyo.Constraint([c for c in cells if lines[c[1]].reactance], rule=power_flow)
    model.soft_limit = pyo.Constraint([(*c, way) for c in soft for way in (0, 1)], rule=soft_limit)
    penalties = [system.periods.hours * (line.penalty or 0.0) for line in lines]
    model.overload_cost = scenario_sums(system.scenarios, penalties, model.overload)


def _is_soft(penalty: float | None, limit: float) -> bool:
    return penalty is not None and math.isfinite(limit)


def _turning(system: System) -> list[int]:
    """The buses whose angle is free: all but the first of each island."""
    if system.network is None:
        return []
    return [b for b, free in enumerate(ShiftFactors(system.network).free) if free]
