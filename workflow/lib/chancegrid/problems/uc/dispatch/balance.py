"""One scenario's balance (10) in a program: its resources, its shortfall and its lines."""

import math

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.dispatch.transmission import Congestion
from chancegrid.solver.program import ABSENT, Program, Term, pick

Injection = tuple[Floats | float, Ints, Ints]  # MW per unit, columns (X, T), and their buses (X,)


class Balance:
    """Columns for all but the thermal units, with their `cost`. `connect` adds the rows."""

    def __init__(self, program: Program, fleet: Fleet, priced: bool) -> None:
        self._program, self._fleet, self._grid = program, fleet, fleet.grid
        own, hours, buses = fleet.resources, fleet.hours, np.arange(fleet.grid.buses)
        self.renewable = program.add_columns(None, (len(own.pool_bus), hours))
        shortfall = program.add_columns(None, (2, len(buses), hours), where=priced)
        self.unserved, self.surplus = shortfall
        links, batteries = (len(own.source), hours), (len(own.power), hours)
        self.link_flow = program.add_columns(
            None, links, lower=-own.reverse_rating, upper=own.rating
        )
        self.charge, self.discharge = program.add_columns(None, (2, *batteries))
        self.level = program.add_columns(None, batteries, lower=own.lowest, upper=own.highest)
        program.add_rows(batteries, [(1, self.charge), (1, self.discharge)], upper=own.power)
        before = np.roll(self.level, 1, axis=1)
        before[:, :1] = np.where(own.cyclic, before[:, :1], ABSENT)
        change: list[Term] = [(1, self.level), (-1, before)]
        change += [(-own.gain, self.charge), (own.drain, self.discharge)]
        self.level_rows = program.add_rows(batteries, change, lower=own.initial, upper=own.initial)
        self.cost: list[tuple[Floats | float, Ints]] = [
            (fleet.shortfall_cost, self.unserved),
            (fleet.shortfall_cost, self.surplus),
            (own.pool_cost, self.renewable),
            (own.charge_cost, self.charge),
            (own.discharge_cost, self.discharge),
        ]
        self._injections: list[Injection] = [
            (1, self.renewable, own.pool_bus),
            (1, self.unserved, buses),
            (-1, self.surplus, buses),
            (-1, self.link_flow, own.source),
            (1, self.link_flow, own.target),
            (1, self.discharge, own.storage_bus),
            (-1, self.charge, own.storage_bus),
        ]
        self._limit_rows: dict[int, Ints] = {}  # (T,) each, by limit
        self._fixed = self._needed = np.zeros((len(buses), hours))
        self.hard = fleet.case.shortfall_cost is None  # in the scenario that is loaded

    def connect(self, thermal: list[Injection], fixed: Floats) -> None:
        """`fixed`, (K, T), are the units' MW that no column stands for."""
        self._injections = thermal + self._injections
        self._fixed = np.zeros_like(self._needed)
        np.add.at(self._fixed, self._fleet.bus, fixed)
        self.rows = self._program.add_rows(
            (self._fleet.hours,), self._sum(np.ones(self._grid.buses))
        )
        self._add_limits(self._grid.watched.copy())

    def load(self, scenario: int) -> None:
        program, fleet = self._program, self._fleet
        demand = fleet.case.system.bus_demand(scenario)
        self._needed = demand - self._fixed
        program.set_row_limits(self.rows, self._needed.sum(axis=0), self._needed.sum(axis=0))
        program.set_bounds(self.renewable, *fleet.resources.available(scenario))
        if fleet.sheds_load_only:
            program.set_bounds(self.unserved, 0, demand.clip(min=0))
        if fleet.firm is not None and fleet.firm[scenario] != self.hard:
            self.hard = not self.hard
            price = fleet.firm_cost if self.hard else fleet.shortfall_cost
            program.set_costs(np.append(self.unserved, self.surplus), price)
        for limit in self._limit_rows:
            self._place(limit)

    def enforce(self, values: Floats) -> bool:
        """Add the limits of the lines that a solution overloads, and say if there were any."""
        if not self._fleet.case.system.network:
            return False
        injection = -self._needed
        for size, columns, buses in self._injections:
            np.add.at(injection, buses, size * pick(values, columns))
        broken = self._grid.broken(injection, self._limit_rows)
        self._grid.watch(broken)
        for cost, columns in self._add_limits(broken):
            self._program.set_costs(columns, cost)
        return bool(broken)

    def short(self, values: Floats) -> Floats:
        """(T,): MW unserved or surplus."""
        total: Floats = (pick(values, self.unserved) + pick(values, self.surplus)).sum(axis=0)
        return total

    def congestion(self, duals: Floats) -> Congestion:
        limits = np.array(list(self._limit_rows), dtype=np.int64)
        rows = np.array(list(self._limit_rows.values()), dtype=np.int64)
        most = self._grid.penalty[limits, None]
        table = pick(duals, rows.reshape(-1, self._fleet.hours)).clip(-most, most)
        which, hour = np.nonzero(table)
        return Congestion(limits[which], hour, table[which, hour])

    def prices(self, duals: Floats) -> Floats:
        """(B, T), for a MW and a period."""
        return self._grid.nodal(duals[self.rows], self.congestion(duals))

    def outputs(self, scenario: int, values: Floats) -> dict[str, Floats]:
        """The scenario's part of the solution's fields."""
        system, pools = self._fleet.case.system, values[self.renewable]
        found = {"renewable": pools.sum(axis=0)}
        if system.network or self._fleet.resources.pool_cost.any():
            found["plant_output"] = self._fleet.resources.by_plant(scenario, pools)
        for name in ("unserved", "surplus"):
            by_bus = pick(values, getattr(self, name)).clip(min=0) * (not self.hard)
            found[name] = by_bus.sum(axis=0)
            found |= {f"bus_{name}": by_bus} if system.network else {}
        names = ["link_flow"] * bool(system.network)
        names += ["charge", "discharge", "level"] * bool(system.storage)
        return found | {name: values[getattr(self, name)] for name in names}

    def _sum(self, weights: Floats) -> list[Term]:
        """The injections, weighted by bus, for T rows."""
        return [
            ((size * weights[buses, None]).T, columns.T)
            for size, columns, buses in self._injections
        ]

    def _add_limits(self, limits: dict[int, Bools]) -> list[tuple[float, Ints]]:
        """Return the columns of their overloads, with the penalties."""
        overloads = []
        for limit, hours in sorted(limits.items()):
            terms, penalty = self._sum(self._grid.weights(limit)), self._grid.penalty[limit]
            if math.isfinite(penalty):
                past = self._program.add_columns(None, (2, len(hours)), where=hours)
                terms.append((np.array([[1.0, -1.0]]), past.T))
                overloads.append((penalty, past))
            rows = self._program.add_rows(hours.shape, terms, where=hours)
            self._limit_rows[limit] = np.maximum(rows, self._limit_rows.get(limit, ABSENT))
            self._place(limit)
        self.cost += overloads
        return overloads

    def _place(self, limit: int) -> None:
        centre, rating = self._grid.weights(limit) @ self._needed, self._grid.rating[limit]
        self._program.set_row_limits(self._limit_rows[limit], centre - rating, centre + rating)
