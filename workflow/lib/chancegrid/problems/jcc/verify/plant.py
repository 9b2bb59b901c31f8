"""The independent check of how a plan runs its batteries and generators in each scenario."""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.components.verify.checker import Checker, column
from chancegrid.problems.components.verify.commitment import UnitStatus
from chancegrid.problems.components.verify.storage import check_storage
from chancegrid.problems.components.verify.thermal import check_units, unit_costs


def verify_plant(case: JccCase, plan: JccSolution) -> float:
    """Check that every cell that is not marked is covered, and return the plan's profit."""
    backup, charge, discharge = plan.backup, plan.charge, plan.discharge
    on, power = plan.on, plan.power
    if backup is None or charge is None or discharge is None or on is None or power is None:
        raise VerificationError("the plan does not say how the plant runs")
    checker = Checker(case.scenarios, case.hours, u=case.units, k=case.storage)
    checker.non_negative("backup", backup, "sh")
    checker.at_most(backup, case.capacity, "sh", "(5c) the backup's capacity")
    checker.array("charge", charge, "skh")
    checker.array("discharge", discharge, "skh")
    level = levels(case, charge, discharge)
    costs = check_storage(checker, case.storage, charge, discharge, level, case.periods)
    checker.binary("on", on, "suh")
    status = UnitStatus(case.units, on)
    output = check_units(checker, status, power)
    costs += unit_costs(status, power, case.periods)

    supply = case.wind + backup + (discharge - charge).sum(axis=1) + output.sum(axis=1)
    checker.at_most(0.0, supply, "sh", "the ban on buying power")
    checker.at_most(plan.promise * ~plan.marks, supply, "sh", "the promise")
    hourly = case.revenue @ plan.promise - case.backup_cost @ backup.mean(axis=0)
    return float(case.periods.hours * hourly - costs.mean())


def levels(case: JccCase, charge: Floats, discharge: Floats) -> Floats:
    """(N, S, T) MWh, at the end of each period."""
    gain = column(case.storage, "charge_efficiency") * charge
    loss = discharge / column(case.storage, "discharge_efficiency")
    return column(case.storage, "initial") + case.periods.hours * np.cumsum(gain - loss, axis=-1)
