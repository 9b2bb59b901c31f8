"""Output limits and ramps (8), the balance (10) and spinning reserve."""

import numpy as np

from chancegrid.problems.uc.verify.checker import Checker


def check_limits(checker: Checker) -> None:
    """(8a)–(8c). Once (7b) holds, (8a) says the same as (8b) and (8c) together."""
    plan, unit = checker.plan, checker.per_unit
    low, high = unit("min_power"), unit("max_power")
    held = plan.power + plan.reserve
    span = (high - low) * checker.on
    checker.at_most(held, span, "suh", "(8a) the output limit")
    starting = span - (high - unit("startup_limit")) * checker.start
    checker.at_most(held, starting, "suh", "(8b) the start-up limit")
    stopping = span - (high - unit("shutdown_limit")) * checker.stops_next
    checker.at_most(held, stopping, "suh", "(8c) the shut-down limit")


def check_ramps(checker: Checker) -> None:
    """(8d) and (8e), from the initial output on."""
    plan, unit = checker.plan, checker.per_unit
    low = unit("min_power")
    initial = (unit("initial_power") - low) * unit("initially_on")
    before = np.broadcast_to(initial, (*plan.power.shape[:2], 1))
    rise = np.diff(plan.power, axis=2, prepend=before)
    up = np.where(checker.start, unit("startup_limit") - low, unit("ramp_up") * checker.on)
    checker.at_most(rise + plan.reserve, up, "suh", "(8d) the ramp-up limit")
    down = np.where(checker.stop, unit("shutdown_limit") - low, unit("ramp_down") * checker.was_on)
    checker.at_most(-rise, down, "suh", "(8e) the ramp-down limit")


def check_balance(checker: Checker) -> None:
    """(10), (12c) and the reserve requirement."""
    plan, system = checker.plan, checker.system
    checker.at_most(plan.renewable, system.renewable_max, "sh", "(12c) the renewable maximum")
    checker.at_most(system.renewable_min, plan.renewable, "sh", "(12c) the renewable minimum")
    if checker.case.shortfall_cost is None:
        checker.at_most(plan.unserved, 0.0, "sh", "(10) the ban on unserved energy")
        checker.at_most(plan.surplus, 0.0, "sh", "(10) the ban on surplus energy")
    thermal = (plan.power + plan.above - plan.below).sum(axis=1)
    minimum = (checker.per_unit("min_power") * checker.on).sum(axis=0)
    supply = thermal + minimum + plan.renewable + plan.unserved - plan.surplus
    checker.at_most(np.abs(supply - system.demand), 0.0, "sh", "(10) the balance")
    checker.at_most(system.reserve, plan.reserve.sum(axis=1), "sh", "the reserve requirement")
