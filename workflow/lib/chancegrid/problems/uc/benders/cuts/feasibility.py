"""Cuts that rule out a point at which some scenario cannot be dispatched."""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.cuts.hourly import hourly_cut
from chancegrid.problems.uc.dispatch.clock import Clock
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet, free_of_charge
from chancegrid.problems.uc.dispatch.pricing import LACK, Priced, ScenarioProgram
from chancegrid.solver.program import Term

Row = tuple[list[Term], float]  # Σ terms ≥ need, over the positions of a point


def feasibility_cuts(envelope: Envelope, point: Floats, lacking: Floats, clock: Clock) -> list[Row]:
    """Rows, in MW, from the scenarios that are `lacking` (N, T).

    With every cost at 0 a feasible dispatch costs 0, so any lower bound on it is at most 0.
    """
    total = lacking.sum(axis=1)
    scenarios: Ints = np.argsort(-total, kind="stable")[
        : min(np.sum(total > 0), tuning.INFEASIBLE_SCENARIOS)
    ]
    if not len(scenarios):
        return []
    case = free_of_charge(envelope.fleet.case)
    # Where energy has a price, only reserve can lack, and shedding load must stay free.
    priced_energy = case.shortfall_cost is not None
    free = Envelope(Fleet(case, envelope.fleet.members))
    program, positions = ScenarioProgram(free, point, clock), free.fleet.layout.positions
    if priced_energy:
        program.program.set_costs(np.append(program.block.unserved, program.block.surplus), 0)
    scale = free.fleet.shortfall_cost
    rows = []
    for alone in scenarios[:, None]:
        priced = program.clear(0.0, alone)
        multipliers = priced.multipliers
        cut = hourly_cut(free, alone, np.ones(1), priced)
        rents = [*cut.rents, *((price[0], form) for price, form in multipliers.rents(free))]
        need = cut.constant / scale
        for hours in _stretches(priced, free.fleet):
            terms = [form.term(positions, rent * hours / scale) for rent, form in rents]
            if (
                sum(np.multiply(weight, point[at]).sum() for weight, at in terms)
                < need[hours].sum() - LACK
            ):
                rows.append((terms, float(need[hours].sum())))
    return rows


def _stretches(priced: Priced, fleet: Fleet) -> list[Bools]:
    """The runs of hours that multipliers tie together. Each gives a cut of its own."""
    multipliers = priced.multipliers
    tied = (multipliers.rise[0] + multipliers.fall[0]).any(axis=0)
    tied |= multipliers.daily[0].any(axis=0) & ~np.isin(np.arange(fleet.hours), fleet.day_starts)
    stretch = np.cumsum(~tied)
    return [stretch == one for one in np.unique(stretch[priced.lacking[0] > 0])]
