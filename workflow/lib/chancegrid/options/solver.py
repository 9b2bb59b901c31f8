"""How long and how exactly to solve, whatever the problem."""

from typing import Annotated

from pydantic import Field

from chancegrid.options.base import Flag, NonNegative, Options, Positive

SOLVER = "Solver"
Threads = Annotated[int, Field(ge=1, le=1024), Flag("K", SOLVER)]


class SolverSettings(Options):
    gap: Annotated[NonNegative, Flag("G", SOLVER)] = 0.001
    """Stop at this proven relative gap."""
    time_limit: Annotated[Positive | None, Flag("S", SOLVER)] = None
    """Stop after this many seconds, with the best verified plan."""
    threads: Threads = 1
    """Threads to work with."""
