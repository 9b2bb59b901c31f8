"""What the producer's problem is given: its files and its options."""

from typing import Annotated, Literal

from chancegrid.options.base import Confidence, Count, File, Flag, NonNegative, Options, Share
from chancegrid.options.solver import SOLVER

JccModel = Literal["exact", "2a", "2b", "3a", "3b", "4a", "4b"]


class JccFiles(Options):
    wind: Annotated[File, Flag("WIND")]
    """A table of equally likely wind scenarios."""
    prices: Annotated[File, Flag("FILE")]
    """A table with the columns hour, revenue and backup_cost."""


class JccOptions(Options):
    capacity: Annotated[NonNegative, Flag("MW")]
    """Δ, the backup capacity."""
    model: Annotated[JccModel, Flag("NAME", per_case=True, label="")] = "exact"
    """The exact problem, or one of the bounds 2a, 2b, 3a, 3b, 4a and 4b."""
    scenarios: Annotated[Count | None, Flag("N", per_case=True, label="n")] = None
    """Take the first N scenarios, or draw that many."""
    epsilon: Annotated[Share, Flag("E", per_case=True, label="eps")]
    """ε, the share of scenarios that may fail."""
    confidence: Annotated[Confidence | None, Flag("C", per_case=True, label="conf")] = None
    """Calibrate the plan, so that its true failure rate is at most ε with this confidence."""
    method: Annotated[
        Literal["fast", "textbook"], Flag("NAME", SOLVER, per_case=True, label="")
    ] = "fast"
    """fast, or textbook for the big-M model."""
