"""What a promise really does: backup runs as far as it goes, and no scenario is given up."""

import numpy as np

from chancegrid.arrays import Bools, Floats
from chancegrid.jcc.hours import Hours
from chancegrid.jcc.problem import Problem

COVERED = 1e-6  # MW that may be missing from a promise that counts as kept


def failures(problem: Problem, promise: Floats) -> Bools:
    """(N, T): the cells where wind and full backup fall short."""
    return problem.wind < promise - (problem.capacity + COVERED)


def full_backup(problem: Problem, promise: Floats) -> Floats:
    """(N, T) MW."""
    backup: Floats = np.clip(promise - problem.wind, 0.0, problem.capacity)
    return backup


def true_profit(problem: Problem, promise: Floats) -> float:
    cost = problem.backup_cost @ full_backup(problem, promise).mean(axis=0)
    return float(problem.revenue @ promise - cost)


def riskless_promise(problem: Problem) -> Floats:
    """(T,) MW: the best promise that backup alone can keep, x ≤ Δ."""
    promise: Floats = np.minimum(Hours(problem).low, problem.capacity)
    return promise
