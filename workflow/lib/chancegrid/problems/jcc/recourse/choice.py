"""The quickest exact recourse for a case."""

from functools import partial

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.recourse import battery
from chancegrid.problems.jcc.recourse.general import DayProgram
from chancegrid.problems.jcc.recourse.operation import Operation, Recourse, storage_costs
from chancegrid.problems.jcc.recourse.storage import StorageProgram


def recourse_for(case: JccCase) -> Recourse:
    if case.plant is None:
        return partial(_backup_alone, case)
    if battery.suits(case):
        return partial(battery.operate, case)
    return DayProgram(case) if case.units else StorageProgram(case)


def _backup_alone(case: JccCase, promise: Floats, wind: Floats) -> Operation:
    done, lacking = Operation.idle(case, len(wind)), (promise - wind).clip(min=0)
    done.backup[:] = lacking.clip(max=case.capacity)
    done.missing[:] = lacking - done.backup
    done.cost[:] = storage_costs(case, done)
    return done
