"""What each kind of unit can deliver in each hour, as linear forms of the first stage."""

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.timing import held_on, hours_held_off, hours_held_on
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.dispatch.forms import Form


class Envelope:
    """The limits (8) and (9a)–(9c), extended along the ramps from starts, stops and hour 0.

    Costs are convex, so some best dispatch fills the segments in order, and a limit on a unit's
    output is a limit on each of its segments. All forms are totals over the units of a kind.
    """

    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        form, kinds = fleet.layout.form, np.arange(len(fleet.units))
        hour = np.arange(fleet.hours)
        self.quick = fleet.min_up == 1  # may start and stop again an hour later

        self.on = form(kinds, [("on", 0, 1)])
        self.eligible = form(
            kinds, [("on", 0, 1), ("start", 0, -1), ("stop", 1, -1), ("brief", 0, self.quick)]
        )
        self.active = form(kinds, [("active", 0, np.isin(hour, fleet.day_starts))])

        # A unit cannot stop until it has ramped down from its initial output.
        known = fleet.column(lambda u: u.initial_ramp)
        least = fleet.initial_power * known
        stuck = least - hour * fleet.ramp_down > fleet.shutdown_limit + 1e-6
        self.held_on = stuck | [
            [held_on(unit, t) for t in range(fleet.hours)] for unit in fleet.units
        ]
        unbroken = np.logical_and.accumulate(self.held_on, axis=1)
        lowest = np.where(unbroken, least - (hour + 1) * fleet.ramp_down, 0)
        self._most = np.where(known, fleet.initial_power, fleet.span * fleet.initially_on)
        floor = (lowest[fleet.owner] - fleet.segment_start).clip(0, fleet.segment_width)
        self.floor: Floats = floor * fleet.count[fleet.owner]  # (S, T), MW that must be produced

        self.cap = self._slices(fleet.owner, fleet.segment_start, fleet.segment_width, True)
        # Output plus reserve. The ramp down to a stop limits output alone.
        self.headroom = self._slices(kinds, np.zeros_like(fleet.span), fleet.span, False)

        at_first = fleet.count * (hour == 0)
        self.rise = form(  # the right side of (8d)
            kinds,
            [
                ("on", 0, fleet.ramp_up),
                ("start", 0, fleet.startup_limit - fleet.ramp_up),
                ("one", 0, self._most * at_first),
            ],
        )
        self.fall = form(  # the right side of (8e)
            kinds,
            [
                ("on", -1, fleet.ramp_down),
                ("stop", 0, fleet.shutdown_limit - fleet.ramp_down),
                ("one", 0, (fleet.initially_on * fleet.ramp_down - least) * at_first),
            ],
        )

    def _slices(self, owner: Ints, bottom: Floats, width: Floats, ramp_to_stop: bool) -> Form:
        """The MW available in slices [bottom, bottom + width] of their owners' ranges."""
        fleet = self.fleet
        full = (self._ceiling()[owner] - bottom).clip(0, width)

        def lost(limit: Floats) -> Floats:
            loss: Floats = full - (limit[owner] - bottom).clip(0, full)
            return loss

        # One unit must not meet a start and a stop within the hours counted, hence the min_up.
        rising = _steps(fleet.span - fleet.startup_limit, fleet.ramp_up, fleet.hours)
        falling = _steps(fleet.span - fleet.shutdown_limit, fleet.ramp_down, fleet.hours)
        room = np.maximum(fleet.min_up - rising, fleet.min_up // 2)
        falling = np.minimum(falling, room if ramp_to_stop else 1).clip(min=1)
        rising = np.minimum(rising, fleet.min_up - falling).clip(min=1)

        both = np.minimum(lost(fleet.startup_limit), lost(fleet.shutdown_limit))
        terms = [("on", 0, full), ("brief", 0, both * self.quick[owner])]
        for j in range(int(rising.max())):
            loss = lost(fleet.startup_limit + j * fleet.ramp_up)
            terms.append(("start", -j, -loss * (j < rising[owner])))
        for j in range(int(falling.max())):
            loss = lost(fleet.shutdown_limit + j * fleet.ramp_down)
            terms.append(("stop", j + 1, -loss * (j < falling[owner])))
        return fleet.layout.form(owner, terms)

    def _ceiling(self) -> Floats:
        """The most that one unit can reach by each hour, from hour 0 or the earliest start."""
        fleet, hour = self.fleet, np.arange(self.fleet.hours)
        running = (self._most + (hour + 1) * fleet.ramp_up) * fleet.initially_on
        since = hour - fleet.column(_earliest_start)
        started = np.where(since >= 0, fleet.startup_limit + since * fleet.ramp_up, 0)
        rated = [unit.max_power_series or [unit.max_power] * fleet.hours for unit in fleet.units]
        ceiling: Floats = np.minimum(np.maximum(running, started), rated - fleet.min_power)
        return ceiling


def _steps(distance: Floats, ramp: Floats, hours: int) -> Floats:
    """The hours that a ramp needs to cover the distance, at most the horizon."""
    steps: Floats = np.minimum(np.ceil(distance / np.maximum(ramp, 1e-9)), hours)
    return steps


def _earliest_start(unit: ThermalUnit) -> int:
    return hours_held_on(unit) + unit.min_down if unit.initially_on else hours_held_off(unit)
