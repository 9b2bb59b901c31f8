"""The master LP: each hour mixes levels, and each scenario mixes patterns of marks.

Three kinds of row join them. A level needs its short cells marked. An hour's refund of backup
cost is held down by cuts. The counts obey the model and the node.
"""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.problems.jcc.formulations.counts import CountRow
from chancegrid.problems.jcc.methods.branch_and_price import entries, tuning
from chancegrid.problems.jcc.methods.branch_and_price.cuts import RefundCut
from chancegrid.problems.jcc.methods.branch_and_price.levels import Levels
from chancegrid.problems.jcc.methods.branch_and_price.node import DualPrices, Mixture, Node, bands
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.program import Program

NONE: Ints = np.zeros(0, dtype=np.int64)
OPTIONS = {"presolve": "off"}


class RestrictedMaster:
    """Grows by columns and cuts. `first_cuts`, one per band and hour, hold everywhere and stay."""

    def __init__(self, newsvendor: Newsvendor, levels: Levels, first_cuts: list[RefundCut]) -> None:
        self._levels, self._band = levels, bands(newsvendor.case)
        self._shape = b, n, t = int(self._band[-1]) + 1, *newsvendor.case.wind.shape
        self._program = Program(maximise=True)
        self._penalty = 1.0 + float(newsvendor.case.period_revenue @ newsvendor.high)
        self._refund = self._program.add_columns(None, (b, t), lower=-np.inf, cost=1.0)
        self._hour_rows = self._empty_rows(t, 1.0, 1.0)
        self._scenario_rows = self._empty_rows(n, 0.0, 1.0)
        self._critical_rows = self._empty_rows(len(levels.critical_hour), -np.inf, 0.0)
        self._add_slacks(self._critical_rows)
        self._level, self._level_columns = NONE, NONE
        self._scenario, self._size, self._pattern_columns = NONE, NONE, NONE
        self._pattern: Bools = np.zeros((0, t), dtype=bool)
        self._known: set[tuple[int, bytes]] = set()
        self.seen = np.zeros(self._shape, dtype=bool)  # the cells that some pattern marks
        self.work = 0  # the sizes of the LPs solved, summed
        self._members = NONE  # the most scenarios per band, in the current node
        self._cuts: list[RefundCut] = []
        self._cut_rows, self._idle, self._kept_cuts = NONE, NONE, len(first_cuts)
        self._count_rows, self._weights, self._limits = NONE, np.zeros((0, t + 1)), np.zeros(0)
        for sign in (-1.0, 1.0):
            for band in range(b):
                self.add_count_row(CountRow(sign * (self._band == band), n))
        self.add_cuts(first_cuts)

    def _empty_rows(self, count: int, lower: float, upper: float) -> Ints:
        limits = np.full(count, lower), np.full(count, upper)
        return self._program.add_sparse_rows(NONE, NONE, np.zeros(0), *limits)

    def _add_slacks(self, rows: Ints) -> None:
        """Let the rows be broken at a price, so that the LP is feasible with any columns."""
        row, column, value = entries.ones(rows)
        self._program.add_sparse_columns(column, row, -value, -self._penalty * value)

    def _add_shares(self, profit: Floats, *parts: tuple[Ints, entries.Entries]) -> Ints:
        """Add columns, from their entries in each group of rows."""
        row, column, value = entries.join([(rows[r], c, v) for rows, (r, c, v) in parts])
        columns = self._program.add_sparse_columns(column, row, value, profit)
        self._program.set_bounds(columns, 0.0, 1.0)
        return columns

    def add_levels(self, wanted: Ints) -> int:
        """Add those that are new, and return their number."""
        levels, new = self._levels, np.setdiff1d(wanted, self._level)
        if len(new):
            columns = self._add_shares(
                levels.profit[new],
                (self._hour_rows, entries.ones(levels.hour[new])),
                (self._critical_rows, entries.levels_in_critical(levels, new)),
                (self._cut_rows, entries.levels_in_cuts(self._cuts, levels, new)),
            )
            self._level = np.append(self._level, new)
            self._level_columns = np.append(self._level_columns, columns)
        return len(new)

    def add_patterns(self, scenarios: Ints, patterns: Bools) -> int:
        """Add those that are new, and return their number."""
        keys = list(zip(scenarios.tolist(), map(np.ndarray.tobytes, patterns), strict=True))
        new = np.array([key not in self._known for key in keys], dtype=bool) & patterns.any(axis=1)
        self._known.update(keys)
        scenario, pattern, size = scenarios[new], patterns[new], patterns[new].sum(axis=1)
        if len(size):
            critical = entries.patterns_in_critical(self._levels, scenario, pattern)
            cuts = entries.patterns_in_cuts(self._cuts, self._band, scenario, pattern)
            columns = self._add_shares(
                np.zeros(len(size)),
                (self._scenario_rows, entries.ones(scenario)),
                (self._critical_rows, critical),
                (self._cut_rows, cuts),
                (self._count_rows, entries.nonzero(self._weights[:, size])),
            )
            self.seen[self._band[size], scenario] |= pattern
            self._scenario = np.append(self._scenario, scenario)
            self._size = np.append(self._size, size)
            self._pattern = np.vstack([self._pattern, pattern])
            self._pattern_columns = np.append(self._pattern_columns, columns)
        return len(size)

    def add_cuts(self, cuts: list[RefundCut]) -> None:
        """Add these, and drop the idle ones."""
        self._drop_cuts(self._idle >= tuning.IDLE_ROUNDS)
        refunds = np.array([self._refund[cut.band, cut.hour] for cut in cuts])
        by_pattern = entries.patterns_in_cuts(cuts, self._band, self._scenario, self._pattern)
        parts = [
            (refunds, entries.ones(np.arange(len(cuts)))),
            (self._level_columns, entries.levels_in_cuts(cuts, self._levels, self._level)),
            (self._pattern_columns, by_pattern),
        ]
        triples = entries.join([(r, columns[c], v) for columns, (r, c, v) in parts])
        limits = np.full(len(cuts), -np.inf), np.zeros(len(cuts))
        rows = self._program.add_sparse_rows(*triples, *limits)
        self._cut_rows = np.append(self._cut_rows, rows)
        self._idle = np.append(self._idle, np.zeros_like(rows))
        self._cuts += cuts

    def _drop_cuts(self, drop: Bools) -> None:
        drop[: self._kept_cuts] = False
        if drop.any():
            gone = self._cut_rows[drop]
            self._program.delete_rows(gone)
            self._cut_rows = self._cut_rows[~drop] - np.searchsorted(gone, self._cut_rows[~drop])
            self._count_rows = self._count_rows - np.searchsorted(gone, self._count_rows)
            self._cuts = [self._cuts[i] for i in np.flatnonzero(~drop)]
            self._idle = self._idle[~drop]

    def add_count_row(self, row: CountRow) -> None:
        term = row.weight[self._size][None], self._pattern_columns[None]
        rows = self._program.add_rows((1,), [term], upper=row.limit)
        self._add_slacks(rows)
        self._count_rows = np.append(self._count_rows, rows)
        self._weights = np.vstack([self._weights, row.weight])
        self._limits = np.append(self._limits, row.limit)

    def restrict(self, node: Node) -> None:
        """Allow only the node's levels and patterns, and only the cuts that hold in it."""
        self._members = node.members[1]
        self._program.set_row_limits(self._cut_rows, -np.inf, np.where(self._void(), np.inf, 0.0))
        least, most = node.counts
        marked = np.flatnonzero(least)
        self.add_levels(node.levels.ravel())
        self.add_patterns(marked, np.arange(self._shape[2]) < most[marked, None])
        low, high = node.levels[:, self._levels.hour[self._level]]
        within = (low <= self._level) & (self._level <= high)
        self._program.set_bounds(self._level_columns, 0.0, within)
        fits = (least[self._scenario] <= self._size) & (self._size <= most[self._scenario])
        self._program.set_bounds(self._pattern_columns, 0.0, fits)
        self._program.set_row_limits(self._scenario_rows, least > 0, 1.0)
        self._limits[: node.members.size] = (node.members * [[-1], [1]]).ravel()
        self._program.set_row_limits(self._count_rows, -np.inf, self._limits)

    def _void(self) -> Bools:
        """The cuts that were made for fewer scenarios than the node allows."""
        return np.array([cut.members < self._members[cut.band] for cut in self._cuts])

    def solve(self, seconds: float) -> tuple[Mixture, DualPrices] | None:
        """None if the time runs out."""
        self.work += tuning.SOLVE_OVERHEAD + self._program.row_count + self._program.column_count
        self.work += len(self._cuts) * len(self._size) // tuning.CUT_ENTRIES_PER_ROW
        outcome = self._program.solve(seconds=seconds, options=OPTIONS)
        if outcome.values is None or outcome.objective is None:
            return None
        return self._mixture(outcome.values, outcome.objective), self._prices(outcome.duals)

    def _mixture(self, values: Floats, profit: float) -> Mixture:
        _, n, t = self._shape
        levels = np.zeros(len(self._levels.hour))
        levels[self._level] = values[self._level_columns]
        shares = values[self._pattern_columns]
        used = shares > 1e-9
        scenario, size, share = self._scenario[used], self._size[used], shares[used]
        marks, counts = np.zeros(self._shape), np.zeros((n, t + 1))
        np.add.at(marks, (self._band[size], scenario), share[:, None] * self._pattern[used])
        np.add.at(counts, (scenario, size), share)
        counts[:, 0] = 1 - counts.sum(axis=1)
        return Mixture(levels, marks, counts, values[self._refund], profit)

    def _prices(self, duals: Floats) -> DualPrices:
        levels, duals = self._levels, duals.clip(min=0)
        critical, counts = duals[self._critical_rows], duals[self._count_rows]
        weights = duals[self._cut_rows] * ~self._void()
        self._idle = np.where(weights > 0, 0, self._idle + 1)
        profits, cells = levels.profit - levels.charges(critical), np.zeros(self._shape)
        slot = np.array([self._refund[cut.band, cut.hour] for cut in self._cuts])
        weights /= np.bincount(slot, weights)[slot]
        for index in np.flatnonzero(weights).tolist():
            cut, weight = self._cuts[index], weights[index]
            cells[cut.band, :, cut.hour] += weight * cut.per_mark
            profits[levels.start[cut.hour] : levels.start[cut.hour + 1]] += weight * cut.per_level
        cells[:, levels.critical_scenario, levels.critical_hour] += critical
        return DualPrices(profits, cells, counts @ self._weights, float(counts @ self._limits))
