"""Dispatch without ramps: a sort and a cumulative sum for every scenario and hour at once."""

from dataclasses import replace
from functools import partial

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.dispatch.budget import Clearing
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.multipliers import Multipliers

SLACK = 1e-5  # MW by which a hard balance may be missed before the shortfall price is quoted
Blocks = tuple[Floats | float, Floats, Floats | float]  # price per MW, width in MW, y per MW


class MeritOrder:
    """The supply curves at one point, for n of the scenarios and under their multipliers.

    A curve has B blocks: the segments, power above Pmax, unserved energy, power below Pmin and
    surplus. The last two take power away, so they start fully used and are given back as the
    price rises.
    """

    def __init__(
        self, envelope: Envelope, point: Floats, scenarios: Ints, multipliers: Multipliers
    ):
        fleet = envelope.fleet
        system = fleet.case.system
        up, down = np.flatnonzero(fleet.above), np.flatnonzero(fleet.below)
        eligible = envelope.eligible.at(point).clip(min=0)
        fixed = (fleet.min_power * envelope.on.at(point)).sum(axis=0) + envelope.floor.sum(axis=0)
        needed = system.demand[scenarios] - fixed
        # More than all else together, so that no price passes the shortfall's: a cut needs that.
        units = ((fleet.span + fleet.above + fleet.below) * fleet.count).sum()
        plants = max(system.renewable_max.max(), -system.renewable_min.min())
        plenty = np.abs(needed).max(initial=0) + units + plants + fleet.resources.power.sum() + 1
        segment_price = fleet.segment_cost + multipliers.output[:, fleet.owner]
        surcharge, daily = fleet.non_nominal_cost, multipliers.daily

        groups: list[Blocks] = [
            (segment_price, (envelope.cap.at(point) - envelope.floor).clip(min=0), 0),
            (
                surcharge[up] + daily[:, up] / fleet.above[up],
                (fleet.above * eligible)[up],
                1 / fleet.above[up],
            ),
            (fleet.shortfall_cost, np.full((1, fleet.hours), plenty), 0),
            (
                -surcharge[down] - daily[:, down] / fleet.below[down],
                (fleet.below * eligible)[down],
                -1 / fleet.below[down],
            ),
            (-fleet.shortfall_cost, np.full((1, fleet.hours), plenty), 0),
        ]
        prices = [np.broadcast_to(price, (len(daily), *width.shape)) for price, width, _ in groups]
        self._price = np.concatenate(prices, axis=1).swapaxes(1, 2)  # (1 or n, T, B)
        self._width = np.concatenate([width for _, width, _ in groups]).T  # (T, B)
        self._rate = np.concatenate([np.full((len(w), 1), r) for _, w, r in groups])[:, 0]  # (B,)
        taken = self._width * (np.arange(len(self._rate)) >= len(self._rate) - len(down) - 1)

        self._multipliers, self._segments = multipliers, len(fleet.owner)
        self._room = None  # MW that the segments may give beside the reserve, (n, T, 1)
        if system.reserve.any() and not multipliers.reserve.any():
            headroom = envelope.headroom.at(point).sum(axis=0) - envelope.floor.sum(axis=0)
            self._room = (headroom - system.reserve[scenarios])[..., None].clip(min=0)

        needed += taken.sum(axis=1)
        battery = fleet.resources.power.sum()  # as if its energy were free, and without end
        self._least = needed - system.renewable_max[scenarios] - battery
        self._most = needed - system.renewable_min[scenarios] + battery
        self._base_usage = -(self._rate * taken).sum()
        self._base_cost = (
            (segment_price * envelope.floor).sum(axis=(1, 2))
            - (self._price * taken).sum(axis=(1, 2))
            + (multipliers.reserve[:, 0] * system.reserve[scenarios]).sum(axis=1)
        )
        for price, form in [*multipliers.rents(envelope), (multipliers.spare, envelope.headroom)]:
            self._base_cost -= (price * form.at(point)).sum(axis=(1, 2))

    def clear(self, rho: float) -> Clearing:
        """Clear each scenario and hour when a y costs `rho`."""
        price = self._price + rho * self._rate
        order = np.argsort(price, axis=2, kind="stable")
        price, rate = np.take_along_axis(price, order, axis=2), self._rate[order]
        width = np.take_along_axis(self._width[None], order, axis=2)
        idle = np.zeros(())
        if self._room is not None:  # the dearest segments are held back as reserve
            nominal = width * (order < self._segments)
            idle = (nominal.cumsum(axis=2) - self._room).clip(0, nominal)
            width = width - idle
        supply = width.cumsum(axis=2)
        marginal = partial(_marginal, supply)

        def at(values: Floats, block: Ints) -> Floats:
            return np.take_along_axis(values, block, axis=2)[..., 0]

        # Renewables are free, so only blocks with a negative price run before them.
        least, most = self._least, self._most
        level = np.clip((width * (price < 0)).sum(axis=2), least, most)
        last = marginal(level)
        unused = at(supply, last) - level

        def total(per_mw: Floats) -> Floats:
            hourly = at((per_mw * width).cumsum(axis=2), last) - unused * at(per_mw, last)
            summed: Floats = hourly.sum(axis=1)
            return summed

        dear = at(price, marginal(least - SLACK)).clip(min=0)
        cheap = at(price, marginal(most + SLACK)).clip(max=0)
        usage = total(rate)
        cost = self._base_cost + total(price) - rho * usage
        multipliers = self._multipliers
        if self._room is not None:
            forgone = (dear + cheap - np.where(idle > SLACK, price, np.inf).min(axis=2)).clip(min=0)
            multipliers = replace(multipliers, reserve=forgone[:, None])
        return Clearing(
            rho, dear + cheap, cost, (self._base_usage + usage).clip(min=0), multipliers
        )


def _marginal(supply: Floats, level: Floats) -> Ints:
    """The block, (n, T, 1), in which each supply curve, (1 or n, T, B), reaches its level."""
    ends = supply[..., :-1]
    block: Ints
    if len(supply) == 1:  # the scenarios share each hour's curve
        block = np.array(
            [hour.searchsorted(mw) for hour, mw in zip(ends[0], level.T, strict=True)]
        ).T
    else:
        block = (ends < level[..., None]).sum(axis=2)
    return block[..., None]
