"""How a producer runs on some days, and what that leaves of its promise."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.producer import JccCase, JccSolution

COVERED = 1e-6  # MW that may be missing from a promise that counts as kept


@dataclass(frozen=True, eq=False)
class Operation:
    """n days, S batteries and G generators."""

    missing: Floats  # (n, T) MW
    cost: Floats  # (n,)
    stranded: Bools  # (n,): the plant cannot keep its own limits, such as a battery's final level
    backup: Floats  # (n, T) MW
    charge: Floats  # (n, S, T) MW
    discharge: Floats  # (n, S, T) MW
    water_value: Floats  # (n, S, T), of a MWh in store; 0 where generators leave it undefined
    on: Bools  # (n, G, T)
    power: Floats  # (n, G, T) MW above the minimum

    @classmethod
    def idle(cls, case: JccCase, days: int) -> "Operation":
        """Zeros, for a recourse to fill in."""
        flat, stores, units = (
            (days, *middle, case.hours) for middle in ((), (len(case.storage),), (len(case.units),))
        )
        return cls(
            np.zeros(flat), np.zeros(days), np.zeros(days, dtype=bool), np.zeros(flat),
            np.zeros(stores), np.zeros(stores), np.zeros(stores),
            np.zeros(units, dtype=bool), np.zeros(units),
        )  # fmt: skip

    @classmethod
    def joined(cls, parts: Sequence["Operation"]) -> "Operation":
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    @property
    def failures(self) -> Bools:
        """(n, T): the periods that fall short. A stranded day fails in its last one."""
        failures = self.missing > COVERED
        failures[:, -1] |= self.stranded
        return failures

    @property
    def failed(self) -> Bools:
        """(n,)"""
        return np.asarray(self.failures.any(axis=1))

    def solution(self, promise: Floats, marks: Bools) -> JccSolution:
        dispatch = self.backup, self.charge, self.discharge, self.on, self.power
        return JccSolution(promise, marks, *dispatch)


# From the promise and the wind, both (n, T) MW: the least missing energy, at the least cost.
Recourse = Callable[[Floats, Floats], Operation]


def why_stranded(operation: Operation) -> str:
    return (
        f"in scenario {operation.stranded.argmax() + 1} the plant cannot keep its own limits even "
        "with nothing promised; a battery's final level may be out of the wind's reach"
    )


def penalty(case: JccCase) -> float:
    """A price per missing MWh that outweighs every cost of backup and storage."""
    costs = sum(abs(one.charge_cost) + abs(one.discharge_cost) for one in case.storage)
    kept = np.prod([one.charge_efficiency * one.discharge_efficiency for one in case.storage])
    return float(1e3 * (costs + case.backup_cost.max()) / kept) or 1.0


def storage_costs(case: JccCase, operation: Operation) -> Floats:
    """(n,): what backup and batteries cost."""
    hourly = operation.backup @ case.backup_cost
    for k, one in enumerate(case.storage):
        hourly += one.charge_cost * operation.charge[:, k].sum(axis=1)
        hourly += one.discharge_cost * operation.discharge[:, k].sum(axis=1)
    return case.periods.hours * hourly
