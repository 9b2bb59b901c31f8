"""The first stage (7), checked on the lengths of each unit's spells on and off."""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.problems.uc.verify.checker import TOLERANCE, Checker


def hours_in_state(checker: Checker) -> Floats:
    """How long each unit has been on, or off, as each hour begins, (G, T)."""
    hour = np.arange(checker.system.hours)
    switches = checker.on != checker.was_on
    began = -checker.per_unit("initial_hours")
    latest_switch = np.maximum.accumulate(np.where(switches, hour, began), axis=1)
    lengths: Floats = hour - np.hstack([began, latest_switch[:, :-1]])
    return lengths


def check_commitment(checker: Checker) -> None:
    spell, unit = hours_in_state(checker), checker.per_unit
    starts, stops = checker.start == 1, checker.stop == 1
    checker.never(stops & (spell < unit("min_up")), "uh", "(7b) a stop within the minimum up time")
    checker.never(
        starts & (spell < unit("min_down")), "uh", "(7c) a start within the minimum down time"
    )
    checker.never(unit("must_run") > checker.on, "uh", "a must-run unit is off")
    too_high = unit("initial_power") > unit("shutdown_limit") + TOLERANCE
    checker.never(
        stops[:, :1] & too_high, "uh", "a stop from an initial output above the shut-down limit"
    )
