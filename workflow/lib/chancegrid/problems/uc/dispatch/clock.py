"""How long and how hard HiGHS works for the fast method."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from chancegrid.domain.errors import SolverError
from chancegrid.solver.program import Program, where_known
from chancegrid.solver.run import Outcome
from chancegrid.solver.search import Search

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


class Unhurried:
    remaining = math.inf


class OutOfTime(Exception):
    """Unwinds the method to its top; what the search holds by then is the result."""


@contextmanager
def remedy(search: Search[Any], name: str) -> Iterator[None]:
    """A step that may run out of time, or in which HiGHS may break down. Its results stand."""
    try:
        yield
    except OutOfTime:
        pass
    except SolverError as error:
        search.warn(f"{name} ended early, because {error}; what it had found and proved stands")


def solve_in_time(program: Program, clock: Clock, **settings: Any) -> Outcome:
    outcome = program.solve(seconds=clock.remaining, **settings)
    if outcome.status == "time_limit":
        raise OutOfTime
    return outcome
