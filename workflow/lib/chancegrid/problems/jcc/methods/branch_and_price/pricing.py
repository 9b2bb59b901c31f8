"""The Lagrangian bound: at given prices, each hour and each scenario chooses on its own.

It holds for any prices, so it does not rest on the accuracy of the LP that proposed them.
"""

from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.formulations.counts import is_exact
from chancegrid.problems.jcc.methods.branch_and_price.levels import Levels
from chancegrid.problems.jcc.methods.branch_and_price.node import DualPrices, Mixture, Node, bands


@dataclass(frozen=True, eq=False)
class Response:
    bound: float
    levels: Ints  # (T,): each hour's best
    scenarios: Ints  # those that most want to leave the mixture
    patterns: Bools  # (scenarios, T): what they would mark


def respond(
    case: JccCase, levels: Levels, node: Node, prices: DualPrices, mixture: Mixture
) -> Response:
    index, starts = np.arange(len(levels.hour)), levels.start[:-1]
    low, high = node.levels[:, levels.hour]
    profits = np.where((low <= index) & (index <= high), prices.levels, -np.inf)
    best = np.maximum.reduceat(profits, starts)
    chosen = np.maximum.reduceat(np.where(profits == best[levels.hour], index, 0), starts)

    k, earnings = _earnings(case, prices)
    earnings[(k < node.counts[0, :, None]) | (k > node.counts[1, :, None])] = -np.inf
    value = earnings.max(axis=1)
    gain = value - (mixture.marks * prices.cells).sum(axis=(0, 2)) + mixture.counts @ prices.counts
    eager = np.flatnonzero(gain > 1e-7)
    eager = eager[np.argsort(-gain[eager], kind="stable")[: 30 + 2 * case.allowed_failures]]
    size = k[earnings[eager].argmax(axis=1)]
    cells = prices.cells[bands(case)[size], eager]
    patterns = np.argsort(-cells, axis=1, kind="stable").argsort(axis=1) < size[:, None]
    return Response(float(best.sum() + value.sum() + prices.allowance), chosen, eager, patterns)


def _earnings(case: JccCase, prices: DualPrices) -> tuple[Ints, Floats]:
    """The counts k on offer, and (N, counts) what each scenario nets from its k dearest cells."""
    if is_exact(case):
        k = np.array([0, case.hours])
        return k, prices.cells[0].sum(axis=1)[:, None] * (k > 0) - prices.counts[k]
    k = np.arange(case.hours + 1)
    dearest = -np.sort(-prices.cells, axis=2).cumsum(axis=2)
    earnings = np.zeros((case.scenarios, len(k)))
    earnings[:, 1:] = dearest[bands(case)[1:], :, k[:-1]].T
    return k, earnings - prices.counts
