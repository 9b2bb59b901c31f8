"""Lower bounds on the expected dispatch cost of each hour, linear in the first stage."""

from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.dispatch.budget import Clearing
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.forms import Form
from chancegrid.solver.program import Term


@dataclass(frozen=True, eq=False)
class HourlyCut:
    """θ_t + ρ·b_t ≥ constant_t − Σ rent × quantity, for each hour t."""

    constant: Floats  # (T,)
    rents: list[tuple[Floats, Form]]  # what each quantity earns, (Q, T)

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
    system, price, multipliers = fleet.case.system, clearing.price, clearing.multipliers

    def expected(values: Floats) -> Floats:
        return np.tensordot(weights, values, axes=1)

    margin = price[:, None] - (fleet.segment_cost + multipliers.output[:, fleet.owner])
    at_floor = expected(margin.clip(max=0)) * envelope.floor
    renewable = np.where(
        price > 0, system.renewable_max[scenarios], system.renewable_min[scenarios]
    )
    constant = expected(price * (system.demand[scenarios] - renewable)) - at_floor.sum(axis=0)
    rents = [
        (expected(price) * fleet.min_power, envelope.on),
        (expected(margin.clip(min=0)), envelope.cap),
    ]
    if multipliers.reserve.any():
        constant += expected(multipliers.reserve[:, 0] * system.reserve[scenarios])
        rents.append((expected(multipliers.spare), envelope.headroom))
    if fleet.flexible:
        gain = fleet.above * (price[:, None] - fleet.non_nominal_cost).clip(min=0)
        gain += fleet.below * (-price[:, None] - fleet.non_nominal_cost).clip(min=0)
        gain -= clearing.rho + multipliers.daily
        rents.append((expected(gain.clip(min=0)), envelope.eligible))
    return HourlyCut(constant, rents)
