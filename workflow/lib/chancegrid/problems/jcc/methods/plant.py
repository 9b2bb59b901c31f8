"""The two methods for a producer with a plant."""

from pathlib import Path

import numpy as np

from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.methods import extensive, tuning
from chancegrid.problems.jcc.methods.luedtke.search import BranchAndCut
from chancegrid.problems.jcc.recourse.operation import why_stranded
from chancegrid.problems.jcc.recourse.plans import Planner
from chancegrid.solver.search import Search


def textbook(case: JccCase, search: Search[JccSolution], model_file: Path | None = None) -> None:
    program = extensive.load(case, model_file) if model_file else extensive.textbook(case)
    if planner := _start(case, search):
        extensive.solve(planner, search, program)


def fast(case: JccCase, search: Search[JccSolution], model_file: Path | None = None) -> None:
    """Decompose. What that leaves of the gap goes to the tightened model, if it is small enough."""
    if not (planner := _start(case, search)):
        return
    if not case.units:
        BranchAndCut(planner, search).run()
    small = extensive.variables(case) <= tuning.SMALL_PLANT_VARIABLES
    if not search.done and (small or case.units):
        program = extensive.load(case, model_file) if model_file else extensive.tightened(case)
        extensive.solve(planner, search, program)


def _start(case: JccCase, search: Search[JccSolution]) -> Planner | None:
    """Offer to promise nothing. If even that is impossible, so is everything."""
    planner = Planner(case)
    if planner.released.stranded.any():
        search.prove_infeasible(why_stranded(planner.released))
        return None
    nothing = np.zeros(case.wind.shape, dtype=bool)
    search.offer(planner.released.solution(np.zeros(case.hours), nothing))
    return planner
