"""The rule that looks no further than the present period: store what is spare, draw what lacks.

What lacks comes from the batteries down to their final level, then from the backup, then from the
generators, and last from what the batteries have left. A battery below its final level is also
charged from the backup, and a day that ends below that level fails.
"""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.domain.timing import held_off, held_on, limits, switching_limits
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.components.verify.commitment import UnitStatus
from chancegrid.problems.components.verify.thermal import unit_costs
from chancegrid.problems.jcc.recourse.operation import COVERED, Operation, storage_costs


def operate(case: JccCase, promise: Floats, wind: Floats) -> Operation:
    done, hours = Operation.idle(case, len(wind)), case.periods.hours
    level = np.array([np.full(len(wind), float(one.initial)) for one in case.storage])
    units = [_Running(unit, len(wind)) for unit in case.units]

    def draw(t: int, lacking: Floats, *, to_final: bool) -> None:
        for k, one in enumerate(case.storage):
            usable = (level[k] - max(one.minimum, one.final * to_final)).clip(min=0)
            room = one.power - done.discharge[:, k, t]
            drawn = np.clip(lacking, 0, np.minimum(usable * one.discharge_efficiency / hours, room))
            level[k] -= drawn * hours / one.discharge_efficiency
            done.discharge[:, k, t] += drawn
            lacking -= drawn

    def store(t: int, spare: Floats, *, to_final: bool) -> Floats:
        left = spare.copy()
        for k, one in enumerate(case.storage):
            wanted = ((one.final if to_final else one.energy) - level[k]).clip(min=0)
            room = one.power - done.charge[:, k, t] - done.discharge[:, k, t]
            stored = np.clip(left, 0, np.minimum(wanted / one.charge_efficiency / hours, room))
            level[k] += stored * hours * one.charge_efficiency
            done.charge[:, k, t] += stored
            left -= stored
        return spare - left

    for t in range(case.hours):
        lacking = promise[:, t] - wind[:, t] - sum(unit.least(t) for unit in units)
        draw(t, lacking, to_final=True)
        done.backup[:, t] = lacking.clip(0, case.capacity)
        lacking -= done.backup[:, t]
        for g, unit in enumerate(units):
            lacking -= unit.run(t, lacking)
            done.on[:, g, t] = unit.on
            done.power[:, g, t] = (unit.output - case.units[g].min_power) * unit.on
        draw(t, lacking, to_final=False)
        done.missing[:, t] = lacking.clip(min=0)
        store(t, -lacking, to_final=False)
        done.backup[:, t] += store(t, case.capacity - done.backup[:, t], to_final=True)
    for k, one in enumerate(case.storage):
        done.stranded[:] |= level[k] < one.final - COVERED
    generation = unit_costs(UnitStatus(case.units, done.on), done.power, case.periods)
    done.cost[:] = storage_costs(case, done) + generation
    return done


class _Running:
    """A generator on n days. It stops as soon as it is not needed and may."""

    def __init__(self, unit: ThermalUnit, days: int) -> None:
        self._unit, self._spell = unit, np.full(days, unit.initial_hours)
        self.on, self.output = np.full(days, unit.initially_on), np.full(days, unit.initial_power)

    def least(self, t: int) -> Floats:
        """(n,) MW that it gives in period t whether they are needed or not."""
        unit, ramps = self._unit, self.on & bool(t or self._unit.initial_ramp)
        too_high = ramps & (self.output > switching_limits(unit, max(t - 1, 0))[1] + COVERED)
        self._held = (self.on & (self._spell < unit.min_up)) | too_high | held_on(unit, t)
        self._held &= not held_off(unit, t)
        low, high = limits(unit, t)
        self._low = np.where(ramps, np.clip(self.output - unit.ramp_down, low, high), low)
        self._high = np.where(self.on, high, switching_limits(unit, t)[0])
        self._high = np.clip(np.where(ramps, self.output + unit.ramp_up, high), low, self._high)
        return np.where(self._held, self._low, 0.0)

    def run(self, t: int, lacking: Floats) -> Floats:
        """Go through period t, after `least`, and return the MW that it gives beyond that."""
        may = (self.on | (self._spell >= self._unit.min_down)) & (not held_off(self._unit, t))
        on, least = self._held | (may & (lacking > COVERED)), self._low * self._held
        self._spell = np.where(on == self.on, self._spell + 1, 1)
        self.on, self.output = on, np.clip(least + lacking, self._low, self._high) * on
        return np.asarray(self.output - least)
