"""Each model's chance constraint in terms of k, the number of marked cells of a scenario.

With s = Σ k and q = Σ k², S1 = s/N and S1 + 2 S2 = q/N.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.producer import JccCase


@dataclass(frozen=True, eq=False)
class CountRow:
    """Σ over scenarios of weight[k] ≤ limit."""

    weight: Floats  # (T + 1,), with weight[0] = 0
    limit: float


def is_exact(case: JccCase) -> bool:
    """Whether the model has the exact optimum, reached by marking K scenarios whole."""
    return case.model in ("exact", "3a") or (case.model == "2b" and case.hours <= 2)


def is_quadratic(case: JccCase) -> bool:
    return case.model in ("4a", "4b")


def most_scenarios(case: JccCase, marks: int) -> int:
    """How many scenarios of an optimal plan can have at least this many marks (≥ 1)."""
    n, hours, budget = case.scenarios, case.hours, case.budget
    if is_exact(case) or case.model == "2a":
        return case.allowed_failures
    if not is_quadratic(case):
        return n
    if case.model == "4b" and budget * hours >= n:
        # Its last secant limits s, if at all, and up to there it is (4a) with a larger ε.
        if budget * hours >= 2 * n - 1:
            return n
        total = n * (n - 1) / (2 * n - 1 - budget * hours)
        budget = total / hours
    # Kantorovich's inequality, for counts between `marks` and T.
    return min(math.floor(budget * (marks + hours) ** 2 / (4 * marks * hours)), n)


def linear_row(case: JccCase) -> CountRow:
    """The one constraint of a model other than (4a) and (4b), in whole numbers."""
    k, hours = np.arange(case.hours + 1), case.hours
    weight, scale = {
        "exact": (k > 0, 1),
        "2a": (k, 1),
        "2b": (k * (3 - k) // 2, 1),
        "3a": (k * (hours + 1 - k), hours),
        "3b": (k * k, hours * hours),
    }[case.model]
    return CountRow(weight.astype(float), math.floor(case.budget * scale))


def secant_count(case: JccCase) -> int:
    """How many secants (2n + 1) s − n (n + 1) ≤ εN q, from n = 0, the model needs.

    Since q ≤ T s, the secant at n = ⌊εNT⌋ already cuts off every larger s.
    """
    needed = math.floor(case.budget * case.hours) + 1
    return needed if case.model == "4a" else min(needed, case.scenarios)


def secant_budget(case: JccCase) -> float:
    """εN for a solver: lowered where it is a hair under a ratio that whole counts can reach.

    No such ratio is lost, and rounding error no longer admits the one just above εN.
    """
    largest = case.scenarios * case.hours**2
    ratio = case.budget.limit_denominator(largest)
    if ratio <= case.budget:
        return float(case.budget)
    return float(min(case.budget, ratio - Fraction(1, ratio.denominator * largest)))


def secant_row(case: JccCase, total: float) -> CountRow:
    """The secant that is tightest at s = `total`, scaled to keep its weights near k."""
    n = min(int(total), secant_count(case) - 1)
    k = np.arange(case.hours + 1, dtype=float)
    return CountRow(k - secant_budget(case) / (2 * n + 1) * k * k, n * (n + 1) / (2 * n + 1))


def spare_squares(case: JccCase, total: int, squares: int) -> int:
    """How far q is inside (3b), (4a) or (4b) at s = `total`; negative outside."""
    budget = case.budget
    if not is_quadratic(case):
        return budget.numerator * case.hours**2 // budget.denominator - squares
    n = total if case.model == "4a" else min(total, case.scenarios - 1)
    secant = (2 * n + 1) * total - n * (n + 1)
    return squares + -secant * budget.denominator // budget.numerator if budget else -total


def allows(case: JccCase, counts: Ints) -> bool:
    """Whether the counts (N,) meet the model's constraint."""
    if is_quadratic(case):
        return spare_squares(case, int(counts.sum()), int(counts @ counts)) >= 0
    row = linear_row(case)
    return bool(row.weight[counts].sum() <= row.limit)
