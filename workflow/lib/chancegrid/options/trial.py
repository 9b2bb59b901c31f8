"""The options of an evaluation, whatever the problem."""

from typing import Annotated

from pydantic import Field

from chancegrid.options.base import Flag, Options
from chancegrid.options.solver import Threads


class TrialOptions(Options):
    skip: Annotated[int, Field(ge=0), Flag("N")] = 0
    """Leave out the first N scenarios, which the plan has seen."""
    threads: Threads = 1
    """Threads to work with."""
