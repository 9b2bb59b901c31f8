"""A commitment whose true shortfall rate is at most A with a stated confidence.

This is fixed-sequence testing. The first scenarios give a sequence of ever less cautious
commitments. Each faces an exact binomial test on the other scenarios, and the first failure ends
the walk. A wrong pass needs the first commitment whose true rate is above A to pass, and that has
a probability of at most 1 − confidence. So any commitment that passed may be chosen.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.system import System
from chancegrid.problems.interface import Method
from chancegrid.problems.uc.evaluation import dispatch, falls_short
from chancegrid.problems.uc.features import ALL, features
from chancegrid.problems.uc.verify import verify
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search

# How far each step moves the fitting scenarios from their mean. A commitment that just covers them
# tends to be at the edge of the test, so the steps are closest near 1.
STRETCHES = (3.0, 1.8, 1.4, 1.2, 1.1, 1.0, 0.95, 0.9, 0.8, 0.65, 0.5)
CAUTION = 1e3  # the steps' price of a shortfall, in multiples of the dearest MWh: all but a ban
STEP_GAP = 5e-3  # the steps' costs differ by more than this
TIME_SHARE = 0.25  # of the time left, for the solve of one step

Solve = Callable[[UcCase, Search[UcSolution]], None]


def steps(case: UcCase) -> Iterator[tuple[float, UcCase]]:
    """Each stretch with its case. They rest on the fitting scenarios alone."""
    fit, plain = case.system.subset(slice(case.fit_scenarios)), _priced(case)
    dearest = max(abs(case.non_nominal_cost(unit)) for unit in fit.units)
    price = max(case.shortfall_cost or 0.0, CAUTION * dearest)
    for stretch in STRETCHES:
        yield stretch, replace(plain, system=_stretched(fit, stretch), shortfall_cost=price)


def calibrate(case: UcCase, search: Search[UcSolution], solve: Solve) -> None:
    """Offer the cheapest commitment that passed, or the most cautious if that did not pass."""
    plain, fitted, allowed = _priced(case), case.fit_scenarios, _allowed(case)
    walk: list[tuple[float, int, int, float]] = []
    best: tuple[float, UcSolution] | None = None
    started = time.monotonic()
    for stretch, found in _commitments(case, search, solve):
        plan = dispatch(plain, found.commitment, search.threads)
        cost, short = verify(plain, plan), falls_short(plain, plan)
        tested = max(short[fitted:].sum(), _shortfalls_alone(plain, plan.commitment, fitted))
        walk.append((stretch, short[:fitted].sum(), tested, cost))
        if best is None or (tested <= allowed and cost < best[0]):
            best = cost, replace(plan, lost=short)
        dearer = cost > best[0] * (1 + np.sign(best[0]) * STEP_GAP)  # shortfalls now outweigh
        if tested > allowed or dearer:
            break
        if search.remaining < time.monotonic() - started:
            search.warn("the time limit ended the calibration; a cheaper plan might pass it too")
            break
        started = time.monotonic()
    if best is not None:
        if walk[0][2] > allowed:
            search.warn(
                f"there is no guarantee: even the most cautious commitment falls short in "
                f"{walk[0][2]} of {case.system.scenarios - fitted} holdout scenarios, and "
                f"{allowed} may; raise --shortfall-cost or --loss-of-load, or give more scenarios"
            )
        search.offer(replace(best[1], walk=np.array(walk, dtype=float)))


def _commitments(
    case: UcCase, outer: Search[UcSolution], solve: Solve
) -> Iterator[tuple[float, UcSolution]]:
    """The plan of each step that has one, until time runs out.

    A stretch can make a feasible case infeasible, so only the fitting scenarios as they are can
    prove that it has no plan. Theirs is the only step if no stretched one has a plan.
    """
    unstretched, first = None, True
    for stretch, step in steps(case):
        found = _solved(step, outer, solve, insist=first)
        if found.plan is not None:
            first = False
            yield stretch, found.plan
        elif not found.infeasible:
            outer.warn("the calibration ended: a step found no plan")
            break
        elif unstretched is None:
            fit = replace(step, system=case.system.subset(slice(case.fit_scenarios)))
            unstretched = _solved(fit, outer, solve, insist=first)
            if unstretched.infeasible:
                return outer.prove_infeasible(unstretched.infeasible)
    if first and unstretched and unstretched.plan:
        yield 1.0, unstretched.plan


def _solved(
    step: UcCase, outer: Search[UcSolution], solve: Solve, *, insist: bool
) -> Search[UcSolution]:
    """With `insist`, a step that finds nothing in its share of the time gets all the rest."""
    for share in (TIME_SHARE, 1.0) if insist else (TIME_SHARE,):
        search = Search(
            partial(verify, step),
            maximise=False,
            gap=max(outer.target_gap, STEP_GAP),
            time_limit=share * outer.remaining,
            threads=outer.threads,
        )
        solve(step, search)
        if search.plan is not None or search.infeasible:
            break
    if search.plan is not None:
        for warning in search.warnings:
            outer.warn(warning)
    return search


def _shortfalls_alone(case: UcCase, commitment: Bools, fitted: int) -> int:
    """The holdout scenarios that fall short on their own share of the budget (11).

    The test needs independent outcomes, which scenarios that share a budget would not give.
    """
    if not case.budget:
        return 0  # the dispatch of all scenarios has counted them
    nominal = replace(case, epsilon=0.0, system=case.system.subset(slice(fitted, None)))
    doubtful = np.flatnonzero(falls_short(nominal, dispatch(nominal, commitment)))
    alone = (replace(case, system=nominal.system.subset(np.array([s]))) for s in doubtful)
    return sum(bool(falls_short(one, dispatch(one, commitment))[0]) for one in alone)


def _allowed(case: UcCase) -> int:
    """The largest r with P(Binomial(holdout, A) ≤ r) ≤ 1 − confidence."""
    from scipy.special import bdtr

    count, risk = case.system.scenarios - case.fit_scenarios, 1 - (case.confidence or 0.0)
    return int((bdtr(np.arange(count), count, case.loss_of_load) <= risk * (1 + 1e-12)).sum()) - 1


def _priced(case: UcCase) -> UcCase:
    return replace(case, loss_of_load=None, confidence=None)


def _stretched(system: System, stretch: float) -> System:
    """No series changes its sign, and no plant gets more than it ever has."""

    def away(values: Floats, most: float = np.inf) -> Floats:
        mean = values.mean(axis=0)
        moved: Floats = (mean + stretch * (values - mean)).clip(min(values.min(), 0.0), most)
        return moved

    plants = []
    for plant in system.renewables:
        high = away(plant.maximum, plant.maximum.max())
        plants.append(replace(plant, minimum=np.minimum(away(plant.minimum), high), maximum=high))
    # Reserve has no shortfall price, so every step holds the most that any scenario asks.
    reserve = np.zeros_like(system.reserve) + system.reserve.max(axis=0)
    demand = np.where(system.demand == 0, 0.0, away(system.demand))
    return replace(system, demand=demand, reserve=reserve, renewables=tuple(plants))


def calibrating(methods: Sequence[Method[UcCase, UcSolution]]) -> list[Method[UcCase, UcSolution]]:
    """For each name among the methods, one that calibrates by means of those of that name."""

    def named(name: str) -> Method[UcCase, UcSolution]:
        def fitting(step: UcCase) -> Method[UcCase, UcSolution]:
            return next(m for m in methods if m.name == name and features(step) <= {*m.supports})

        def build(case: UcCase) -> Program:
            _, first = next(steps(case))
            return fitting(first).build(first)

        def solve(case: UcCase, search: Search[UcSolution], _: Path | None) -> None:
            calibrate(case, search, lambda step, inner: fitting(step).solve(step, inner, None))

        return Method(name, ALL | {"confidence"}, build, solve)

    return [named(name) for name in dict.fromkeys(method.name for method in methods)]
