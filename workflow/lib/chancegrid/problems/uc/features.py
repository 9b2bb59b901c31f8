"""What a case has beyond thermal units and free renewables on one bus, by the hour.

A method declares the features that it supports, and is never handed a case with others.
"""

from collections.abc import Callable

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.network import Line


def _lines(case: UcCase) -> tuple[Line, ...]:
    return case.system.network.lines if case.system.network else ()


def _negative_costs(case: UcCase) -> bool:
    free = (unit for unit in case.system.units if unit.name not in case.excluded)
    return bool(case.budget and case.beta) and any(map(case.gains_by_overlap, free))


_HAS: dict[str, Callable[[UcCase], object]] = {
    "network": lambda case: case.system.network,  # with its islands and two-way links
    "one-way links": lambda case: any(line.one_way for line in _lines(case)),
    "line penalties": lambda case: any(line.penalty is not None for line in _lines(case)),
    "storage": lambda case: case.system.storage,
    "cyclic storage": lambda case: any(one.cyclic for one in case.system.storage),
    "loss of load": lambda case: case.loss_of_load is not None,
    "confidence": lambda case: case.confidence,
    "period length": lambda case: case.system.periods.minutes != 60,
    "varying limits": lambda case: any(
        unit.min_power_series or unit.max_power_series for unit in case.system.units
    ),
    "fixed status": lambda case: any(set(unit.fixed_status) - {None} for unit in case.system.units),
    "unknown initial output": lambda case: any(
        unit.initially_on and not unit.initial_ramp for unit in case.system.units
    ),
    "reserve eligibility": lambda case: (
        case.system.reserve.any() and not all(unit.holds_reserve for unit in case.system.units)
    ),
    "renewable costs": lambda case: any(plant.cost for plant in case.system.renewables),
    "negative costs": _negative_costs,
}
# Those of the extensive form. A confidence is met by several solves of cases without one.
ALL = frozenset(_HAS) - {"confidence"}
FAST_DISPATCH: frozenset[str] = frozenset()  # those that `dispatch.fixed.dispatch_fixed` supports


def features(case: UcCase) -> frozenset[str]:
    return frozenset(name for name, has in _HAS.items() if has(case))
