"""What `solve_model` returns."""

from dataclasses import dataclass, field
from typing import Any

from chancegrid.domain.arrays import Floats
from chancegrid.solver.search import Status


@dataclass(frozen=True)
class ModelResult:
    """Without a plan, `objective` and `gap` are None and the plan's fields are empty."""

    status: Status
    objective: float | None
    """The mean over the scenarios of the plan's objective, as the user's own models give it."""
    bound: float | None
    """No plan is better than this."""
    gap: float | None
    seconds: float
    first_stage: dict[str, dict[Any, float]] = field(default_factory=dict)
    """By name, then by index; a scalar's index is None."""
    failed_scenarios: list[int] = field(default_factory=list)
    """The scenarios, from 1, in which the plan breaks a chance constraint."""
    recourse: dict[str, dict[Any, Floats]] = field(default_factory=dict, repr=False)
    """The other variables by name, then by index, with one value per scenario."""
    warnings: list[str] = field(default_factory=list)
