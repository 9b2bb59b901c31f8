"""One scenario's dispatch with integer y."""

import math

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.problems.uc.dispatch import tuning
from chancegrid.problems.uc.dispatch.clock import LEAN, Clock, solve_in_time
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.pricing import LACK, ScenarioProgram
from chancegrid.solver.program import ABSENT, pick
from chancegrid.solver.run import Outcome

NOISE = 1e-7  # MW or y that is only the solver's rounding


class IntegerProgram(ScenarioProgram):
    """The scenario LP with an allowance of y, which it may overdraw for a fine."""

    def __init__(self, envelope: Envelope, point: Floats, clock: Clock) -> None:
        super().__init__(envelope, point, clock)
        self._overdraft = self.program.add_columns(None, ())
        self._allowance = self.program.add_rows((), [(1, self.block.y), (-1, self._overdraft)])
        self._floor = envelope.floor
        self._width = (envelope.cap.at(point) - envelope.floor).clip(min=0)

    def marked(self, values: Floats) -> Bools:
        """The cells that run past a limit, (G, T)."""
        return self._beyond(values) >= NOISE

    def _beyond(self, values: Floats) -> Floats:
        return np.maximum(pick(values, self.block.above), pick(values, self.block.below))

    def integer(self, scenario: int, allowed: float, fine: float, tolerance: float) -> Outcome:
        """The LP with y fixed at integers. More work is done where they lose over `tolerance`.

        With an infinite `fine` the allowance is overdrawn only to keep a hard balance.
        """
        program, y = self.program, self.block.y
        self.block.load(scenario)
        if not self.fleet.flexible:
            return self.solve()
        hard = self.block.balance.hard
        charged = min(fine, self.fleet.dearest_y * (0.1 if hard else 2))
        program.set_costs(self._overdraft, charged)
        program.set_row_limits(self._allowance, -math.inf, allowed)
        relaxed = self.solve()
        if self._is_integer(relaxed.solution, allowed):
            outcome = self._with(self.marked(relaxed.solution))
        else:
            outcome = self._round(scenario, relaxed, allowed, charged, tolerance)
        if math.isinf(fine) and not hard and not self._is_integer(outcome.solution, allowed):
            outcome = self._with(self._largest(outcome.solution, int(allowed)))
        program.set_bounds(y, 0, 1)
        return outcome

    def _round(
        self, scenario: int, relaxed: Outcome, allowed: float, fine: float, tolerance: float
    ) -> Outcome:
        """Anneal, and turn to a MIP where the merit orders have misjudged the result."""
        from chancegrid.problems.uc.dispatch import rounding  # Numba takes a while to load

        fleet, block, balance, values = self.fleet, self.block, self.block.balance, relaxed.solution
        least, most = fleet.resources.available(scenario)
        # Each column's cost with every multiplier but that of the system's balance.
        blocks, system = np.vstack([block.segment, balance.renewable]), relaxed.duals[balance.rows]
        price = pick(self.program.reduced_costs(), blocks) + system
        premium = balance.prices(relaxed.duals)[fleet.bus] - system
        used = pick(values, blocks) - np.vstack([self._floor, least])
        beyond = pick(values, block.above) - pick(values, block.below)
        missed = (pick(values, balance.unserved) - pick(values, balance.surplus)).sum(axis=0)
        level = used.sum(axis=0) + beyond.sum(axis=0) + missed
        supply = rounding.Supply(price, np.vstack([self._width, most - least]), level, premium)
        dear = fleet.firm_cost if balance.hard else fleet.shortfall_cost
        before = (fleet.non_nominal_cost * np.abs(beyond) - premium * beyond).sum()
        before += (
            (price * used).sum() + dear * np.abs(missed).sum() + fine * values[self._overdraft]
        )

        rho, short = float(-relaxed.duals[self._allowance]), self._is_short(relaxed)
        mild = min(fleet.dearest_cost, dear)
        terms = rounding.Terms(*map(float, (allowed, rho, fine, dear, mild)))
        enough = rounding.Quality(before + tolerance, math.inf if short else LACK)
        eligible = block.y != ABSENT
        y, found = rounding.round_y(fleet, supply, eligible, self.needed(values), terms, enough)
        outcome, foreseen = self._with(y), relaxed.bound + found.cost - before
        if outcome.bound > foreseen + tuning.SURPRISE * abs(foreseen) and not fleet.limited:
            up = self._with(self.marked(values))  # allows the LP's own dispatch
            outcome = min(outcome, up, key=lambda one: one.bound)
        if self._is_short(outcome) and not short and found.lacking <= LACK:
            loss = abs(outcome.bound - relaxed.bound)
            return self._branch(relaxed, outcome, min(tolerance, loss / 20))
        if outcome.bound - foreseen > tolerance:
            return self._branch(relaxed, outcome, tolerance)
        return outcome

    def _is_short(self, outcome: Outcome) -> bool:
        missed = self.block.balance.short(outcome.solution)
        return bool(
            max(missed.max(), pick(outcome.solution, self.block.reserve_lacking).max()) > LACK
        )

    def _with(self, chosen: Bools) -> Outcome:
        self.program.set_bounds(self.block.y, chosen, chosen)
        return self.solve()

    def _largest(self, values: Floats, count: int) -> Bools:
        """That many cells, by the MW that they go past a limit."""
        beyond = self._beyond(values)
        rank = np.argsort(np.argsort(-beyond, axis=None, kind="stable"))
        return rank.reshape(beyond.shape) < count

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
