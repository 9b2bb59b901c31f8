"""The checks and conversions that every format's thermal units pass."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeVar

from chancegrid.domain import limits
from chancegrid.domain.checks import within
from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.domain.units import ThermalUnit
from chancegrid.inputs.records.curve import Point, convex_curve, slope
from chancegrid.inputs.records.notes import Notes

T = TypeVar("T")

LARGEST_NUMBER = 1e12  # in any field; larger ones are beyond what a solver's arithmetic resolves


@dataclass(frozen=True)
class StatedUnit:
    """A unit as its file states it, with times in hours and ramps in MW per hour.

    The reader has checked each number alone, sign included. An infinite limit never binds.
    """

    name: str
    place: str  # file and position, for messages
    min_power: Sequence[float]  # one value, or one for each period
    max_power: Sequence[float]
    ramp_up: float
    ramp_down: float
    startup_limit: float
    shutdown_limit: float
    min_up: float
    min_down: float
    curve: Sequence[Point]
    startups: Sequence[tuple[float, float]]  # hours off, and the cost from then on
    initially_on: bool
    initial_hours: float
    initial_power: float | None  # None if it is unknown
    must_run: bool = False
    nuclear: bool = False
    bus: str | None = None
    holds_reserve: bool = True
    fixed_status: Sequence[bool | None] = ()
    ramps_when_switching: bool = False  # its ramps also bind as it starts and stops, from Pmin


def build_fleet(
    stated: Sequence[StatedUnit], periods: Periods, horizon: int, notes: Notes
) -> tuple[ThermalUnit, ...]:
    """The units, counted in periods. Each assumption or repair is added to the notes."""
    limits.check_units(len(stated), notes.source)
    limits.check_cells(len(stated) * horizon, f"{notes.source}, units × periods")
    units: dict[str, ThermalUnit] = {}
    for given in stated:
        with within(given.place):
            if given.name in units:
                raise InputError("a unit of this name is already listed")
            if not given.name.strip():
                raise InputError("the unit has no name")
            units[given.name] = _build(given, periods, horizon, notes)
    return tuple(units.values())


def signed_state(hours: float, place: str) -> tuple[bool, float]:
    """Whether a unit is on, and for how many hours, from hours on (above 0) or off (below 0)."""
    if hours == 0:
        raise InputError(f"{place}: 0 says neither on (hours above 0) nor off (hours below 0)")
    return hours > 0, abs(hours)


def above_minimum(limit: float, low: float, periods: Periods) -> float:
    """A start-up or shut-down limit whose part above Pmin is per hour, as Egret's is."""
    return limit if periods.hours == 1 or limit < low else low + (limit - low) * periods.hours


def _build(given: StatedUnit, periods: Periods, horizon: int, notes: Notes) -> ThermalUnit:
    lows, highs, status = _limits(given, horizon, notes)
    low, high = min(lows), max(highs)
    corners, repairs = convex_curve(given.curve, low, high, given.place)
    for repair in repairs:
        notes.add(repair, given.name)
    ramp_up, ramp_down = (
        high if math.isinf(ramp) else ramp * periods.hours
        for ramp in (given.ramp_up, given.ramp_down)
    )

    def switching(limit: float, ramp: float) -> float:
        if limit < low and not math.isclose(limit, low):
            notes.add("a start-up or shut-down limit below Pmin was raised to it", given.name)
        if given.ramps_when_switching and not math.isclose(limit, max(lows) + ramp):
            limit = min(limit, max(lows) + ramp)
        return min(max(limit, low), high)

    startups = _startups(given, periods)
    unit = ThermalUnit(
        name=given.name,
        min_power=low,
        max_power=high,
        ramp_up=ramp_up,
        ramp_down=ramp_down,
        startup_limit=switching(given.startup_limit, ramp_up),
        shutdown_limit=switching(given.shutdown_limit, ramp_down),
        min_up=max(1, periods.covering(given.min_up)),
        min_down=max(1, periods.covering(given.min_down)),
        running_cost=corners[0][1],
        segment_widths=tuple(right[0] - left[0] for left, right in pairwise(corners)),
        segment_costs=tuple(slope(left, right) for left, right in pairwise(corners)),
        startup_lags=tuple(startups),
        startup_costs=tuple(startups.values()),
        initially_on=given.initially_on,
        initial_hours=_initial_periods(given, status, periods, notes),
        initial_power=_initial_power(given, low, high, notes),
        initial_ramp=given.initial_power is not None or not given.initially_on,
        must_run=given.must_run,
        nuclear=given.nuclear,
        bus=given.bus,
        holds_reserve=given.holds_reserve,
        min_power_series=tuple(lows) if max(lows) > low else (),
        max_power_series=tuple(highs) if min(highs) < high else (),
        fixed_status=tuple(status) if any(held is not None for held in status) else (),
    )
    return _free_to_stop(unit, notes) if unit.initially_on and False in status else unit


