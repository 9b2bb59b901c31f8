"""The flows that a plan's injections cause, each bus's balance, and the lines' limits."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.commitment import UcSolution
from chancegrid.domain.network import Network
from chancegrid.domain.system import System
from chancegrid.problems.components.verify.checker import TOLERANCE, Checker, column
from chancegrid.problems.uc.verify.power_flow import power_flow


def check_network(
    checker: Checker, system: System, network: Network, plan: UcSolution, output: Floats
) -> Floats:
    """Return the penalties for overloads, (N,). `output` is that of the units, (N, G, T)."""
    lines = network.lines
    if any(line.reactance is None for line in lines):
        checker.array("link_flow", plan.link_flow, "sch")
    for name in ("unserved", "surplus"):
        by_bus = getattr(plan, f"bus_{name}")
        checker.non_negative(f"bus_{name}", by_bus, "sbh")
        checker.equal(by_bus.sum(axis=1), getattr(plan, name), "sh", f"the sum of {name} by bus")
    load = _loads(system)
    checker.at_most(plan.bus_unserved, load.clip(0), "sbh", "the limit on unserved load")

    flow, excess = _solve(system, network, plan, output, load)
    checker.equal(excess, 0.0, "sbh", "(10) the balance of an island")
    checker.at_most(-flow * column(lines, "one_way"), 0.0, "slh", "the link's direction")
    overload = (np.abs(flow) - column(lines, "limit")).clip(0)
    penalty = column(lines, "penalty")  # not a number where the limit is hard
    checker.at_most(overload * np.isnan(penalty), 0.0, "slh", "the line's limit")
    costs: Floats = system.periods.hours * (np.nan_to_num(penalty) * overload).sum(axis=(1, 2))
    return costs


def line_flows(system: System, network: Network, plan: UcSolution) -> Floats:
    """(N, L, T), MW from each line's source to its target, in a verified plan."""
    lowest = column(system.units, "min_power") * plan.commitment
    output = lowest + plan.power + plan.above - plan.below
    return _solve(system, network, plan, output, _loads(system))[0]


def at_limit(network: Network, flows: Floats) -> Bools:
    """(N, L, T): where a line carries as much as its limit, or more."""
    full: Bools = np.abs(flows) >= column(network.lines, "limit") - TOLERANCE
    return full


def _loads(system: System) -> Floats:
    return np.stack([system.bus_demand(s) for s in range(system.scenarios)])


def _solve(
    system: System, network: Network, plan: UcSolution, output: Floats, load: Floats
) -> tuple[Floats, Floats]:
    """The flows, and the MW, (N, B, T), that they leave at each bus."""
    injection = np.ascontiguousarray((plan.bus_unserved - plan.bus_surplus - load).swapaxes(0, 1))

    def inject(members: Sequence[Any], end: str, power: Floats) -> None:
        for i, member in enumerate(members):
            injection[network.index[getattr(member, end)]] += power[:, i]

    def carry(lines: Sequence[Any], power: Floats) -> None:
        inject(lines, "source", -power)
        inject(lines, "target", power)

    inject(system.units, "bus", output)
    inject(system.renewables, "bus", plan.plant_output)
    inject(system.storage, "bus", plan.discharge - plan.charge)
    links = [line for line in network.lines if line.reactance is None]
    carry(links, plan.link_flow)
    angle = power_flow(network).angles(injection.reshape(len(injection), -1))
    flow = np.zeros((system.scenarios, len(network.lines), system.hours))
    for i, line in enumerate(network.lines):
        if line.reactance is not None:
            difference = angle[network.index[line.source]] - angle[network.index[line.target]]
            flow[:, i] = difference.reshape(system.demand.shape) / line.reactance
    carry(network.lines, flow)
    if links:
        flow[:, [line.reactance is None for line in network.lines]] = plan.link_flow
    return flow, injection.swapaxes(0, 1)
