"""The producer's problem with a limit on effort, so that no day holds up a backtest.

Branch and price closes most days at once, and can spend minutes on the bound of a few.
The limit counts work and not seconds, so a day gives the same bid on any machine.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.interface import Method
from chancegrid.problems.jcc.problem import Producer
from chancegrid.solver.search import Search

MOST_PLANS = 100  # one for each node; at 12, hard days lost up to 40% of their profit
PLANT_EFFORT = 4  # past it, a battery's days gain under 1% of their profit, and can take minutes


class _Counted(Search[JccSolution]):
    plans = 0

    def offer(self, plan: JccSolution) -> float:
        self.plans += 1
        return super().offer(plan)

    @property
    def done(self) -> bool:
        return super().done or self.plans >= MOST_PLANS


class BriefProducer(Producer):
    def methods(self) -> Sequence[Method[JccCase, JccSolution]]:
        return [replace(one, solve=partial(self._solve, one)) for one in super().methods()]

    def _solve(
        self,
        method: Method[JccCase, JccSolution],
        case: JccCase,
        search: Search[JccSolution],
        model_file: Path | None,
    ) -> None:
        if case.plant:  # its methods count their own work
            search.effort = PLANT_EFFORT
            return method.solve(case, search, model_file)
        brief = _Counted(
            partial(self.verify, case),
            maximise=True,
            gap=search.target_gap,
            time_limit=search.remaining,
        )
        method.solve(case, brief, model_file)
        if brief.plan is not None:
            search.offer(brief.plan)
        if brief.bound is not None:
            search.prove(brief.bound)
        return None
