"""How long and how hard HiGHS works for the fast method."""

import ctypes
import logging
import math
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.domain.errors import SolverError
from chancegrid.problems.uc.dispatch import tuning
from chancegrid.solver.program import Program, where_known
from chancegrid.solver.run import Outcome
from chancegrid.solver.search import Search

Result = TypeVar("Result")
Worker = TypeVar("Worker")

# These parts of HiGHS take much of its time on our models and find nothing.
LEAN = where_known(
    mip_heuristic_run_feasibility_jump=False,
    mip_find_analytic_centre=False,
    mip_detect_symmetry=False,
)


class Clock(Protocol):
    @property
    def remaining(self) -> float:
        """Seconds."""

    @property
    def threads(self) -> int: ...


@dataclass(frozen=True)
class Unhurried:
    threads: int = 1
    remaining: float = math.inf


class OutOfTime(BaseException):
    """Unwinds the method to its top; what the search holds by then is the result.

    Like KeyboardInterrupt, it passes through code that catches every Exception.
    """


@contextmanager
def remedy(search: Search[Any], name: str) -> Iterator[None]:
    """A step that may run out of time, or in which HiGHS may break down. Its results stand."""
    try:
        yield
    except OutOfTime:
        pass
    except SolverError as error:
        search.warn(f"{name} ended early, because {error}; what it had found and proved stands")


def build_in_time(build: Callable[[], Program], clock: Clock) -> Program:
    """Build a model, or raise OutOfTime in the midst of it. Pyomo has no time limit of its own."""
    if clock.remaining > threading.TIMEOUT_MAX:
        return build()
    thread, interrupt = (
        ctypes.c_ulong(threading.get_ident()),
        ctypes.pythonapi.PyThreadState_SetAsyncExc,
    )
    timer = threading.Timer(clock.remaining, interrupt, (thread, ctypes.py_object(OutOfTime)))
    logging.getLogger("pyomo.core").addFilter(_is_no_timeout)
    try:
        timer.start()
        return build()
    finally:
        timer.cancel()
        timer.join()


def _is_no_timeout(record: logging.LogRecord) -> bool:
    """Pyomo logs whatever ends a component's construction as an error."""
    return not isinstance(sys.exception(), OutOfTime)


def allowance(search: Search[Any]) -> float:
    """The gap asked for, in money. Every tolerance of the methods is a share of it."""
    return max(search.target_gap, 1e-7) * max(abs(search.bound or 0.0), 1.0)


def in_batches(
    new: Callable[[], Worker], work: Callable[[Worker, Ints], Result], scenarios: int, clock: Clock
) -> list[Result]:
    """Give each batch of the scenarios to a new program, on the clock's threads.

    A new program starts with the line limits that the earlier ones have found. So the programs are
    made in waves of a fixed size, and the answer is the same on any number of threads.
    """
    batches = np.array_split(np.arange(scenarios), math.ceil(scenarios / tuning.BATCH))
    if len(batches) == 1:
        return [work(new(), batches[0])]
    pool, results = ThreadPoolExecutor(clock.threads), list[Result]()
    try:
        for first in range(0, len(batches), tuning.WAVE):
            wave = batches[first : first + tuning.WAVE]
            results += pool.map(work, [new() for _ in wave], wave)
    finally:
        pool.shutdown(cancel_futures=True)
    return results


def solve_in_time(program: Program, clock: Clock, **settings: Any) -> Outcome:
    outcome = program.solve(seconds=clock.remaining, **settings)
    if outcome.status == "time_limit":
        raise OutOfTime
    return outcome
