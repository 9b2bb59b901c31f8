"""A unit from period to period: when it may switch, its limits, and what a start costs."""

from bisect import bisect_right
from dataclasses import replace

from chancegrid.domain.periods import Periods
from chancegrid.domain.units import ThermalUnit

ROUNDING = 1e-9  # MW


def hours_held_on(unit: ThermalUnit) -> int:
    """The first hours in which its minimum up time or its initial output keeps a unit on."""
    if not unit.initially_on:
        return 0
    too_high_to_stop = unit.initial_ramp and unit.initial_power > unit.shutdown_limit + ROUNDING
    return max(unit.min_up - unit.initial_hours, int(too_high_to_stop))


def hours_held_off(unit: ThermalUnit) -> int:
    """The first hours in which its minimum down time keeps a unit off."""
    return 0 if unit.initially_on else max(unit.min_down - unit.initial_hours, 0)


def held_on(unit: ThermalUnit, hour: int) -> bool:
    """Whether it must be on. Must-run yields to an outage, and to the down time that follows."""
    if hour < hours_held_on(unit) or (unit.fixed_status and unit.fixed_status[hour]):
        return True
    return unit.must_run and not (unit.fixed_status and _recovering(unit, hour))


def held_off(unit: ThermalUnit, hour: int) -> bool:
    """Whether it must be off."""
    return hour < hours_held_off(unit) or unit.fixed_status[hour : hour + 1] == (False,)


def _recovering(unit: ThermalUnit, hour: int) -> bool:
    out = [status is not None and not status for status in unit.fixed_status[: hour + 1]]
    began = [now and not before for before, now in zip([False, *out], out, strict=False)]
    return out[-1] or any(began[-unit.min_down :])


def limits(unit: ThermalUnit, hour: int) -> tuple[float, float]:
    """Pmin and Pmax in a period."""
    return (
        unit.min_power_series[hour] if unit.min_power_series else unit.min_power,
        unit.max_power_series[hour] if unit.max_power_series else unit.max_power,
    )


def switching_limits(unit: ThermalUnit, hour: int) -> tuple[float, float]:
    """The start-up and the shut-down limit, clipped to the limits of a period."""
    low, high = limits(unit, hour)
    return min(max(unit.startup_limit, low), high), min(max(unit.shutdown_limit, low), high)


def per_period(unit: ThermalUnit, periods: Periods) -> ThermalUnit:
    """The unit with the costs of a period, and of a MW for a period, in place of an hour's."""
    return replace(
        unit,
        running_cost=unit.running_cost * periods.hours,
        segment_costs=tuple(cost * periods.hours for cost in unit.segment_costs),
    )


def startup_cost(unit: ThermalUnit, hours_off: int) -> float:
    """The cost of the category with the largest lag ≤ hours_off, or else of the hottest."""
    return unit.startup_costs[max(bisect_right(unit.startup_lags, hours_off) - 1, 0)]
