"""What the producer's problem is given: its files and its options."""

import datetime
from typing import Annotated, Literal

from pydantic import AfterValidator

from chancegrid.options.base import Confidence, Count, File, Flag, NonNegative, Options, Share
from chancegrid.options.solver import SOLVER

JccModel = Literal["exact", "2a", "2b", "3a", "3b", "4a", "4b"]


def _period_length(minutes: int) -> int:
    if minutes not in (5, 10, 15, 20, 30, 60):
        raise ValueError("must be 5, 10, 15, 20, 30 or 60")
    return minutes


Minutes = Annotated[int, AfterValidator(_period_length)]


class JccFiles(Options):
    wind: Annotated[File, Flag("WIND")]
    """A table of equally likely wind scenarios."""
    prices: Annotated[File, Flag("FILE")]
    """A table of each period's revenue per MWh and, for a capacity, its backup_cost."""
    plant: Annotated[File | None, Flag("FILE", per_case=True, label="")] = None
    """A YAML or JSON file of batteries (storage) and generators (thermal_generators)."""


class JccOptions(Options):
    capacity: Annotated[NonNegative | None, Flag("MW")] = None
    """Δ, the backup capacity. It may be left out if there is a plant."""
    backup_cost: Annotated[NonNegative | None, Flag("PRICE")] = None
    """The cost of backup per MWh in every period, in place of the prices' own."""
    date: Annotated[datetime.date | None, Flag("YYYY-MM-DD")] = None
    """The day to take from dated tables."""
    minutes: Annotated[Minutes | None, Flag("M")] = None
    """The length of a period: 5, 10, 15, 20, 30 or 60. By default the time stamps', or else 60."""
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
