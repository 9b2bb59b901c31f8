"""One scenario's dispatch with integer y."""

import math
from collections import deque

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.problems.uc.dispatch import tuning
from chancegrid.problems.uc.dispatch.clock import LEAN, Clock, solve_in_time
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.pricing import LACK, ScenarioProgram
from chancegrid.solver.program import pick
from chancegrid.solver.run import Outcome

NOISE = 1e-7  # MW or y that is only the solver's rounding


class IntegerProgram(ScenarioProgram):
    """The scenario LP with an allowance of y, which it may overdraw for a fine."""

    def __init__(self, envelope: Envelope, point: Floats, clock: Clock) -> None:
        super().__init__(envelope, point, clock)
        self._overdraft = self.program.add_columns(None, ())
        self._allowance = self.program.add_rows((), [(1, self.block.y), (-1, self._overdraft)])
        # The y that a MIP needed to avoid a shortfall. Scenarios as tight tend to be so alike.
        self._patterns: deque[Bools] = deque(maxlen=tuning.PATTERNS)

    def marked(self, values: Floats) -> Bools:
        """The cells that run past a limit, (G, T)."""
        return self._beyond(values) >= NOISE

    def _beyond(self, values: Floats) -> Floats:
        return np.maximum(pick(values, self.block.above), pick(values, self.block.below))

    def integer(self, scenario: int, allowed: float, fine: float, tolerance: float) -> Floats:
        """Column values, by rounding if that loses at most `tolerance`, or else by a MIP.

        With an infinite `fine` the allowance is overdrawn only to keep a hard balance.
        """
        program, y = self.program, self.block.y
        self.block.load(scenario)
        program.set_costs(y, 0)
        hard = self.block.balance.hard
        program.set_costs(self._overdraft, min(fine, self.fleet.dearest_y * (0.1 if hard else 2)))
        program.set_row_limits(self._allowance, -math.inf, allowed)
        relaxed = self.solve()
        if self._is_integer(relaxed.solution, allowed):
            return relaxed.solution
        outcome = self._dive(relaxed) if self.fleet.limited else self._round_hours(relaxed)
        if self._is_short(outcome) and not self._is_short(relaxed):
            outcome = self._avoid_shortfall(relaxed, outcome)
        if outcome.bound - relaxed.bound > tolerance:
            outcome = self._branch(relaxed, outcome, tolerance)
        values = outcome.solution
        if math.isinf(fine) and not hard and not self._is_integer(values, allowed):
            values = self._with(self._largest(values, int(allowed))).solution
        program.set_bounds(y, 0, 1)
        return values

    def _is_short(self, outcome: Outcome) -> bool:
        missed = self.block.balance.short(outcome.solution)
        return bool(
            max(missed.max(), pick(outcome.solution, self.block.reserve_lacking).max()) > LACK
        )

    def _avoid_shortfall(self, relaxed: Outcome, rounded: Outcome) -> Outcome:
        """Look for integer y without the shortfall that rounding has caused."""
        for pattern in self._patterns:
            tried = self._with(pattern)
            if tried.bound < rounded.bound and not self._is_short(tried):
                return tried
        found = self._branch(relaxed, rounded, abs(rounded.bound - relaxed.bound) / 20)
        if not self._is_short(found):
            self._patterns.appendleft(self.marked(found.solution))
        return found

    def _with(self, chosen: Bools) -> Outcome:
        self.program.set_bounds(self.block.y, chosen, chosen)
        return self.solve()

    def _largest(self, values: Floats, count: int) -> Bools:
        """That many cells, by the MW that they go past a limit."""
        beyond = self._beyond(values)
        rank = np.argsort(np.argsort(-beyond, axis=None, kind="stable"))
        return rank.reshape(beyond.shape) < count

    def _round_hours(self, outcome: Outcome) -> Outcome:
        """Round each hour that has a fraction, down or up as it costs less, until none is left."""
        y = self.block.y
        lower, upper = np.zeros(y.shape, dtype=bool), np.ones(y.shape, dtype=bool)
        risen = np.zeros(self.fleet.hours, dtype=bool)
        while True:
            down = lower | (self.needed(outcome.solution) >= 1 - NOISE)
            # Unused cells are closed, or the allowance's last fraction moves on from hour to hour.
            upper &= down | self.marked(outcome.solution)
            up = down | upper
            hours = (up & ~down).any(axis=0)
            if not hours.any():
                return outcome
            self.program.set_bounds(y, lower, upper)
            rho, costs, lacking = -outcome.duals[self._allowance], [], []
            for choice in (down, up):
                self.program.set_bounds(y[:, hours], choice[:, hours], choice[:, hours])
                values = self.solve().solution
                costs.append(self.hourly_cost(values) + rho * choice.sum(axis=0))
                lacking.append(self.lacking(values) > 0)
            falls = hours & (costs[0] <= costs[1]) & (lacking[0] <= lacking[1])
            # The y at 1 stay free, so that the allowance can still be kept by giving one up.
            upper[:, falls] = down[:, falls]
            # After its second rise an hour is final, or its y would turn fractional one by one.
            lower |= up & (~down | risen) & hours & ~falls
            risen |= hours & ~falls
            self.program.set_bounds(y, lower, upper)
            outcome = self.solve()

    def _dive(self, outcome: Outcome) -> Outcome:
        """Limited: settle the largest fraction, up if that costs little, until none is left."""
        settled = np.zeros(self.block.y.shape, dtype=bool)
        while True:
            needed = self.needed(outcome.solution)
            fractions = self.marked(outcome.solution) & (needed < 1 - NOISE) & ~settled
            if not fractions.any():
                return outcome
            size = np.where(fractions, self.fleet.above * (1 + needed), 0)
            cell = np.unravel_index(size.argmax(), size.shape)
            y, settled[cell] = np.array([self.block.y[cell]]), True
            self.program.set_bounds(y, 1, 1)
            up = self.solve()
            if up.bound > outcome.bound + tuning.HARMLESS * abs(outcome.bound):
                self.program.set_bounds(y, 0, 0)
                if (down := self.solve()).bound < up.bound:
                    outcome = down
                    continue
                self.program.set_bounds(y, 1, 1)
            outcome = up

    def _is_integer(self, values: Floats, allowed: float) -> bool:
        marked = self.marked(values)
        daily = np.add.reduceat(marked.astype(int), self.fleet.day_starts, axis=1)
        return bool(marked.sum() <= allowed and not (self.fleet.limited and daily.max() > 1))

    def _branch(self, relaxed: Outcome, best: Outcome, tolerance: float) -> Outcome:
        """Search among the y that pay at the relaxation's prices."""
        program, y, start = self.program, self.block.y, best.solution
        pays = (
            np.abs(self.block.balance.prices(relaxed.duals)[self.fleet.bus])
            >= self.fleet.non_nominal_cost
        )
        program.set_bounds(y, 0, pays | self.marked(start) | self.marked(relaxed.solution))
        program.set_integer(y, True)
        options = {**LEAN, "mip_abs_gap": tolerance, "mip_max_nodes": tuning.NODES}
        outcome = solve_in_time(program, self.clock, start=(y, self.marked(start)), options=options)
        program.set_integer(y, False)
        if outcome.values is None:
            return best
        return self._with(pick(outcome.values, y) > 0.5)
