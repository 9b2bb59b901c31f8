"""The state of a solve: its clock, its best verified plan and its best proven bound."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from chancegrid.domain.errors import VerificationError

Solution = TypeVar("Solution")
Status = Literal["optimal", "time_limit", "stalled", "infeasible"]

# Relative differences that HiGHS's feasibility tolerances explain.
GAP_ROUNDING = 1e-7  # a gap counts as reached within this
BOUND_ROUNDING = 1e-6  # a plan may pass a bound by this; more is an error


def relative_gap(objective: float, bound: float) -> float:
    """The `gap` of a result."""
    return abs(bound - objective) / max(abs(objective), 1.0)


@dataclass(frozen=True)
class Progress:
    """A moment of a solve, for display."""

    seconds: float
    objective: float | None
    bound: float | None
    gap: float | None


class Search(Generic[Solution]):
    """Methods `offer` plans and `prove` bounds here until the search is `done`.

    `verify` returns a plan's objective or raises VerificationError, so an unverified plan is
    never kept. `on_plan` sees each new best plan, and `on_progress` each change.
    """

    def __init__(
        self,
        verify: Callable[[Solution], float],
        *,
        maximise: bool,
        gap: float = 1e-3,
        time_limit: float | None = None,
        threads: int = 1,
        on_plan: Callable[[Solution], None] | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self.target_gap = gap
        self.threads = threads
        self.effort = math.inf  # with no time limit: the most work, as a multiple of the least
        self.plan: Solution | None = None
        self.objective: float | None = None
        self.bound: float | None = None
        self.infeasible: str | None = None  # why no plan exists, once that is proven
        self.warnings: list[str] = []  # for the result
        self._verify = verify
        self._sign = 1.0 if maximise else -1.0
        self._on_plan = on_plan
        self._on_progress = on_progress
        self._started = time.monotonic()
        self._time_limit = math.inf if time_limit is None else time_limit

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a time limit."""
        return max(self._time_limit - self.seconds, 0.0)

    @property
    def gap(self) -> float | None:
        if self.objective is None or self.bound is None:
            return None
        return relative_gap(self.objective, self.bound)

    @property
    def closed(self) -> bool:
        """Whether the gap asked for is proven."""
        return self.gap is not None and self.gap <= self.target_gap + GAP_ROUNDING

    @property
    def done(self) -> bool:
        return self.closed or self.infeasible is not None or self.remaining == 0

    @property
    def status(self) -> Status:
        """The status if the method stops now."""
        if self.infeasible is not None:
            return "infeasible"
        if self.closed:
            return "optimal"
        return "time_limit" if self.remaining == 0 else "stalled"

    def offer(self, plan: Solution) -> float:
        """Verify a plan, keep it if it is the best so far, and return its objective."""
        objective = self._verify(plan)
        if self.objective is None or self._sign * (objective - self.objective) > 0:
            self.plan, self.objective = plan, objective
            self._changed()
            if self._on_plan:
                self._on_plan(plan)
        return objective

    def prove(self, bound: float) -> None:
        """Record a proven limit on the optimum. An infinite one says nothing and is ignored."""
        if math.isfinite(bound) and (self.bound is None or self._sign * (bound - self.bound) < 0):
            self.bound = float(bound)
            self._changed()

    def prove_infeasible(self, reason: str) -> None:
        """Record that no plan exists."""
        if self.plan is not None:
            raise VerificationError("the case was found infeasible, yet it has a verified plan")
        self.infeasible, self.bound = reason, None

    def warn(self, text: str) -> None:
        """Tell the user, once, of something that went wrong on the way."""
        if text not in self.warnings:
            self.warnings.append(text)

    def _changed(self) -> None:
        objective, bound = self.objective, self.bound
        if objective is not None and bound is not None and self._sign * (objective - bound) > 0:
            if relative_gap(objective, bound) > BOUND_ROUNDING:
                raise VerificationError(f"a verified plan at {objective} beats the bound {bound}")
            self.bound = objective
        if self._on_progress:
            self._on_progress(Progress(self.seconds, self.objective, self.bound, self.gap))
