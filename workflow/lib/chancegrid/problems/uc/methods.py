"""The ways to solve unit commitment, and the features that each supports."""

from pathlib import Path

from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.problems.interface import Method
from chancegrid.problems.uc.benders import solve as benders
from chancegrid.problems.uc.features import ALL, FAST_DISPATCH
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search


def _by_benders(case: UcCase, search: Search[UcSolution], model_file: Path | None) -> None:
    benders.solve(case, search, Program.load(model_file) if model_file else None)


def _extensive_form(case: UcCase) -> Program:
    from chancegrid.problems.uc.formulation.solve import build  # Pyomo takes a while to load

    return build(case)


def _by_extensive_form(case: UcCase, search: Search[UcSolution], model_file: Path | None) -> None:
    from chancegrid.problems.uc.formulation.solve import solve

    solve(case, search, Program.load(model_file) if model_file else None)


METHODS = [
    Method("fast", FAST_DISPATCH, benders.build, _by_benders),
    *(Method(name, ALL, _extensive_form, _by_extensive_form) for name in ("fast", "extensive")),
]
