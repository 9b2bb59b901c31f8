"""The ways to solve unit commitment, and the features that each supports."""

from functools import partial
from pathlib import Path

from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.problems.interface import Method
from chancegrid.problems.uc.benders import solve as benders
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.dispatch.clock import OutOfTime, build_in_time, remedy
from chancegrid.problems.uc.features import ALL, FAST_DISPATCH, features
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search


def solve_fast(case: UcCase, search: Search[UcSolution], model_file: Path | None = None) -> None:
    """Each method goes on from the plan and the bound that the one before it has left."""
    system = case.system
    small = system.scenarios * len(system.units) * system.hours <= tuning.SMALL_CELLS
    if system.scenarios == 1 and not (small or case.limited or features(case)):
        from chancegrid.problems.uc.lagrangian.solve import relax_and_dive  # Numba loads slowly

        relax_and_dive(case, search)
    if not search.done:
        benders.solve(case, search, Program.load(model_file) if model_file else None, once=small)
    if not search.done:
        from chancegrid.problems.uc.formulation.model import variable_count

        if variable_count(case) <= tuning.LAST_RESORT_VARIABLES:
            with remedy(search, "The extensive form"):
                solve_extensive(case, search)


def solve_extensive(
    case: UcCase, search: Search[UcSolution], model_file: Path | None = None
) -> None:
    from chancegrid.problems.uc.formulation.solve import solve  # Pyomo takes a while to load

    try:
        program = (
            Program.load(model_file)
            if model_file
            else build_in_time(partial(_extensive_form, case), search)
        )
    except OutOfTime:
        return
    solve(case, search, program)


def _extensive_form(case: UcCase) -> Program:
    from chancegrid.problems.uc.formulation.solve import build

    return build(case)


METHODS = [
    Method("fast", FAST_DISPATCH, benders.build, solve_fast),
    *(Method(name, ALL, _extensive_form, solve_extensive) for name in ("fast", "extensive")),
]
