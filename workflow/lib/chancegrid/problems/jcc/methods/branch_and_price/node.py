"""A part of the search space, and what the relaxation finds in it.

Scenarios fall into B *bands* by their number of marks k: light and heavy ones, for (4a) and (4b).
"""

from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.formulations.counts import is_quadratic
from chancegrid.problems.jcc.methods.branch_and_price import tuning


@dataclass(frozen=True, eq=False)
class Node:
    """Ranges with both ends included. Row 0 is the least, and row 1 the most."""

    levels: Ints  # (2, T): each hour's level
    counts: Ints  # (2, N): each scenario's k
    members: Ints  # (2, B): the number of scenarios in each band


@dataclass(frozen=True, eq=False)
class Mixture:
    """A solution of the master LP."""

    levels: Floats  # (L,): each level's share of its hour
    marks: Floats  # (B, N, T) in [0, 1]
    counts: Floats  # (N, T + 1): each k's share of its scenario
    refunds: Floats  # (B, T): the backup cost that the master believes the marks save
    profit: float  # with those refunds


@dataclass(frozen=True, eq=False)
class DualPrices:
    """The master's multipliers, as charges on levels, cells and counts."""

    levels: Floats  # (L,): each level's profit, after paying λ for the marks that it uses
    cells: Floats  # λ, (B, N, T): what a mark earns its scenario
    counts: Floats  # (T + 1,): what a scenario pays for k marks
    allowance: float  # the value of the count constraints' limits


def bands(case: JccCase) -> Ints:
    """(T + 1,): the band of each k. A scenario with no marks is in none, −1."""
    k = np.arange(case.hours + 1)
    heavy = (k > max(tuning.LIGHT_SHARE * case.hours, 1)) & is_quadratic(case)
    return (k > 0).astype(np.int64) + heavy - 1
