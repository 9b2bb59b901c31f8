"""A study: one system or wind producer, its scenarios, and the cases solved on them."""

import datetime
from typing import Literal, Self

from pydantic import model_validator

from chancegrid.config.cases import Cases, JccCases, UcCases
from chancegrid.config.fields import (
    RTS,
    WECC,
    Count,
    File,
    Section,
    Several,
    Solver,
    TableReading,
    refusal,
)
from chancegrid.config.sampling import Sampling
from chancegrid.options.base import NonNegative, Positive


class JccEvaluation(Section):
    """The scenarios on which plans are tried."""

    scenarios: Count = 100_000
    """How many fresh scenarios to draw, where the study samples."""
    wind: File | None = None
    """A table to try the plans on, in place of fresh or held-out scenarios."""


class UcEvaluation(JccEvaluation):
    """The scenarios on which commitments are tried, and the price of falling short."""

    scenarios: Count = 200
    """How many fresh scenarios to draw, where the study samples."""
    demand: File | None = None
    """A table of the demand in those scenarios. Default: the study's."""
    shortfall_cost: Positive | None = None
    """The price of a MWh unserved or surplus. Default: the study's, else 10,000."""


class Study(Section):
    wind: File | None = None
    """A table of wind scenarios."""
    sampling: Sampling | None = None
    """Draw the wind scenarios instead."""
    reading: TableReading = TableReading()
    """How to read the study's tables."""
    solver: Solver = Solver()
    """Solver settings for this study."""
    evaluate: bool = True
    """Whether to try the plans on scenarios they have not seen."""
    compare_with_talk: bool = False
    """Print the talk's figures beside this study's."""

    def _check_wind(self, cases: tuple[Cases, ...], date: datetime.date | None) -> None:
        if self.sampling is None:
            return
        if self.wind:
            raise refusal("sampling", "cannot go with wind; give one of the two")
        if any(None in block.scenarios for block in cases):
            raise refusal("cases", "each block needs scenarios, the number to draw")
        if "forecast" in self.sampling.sampler and not (self.sampling.date or date):
            raise refusal("sampling", "needs date, the first day of the forecast")


class JccStudy(Study):
    """A wind producer's promise under a joint chance constraint."""

    problem: Literal["jcc"]
    """The wind producer."""
    prices: File
    """A table with the columns hour, revenue and backup_cost."""
    capacity: NonNegative
    """Δ: MW of backup."""
    cases: Several[JccCases]
    """One block of cases, or a list of blocks."""
    evaluation: JccEvaluation = JccEvaluation()
    """The scenarios on which plans are tried."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_wind(self.cases, None)
        if not (self.wind or self.sampling):
            raise refusal("wind", "is required, unless sampling draws the scenarios")
        if self.compare_with_talk and not self.sampling:
            raise refusal("compare_with_talk", "needs sampling, with arma or gaussian")
        return self


class UcStudy(Study):
    """Stochastic unit commitment with non-nominal operation."""

    problem: Literal["uc"]
    """Unit commitment."""
    case: File
    """A pglib-uc file, a PySP folder or an RTS-GMLC folder; or rts-gmlc or wecc240."""
    date: datetime.date | None = None
    """The first day, for RTS-GMLC."""
    hours: Count | None = None
    """Take the first T hours."""
    replace_wind: bool | None = None
    """Leave out RTS-GMLC's own wind. Default: only when sampling from the rts-gmlc history."""
    demand: File | None = None
    """A table that replaces the case's demand."""
    shortfall_cost: Positive | None = None
    """The price of a MWh unserved or surplus in the solve. Default: the balance is hard."""
    cases: Several[UcCases] = (UcCases(),)
    """One block of cases, or a list of blocks."""
    evaluation: UcEvaluation = UcEvaluation()
    """The scenarios on which commitments are tried."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_wind(self.cases, self.date)
        if self.case == RTS and not self.date:
            raise refusal("date", f"is required with case: {RTS}, as in 2020-07-10")
        if self.sampling and len(set(self.sampling.sampler)) > 1:
            raise refusal("sampling", "takes one sampler in unit commitment; add a second study")
        if self.sampling and not (self.hours or self.sampling.hours or self.sampling.mean):
            raise refusal("hours", "is required with sampling: the horizon to draw")
        if self.compare_with_talk and self.case not in (RTS, WECC):
            raise refusal("compare_with_talk", f"needs case: {RTS} or {WECC}")
        return self
