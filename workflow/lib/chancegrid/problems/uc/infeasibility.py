"""The words for a case that has no plan."""

from collections.abc import Sequence

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.timing import held_off, held_on, hours_held_off
from chancegrid.problems.components.verify.checker import TOLERANCE
from chancegrid.problems.uc.verify.network import at_limit, line_flows

EXPLAINING_SECONDS = 60.0  # the answer is known by now, and this only explains it
UNEXPLAINED = "no commitment meets every scenario"
MOST_NAMES = 6  # of buses or lines in a message
_FAULTS = {
    "unserved": "lacks {:.6g} MW",
    "surplus": "has {:.6g} MW too much",
    "missing_reserve": "lacks {:.6g} MW of reserve",
}


def clash(case: UcCase) -> str | None:
    """A unit or a battery whose own data rule out every plan."""
    system = case.system
    for unit in system.units:
        if unit.must_run and hours_held_off(unit) and held_on(unit, 0):
            return f"unit {unit.name!r} must run, but its minimum down time keeps it off in hour 1"
        for t in range(len(unit.fixed_status)):
            if held_on(unit, t) and held_off(unit, t):
                return (
                    f"unit {unit.name!r} has a status in hour {t + 1} that its initial state bars"
                )
    for one in system.storage:
        most = one.power * one.charge_efficiency * system.hours * system.periods.hours
        if not one.cyclic and one.initial + most < one.final:
            return (
                f"storage {one.name!r} cannot get from {one.initial:g} MWh to its final level of "
                f"{one.final:g} MWh by hour {system.hours}"
            )
    return None


def worst_miss(
    misses: dict[str, Floats],
    *,
    closest: bool,
    case: UcCase | None = None,
    plan: UcSolution | None = None,
    of: Ints | None = None,
) -> str:
    """Name the largest of the MW, (N, T), by which a plan misses the balance or the reserve.

    With the `case` and that `plan`, name the buses and lines too. `of` renumbers the scenarios.
    """
    if not any(miss.any() for miss in misses.values()):
        return UNEXPLAINED
    fault = max(misses, key=lambda name: misses[name].max())
    s, t = map(int, np.unravel_index(misses[fault].argmax(), misses[fault].shape))
    words = (
        f"{UNEXPLAINED}: in the closest plan{'' if closest else ' found'}, hour {t + 1} of "
        f"scenario {(s if of is None else of[s]) + 1} {_FAULTS[fault].format(misses[fault].max())}"
    )
    if case is None or plan is None or fault == "missing_reserve":
        return words
    words += _on_the_network(case, plan, getattr(plan, f"bus_{fault}"), s, t)
    if case.loss_of_load is not None:
        short = case.system.probability @ (plan.unserved + plan.surplus > TOLERANCE).any(axis=1)
        words += f"; {short:.4g} of the probability falls short, and {case.loss_of_load:g} may"
    return words


def _on_the_network(case: UcCase, plan: UcSolution, by_bus: Floats, s: int, t: int) -> str:
    network = case.system.network
    if network is None:
        return ""
    worst_first = [b for b in np.argsort(-by_bus[s, :, t]) if by_bus[s, b, t] > TOLERANCE]
    buses = [network.buses[b].name for b in worst_first]
    full = at_limit(network, line_flows(case.system, network, plan))[s, :, t]
    lines = [line for line, is_full in zip(network.lines, full, strict=True) if is_full]
    lines = [line for line in lines if line.penalty is None]
    lines.sort(key=lambda line: line.source not in buses and line.target not in buses)
    words = f" at {_listed('bus', 'buses', buses)}" if buses else ""
    if lines:
        return f"{words}, with {_listed('line', 'lines', [one.name for one in lines])} at the limit"
    return f"{words}, with no line at its limit"


def _listed(one: str, many: str, names: Sequence[str]) -> str:
    more = f" and {len(names) - MOST_NAMES} more" if len(names) > MOST_NAMES else ""
    return f"{many if names[1:] else one} {', '.join(map(repr, names[:MOST_NAMES]))}{more}"
