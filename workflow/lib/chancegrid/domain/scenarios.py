"""Scenarios of one quantity, such as wind or demand."""

from dataclasses import dataclass, field

from chancegrid.domain.arrays import Floats
from chancegrid.domain.periods import Periods
from chancegrid.domain.timeline import Timeline


@dataclass(frozen=True, eq=False)
class ScenarioSet:
    """N scenarios of T periods."""

    values: Floats  # (N, T), MW
    probability: Floats | None = None  # (N,), sums to 1; None if all are equally likely
    warnings: tuple[str, ...] = ()  # what its reader assumed
    parts: dict[str, Floats] = field(default_factory=dict)  # by plant, where `values` is their sum
    periods: Periods | None = None  # where time stamps or an option settle their length
    timeline: Timeline | None = None  # if the periods are dated
    facts: dict[str, str] = field(default_factory=dict)  # which columns and units its reader took
