"""The checks that every format's thermal units pass on their way to `Unit`."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.domain.units import ThermalUnit
from chancegrid.inputs.cases.curve import Point, convex_curve, slope

LARGEST_NUMBER = 1e12  # in any field; larger ones are beyond what a solver's arithmetic resolves
_NAMES_SHOWN = 3


@dataclass(frozen=True)
class StatedUnit:
    """A unit as its file states it. The reader has checked each number alone, sign included."""

    name: str
    place: str  # file and position, for messages
    min_power: float
    max_power: float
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
    initial_power: float
    must_run: bool
    nuclear: bool
    assumptions: tuple[str, ...] = ()  # what the reader filled in


def build_fleet(
    stated: Sequence[StatedUnit], source: Path
) -> tuple[tuple[ThermalUnit, ...], list[str]]:
    """The units, and one warning for each kind of assumption or repair."""
    if not stated:
        raise InputError(f"{source}: has no thermal units")
    limits.check_units(len(stated), source)
    units: dict[str, ThermalUnit] = {}
    affected = defaultdict(list)
    for given in stated:
        if given.name in units:
            raise InputError(f"{given.place}: a unit of this name is already listed")
        notes = list(given.assumptions)
        units[given.name] = _build(given, notes)
        for note in notes:
            affected[note].append(given.name)
    warnings = [f"{source}: {note}: {some(names)}" for note, names in affected.items()]
    return tuple(units.values()), warnings


def some(names: Iterable[str]) -> str:
    """The first few names, and how many more there are."""
    listed = list(names)
    more = len(listed) - _NAMES_SHOWN
    return ", ".join(listed[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")


def _build(given: StatedUnit, notes: list[str]) -> ThermalUnit:
    low, high = given.min_power, given.max_power
    if not given.name.strip():
        raise InputError(f"{given.place}: the unit has no name")
    if low > high:
        raise InputError(f"{given.place}: Pmin ({low:.10g} MW) is above Pmax ({high:.10g} MW)")
    corners, dented = convex_curve(given.curve, low, high, given.place)
    if dented:
        notes.append("a cost curve that misses convexity by a cent or less was straightened")
    startups = _startups(given)
    initial_hours, initial_power = _initial_state(given, notes)
    return ThermalUnit(
        name=given.name,
        min_power=low,
        max_power=high,
        ramp_up=given.ramp_up,
        ramp_down=given.ramp_down,
        startup_limit=min(max(given.startup_limit, low), high),
        shutdown_limit=min(max(given.shutdown_limit, low), high),
        min_up=_whole_hours(given.min_up),
        min_down=_whole_hours(given.min_down),
        running_cost=corners[0][1],
        segment_widths=tuple(right[0] - left[0] for left, right in pairwise(corners)),
        segment_costs=tuple(slope(left, right) for left, right in pairwise(corners)),
        startup_lags=tuple(startups),
        startup_costs=tuple(startups.values()),
        initially_on=given.initially_on,
        initial_hours=initial_hours,
        initial_power=initial_power,
        must_run=given.must_run,
        nuclear=given.nuclear,
    )


def _whole_hours(hours: float) -> int:
    return max(1, math.ceil(hours))


def _startups(given: StatedUnit) -> dict[int, float]:
    """The cost by rising lag. Of two lags within the same hour, the longer one applies."""
    ordered = sorted(set(given.startups)) or [(given.min_down, 0.0)]
    for (lag, cost), (next_lag, next_cost) in pairwise(ordered):
        if lag == next_lag:
            raise InputError(
                f"{given.place}: a start after {lag:g} hours off has two costs: "
                f"{cost:.10g} and {next_cost:.10g}"
            )
    return {_whole_hours(lag): cost for lag, cost in ordered}


def _initial_state(given: StatedUnit, notes: list[str]) -> tuple[int, float]:
    """The hours in the initial state, and the initial output."""
    if given.initial_hours < 1:
        notes.append("less than an hour in the initial state was counted as one")
    hours = max(1, math.floor(given.initial_hours))
    if given.initially_on:
        power = min(max(given.initial_power, given.min_power), given.max_power)
        if not math.isclose(power, given.initial_power):
            notes.append("an initial output outside [Pmin, Pmax] was moved to the nearer limit")
        return hours, power
    if given.initial_power:
        notes.append("the initial output of a unit that is off was set to 0")
    if given.must_run and hours < _whole_hours(given.min_down):
        raise InputError(
            f"{given.place}: it must run in hour 1, but has been off for only {hours} of its "
            f"minimum {given.min_down:g} hours"
        )
    return hours, 0.0
