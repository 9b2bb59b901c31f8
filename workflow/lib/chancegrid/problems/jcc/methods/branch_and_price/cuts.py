"""Linear limits on the backup cost that an hour's marks save: its *refund*.

Pick any height v ≥ w for each scenario. A mark saves at most the cost of the backup from w up to
v, plus that from v up to the promise. The first part is linear in the marks. The second depends
on the level alone, once it is granted to as many scenarios as the band can hold.
"""

import math
from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.problems.jcc.methods.branch_and_price.levels import Levels, excess
from chancegrid.problems.jcc.methods.branch_and_price.node import Mixture, Node
from chancegrid.problems.jcc.newsvendor import Newsvendor


@dataclass(frozen=True, eq=False)
class RefundCut:
    """refund ≤ per_mark · the band's marks + per_level · the shares of the hour's levels."""

    band: int
    hour: int
    members: int  # it holds while the band has at most this many
    per_mark: Floats  # (N,)
    per_level: Floats  # (the hour's levels,)


class Separator:
    """Makes cuts."""

    def __init__(self, newsvendor: Newsvendor, levels: Levels) -> None:
        self._newsvendor, self._levels = newsvendor, levels

    def first_cuts(self, root: Node) -> list[RefundCut]:
        """Light marks start at their highest worth, and heavy ones at their lowest."""
        members = root.members[1].tolist()
        heights = [self._newsvendor.high] * (len(members) - 1) + [self._newsvendor.low]
        return [
            self._cut(band, hour, members[band], height[hour])
            for band, height in enumerate(heights)
            for hour in range(len(height))
        ]

    def violated(
        self, node: Node, mixture: Mixture, seen: Bools, tolerance: float
    ) -> tuple[list[RefundCut], float]:
        """Cuts that the mixture breaks, and by how much in all it overstates its refunds.

        `seen` (B, N, T) holds the cells that the master has marked so far.
        """
        found, total, start = [], 0.0, self._levels.start
        for (band, hour), refund in np.ndenumerate(mixture.refunds):
            members, marks = int(node.members[1, band]), mixture.marks[band, :, hour]
            shares = mixture.levels[start[hour] : start[hour + 1]]
            own, common = self._heights(hour, members, marks, shares)
            light = band < len(mixture.refunds) - 1
            # A light mark is dear, so overstating those that were never wanted costs nothing.
            heights = (
                [np.where(seen[band, :, hour], own, self._newsvendor.high[hour])]
                if light
                else [own, common]
            )
            worst = 0.0
            for height in heights:
                cut = self._cut(band, hour, members, height)
                over = float(refund - cut.per_mark @ marks - cut.per_level @ shares)
                if over > tolerance / mixture.refunds.size and not math.isclose(over, worst):
                    found.append(cut)
                worst = max(worst, over)
            total += worst
        return found, total

    def _heights(
        self, hour: int, members: int, marks: Floats, shares: Floats
    ) -> tuple[Floats, Floats]:
        """The best height for each scenario by itself, and the best one for all together."""
        used = np.flatnonzero(shares > 1e-9)[::-1]
        promises, edges = self._levels.by_hour[hour][used], shares[used].cumsum()[:-1]
        fill = marks @ (self._newsvendor.case.wind[:, hour] < promises[0]) / max(members, 1)
        return promises[np.searchsorted(edges, marks)], promises[np.searchsorted(edges, [fill])]

    def _cut(self, band: int, hour: int, members: int, height: Floats) -> RefundCut:
        wind, price = self._newsvendor.case.wind[:, hour], self._newsvendor.price[hour]
        height = np.maximum(height, wind)
        above = excess(self._levels.by_hour[hour], np.sort(height)[:members])
        return RefundCut(band, hour, members, price * (height - wind), price * above)
