"""Solve the extensive form as one MIP."""

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import VerificationError
from chancegrid.problems.uc.formulation.columns import SolutionColumns
from chancegrid.problems.uc.formulation.diagnosis import why_infeasible
from chancegrid.problems.uc.formulation.model import build_model
from chancegrid.solver.from_pyomo import compile_model
from chancegrid.solver.program import Option, Program
from chancegrid.solver.run import Watch
from chancegrid.solver.search import Search

# HiGHS takes u = 1e-6 for 0, which lets a 1,000 MW unit give 0.001 MW while it is off.
_STRICT: dict[str, Option] = {"mip_feasibility_tolerance": 1e-9}


def build(case: UcCase) -> Program:
    return compile_model(build_model(case))


def solve(case: UcCase, search: Search[UcSolution], program: Program | None = None) -> None:
    """Offer plans and prove bounds, starting from `search.plan` if there is one."""
    if search.done:
        return
    form = _Form(case, search, program or build(case))
    if not form.run({}) and not search.done:
        form.run(_STRICT)


class _Form:
    def __init__(self, case: UcCase, search: Search[UcSolution], program: Program) -> None:
        self._case, self._search, self._program = case, search, program
        self._columns = SolutionColumns(case, program)

    def run(self, options: dict[str, Option]) -> bool:
        """Run HiGHS. False means that its answer rests on its tolerances."""
        search = self._search
        outcome = self._program.solve(
            seconds=search.remaining,
            gap=search.target_gap,
            threads=search.threads,
            start=None if search.plan is None else self._columns.integers(search.plan),
            watch=Watch(self._on_solution, search.prove, lambda: search.closed),
            options=options,
        )
        if outcome.status == "infeasible":
            search.prove_infeasible(why_infeasible(self._case, search.remaining, search.threads))
            return True
        search.prove(outcome.bound)
        if outcome.values is None or self._accepted(outcome.values):
            return True
        if outcome.status != "time_limit":  # or HiGHS may still hold the program
            self._dispatch_again(outcome.values)
        return False

    def _on_solution(self, values: Floats) -> None:
        self._accepted(values)

    def _accepted(self, values: Floats) -> bool:
        """Offer a solution. Rounding its integers can upset the balance; it is then refused."""
        plan = self._columns.plan(values)
        try:
            self._search.offer(plan)
        except VerificationError:
            if self._search.plan is plan:  # the plan is sound, and has beaten the bound
                raise
            return False
        return True

    def _dispatch_again(self, values: Floats) -> None:
        """Offer the dispatch that fits the rounded integers, if there is one."""
        program, search = self._program, self._search
        columns, rounded = self._columns.integers(self._columns.plan(values))
        lower, upper = program.bounds()
        program.set_bounds(columns, rounded, rounded)
        outcome = program.solve(seconds=search.remaining, threads=search.threads, relax=True)
        if outcome.values is not None:
            search.offer(self._columns.plan(outcome.values))
        if outcome.status != "time_limit":
            program.set_bounds(columns, lower[columns], upper[columns])
