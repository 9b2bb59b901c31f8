"""The length of a period."""

import math
from dataclasses import dataclass

from chancegrid.domain.checks import require


@dataclass(frozen=True)
class Periods:
    """Periods of equal length. Power stays in MW and prices per MWh, whatever that length."""

    minutes: float = 60

    def __post_init__(self) -> None:
        require(0 < self.minutes < math.inf, "periods", f"cannot last {self.minutes:g} minutes")

    @property
    def hours(self) -> float:
        """The length in hours: the MWh that one MW gives in a period."""
        return self.minutes / 60

    def covering(self, hours: float) -> int:
        """The fewest periods that last at least so many hours."""
        return math.ceil(round(hours / self.hours, 9))
