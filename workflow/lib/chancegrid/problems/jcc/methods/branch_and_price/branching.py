"""The whole search space, and how a part of it is split in two."""

from dataclasses import replace

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.formulations.counts import is_quadratic, most_scenarios
from chancegrid.problems.jcc.methods.branch_and_price.levels import Levels
from chancegrid.problems.jcc.methods.branch_and_price.node import Mixture, Node, bands

MIXED = 1e-6  # a spread below this is rounding error


def root_node(case: JccCase, levels: Levels) -> Node:
    least_marks = np.unique(bands(case), return_index=True)[1][1:].tolist()
    return Node(
        levels=np.array([levels.start[:-1], levels.start[1:] - 1]),
        counts=np.repeat([[0], [case.hours]], case.scenarios, axis=1),
        members=np.array([[0, most_scenarios(case, k)] for k in least_marks]).T,
    )


def split(case: JccCase, levels: Levels, node: Node, mixture: Mixture) -> list[Node]:
    """Split on the number of heavy scenarios, else on one scenario's k, else on an hour's level.

    Returns nothing where the mixture mixes none of these.
    """
    if is_quadratic(case):
        band, (least, most) = bands(case), node.members[:, -1]
        heavy = max(int(mixture.counts[:, band == band[-1]].sum() + 1e-3), least)
        if heavy < most:  # worth it even for a whole number, since a lower `most` deepens the cuts
            return [replace(node, members=half) for half in _halves(node.members, -1, heavy)]
    k = np.arange(case.hours + 1)
    mean = mixture.counts @ k
    variance = (mixture.counts * (k - mean[:, None]) ** 2).sum(axis=1)
    variance[node.counts[0] == node.counts[1]] = 0
    if variance[scenario := int(variance.argmax())] > MIXED * case.hours**2:
        halves = _halves(node.counts, scenario, int(mean[scenario]))
        return [replace(node, counts=half) for half in halves]
    promise = np.bincount(levels.hour, mixture.levels * levels.promise)
    spread = np.bincount(levels.hour, mixture.levels * abs(levels.promise - promise[levels.hour]))
    spread[node.levels[0] == node.levels[1]] = 0
    if spread[hour := int(spread.argmax())] > MIXED:
        below = levels.start[hour] + np.searchsorted(levels.by_hour[hour], promise[hour]) - 1
        return [replace(node, levels=half) for half in _halves(node.levels, hour, int(below))]
    return []


def _halves(ranges: Ints, index: int, last: int) -> tuple[Ints, Ints]:
    """One range cut after `last`, so that neither half is empty."""
    last = min(max(last, ranges[0, index]), ranges[1, index] - 1)
    lower, upper = ranges.copy(), ranges.copy()
    lower[1, index], upper[0, index] = last, last + 1
    return lower, upper
