"""The extensive form with every M proven, for what the decomposition cannot finish."""

import math
from functools import partial

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError, SolverError
from chancegrid.problems.model.cutoff import cutoff, prove
from chancegrid.problems.model.oracle import offer
from chancegrid.problems.model.ranges import Box
from chancegrid.problems.model.relaxation import CutLoop
from chancegrid.problems.model.stages import TwoStage
from chancegrid.solver.program import Option, Program
from chancegrid.solver.run import Watch
from chancegrid.solver.search import Search

# By default HiGHS takes z = 1e-6 for 0, which lets a row with a large M slip.
_TOLERANCES: list[dict[str, Option]] = [{}, {"mip_feasibility_tolerance": 1e-9}]


def solve(model: TwoStage, search: Search[Floats], known: CutLoop) -> None:
    """`known` lends its range of x and its mixing inequalities."""
    program, count = Program(), len(model.cost)
    big_m = _big_m(model, known.box)
    x, z = model.add_first_stage(program, *known.box.limits)
    y = model.add_recourse(program, model.cost[:, model.first :] / count, integer=True)
    columns = np.hstack([np.tile(x, (count, 1)), y])
    model.rows.add_to(program, model.scenarios, columns, (z, big_m))
    known.master.add_chains(program)
    integers = np.union1d(z, columns[:, model.integer])
    lower, upper = (side[integers] for side in program.bounds())

    def accept(values: Floats) -> None:
        offer(model, search, values[columns])

    if search.bound is None:
        _refuse_unbounded(program, search)
    for options in _TOLERANCES:
        outcome = program.solve(
            seconds=search.remaining,
            gap=search.target_gap,
            threads=search.threads,
            watch=Watch(accept, partial(prove, search), lambda: search.closed),
            options=options | {"objective_bound": cutoff(search)},
        )
        prove(search, math.inf if outcome.status == "infeasible" else outcome.bound)
        if outcome.values is not None:
            accept(outcome.values)
        if search.done or outcome.values is None:
            return
        rounded = outcome.values[integers].round()
        program.set_bounds(integers, rounded, rounded)
        exact = program.solve(seconds=search.remaining, relax=True)
        if exact.values is not None:
            accept(exact.values)
        if search.done:
            return
        program.set_bounds(integers, lower, upper)


def _refuse_unbounded(program: Program, search: Search[Floats]) -> None:
    """HiGHS tells an unbounded program from an infeasible one only if it is an LP."""
    try:
        program.solve(seconds=search.remaining, relax=True)
    except SolverError as error:
        if "Unbounded" not in str(error):
            raise
        raise InputError(
            "the objective has no limit; bound the variables, also for a scenario that fails"
        ) from None


def _big_m(model: TwoStage, box: Box) -> Floats:
    """The most by which a scenario that keeps its other rows can miss each chance row."""
    rows, chance = model.rows, np.flatnonzero(model.chance)
    big_m = np.zeros(rows.lower.shape)
    if not (model.budget and len(chance)):
        return big_m
    in_x = rows.column < model.first
    slopes = np.zeros((2, model.first))  # x can reach a chance row through y, from either side
    slopes[:, rows.column[in_x]] = [[-1], [1]]
    box.limit(slopes)
    goals = [(rows.column[rows.row == row], -rows.value[:, rows.row == row]) for row in chance]
    reach = box.greatest(goals, model.scenarios, np.flatnonzero(~model.chance))
    limits = rows.lower[:, chance]
    big_m[:, chance] = (limits + np.where(np.isinf(limits), 0, reach)).clip(min=0)
    if np.isinf(big_m).any():
        scenario, row = np.argwhere(np.isinf(big_m))[0]
        limits = np.hstack([box.limits, [model.lower[model.first :], model.upper[model.first :]]])
        entries = (rows.row == row) & (rows.value[scenario] != 0)
        columns = rows.column[entries]
        loose = columns[np.isinf(limits[(rows.value[scenario, entries] < 0) * 1, columns])]
        raise InputError(
            f"scenario {scenario + 1}: the chance constraint {rows.names[row]} can be broken by "
            "an unbounded amount, so no big M can be proven for it; give bounds to "
            + (", ".join(model.names[column] for column in loose[:5]) or "its variables")
        )
    return big_m
