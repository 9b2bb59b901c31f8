"""When a unit may switch, and what a start costs."""

from bisect import bisect_right

from chancegrid.domain.units import ThermalUnit

ROUNDING = 1e-9  # MW


def hours_held_on(unit: ThermalUnit) -> int:
    """The first hours in which its minimum up time or its initial output keeps a unit on."""
    if not unit.initially_on:
        return 0
    too_high_to_stop = unit.initial_power > unit.shutdown_limit + ROUNDING
    return max(unit.min_up - unit.initial_hours, int(too_high_to_stop))


def hours_held_off(unit: ThermalUnit) -> int:
    """The first hours in which its minimum down time keeps a unit off."""
    return 0 if unit.initially_on else max(unit.min_down - unit.initial_hours, 0)


def startup_cost(unit: ThermalUnit, hours_off: int) -> float:
    """The cost of the category with the largest lag ≤ hours_off, or else of the hottest."""
    return unit.startup_costs[max(bisect_right(unit.startup_lags, hours_off) - 1, 0)]
