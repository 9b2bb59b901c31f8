"""Each shortcut of the fast method against the plain computation."""

from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from tests.uc.brute_force import schedule_cost
from tests.uc.cases import cases

from chancegrid.problems.uc.benders.cuts.hourly import hourly_cut
from chancegrid.problems.uc.benders.cuts.knapsack import Knapsack, States
from chancegrid.problems.uc.benders.cuts.mixed_integer_rounding import round_knapsack
from chancegrid.problems.uc.dispatch.clock import Unhurried
from chancegrid.problems.uc.dispatch.commitment import share_out, to_point
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.dispatch.merit import MeritOrder
from chancegrid.problems.uc.dispatch.multipliers import Multipliers
from chancegrid.problems.uc.dispatch.pricing import ScenarioProgram

seeds = st.integers(0, 2**32 - 1)


def any_commitment(case, rng):
    """One that keeps the minimum times, and lets each unit ramp down from its initial output."""
    held_on, rows = Envelope(Fleet.single(case)).held_on, []
    for unit, held in zip(case.system.units, held_on, strict=True):
        every = map(np.array, product((False, True), repeat=case.system.hours))
        allowed = [on for on in every if schedule_cost(unit, on, 1) is not None and on[held].all()]
        rows.append(allowed[rng.integers(len(allowed))])
    return np.array(rows)


@settings(max_examples=60)
@given(cases(), seeds)
def test_cuts_touch_the_dispatch_lp_where_they_are_made_and_stay_below_it_elsewhere(case, seed):
    rng, rho = np.random.default_rng(seed), 7.0
    case = replace(case, shortfall_cost=300.0)
    envelope, everyone = Envelope(Fleet.merged(case)), np.arange(case.system.scenarios)
    probability = case.system.probability
    here, there = (to_point(envelope.fleet, any_commitment(case, rng)) for _ in range(2))
    exact = [ScenarioProgram(envelope, p, Unhurried()).clear(rho, everyone) for p in (here, there)]
    assume(not any(priced.lacking.any() for priced in exact))
    costs = [probability @ (priced.cost + rho * priced.usage) for priced in exact]

    def bound(clearing, point):
        rents = clearing.multipliers.rents(envelope)
        paid = sum((probability[:, None, None] * p * form.at(point)).sum() for p, form in rents)
        return (
            hourly_cut(envelope, everyone, case.system.probability, clearing).at(point).sum() - paid
        )

    plain = Multipliers.zero(1, envelope.fleet)
    merit = [
        MeritOrder(envelope, here, everyone, o).clear(rho) for o in (plain, exact[0].multipliers)
    ]
    assert bound(exact[0], here) == pytest.approx(costs[0], abs=1e-3)
    for clearing in (*merit, exact[0]):
        assert bound(clearing, here) <= costs[0] + 1e-3
        assert bound(clearing, there) <= costs[1] + 1e-3
    if envelope.fleet.non_nominal_cost.min() >= 0:  # or one y may serve above and below at once
        tight = merit[envelope.fleet.coupled]
        assert bound(tight, here) == pytest.approx(costs[0], abs=0.05)
        assert probability @ (tight.cost + rho * tight.usage) == pytest.approx(costs[0], abs=1e-3)


@settings(max_examples=60)
@given(cases(), seeds)
def test_sharing_out_keeps_the_counts_and_costs_no_more(case, seed):
    original, fleet = any_commitment(case, np.random.default_rng(seed)), Fleet.merged(case)
    point = to_point(fleet, original)
    shared = share_out(fleet, point)
    assert (
        fleet.layout.planes(to_point(fleet, shared))[:3] == fleet.layout.planes(point)[:3]
    ).all()
    costs = [
        sum(map(partial(schedule_cost, length=1), case.system.units, each))
        for each in (shared, original)
    ]
    assert costs[0] <= costs[1] + 1e-9


@settings(max_examples=40)
@given(cases(), seeds)
def test_a_knapsack_is_the_row_that_it_was_made_from(case, seed):
    rng, envelope = np.random.default_rng(seed), Envelope(Fleet.merged(case))
    point, states = to_point(envelope.fleet, any_commitment(case, rng)), States(envelope)
    row, positions = rng.normal(size=len(point)), envelope.fleet.layout.positions
    knapsack = states.knapsack([(row, positions)], 3.0)
    counted = (knapsack.weight * states.at(point)[knapsack.items]).sum()
    weights, places = states.term(knapsack, positions)
    assert counted - knapsack.need == pytest.approx(row @ point - 3.0)
    assert counted == pytest.approx((weights * point[places]).sum())


def test_rounding_cuts_off_the_fraction_and_no_whole_solution():
    every = np.array([np.eye(5)[list(choice)] for choice in product(range(5), repeat=4)])
    every = np.stack([every[:, 0] + every[:, 1], every[:, 2], every[:, 3]], axis=1)  # one is a pair
    rng, found = np.random.default_rng(0), 0
    for _ in range(200):
        weight = rng.integers(-20, 100, (3, 5)).astype(float)
        counts = np.tensordot(rng.dirichlet([1, 1]), every[rng.integers(len(every), size=2)], 1)
        knapsack = Knapsack(np.arange(3), weight, (weight * counts).sum())
        if rounded := round_knapsack(knapsack, counts):
            found, cut = found + 1, rounded[1]
            feasible = every[(every * weight).sum(axis=(1, 2)) >= knapsack.need]
            assert (cut.weight * counts).sum() < cut.need
            assert ((feasible * cut.weight).sum(axis=(1, 2)) >= cut.need - 1e-8).all()
    assert found > 100