def _free_to_stop(unit: ThermalUnit, notes: Notes) -> ThermalUnit:
    """An outage comes even if the unit still owes up time, or cannot ramp down before it."""
    first = unit.fixed_status.index(False)
    served = max(unit.initial_hours, unit.min_up - first)
    too_high = unit.initial_power - first * unit.ramp_down > unit.shutdown_limit
    if served == unit.initial_hours and not (too_high and unit.initial_ramp):
        return unit
    notes.add("being held off overrules the initial up time or output", unit.name)
    return replace(unit, initial_hours=served, initial_ramp=unit.initial_ramp and not too_high)


def _limits(
    given: StatedUnit, horizon: int, notes: Notes
) -> tuple[list[float], list[float], list[bool | None]]:
    """Pmin, Pmax and the fixed status by period. A Pmax that falls below Pmin is an outage."""
    varies = max(len(given.min_power), len(given.max_power)) > 1 or given.fixed_status
    if not varies and given.min_power[0] <= given.max_power[0]:
        return [*given.min_power], [*given.max_power], [None]
    count = horizon if varies else 1
    lows, highs = _spread(given.min_power, count), _spread(given.max_power, count)
    status = _spread(given.fixed_status or [None], count)
    out = [t for t in range(count) if lows[t] > highs[t]]
    if len(out) == count or (out and len(given.max_power) == 1):
        raise InputError(f"Pmin ({lows[out[0]]:.10g} MW) is above Pmax ({highs[out[0]]:.10g} MW)")
    usable = min(set(range(count)).difference(out))
    for t in out:
        if highs[t]:
            notes.add("a unit is held off while its Pmax is below its Pmin", given.name)
        lows[t], highs[t], status[t] = lows[usable], highs[usable], False
    return lows, highs, status


def _spread(values: Sequence[T], count: int) -> list[T]:
    return list(values) * (count // len(values))


def _startups(given: StatedUnit, periods: Periods) -> dict[int, float]:
    """The cost by rising lag. Of two lags within the same period, the longer one applies."""
    ordered = sorted(set(given.startups)) or [(given.min_down, 0.0)]
    for (lag, cost), (next_lag, next_cost) in pairwise(ordered):
        if lag == next_lag:
            cause = f"has two costs: {cost:.10g} and {next_cost:.10g}"
            raise InputError(f"a start after {lag:g} hours off {cause}")
    return {max(1, periods.covering(lag)): cost for lag, cost in ordered}


def _initial_periods(
    given: StatedUnit, status: list[bool | None], periods: Periods, notes: Notes
) -> int:
    """The periods in the initial state, such that the unit owes what it owes in hours."""
    minimum = given.min_up if given.initially_on else given.min_down
    owed = max(periods.covering(minimum - given.initial_hours), 0)
    if given.must_run and owed and not given.initially_on and status[0] is not False:
        raise InputError(
            f"it must run in hour 1, but has been off for only {given.initial_hours:g} of its "
            f"minimum {minimum:g} hours"
        )
    served = max(-periods.covering(-given.initial_hours), periods.covering(minimum) - owed)
    if served < 1:
        notes.add("less than a period in the initial state was counted as one", given.name)
    return max(served, 1)


def _initial_power(given: StatedUnit, low: float, high: float, notes: Notes) -> float:
    if not given.initially_on:
        if given.initial_power:
            notes.add("the initial output of a unit that is off was set to 0", given.name)
        return 0.0
    if given.initial_power is None:
        return low
    power = min(max(given.initial_power, low), high)
    if not math.isclose(power, given.initial_power):
        note = "an initial output outside [Pmin, Pmax] was moved to the nearer limit"
        notes.add(note, given.name)
    return power
