"""What unit commitment is given: its files and its options."""

import datetime
from typing import Annotated, Literal

from pydantic import Field

from chancegrid.options.base import (
    Confidence,
    Count,
    File,
    Flag,
    NonNegative,
    Options,
    Positive,
    Share,
)
from chancegrid.options.solver import SOLVER

_PAST = "Non-nominal operation"
_LOSS = "Loss of load"
_TRIAL = "Unit commitment"


class UcFiles(Options):
    case: Annotated[File, Flag("CASE")]
    """The power system: a case file or folder."""
    wind: Annotated[File | None, Flag("FILE")] = None
    """A scenario table of curtailable power, added to the case's or replacing plants by name."""
    demand: Annotated[File | None, Flag("FILE")] = None
    """A scenario table that replaces the case's demand."""


class SystemOptions(Options):
    """What to take from a case's files."""

    date: Annotated[datetime.date | None, Flag("YYYY-MM-DD")] = None
    """The first day, for an RTS-GMLC folder."""
    replace_wind: bool = False
    """Leave out an RTS-GMLC folder's own wind."""
    scenarios: Annotated[Count | None, Flag("N", per_case=True, label="n")] = None
    """Take the first N scenarios, or draw that many."""
    hours: Annotated[Count | None, Flag("T")] = None
    """Take the first T hours."""
    network: bool | None = None
    """Model the case's buses and lines. On by default, but for pglib-uc, PySP and RTS-GMLC."""
    storage: bool | None = None
    """Model the case's storage. On by default, but for pglib-uc, PySP and RTS-GMLC."""


class UcOptions(SystemOptions):
    minutes: Annotated[Positive | None, Flag("M")] = None
    """The length of a period. The case settles it, and another length is refused."""
    shortfall_cost: Annotated[Positive | None, Flag("PRICE", _LOSS)] = None
    """Allow unserved and surplus energy at this price per MWh."""
    loss_of_load: Annotated[Share | None, Flag("SHARE", _LOSS, per_case=True, label="lol")] = None
    """Allow that only in scenarios with at most this total probability."""
    confidence: Annotated[Confidence | None, Flag("C", _LOSS, per_case=True)] = None
    """Keep the true shortfall rate within that share, with this probability."""
    epsilon: Annotated[Share, Flag("E", _PAST, per_case=True, label="eps")] = 0.0
    """ε, the share of unit-hours that may be non-nominal."""
    beta: Annotated[float, Field(ge=0, le=1), Flag("B", _PAST, per_case=True)] = 0.1
    """β, how far past Pmax and Pmin a unit may then run."""
    gamma: Annotated[NonNegative, Flag("G", _PAST, per_case=True)] = 0.1
    """γ, the surcharge on that power."""
    limited: Annotated[bool, Flag("", _PAST, per_case=True)] = False
    """At most one non-nominal hour per unit, scenario and day."""
    no_nuclear: Annotated[bool, Flag("", _PAST, per_case=True)] = False
    """Nuclear units are never non-nominal."""
    exclude: Annotated[tuple[str, ...], Flag("UNIT", _PAST, per_case=True)] = ()
    """Units that are never non-nominal."""
    method: Annotated[
        Literal["fast", "extensive"], Flag("NAME", SOLVER, per_case=True, label="")
    ] = "fast"
    """fast, or extensive for the whole model as one MIP."""


class UcTrialFiles(Options):
    demand: Annotated[File | None, Flag("FILE", _TRIAL)] = None
    """The demand in these scenarios, if it is not the plan's."""
    baseline: Annotated[File | None, Flag("EVALUATION.json", _TRIAL)] = None
    """Another plan's evaluation on the same scenarios, to find the saving over it."""


class UcTrialOptions(Options):
    shortfall_cost: Annotated[Positive | None, Flag("PRICE", _TRIAL)] = None
    """The price of a MWh unserved or surplus. By default the plan's, or else 10,000."""
