"""Small unit-commitment cases with every awkward feature of the model, made from a seed."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.system import System
from chancegrid.domain.units import Renewable, ThermalUnit


def make_unit(name="unit", **changes):
    """10–50 MW, on at 10 MW, with no binding ramp, start-up limit or minimum time."""
    unit = ThermalUnit(
        name=name,
        min_power=10.0,
        max_power=50.0,
        ramp_up=40.0,
        ramp_down=40.0,
        startup_limit=50.0,
        shutdown_limit=50.0,
        min_up=1,
        min_down=1,
        running_cost=100.0,
        segment_widths=(20.0, 20.0),
        segment_costs=(10.0, 20.0),
        startup_lags=(1,),
        startup_costs=(0.0,),
        initially_on=True,
        initial_hours=10,
        initial_power=10.0,
    )
    return replace(unit, **changes)


def make_system(units, demand, *, must_take=0.0, available=0.0, reserve=0.0, probability=None):
    """`demand` is (T,) or (N, T), and the other series broadcast to it."""
    demand = np.atleast_2d(np.array(demand, dtype=float))
    low, high, reserve = (np.zeros_like(demand) + x for x in (must_take, available, reserve))
    weights = np.ones(len(demand)) if probability is None else np.array(probability, dtype=float)
    return System(
        tuple(units),
        demand,
        reserve,
        weights / weights.sum(),
        (Renewable("wind", low, np.maximum(low, high)),),
    )


def random_unit(rng, name):
    low = 0.0 if rng.random() < 0.15 else float(rng.integers(5, 40))
    segments = 0 if low and rng.random() < 0.15 else rng.integers(1, 4)
    widths = rng.integers(5, 30, segments).astype(float)
    span = float(widths.sum())
    shift = -45 if rng.random() < 0.1 else 0  # negative costs
    categories = rng.integers(1, 4)
    startup_costs = rng.integers(0, 400, categories).astype(float)
    on = bool(rng.random() < 0.7)

    def part_of_span():
        return span if rng.random() < 0.5 else float(round(span * rng.uniform(0.15, 1)))

    return ThermalUnit(
        name=name,
        min_power=low,
        max_power=low + span,
        ramp_up=part_of_span(),
        ramp_down=part_of_span(),
        startup_limit=low if rng.random() < 0.2 else low + part_of_span(),
        shutdown_limit=low if rng.random() < 0.2 else low + part_of_span(),
        min_up=int(rng.choice([1, 1, 2, 3, 7])),
        min_down=int(rng.choice([1, 1, 2, 3])),
        running_cost=float(rng.integers(10, 40) + shift) * max(low, 1.0),
        segment_widths=tuple(widths.tolist()),
        segment_costs=tuple((np.sort(rng.integers(5, 60, segments)) + float(shift)).tolist()),
        startup_lags=tuple(np.cumsum(rng.integers(1, 4, categories)).tolist()),
        startup_costs=tuple(
            (startup_costs if rng.random() < 0.3 else np.sort(startup_costs)).tolist()
        ),
        initially_on=on,
        initial_hours=int(rng.integers(1, 8)),
        initial_power=low + float(round(span * rng.random())) if on else 0.0,
        must_run=on and bool(rng.random() < 0.15),
    )


def random_system(rng, units, hours, scenarios):
    fleet = []
    for g in range(units):
        twin = fleet and rng.random() < 0.3
        fleet.append(replace(fleet[-1], name=f"G{g}") if twin else random_unit(rng, f"G{g}"))
    capacity = sum(unit.max_power for unit in fleet)
    shape = (scenarios, hours)
    # The thermal load wanders from the initial output, so that most cases can be met.
    initial = max(sum(unit.initial_power for unit in fleet), 0.2 * capacity)
    load = initial + capacity * np.cumsum(rng.normal(0, 0.13, hours))
    load = np.clip(load, 0.15 * capacity, 0.95 * capacity) + np.zeros(shape)
    if rng.random() < 0.5:
        load += rng.normal(0, 0.04 * capacity, shape)
    must_take = rng.uniform(0, 0.1 * capacity, hours) * (rng.random() < 0.5) + np.zeros(shape)
    demand = load + must_take + 0.15 * capacity
    available = must_take + capacity * rng.uniform(0.1, 0.45, shape)
    if rng.random() < 0.2:  # an hour in which must-take power crowds out the units
        hour = rng.integers(hours)
        room = rng.uniform(0.85, 1.05) * sum(u.min_power for u in fleet if u.initially_on)
        must_take[:, hour] = np.maximum(demand[:, hour] - room * (rng.random() < 0.9), 0)
    reserve = rng.uniform(0, 0.08 * capacity, hours) * (rng.random() < 0.3)
    return make_system(
        fleet,
        demand.round(2),
        must_take=must_take.round(2),
        available=available.round(2),
        reserve=reserve.round(2),
        probability=rng.integers(1, 6, scenarios) if rng.random() < 0.3 else None,
    )


def random_case(seed, *, units=None, hours=None, scenarios=None, negative=False):
    """2–5 units, 1–6 hours and 1–3 scenarios, unless given. Some cases have no feasible plan.

    The case has no features, unless units with `negative` costs may be non-nominal.
    """
    rng = np.random.default_rng(seed)
    system = random_system(
        rng,
        units or int(rng.integers(2, 6)),
        hours or int(rng.choice([1, 2, 3, 4, 4, 5, 6])),
        scenarios or int(rng.integers(1, 4)),
    )
    case = UcCase(
        system,
        epsilon=float(rng.choice([0, 0.05, 0.1, 0.25, 0.6])),
        beta=float(rng.choice([0, 0.05, 0.1, 0.1, 0.3, 1])),
        gamma=float(rng.choice([0, 0.1, 0.5])),
        limited=bool(rng.random() < 0.25),
        excluded=frozenset(unit.name for unit in system.units if rng.random() < 0.12),
        shortfall_cost=float(rng.choice([30, 500])) if rng.random() < 0.25 else None,
    )
    paid = {unit.name for unit in system.units if case.gains_by_overlap(unit)}
    return case if negative else replace(case, excluded=case.excluded | paid)


def cases(**sizes):
    """A Hypothesis strategy over `random_case`."""
    return st.integers(0, 2**32 - 1).map(lambda seed: random_case(seed, **sizes))
