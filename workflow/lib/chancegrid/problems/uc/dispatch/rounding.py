"""Integer y near a scenario's LP solution, by annealing on the hours' merit orders."""

from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.problems.uc.dispatch import tuning
from chancegrid.problems.uc.dispatch.annealing import Curves, Terms, anneal
from chancegrid.problems.uc.dispatch.compiled import compiled
from chancegrid.problems.uc.dispatch.fleet import Fleet

__all__ = ["Quality", "Supply", "Terms", "round_y"]


@dataclass(frozen=True, eq=False)
class Supply:
    """B nominal blocks in each hour, and what the LP does with them. Arrays are (B, T)."""

    price: Floats  # per MW, with the multipliers of all that ties the hours together
    width: Floats  # MW
    level: Floats  # (T,), MW needed from them if no unit is non-nominal
    premium: Floats  # (G, T), by which the price at each unit's bus is above the system's


@dataclass(frozen=True, eq=False)
class Quality:
    cost: float  # by the merit orders, with shortfalls and fines
    lacking: float  # MW


def round_y(
    fleet: Fleet, supply: Supply, eligible: Bools, relaxed: Floats, terms: Terms, enough: Quality
) -> tuple[Bools, Quality]:
    """Start from the `relaxed` y, (G, T), and search until the result is good `enough`."""
    order = np.argsort(supply.price, axis=0, kind="stable")
    price, width = (np.take_along_axis(x, order, axis=0) for x in (supply.price, supply.width))
    amount, cost = np.zeros((2, len(price) + 1, fleet.hours))
    amount[1:], cost[1:] = width.cumsum(axis=0), (price * width).cumsum(axis=0)

    # Power past Pmax replaces dearer blocks, and power short of Pmin makes way for cheaper ones.
    above, below = fleet.non_nominal_cost - supply.premium, fleet.non_nominal_cost + supply.premium
    up, down = (_cheaper(price, amount, np.ascontiguousarray(side)) for side in (above, -below))
    rises = supply.level > up
    surcharge = np.where(rises, above, below)
    unit, hour = np.nonzero(eligible & (rises | ((supply.level < down) & (fleet.below > 0))))
    ranked = np.lexsort((surcharge[unit, hour], hour))
    unit, hour = unit[ranked], hour[ranked]
    shared = fleet.day if fleet.limited else np.arange(fleet.hours)
    groups, group = np.unique(unit * fleet.hours + shared[hour], return_inverse=True)
    cell = np.full((len(groups), fleet.hours), -1)
    cell[group, hour] = np.arange(len(hour))
    stretch = np.where(rises, fleet.above, -fleet.below)[unit, hour]
    curves = Curves(
        np.ascontiguousarray(amount.T),
        np.ascontiguousarray(cost.T),
        supply.level,
        np.searchsorted(hour, np.arange(fleet.hours + 1)),
        hour,
        group,
        cell,
        surcharge[unit, hour],
        stretch,
        np.where(rises, up, down)[unit, hour],
    )

    steps, size = tuning.STEPS * len(hour), np.abs(stretch).sum() / max(len(hour), 1)
    heat = tuning.HEAT * float(np.abs(curves.price * stretch).sum()) / max(len(hour), 1)
    best, total, lacking = anneal(curves, terms, relaxed[unit, hour] > 0.5 + 1e-6, steps, heat)
    strict = terms._replace(mild_shortfall=terms.shortfall)
    for effort in tuning.EFFORTS:
        if total <= enough.cost and lacking <= enough.lacking:
            break
        start = best
        if lacking > enough.lacking:  # so hot that only the shortfall counts
            hot = tuning.SHORTFALL_HEAT * size * terms.shortfall
            start = anneal(curves, strict, best, steps * effort, hot)[0]
            found = anneal(curves, strict, start, steps * tuning.EFFORTS[0], heat)
        else:
            found = anneal(curves, terms, start, steps * effort, heat * effort**0.5)
        if found[1] < total:
            best, total, lacking = found
    y = np.zeros_like(eligible)
    y[unit, hour] = best
    return y, Quality(total, lacking)


@compiled
def _cheaper(price: Floats, amount: Floats, limit: Floats) -> Floats:
    """The MW in each hour's sorted blocks that cost less than each unit's limit, (G, T)."""
    found = np.empty_like(limit)
    for unit in range(limit.shape[0]):
        for t in range(limit.shape[1]):
            found[unit, t] = amount[np.searchsorted(price[:, t], limit[unit, t]), t]
    return found
