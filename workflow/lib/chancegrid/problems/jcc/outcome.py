"""What a promise really does: backup runs as far as it goes, and no scenario is given up."""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.newsvendor import Newsvendor

COVERED = 1e-6  # MW that may be missing from a promise that counts as kept


def failures(problem: JccCase, promise: Floats) -> Bools:
    """(N, T): the cells where wind and full backup fall short."""
    return problem.wind < promise - (problem.capacity + COVERED)


def full_backup(problem: JccCase, promise: Floats) -> Floats:
    """(N, T) MW."""
    backup: Floats = np.clip(promise - problem.wind, 0.0, problem.capacity)
    return backup


def true_profit(problem: JccCase, promise: Floats) -> float:
    cost = problem.backup_cost @ full_backup(problem, promise).mean(axis=0)
    return float(problem.revenue @ promise - cost)


def riskless_promise(problem: JccCase) -> Floats:
    """(T,) MW: the best promise that backup alone can keep, x ≤ Δ."""
    promise: Floats = np.minimum(Newsvendor(problem).low, problem.capacity)
    return promise
