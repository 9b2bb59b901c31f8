"""Blocks of cases. A block stands for every combination of its lists."""

from typing import Self

from pydantic import model_validator

from chancegrid.config.fields import Count, Section, Several, Solver, refusal
from chancegrid.options.base import Confidence, NonNegative, Share
from chancegrid.results.parameters import Beta, JccMethod, JccModel, UcMethod


class Cases(Section):
    scenarios: Several[Count | None] = (None,)
    """N: how many to draw, or how many to take from the start of a table (null: all)."""
    solver: Solver = Solver()
    """Solver settings for these cases."""


class JccCases(Cases):
    """A block of wind-producer cases."""

    epsilon: Several[Share]
    """ε: the share of scenarios that may fail."""
    model: Several[JccModel] = ("exact",)
    """The exact problem, or one of the six bounds."""
    confidence: Several[Confidence | None] = (None,)
    """Calibrate the plan, so that its true failure rate is at most ε with this confidence."""
    method: Several[JccMethod] = ("fast",)
    """The fast method, or the textbook model."""

    @model_validator(mode="after")
    def _calibrates_the_exact_model(self) -> Self:
        if any(self.confidence) and set(self.model) != {"exact"}:
            raise refusal("confidence", "needs model: exact; give it a block of its own")
        return self


class UcCases(Cases):
    """A block of unit-commitment cases. The case with ε = 0 is added as their baseline."""

    epsilon: Several[Share] = (0.0,)
    """ε: the share of unit-hours that may be non-nominal."""
    beta: Several[Beta] = (0.1,)
    """β: how far a unit may run past its limits."""
    gamma: Several[NonNegative] = (0.1,)
    """γ: the surcharge on that power."""
    limited: Several[bool] = (False,)
    """At most one non-nominal hour per unit, scenario and day."""
    no_nuclear: Several[bool] = (False,)
    """Keep nuclear units nominal."""
    exclude: Several[str] = ()
    """Names of units that all stay nominal. This list is one value, not a grid."""
    method: Several[UcMethod] = ("fast",)
    """The decomposition, or the extensive form."""
