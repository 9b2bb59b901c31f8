"""Lower bounds on the expected dispatch cost of each hour, linear in the first stage."""

from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.dispatch.budget import Clearing
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.dispatch.forms import Form
from chancegrid.solver.program import Term


@dataclass(frozen=True, eq=False)
class HourlyCut:
    """θ_t + ρ·b_t ≥ constant_t − Σ rent × quantity + premium_t × expected shortfall_t, by hour."""

    constant: Floats  # (T,)
    rents: list[tuple[Floats, Form]]  # what each quantity earns, (Q, T)
    premium: Floats  # (T,), what a MW of shortfall costs beyond the highest price

    def at(self, point: Floats) -> Floats:
        """The right side, (T,)."""
        earned = [(rent * form.at(point)).sum(axis=0) for rent, form in self.rents]
        value: Floats = self.constant - np.sum(earned, axis=0)
        return value

    def terms(self, columns: Ints) -> list[Term]:
        return [form.hourly(columns, rent) for rent, form in self.rents]


def hourly_cut(
    envelope: Envelope, scenarios: Ints, weights: Floats, clearing: Clearing
) -> HourlyCut:
    """The Lagrangian bound at these prices: demand's bill, less what every block could earn."""
    fleet = envelope.fleet
    system, multipliers = fleet.case.system, clearing.multipliers

    def expected(values: Floats) -> Floats:
        return np.tensordot(weights, values, axes=1)

    price, bill, highest = _at_the_buses(fleet, scenarios, clearing)
    at_segments = price[:, fleet.owner] if fleet.grid.buses > 1 else price
    margin = at_segments - (fleet.segment_cost + multipliers.output[:, fleet.owner])
    forced = envelope.floor.any(axis=1)
    at_floor = expected(margin[:, forced].clip(max=0)) * envelope.floor[forced]
    constant = expected(bill) - at_floor.sum(axis=0)
    rents = [
        (expected(price) * fleet.min_power, envelope.on),
        (expected(margin.clip(min=0)), envelope.cap),
    ]
    if multipliers.reserve.any():
        constant += expected(multipliers.reserve[:, 0] * system.reserve[scenarios])
        rents.append((expected(multipliers.spare), envelope.headroom))
    if fleet.flexible:
        gain = fleet.above * (price - fleet.non_nominal_cost).clip(min=0)
        gain += fleet.below * (-price - fleet.non_nominal_cost).clip(min=0)
        gain -= clearing.rho + multipliers.daily
        rents.append((expected(gain.clip(min=0)), envelope.eligible))
    return HourlyCut(constant, rents, (fleet.shortfall_cost - highest).clip(min=0))


def _at_the_buses(
    fleet: Fleet, scenarios: Ints, clearing: Clearing
) -> tuple[Floats, Floats, Floats]:
    """The units' prices (n, K or 1, T), the net bill of all else (n, T), and the top price (T,)."""
    system, price, grid = fleet.case.system, clearing.price, fleet.grid
    if fleet.plain:
        used = np.where(price > 0, system.renewable_max[scenarios], system.renewable_min[scenarios])
        bill = price * (system.demand[scenarios] - used)
        return price[:, None], bill, np.abs(price).max(axis=0, initial=0)
    buses = fleet.bus if grid.buses > 1 else [0]
    at_units, bill = np.zeros((len(price), len(buses), fleet.hours)), np.zeros_like(price)
    highest, stored = np.zeros(fleet.hours), clearing.multipliers.stored
    for i, scenario in enumerate(scenarios.tolist()):
        binding = clearing.congestion[i] if clearing.congestion else None
        nodal, demand = grid.nodal(price[i], binding), system.bus_demand(scenario)
        bill[i] = (nodal * demand).sum(axis=0)
        bill[i] += fleet.resources.value(scenario, nodal, stored[i % len(stored)])
        if fleet.sheds_load_only:
            bill[i] += ((fleet.shortfall_cost - nodal).clip(max=0) * demand.clip(min=0)).sum(axis=0)
        if binding:
            rent = np.abs(binding.dual) * grid.rating[binding.limit]
            bill[i] -= np.bincount(binding.hour, rent, fleet.hours)
        at_units[i], highest = nodal[buses], np.maximum(highest, np.abs(nodal).max(axis=0))
    return at_units, bill, highest
