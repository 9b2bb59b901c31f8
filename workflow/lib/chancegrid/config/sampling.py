"""Wind scenarios drawn from a model of a history."""

import datetime
from typing import Annotated, Self

from pydantic import Field, model_validator

from chancegrid.config.fields import HistoryReading, Section, Several, refusal
from chancegrid.options.base import Count, File, NonNegative, Positive
from chancegrid.scenarios.records import FOR_A_DAY, Sampler

Lags = Annotated[int, Field(ge=0)]


class Sampling(Section):
    """How wind scenarios are drawn from a history."""

    history: File
    """A table of timestamps and MW, optionally with a forecast; or rts-gmlc, or one of its farms,
    such as rts-gmlc/309_WIND_1."""
    sampler: Several[Sampler] = ("arma",)
    """arma: ARMA paths. gaussian: independent hours with the same moments. forecast: a forecast
    plus ARMA errors. copula: errors that depend on the forecast, and the default with a network.
    past-days: measured days."""
    order: tuple[Lags, Lags] = (2, 2)
    """The ARMA order [p, q]."""
    hours: Count | None = None
    """The horizon. Default: the length of mean, else the study's hours, else 24."""
    mean: tuple[NonNegative, ...] | None = None
    """MW per hour, for arma and gaussian. Default: the history's, by hour of the day."""
    std: tuple[NonNegative, ...] | None = None
    """The standard deviations that go with mean."""
    date: datetime.date | None = None
    """The first day of the forecast. Default: the study's date."""
    capacity: Positive | None = None
    """MW that forecast scenarios never pass. Default: the history's peak, or RTS-GMLC's fleet."""
    reading: HistoryReading = HistoryReading()
    """How to read the history."""

    @property
    def horizon(self) -> int | None:
        """The hours to draw, where this section settles them."""
        return self.hours or len(self.mean or ()) or None

    @model_validator(mode="after")
    def _keys_fit_the_samplers(self) -> Self:
        if len(self.mean or ()) != len(self.std or ()):
            counts = f"{len(self.std or ())} values, but mean has {len(self.mean or ())}"
            raise refusal("std", f"has {counts}; give both for every hour, or neither")
        if self.mean and self.hours and len(self.mean) != self.hours:
            raise refusal("mean", f"has {len(self.mean)} values, but hours is {self.hours}")
        if self.mean and set(self.sampler).issubset(FOR_A_DAY):
            raise refusal("mean", "is for the samplers arma and gaussian")
        for key in ("date", "capacity"):
            if getattr(self, key) and set(self.sampler).isdisjoint(FOR_A_DAY):
                raise refusal(key, "is for sampler: forecast, copula or past-days")
        return self
