"""Luedtke's decomposition (Mathematical Programming 146, 2014), with cuts for the recourse's cost.

Cut the master's LP; dive for a plan; narrow the range of x to where a better plan can lie, which
strengthens the cuts; then solve the master as a MIP, again and again, cutting off its solutions.
"""

import math
from functools import partial

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.problems.model import tuning
from chancegrid.problems.model.cutoff import cutoff, prove
from chancegrid.problems.model.dive import dive, polish
from chancegrid.problems.model.master import Iterate
from chancegrid.problems.model.narrowing import narrow
from chancegrid.problems.model.relaxation import CutLoop
from chancegrid.solver.run import Watch


def solve(loop: CutLoop) -> None:
    search = loop.search
    if point := loop.start():
        dive(loop, point)
    if search.done or not (point := loop.strengthen()):
        return
    dive(loop, point)
    if not search.done:
        _branch(loop, point, tuning.MIP_SECONDS, near=True)
    while not search.done and (gap := search.gap) and narrow(loop, point):
        if not (point := loop.strengthen()):
            return
        if (search.gap or 0) > gap * (1 - tuning.NARROWING_GAIN):
            break
    seconds = tuning.MIP_SECONDS
    while not search.done and _branch(loop, point, seconds):
        seconds *= tuning.MIP_GROWTH


def _branch(loop: CutLoop, relaxed: Iterate, seconds: float, *, near: bool = False) -> bool:
    """Solve the master as a MIP and cut off its solutions. False if nothing was learnt.

    HiGHS takes no cuts as it runs, so it is stopped after `seconds` if it holds a solution that
    would keep it from the cutoff. With `near`, only the z that the LP left fractional are free, and
    nothing is proven.
    """
    master, search = loop.master, loop.search
    program, ends = master.copy(chains=True), search.seconds + seconds
    master.add_cost_cuts(program, relaxed.x)
    if near:
        program.set_bounds(master.z, relaxed.z == 1, relaxed.z > 0)
    costs, before = program.costs(), (search.objective, master.size)
    found: list[tuple[float, Iterate]] = []

    def keep(values: Floats) -> None:
        cost = float(costs @ values) + loop.model.constant
        if search.objective is None or cost < search.objective - loop.precision:
            found.append((cost, master.point(values)))
            loop.oracle.visit(found[-1][1])

    def stop() -> bool:
        misled = bool(found) and found[-1][0] < cutoff(search)
        return search.closed or ((near or misled) and search.seconds > ends)

    outcome = program.solve(
        seconds=search.remaining,
        gap=search.target_gap / 4,
        threads=search.threads,
        watch=Watch(keep, None if near else partial(prove, search), stop),
        options={"objective_bound": (search.objective or math.inf) if near else cutoff(search)},
    )
    if not near:
        prove(search, math.inf if outcome.status == "infeasible" else outcome.bound)
    if outcome.values is not None and not found and not search.done:
        keep(outcome.values)
    for _, point in found:
        master.cut(point, 0)
    if found:
        polish(loop, np.flatnonzero(found[-1][1].z > 0.5), drop=False)
    return outcome.status == "stopped" or before != (search.objective, master.size)
