"""Solve a plant's model (1) as one MIP."""

from pathlib import Path

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.errors import InputError
from chancegrid.domain.limits import check_model
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.formulations.compact import add_mixing
from chancegrid.problems.jcc.recourse.plans import Planner
from chancegrid.solver.program import ABSENT, Program
from chancegrid.solver.run import Watch
from chancegrid.solver.search import Search


def variables(case: JccCase) -> int:
    """About how many the model has."""
    units = sum(4 + len(unit.segment_widths) for unit in case.units)
    return case.wind.size * (1 + 3 * len(case.storage) + units)


def textbook(case: JccCase) -> Program:
    from chancegrid.problems.jcc.formulations.plant import pyomo_model
    from chancegrid.solver.from_pyomo import compile_model

    check_model(variables(case), "textbook")
    return compile_model(pyomo_model(case))


def tightened(case: JccCase) -> Program:
    """The textbook model, with the mixing inequalities on each period's power."""
    program = textbook(case)
    fails = program.columns("fails", (case.scenarios,))
    lowest = np.argsort(case.wind, axis=0, kind="stable")[: case.allowed_failures + 1]
    reach = np.take_along_axis(case.wind, lowest, axis=0) + case.firm_power
    add_mixing(program, program.columns("promise", (case.hours,)), reach, fails[lowest[:-1]])
    return program


def load(case: JccCase, model_file: Path) -> Program:
    program = Program.load(model_file)
    shapes = {"promise": (case.hours,), "fails": (case.scenarios,)}
    if any((program.columns(name, shape) == ABSENT).any() for name, shape in shapes.items()):
        raise InputError(f"{model_file}: belongs to another case: it lacks scenarios or hours")
    return program


def solve(
    planner: Planner, search: Search[JccSolution], program: Program, node_limit: int | None = None
) -> None:
    """Each promise is dispatched anew, since a big M magnifies the solver's tolerance."""
    case = planner.case
    promise = program.columns("promise", (case.hours,))
    last = [np.zeros(case.hours)]

    def offer(values: Floats) -> None:
        if not np.array_equal(values[promise], last[0]):
            last[0] = values[promise]
            search.offer(planner.plan(values[promise]))

    assert search.plan is not None and search.objective is not None
    start = None
    if search.plan.promise.any():
        start = _binaries(case, program, search.plan)
    outcome = program.solve(
        seconds=search.remaining,
        gap=search.target_gap,
        threads=search.threads,
        start=start,
        watch=Watch(on_solution=offer, on_bound=search.prove, stop=lambda: search.closed),
        options={} if node_limit is None else {"mip_max_nodes": node_limit},
    )
    if outcome.values is not None:
        offer(outcome.values)
    search.prove(outcome.bound)


def _binaries(case: JccCase, program: Program, plan: JccSolution) -> tuple[Ints, Bools]:
    """The integer columns, and their values in a plan."""
    assert plan.on is not None
    first = np.array([unit.initially_on for unit in case.units], dtype=bool).reshape(-1, 1)
    was_on = np.concatenate([np.broadcast_to(first, plan.on[..., :1].shape), plan.on[..., :-1]], 2)
    blocks = {
        "fails": plan.marks.any(axis=1),
        "day.on": plan.on,
        "day.start": plan.on & ~was_on,
        "day.stop": was_on & ~plan.on,
    }
    columns = [program.columns(name, values.shape).ravel() for name, values in blocks.items()]
    return np.concatenate(columns), np.concatenate([values.ravel() for values in blocks.values()])
