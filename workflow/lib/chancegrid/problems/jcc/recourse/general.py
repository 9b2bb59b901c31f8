"""Any plant, as one mixed-integer program for each day."""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.recourse.operation import Operation
from chancegrid.solver.program import Program, pick
from chancegrid.solver.run import Outcome

# A unit that is on to within HiGHS's usual 1e-6 could pass its limits by more than is allowed.
OPTIONS = {"mip_feasibility_tolerance": 1e-9, "mip_heuristic_run_feasibility_jump": False}


class DayProgram:
    """A recourse that compiles the textbook model of one day, and changes only its bounds."""

    def __init__(self, case: JccCase) -> None:
        from chancegrid.problems.jcc.formulations.plant import day_model
        from chancegrid.solver.from_pyomo import compile_model

        self._case, self._program = case, compile_model(day_model(case))
        self._costs = self._program.costs()

    def __call__(self, promise: Floats, wind: Floats) -> Operation:
        program, hours = self._program, (self._case.hours,)
        need, missing = program.columns("need", hours), program.columns("missing", hours)
        done = Operation.idle(self._case, len(wind))
        for day in range(len(wind)):
            program.set_bounds(need, promise[day] - wind[day], promise[day] - wind[day])
            program.set_bounds(missing, 0.0, promise[day])
            outcome = self._least_cost(0.0)
            if outcome.values is None and (least := self._least_missing()) is not None:
                outcome = self._least_cost(least + 1e-8)
            if outcome.values is None:
                done.stranded[day], done.missing[day] = True, promise[day]
                continue
            done.cost[day], done.missing[day] = outcome.objective, outcome.values[missing]
            read_dispatch(program, outcome.values, "", done, day)
        return done

    def _least_cost(self, missing: float) -> Outcome:
        self._program.set_bounds(self._program.columns("all_missing", ()), 0.0, missing)
        return self._program.solve(gap=1e-7, options=OPTIONS)

    def _least_missing(self) -> float | None:
        columns = np.arange(self._program.column_count)
        self._program.set_costs(columns, columns == self._program.columns("all_missing", ()))
        least = self._least_cost(np.inf).objective
        self._program.set_costs(columns, self._costs)
        return least


def read_dispatch(
    program: Program, values: Floats, block: str, into: Operation, days: int | slice
) -> None:
    """Copy the variables of `add_recourse` into some days. `block` is the start of their names."""
    for name in ("backup", "on", "charge", "discharge", "power"):
        array = getattr(into, name)[days]
        # The components' dispatch has an axis of scenarios, of which a day has one.
        shape = array.shape
        shape = shape if name in ("backup", "on") else (*shape[:-2], 1, *shape[-2:])
        found = pick(values, program.columns(block + name, shape)).reshape(array.shape)
        array[...] = found > 0.5 if name == "on" else found.clip(min=0)
