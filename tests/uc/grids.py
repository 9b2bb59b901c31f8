"""Small cases with a network, storage and the other features, made from a seed."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st
from tests.uc.cases import make_system, make_unit, random_case

from chancegrid.domain.network import Bus, Line, Network
from chancegrid.domain.periods import Periods
from chancegrid.domain.units import Renewable, Storage


def triangle(demand, limit=30.0, **series):
    """Three equal lines. `cheap` (10 per MWh) is at a, `dear` (40) at b, and the load at c."""
    wide = {"min_power": 0.0, "max_power": 100.0, "segment_widths": (100.0,), "running_cost": 0.0}
    wide |= dict.fromkeys(("ramp_up", "ramp_down", "startup_limit", "shutdown_limit"), 100.0)
    units = [
        make_unit("cheap", segment_costs=(10.0,), bus="a", must_run=True, **wide),
        make_unit("dear", segment_costs=(40.0,), bus="b", must_run=True, **wide),
    ]
    system = make_system(units, demand, **series)
    buses = Bus("a"), Bus("b"), Bus("c", np.ones((1, system.hours)))
    lines = Line("ab", "a", "b", 0.1), Line("bc", "b", "c", 0.1), Line("ac", "a", "c", 0.1, limit)
    wind = replace(system.renewables[0], bus="c")
    return replace(system, renewables=(wind,), network=Network(buses, lines))


def random_network(rng, buses, shape, capacity):
    names, lines = [f"b{b}" for b in range(buses)], []
    for i in range(rng.integers(buses - 1, 2 * buses)):
        source, target = map(str, rng.choice(names, 2, replace=False))
        link = rng.random() < 0.25
        lines.append(
            Line(
                f"l{i}",
                source,
                target,
                None if link else float(rng.uniform(0.05, 0.5)),
                np.inf if rng.random() < 0.2 else float(round(capacity * rng.uniform(0.05, 0.5))),
                one_way=bool(link and rng.random() < 0.4),
                penalty=float(rng.integers(0, 50)) if rng.random() < 0.3 else None,
            )
        )
    loaded = [b == 0 or rng.random() < 0.6 for b in range(buses)]
    loads = [rng.uniform(1, 2, shape) if has else None for has in loaded]
    return Network(tuple(map(Bus, names, loads)), tuple(lines))


def random_storage(rng, name, bus):
    energy = float(rng.integers(10, 40))
    return Storage(
        name,
        power=float(rng.integers(5, 25)),
        energy=energy,
        initial=energy * rng.uniform(0.2, 1),
        final=energy * rng.uniform(0, 0.5),
        minimum=energy * rng.uniform(0, 0.2),
        charge_efficiency=rng.uniform(0.7, 1),
        discharge_efficiency=rng.uniform(0.7, 1),
        charge_cost=float(rng.integers(0, 3)),
        discharge_cost=float(rng.integers(0, 3)),
        cyclic=bool(rng.random() < 0.4),
        bus=bus,
    )


def varied(rng, unit, hours, bus):
    changes = {"bus": bus, "holds_reserve": rng.random() < 0.8, "initial_ramp": rng.random() < 0.7}
    low, span = unit.min_power, unit.max_power - unit.min_power
    if rng.random() < 0.3:
        changes["min_power_series"] = tuple(low + span * rng.uniform(0, 0.4, hours))
    if rng.random() < 0.3:
        changes["max_power_series"] = tuple(low + span * rng.uniform(0.5, 1, hours))
    if rng.random() < 0.3:
        changes["fixed_status"] = tuple(rng.choice([None, None, None, True, False], hours))
    if rng.random() < 0.3:  # paid for its first segments, or for all
        shift = rng.choice([40, 70])
        changes["segment_costs"] = tuple(float(cost - shift) for cost in unit.segment_costs)
    return replace(unit, **changes)


def random_grid(seed, **sizes):
    """A `random_case` with features thrown in. Some have no feasible plan."""
    case, rng = random_case(seed, negative=True, **sizes), np.random.default_rng([seed, 1])
    system, network = case.system, None
    if rng.random() < 0.6:
        capacity = sum(unit.max_power for unit in system.units)
        network = random_network(rng, int(rng.integers(2, 5)), system.demand.shape, capacity)

    def bus():
        return network and network.buses[rng.integers(len(network.buses))].name

    (wind,), price = system.renewables, float(rng.choice([0, 0, 15, -5]))
    system = replace(
        system,
        units=tuple(varied(rng, unit, system.hours, bus()) for unit in system.units),
        renewables=(
            replace(wind, bus=bus()),
            Renewable("hydro", wind.minimum[:1] * 0, wind.maximum[:1] / 2, price, bus()),
        ),
        storage=tuple(random_storage(rng, f"s{k}", bus()) for k in range(rng.integers(0, 3))),
        network=network,
        periods=Periods(float(rng.choice([60, 60, 15, 120, 720]))),
    )
    price = None if rng.random() < 0.3 else float(rng.choice([30, 500]))
    share = float(rng.choice([0, 0.4, 0.7])) if price and rng.random() < 0.4 else None
    return replace(case, system=system, shortfall_cost=price, loss_of_load=share)


def grids(**sizes):
    """A Hypothesis strategy over `random_grid`."""
    return st.integers(0, 2**32 - 1).map(lambda seed: random_grid(seed, **sizes))
