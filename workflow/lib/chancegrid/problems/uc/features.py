"""What a case has beyond thermal units and free renewables on one bus, by the hour.

A method declares the features that it supports, and is never handed a case with others.
"""

import math
from collections.abc import Callable

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.network import Line
from chancegrid.domain.units import ThermalUnit


def _lines(case: UcCase) -> tuple[Line, ...]:
    return case.system.network.lines if case.system.network else ()


def _stretching(case: UcCase) -> list[ThermalUnit]:
    """The units that may run past their limits."""
    units = case.system.units if case.budget and case.beta else ()
    return [unit for unit in units if unit.name not in case.excluded]


_HAS: dict[str, Callable[[UcCase], object]] = {
    "network": lambda case: case.system.network,  # with its islands and two-way links
    "one-way links": lambda case: any(line.one_way for line in _lines(case)),
    "line penalties": lambda case: any(line.penalty is not None for line in _lines(case)),
    "links without a hard limit": lambda case: any(
        line.reactance is None and (line.penalty is not None or math.isinf(line.limit))
        for line in _lines(case)
    ),
    "storage": lambda case: case.system.storage,
    "cyclic storage": lambda case: any(one.cyclic for one in case.system.storage),
    "loss of load": lambda case: case.loss_of_load is not None,
    "confidence": lambda case: case.confidence,
    "period length": lambda case: case.system.periods.minutes != 60,
    "varying maximum": lambda case: any(unit.max_power_series for unit in case.system.units),
    "varying minimum": lambda case: any(unit.min_power_series for unit in case.system.units),
    "varying stretch": lambda case: any(unit.max_power_series for unit in _stretching(case)),
    "fixed status": lambda case: any(set(unit.fixed_status) - {None} for unit in case.system.units),
    "unknown initial output": lambda case: any(
        unit.initially_on and not unit.initial_ramp for unit in case.system.units
    ),
    "reserve eligibility": lambda case: (
        case.system.reserve.any() and not all(unit.holds_reserve for unit in case.system.units)
    ),
    "renewable costs": lambda case: any(plant.cost for plant in case.system.renewables),
    "negative costs": lambda case: any(map(case.gains_by_overlap, _stretching(case))),
}
# Those of the extensive form. A confidence is met by several solves of cases without one.
ALL = frozenset(_HAS) - {"confidence"}
# Those of the fast dispatch, and so of Benders decomposition.
FAST_DISPATCH = ALL - {
    "links without a hard limit",
    "varying minimum",
    "varying stretch",
    "reserve eligibility",
    "negative costs",
}


def features(case: UcCase) -> frozenset[str]:
    return frozenset(name for name, has in _HAS.items() if has(case))
