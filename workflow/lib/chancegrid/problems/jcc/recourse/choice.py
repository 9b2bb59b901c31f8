"""The quickest exact recourse for a case."""

from functools import partial

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.recourse import battery
from chancegrid.problems.jcc.recourse.general import DayProgram
from chancegrid.problems.jcc.recourse.operation import Operation, Recourse, storage_costs
from chancegrid.problems.jcc.recourse.storage import StorageProgram

MOST_PERIODS = 100  # the arrays of a generator's spells grow with the cube of this


def recourse_for(case: JccCase) -> Recourse:
    if case.plant is None:
        return partial(_backup_alone, case)
    if battery.suits(case):
        return partial(battery.operate, case)
    if has_spells(case) and not case.capacity:
        from chancegrid.problems.jcc.recourse.generator import SpellProgram

        return SpellProgram(case)
    return DayProgram(case) if case.units else StorageProgram(case)


def has_spells(case: JccCase) -> bool:
    """Whether the plant is one generator with constant limits, and no gain from producing more."""
    if case.storage or len(case.units) != 1 or case.hours > MOST_PERIODS:
        return False
    (unit,) = case.units
    varies = unit.min_power_series or unit.max_power_series or unit.fixed_status
    return not varies and min(unit.segment_costs, default=0) >= 0


def _backup_alone(case: JccCase, promise: Floats, wind: Floats) -> Operation:
    done, lacking = Operation.idle(case, len(wind)), (promise - wind).clip(min=0)
    done.backup[:] = lacking.clip(max=case.capacity)
    done.missing[:] = lacking - done.backup
    done.cost[:] = storage_costs(case, done)
    return done
