"""What water values prove about the recourse. Any values give a valid bound, by weak duality.

With a price λ on each battery's balance of energy, the periods come apart:
cost ≥ `stock_cost` + Σ_t g_t(x_t − w_t), where each g_t is the largest of a few lines.
"""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.recourse.operation import penalty


def stock_cost(case: JccCase, water: Floats) -> Floats:
    """(n,): the least of Σ_t λ_t (level_t − level_{t−1}) within the limits, for λ (n, S, T)."""
    total = np.zeros(len(water))
    for one, value in zip(case.storage, water.swapaxes(0, 1), strict=True):
        fall = -np.diff(value, axis=1, append=0.0)
        lowest = np.append(np.full(case.hours - 1, one.minimum), max(one.minimum, one.final))
        total += (fall * np.where(fall > 0, lowest, one.energy)).sum(axis=1)
        total -= value[:, 0] * one.initial
    return total


def lines(case: JccCase, water: Floats) -> tuple[Floats, Floats]:
    """The slopes and intercepts of each g_t, (C, n, T): one for each price that can clear it."""
    thresholds = [
        (
            one.discharge_cost + value / one.discharge_efficiency,
            value * one.charge_efficiency - one.charge_cost,
        )
        for one, value in zip(case.storage, water.swapaxes(0, 1), strict=True)
    ]
    candidates = [np.zeros_like(water[:, 0])]
    if case.capacity:
        candidates.append(candidates[0] + case.backup_cost)
    for selling, buying in thresholds:
        middle = (selling + buying) / 2
        candidates += [np.maximum(selling, middle), np.minimum(buying, middle)]
    price = np.array(candidates).clip(min=0)
    rent = case.capacity * (price - case.backup_cost).clip(min=0)
    for one, (selling, buying) in zip(case.storage, thresholds, strict=True):
        rent += one.power * np.maximum(price - selling, buying - price).clip(min=0)
    return case.periods.hours * price, -case.periods.hours * rent


def deflated(case: JccCase, water: Floats, need: Floats) -> Floats:
    """The water values without the penalty, which inflates them on a day that falls short.

    There they are capped at the dearest way to charge, or all set to it if that proves more.
    """
    price = case.backup_cost.max() * bool(case.capacity)
    most = np.array([[(price + one.charge_cost) / one.charge_efficiency] for one in case.storage])
    short = water.max(axis=(1, 2)) > penalty(case) / 10

    def proven(values: Floats) -> Floats:
        slopes, intercepts = lines(case, values)
        periods: Floats = (intercepts + slopes * need[short]).max(axis=0).sum(axis=1)
        return stock_cost(case, values) + periods

    capped, water = np.minimum(water[short], most), water.copy()
    better = proven(0 * capped + most) > proven(capped)
    water[short] = np.where(better[:, None, None], most, capped)
    return water
