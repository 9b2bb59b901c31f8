"""One run of HiGHS, under an outer deadline.

HiGHS can run far past its own time limit, and does not hear Ctrl-C. So it runs in a thread that
the caller can leave behind. HiGHS fixes its thread count per calling thread, so a new thread also
lets each run have its own.
"""

import math
import os
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

import highspy
import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import SolverError

GRACE_SECONDS = 1.0  # how long past its limit HiGHS may run before it is left behind

Ending = Literal["optimal", "infeasible", "time_limit", "stopped"]
_ENDINGS: dict[str, Ending] = {
    "kOptimal": "optimal",
    "kModelEmpty": "optimal",
    "kInfeasible": "infeasible",
    "kUnboundedOrInfeasible": "infeasible",  # no model here is unbounded
    "kTimeLimit": "time_limit",
    "kInterrupt": "stopped",
    "kHighsInterrupt": "stopped",
    "kSolutionLimit": "stopped",
    "kIterationLimit": "stopped",
    "kObjectiveBound": "stopped",
    "kObjectiveTarget": "stopped",
}
_left_behind: list[threading.Thread] = []


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a run found. `bound` is infinite where nothing is proven."""

    status: Ending
    bound: float
    objective: float | None = None
    values: Floats | None = None  # per column
    duals: Floats = field(default_factory=lambda: np.empty(0))  # per row, of a solved LP

    @property
    def solution(self) -> Floats:
        """The values, for a caller that knows that the program has a solution."""
        if self.values is None:
            raise SolverError(f"HiGHS found no solution where one exists ({self.status})")
        return self.values


@dataclass(frozen=True)
class Watch:
    """Calls made during a MIP run."""

    on_solution: Callable[[Floats], None] | None = None  # each better solution's column values
    on_bound: Callable[[float], None] | None = None  # each new bound
    stop: Callable[[], bool] | None = None  # True ends the run


class HighsRun:
    """Runs `highs` once and keeps the best MIP solution seen on the way."""

    def __init__(self, highs: Any, *, is_mip: bool, maximise: bool, watch: Watch) -> None:
        self._highs, self._is_mip, self._watch = highs, is_mip, watch
        self._no_bound = math.inf if maximise else -math.inf
        self._bound = self._no_bound
        self._objective: float | None = None
        self._values: Floats | None = None
        self._error: Exception | None = None
        self._lock = threading.Lock()
        self.left_behind = False

    def finish(self, seconds: float) -> Outcome:
        if self._is_mip:
            self._highs.cbMipImprovingSolution.subscribe(self._guarded(self._improved))
            self._highs.cbMipInterrupt.subscribe(self._guarded(self._polled))
        worker = threading.Thread(target=self._highs.run, daemon=True)
        worker.start()
        try:
            worker.join(min(seconds + GRACE_SECONDS, threading.TIMEOUT_MAX))
        except BaseException:
            self._leave(worker)
            raise
        if worker.is_alive():
            self._leave(worker)
        elif self._is_mip:
            self._highs.cbMipImprovingSolution.clear()
            self._highs.cbMipInterrupt.clear()
        if self._error:
            raise self._error
        if self.left_behind:
            return Outcome("time_limit", self._bound, self._objective, self._values)
        return self._outcome()

    def _leave(self, worker: threading.Thread) -> None:
        _left_behind.append(worker)
        with self._lock:
            self.left_behind = True

    def _guarded(self, handler: Callable[[Any], None]) -> Callable[[Any], None]:
        def call(event: Any) -> None:
            with self._lock:
                if not (self.left_behind or self._error):
                    try:
                        handler(event)
                    except Exception as error:  # it must not unwind through HiGHS
                        self._error = error
                if handler == self._polled and (self.left_behind or self._error):
                    event.interrupt()

        return call

    def _improved(self, event: Any) -> None:
        self._objective = float(event.data_out.objective_function_value)
        self._values = np.array(event.data_out.mip_solution)
        if self._watch.on_solution:
            self._watch.on_solution(self._values)

    def _polled(self, event: Any) -> None:
        bound = float(event.data_out.mip_dual_bound)
        if math.isfinite(bound) and bound != self._bound:
            self._bound = bound
            if self._watch.on_bound:
                self._watch.on_bound(bound)
        event.interrupt(bool(self._watch.stop and self._watch.stop()))

    def _outcome(self) -> Outcome:
        name = self._highs.getModelStatus().name
        if name not in _ENDINGS:
            raise SolverError(f"HiGHS ended with the status {name[1:]}")
        status, info = _ENDINGS[name], self._highs.getInfo()
        if status == "infeasible" or (status != "optimal" and not self._is_mip):
            return Outcome(status, self._no_bound)
        feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
        if status != "optimal" and not feasible:
            return Outcome(status, self._bound)
        solution = self._highs.getSolution()
        objective, values = float(info.objective_function_value), floats(solution.col_value)
        if self._is_mip:
            return Outcome(status, float(info.mip_dual_bound), objective, values)
        return Outcome(status, objective, objective, values, floats(solution.row_dual))


def floats(values: list[float]) -> Floats:
    """One of HiGHS's lists. `np.array` is slower, and other threads wait while it runs."""
    return np.fromiter(values, float, len(values))


def exit_if_solver_runs(status: int) -> None:
    """End the process now if a run was left behind: Python's own shutdown can crash it."""
    # Not `is_alive`: on Python 3.11 a thread whose `join` was interrupted says that it has ended.
    if _left_behind:
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)
