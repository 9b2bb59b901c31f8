"""Feedback from real failures, after adaptive conformal inference (Gibbs and Candès, 2021).

The excess is the number of days that failed, less ε for each day. A bid is solved for a smaller
ε as the excess grows, and from LIMIT on it is riskless. Two bids are open at any time, so the
excess stays below LIMIT + 2: of n days fewer than εn + 3 fail, whatever the weather.
"""

from dataclasses import dataclass
from fractions import Fraction

from chancegrid.domain.arrays import as_written

LAG = 2  # days: at noon before day D, the last day that is over is D − 2
LIMIT = 1  # the excess at which bids become riskless; at −LIMIT they take the whole of ε
CREDIT = 5  # the most failures that good days can save up, so that they cannot come in a flood
SLACK = LIMIT + LAG  # failures beyond εn that are never reached


@dataclass(frozen=True)
class Feedback:
    epsilon: float
    excess: Fraction = Fraction(0)

    def after(self, failed: bool) -> "Feedback":
        excess = self.excess + failed - as_written(self.epsilon)
        return Feedback(self.epsilon, max(excess, Fraction(-CREDIT)))

    @property
    def risk(self) -> float | None:
        """The share of scenarios that the next bid may give up; None if it must be riskless."""
        if self.excess >= LIMIT:
            return None
        share = (LIMIT - self.excess) / (2 * LIMIT)
        return min(self.epsilon, round(self.epsilon * float(share), 6))
