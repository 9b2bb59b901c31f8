"""Any number of batteries and the backup, as one linear program for all days."""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.recourse.operation import COVERED, Operation, penalty, storage_costs
from chancegrid.solver.program import ABSENT, Program, Term


class StorageProgram:
    """A recourse that keeps its basis for as long as it is asked about as many days."""

    def __init__(self, case: JccCase) -> None:
        self._case, self._days = case, 0

    def __call__(self, promise: Floats, wind: Floats) -> Operation:
        if len(wind) != self._days:
            self._build(len(wind))
        self._program.set_bounds(self._missing, 0.0, promise)
        self._program.set_row_limits(self._cover, promise - wind, np.inf)
        outcome = self._program.solve()
        values, done = outcome.solution.clip(min=0), Operation.idle(self._case, len(wind))
        done.missing[:], done.backup[:] = values[self._missing], values[self._backup]
        done.charge[:], done.discharge[:] = values[self._charge], values[self._discharge]
        done.stranded[:] = (values[self._unfilled] > COVERED).any(axis=1)
        done.water_value[:] = -outcome.duals[self._balance]
        done.cost[:] = storage_costs(self._case, done)
        return done

    def _build(self, days: int) -> None:
        case, hours, self._days = self._case, self._case.periods.hours, days
        flat, cells = (days, case.hours), (days, len(case.storage), case.hours)

        def each(name: str) -> Floats:
            return np.array([[getattr(one, name)] for one in case.storage], dtype=float)

        program = self._program = Program()
        add = program.add_columns
        self._missing = add(None, flat, cost=hours * penalty(case))
        self._backup = add(None, flat, upper=case.capacity, cost=case.period_backup_cost)
        charge = self._charge = add(None, cells, cost=hours * each("charge_cost"))
        discharge = self._discharge = add(None, cells, cost=hours * each("discharge_cost"))
        level = add(None, cells, lower=each("minimum"), upper=each("energy"))
        dearest = 2 * penalty(case) / each("charge_efficiency").min()
        self._unfilled = add(None, cells[:2], cost=dearest)
        ends: list[Term] = [(1, level[..., -1]), (1, self._unfilled)]
        program.add_rows(cells[:2], ends, lower=each("final")[:, 0])
        program.add_rows(cells, [(1, charge), (1, discharge)], upper=each("power"))
        before = np.concatenate([np.full((*cells[:2], 1), ABSENT), level[..., :-1]], axis=2)
        flows: list[Term] = [
            (1, level),
            (-1, before),
            (-hours * each("charge_efficiency"), charge),
            (hours / each("discharge_efficiency"), discharge),
        ]
        initial = each("initial") * (np.arange(case.hours) == 0)
        self._balance = program.add_rows(cells, flows, lower=initial, upper=initial)
        supply: list[Term] = [(1, discharge.swapaxes(1, 2)), (-1, charge.swapaxes(1, 2))]
        self._cover = program.add_rows(flat, [*supply, (1, self._backup), (1, self._missing)])
