"""Thermal units whole, the talk's equations (7) and (8), on a Pyomo model or a Block."""

from collections.abc import Container, Sequence
from itertools import product
from typing import Any

from chancegrid.domain.periods import Periods
from chancegrid.domain.timing import per_period
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.components.commitment import add_first_stage
from chancegrid.problems.components.generation import add_generation
from chancegrid.problems.components.ramps import add_ramps


def add_thermal_units(
    model: Any,
    units: Sequence[ThermalUnit],
    hours: int,
    periods: Periods,
    scenarios: int = 1,
    reserving: Container[tuple[int, int]] = (),
) -> None:
    """Add one commitment, `on[g, t]`, and its dispatch in each scenario, `power[s, g, t]`.

    The cost of scenario s is `commitment_cost + generation_cost[s]`. The units hold
    `reserve[s, g, t]` in the (s, t) that are `reserving`.
    """
    units = [per_period(unit, periods) for unit in units]
    cells = list(product(range(scenarios), range(len(units)), range(hours)))
    add_first_stage(model, units, hours)
    add_generation(model, units, cells, reserving)
    add_ramps(model, units, cells)


def nominal_output(model: Any, units: Sequence[ThermalUnit], s: int, g: int, t: int) -> Any:
    """A unit's whole output within its limits, in MW."""
    return units[g].min_power * model.on[g, t] + model.power[s, g, t]
