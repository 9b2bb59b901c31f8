"""Cuts that rule out a point at which some scenario cannot be dispatched."""

from dataclasses import dataclass, replace

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.cuts.hourly import hourly_cut
from chancegrid.problems.uc.dispatch.clock import Clock
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet, free_of_charge
from chancegrid.problems.uc.dispatch.pricing import LACK, Priced, ScenarioProgram
from chancegrid.solver.program import Term


@dataclass(frozen=True, eq=False)
class FeasibilityCut:
    """Σ terms + the scenario's shortfall in these hours ≥ need, over the positions of a point."""

    terms: list[Term]
    need: float
    scenario: int
    hours: Ints


def feasibility_cuts(
    envelope: Envelope, point: Floats, lacking: Floats, clock: Clock, *, energy: bool
) -> list[FeasibilityCut]:
    """Rows, in MW, from the scenarios that are `lacking` (N, T).

    With every other cost at 0 a dispatch costs its shortfall, so any lower bound on the cost is one
    on that. Without `energy` shedding load is free too, and the rows are for the reserve alone.
    """
    total = lacking.sum(axis=1)
    scenarios: Ints = np.argsort(-total, kind="stable")[
        : min(np.sum(total > 0), tuning.INFEASIBLE_SCENARIOS)
    ]
    if not len(scenarios):
        return []
    case = replace(free_of_charge(envelope.fleet.case), loss_of_load=None)
    if case.shortfall_cost is not None:
        case = replace(case, shortfall_cost=1e3 * energy)
    free = Envelope(Fleet(case, envelope.fleet.members))
    free.fleet.grid.watch(envelope.fleet.grid.watched)
    program, positions = ScenarioProgram(free, point, clock), free.fleet.layout.positions
    scale = free.fleet.reserve_cost / 10
    rows = []
    for alone in scenarios[:, None]:
        priced = program.clear(0.0, alone)
        multipliers = priced.multipliers
        cut = hourly_cut(free, alone, np.ones(1), priced)
        rents = [*cut.rents, *((price[0], form) for price, form in multipliers.rents(free))]
        need = cut.constant / scale
        for hours in _stretches(priced, free.fleet, energy):
            terms = [form.term(positions, rent * hours / scale) for rent, form in rents]
            if (
                sum(np.multiply(weight, point[at]).sum() for weight, at in terms)
                < need[hours].sum() - LACK
            ):
                total_need = float(need[hours].sum())
                rows.append(FeasibilityCut(terms, total_need, alone[0], np.flatnonzero(hours)))
    return rows


def _stretches(priced: Priced, fleet: Fleet, energy: bool) -> list[Bools]:
    """The runs of hours that multipliers tie together. Each gives a cut of its own."""
    multipliers = priced.multipliers
    tied = (multipliers.rise[0] + multipliers.fall[0]).any(axis=0)
    tied |= multipliers.daily[0].any(axis=0) & ~np.isin(np.arange(fleet.hours), fleet.day_starts)
    stored = multipliers.stored[0] != 0
    tied |= stored.any(axis=0) | (stored[:, :1] & fleet.resources.cyclic).any()
    stretch = np.cumsum(~tied)
    missed = (priced.lacking[0] > 0) | ((priced.short[0] > 0) & energy)
    return [stretch == one for one in np.unique(stretch[missed])]
