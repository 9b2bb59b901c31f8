"""Speed ratios, and the check that no bound passes another contender's plan."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import permutations

from bench.records import Measurement
from chancegrid.solver.search import BOUND_ROUNDING

LOOSE_GAP = 5e-3  # where the fast method stops short of the gap asked for, sides meet at this one


@dataclass(frozen=True)
class Ratio:
    """A peer's time to `gap`, without building its model, over all of the fast method's time."""

    peer_seconds: float
    fast_seconds: float
    gap: float
    at_least: bool  # the peer ran out of time first

    @property
    def value(self) -> float:
        return self.peer_seconds / self.fast_seconds

    def __str__(self) -> str:
        digits = 0 if self.value >= 100 else 1
        shown = int(self.value * 10**digits) / 10**digits  # rounded down, for "at least"
        return f"{'at least ' if self.at_least else ''}{shown:,.{digits}f}× to {100 * self.gap:g}%"


def ratio(fast: Measurement, peers: Sequence[Measurement]) -> Ratio | None:
    """Against the fastest of `peers`. None if a side broke down or never began to solve."""
    gap = fast.task.gap if fast.status == "reached" else max(fast.task.gap, LOOSE_GAP)
    fast_seconds = fast.seconds_to(gap)
    if fast_seconds is None or any(side.status == "failed" for side in (fast, *peers)):
        return None
    ratios = []
    for peer in peers:
        seconds = peer.seconds_to(gap)
        if seconds is not None:
            ratios.append(Ratio(seconds - peer.build_seconds, fast_seconds, gap, at_least=False))
        elif peer.timed_out and (peer.build_seconds or peer.status != "killed"):
            solving = max(peer.task.time_limit - peer.build_seconds, 0)
            ratios.append(Ratio(solving, fast_seconds, gap, at_least=True))
        else:
            return None
    return min(ratios, key=lambda each: each.value, default=None)


def by_problem(measurements: Iterable[Measurement]) -> dict[str, list[Measurement]]:
    groups: dict[str, list[Measurement]] = {}
    for measurement in measurements:
        groups.setdefault(measurement.task.problem, []).append(measurement)
    return groups


def cross_check(measurements: Iterable[Measurement]) -> tuple[int, list[str]]:
    """How many pairs of one's bound and another's plan there are, and those in conflict."""
    pairs, conflicts = 0, []
    for problem, group in by_problem(measurements).items():
        for prover, planner in permutations(group, 2):
            bound, plan = prover.final.bound, planner.final.objective
            if bound is None or plan is None:
                continue
            pairs += 1
            excess = plan - bound if prover.task.maximise else bound - plan
            if excess > BOUND_ROUNDING * max(abs(plan), 1):
                conflicts.append(
                    f"{problem}: the bound {bound:,.2f} of {prover.task.contender} passes "
                    f"the plan {plan:,.2f} of {planner.task.contender}"
                )
    return pairs, conflicts
