"""Choose the method for a user's model."""

from contextlib import suppress

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import SolverError
from chancegrid.problems.model import decomposition, extensive
from chancegrid.problems.model.recourse import Undecided
from chancegrid.problems.model.relaxation import CutLoop
from chancegrid.problems.model.stages import TwoStage
from chancegrid.solver.search import Search


def solve(model: TwoStage, search: Search[Floats]) -> None:
    """Offer plans, (scenario, column), and prove bounds."""
    loop = CutLoop(model, search)
    continuous = not model.integer[model.first :].any()
    try:
        with suppress(Undecided):
            if continuous:
                decomposition.solve(loop)
            else:
                loop.start()
    except SolverError as error:
        search.warn(f"the decomposition broke down: {error}")
    if not search.done:
        with suppress(Undecided):
            extensive.solve(model, search, loop)
        if continuous and search.infeasible is None:
            search.warn("the decomposition could not finish, so the extensive form was solved")
