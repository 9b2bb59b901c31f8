"""What a case has beyond thermal units and free renewables on one bus, by the hour.

A method declares the features that it supports, and is never handed a case with others.
"""

from chancegrid.domain.commitment import UcCase


def features(case: UcCase) -> frozenset[str]:
    system, units = case.system, case.system.units
    lines = system.network.lines if system.network else ()
    stretching = [u for u in units if case.budget and case.beta and u.name not in case.excluded]
    present = {
        "network": system.network is not None,  # with its islands and two-way links
        "one-way links": any(line.one_way for line in lines),
        "line penalties": any(line.penalty is not None for line in lines),
        "storage": bool(system.storage),
        "cyclic storage": any(one.cyclic for one in system.storage),
        "loss of load": case.loss_of_load is not None,
        "period length": system.periods.minutes != 60,
        "varying limits": any(u.min_power_series or u.max_power_series for u in units),
        "fixed status": any(status is not None for u in units for status in u.fixed_status),
        "unknown initial output": any(u.initially_on and not u.initial_ramp for u in units),
        "reserve eligibility": system.reserve.any() and not all(u.holds_reserve for u in units),
        "renewable costs": any(plant.cost for plant in system.renewables),
        "negative costs": any(map(case.gains_by_overlap, stretching)),
    }
    return frozenset(name for name, has in present.items() if has)
