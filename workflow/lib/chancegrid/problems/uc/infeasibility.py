"""The words for a case that has no plan."""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcCase
from chancegrid.domain.timing import hours_held_off

EXPLAINING_SECONDS = 60.0  # the answer is known by now, and this only explains it
UNEXPLAINED = "no commitment meets every scenario"
_FAULTS = {
    "unserved": "lacks {:.6g} MW",
    "surplus": "has {:.6g} MW too much",
    "missing_reserve": "lacks {:.6g} MW of reserve",
}


def clash(case: UcCase) -> str | None:
    """A unit whose own data rule out every commitment."""
    for unit in case.system.units:
        if unit.must_run and hours_held_off(unit):
            return f"unit {unit.name!r} must run, but its minimum down time keeps it off in hour 1"
    return None


def worst_miss(misses: dict[str, Floats], *, closest: bool) -> str:
    """Name the largest of the MW, (N, T), by which a plan misses the balance or the reserve."""
    if not any(miss.any() for miss in misses.values()):
        return UNEXPLAINED
    fault = max(misses, key=lambda name: misses[name].max())
    scenario, hour = np.unravel_index(misses[fault].argmax(), misses[fault].shape)
    return (
        f"{UNEXPLAINED}: in the closest plan{'' if closest else ' found'}, hour {hour + 1} of "
        f"scenario {scenario + 1} {_FAULTS[fault].format(misses[fault].max())}"
    )
