"""How long and how hard HiGHS works for the fast method."""

import math
from typing import Any, Protocol

from chancegrid.solver.program import Option, Program
from chancegrid.solver.run import Outcome

# These parts of HiGHS take much of its time on our models and find nothing.
LEAN: dict[str, Option] = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_find_analytic_centre": False,
    "mip_detect_symmetry": False,
}


class Clock(Protocol):
    @property
    def remaining(self) -> float:
        """Seconds."""


class Unhurried:
    remaining = math.inf


class OutOfTime(Exception):
    """Unwinds the method to its top; what the search holds by then is the result."""


def solve_in_time(program: Program, clock: Clock, **settings: Any) -> Outcome:
    outcome = program.solve(seconds=clock.remaining, **settings)
    if outcome.status == "time_limit":
        raise OutOfTime
    return outcome
