"""One battery and the backup, on all days at once, by dynamic programming over the water value.

The cost of reaching a level is convex and piecewise linear, and its slopes come from a short list.
So it is held as the level that is worth reaching at each of them.
"""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.recourse.operation import COVERED, Operation, penalty, storage_costs

ROUNDING = 1e-9  # MWh


def suits(case: JccCase) -> bool:
    """Only a negative cost could make it pay to charge and discharge at once."""
    costs = [min(one.charge_cost, one.discharge_cost) for one in case.storage]
    return not case.units and len(costs) == 1 and costs[0] >= 0


def operate(case: JccCase, promise: Floats, wind: Floats) -> Operation:
    (battery,), hours, days = case.storage, case.periods.hours, np.arange(len(wind))
    values, need = _water_values(case), promise - wind
    steps = _steps(case, values, need.T[:, None], promise.T[:, None])
    reached = np.full((case.hours + 1, *steps.shape[1:]), float(battery.initial))
    for t, step in enumerate(steps):
        np.minimum(
            np.maximum(reached[t] + step, battery.minimum), battery.energy, out=reached[t + 1]
        )
    free, last = (reached[:-1] + steps)[:, 1:], len(values) - 1
    floor = np.append(np.full(case.hours - 1, battery.minimum), max(battery.minimum, battery.final))
    # The ranks of the water values that keep each period's level within its limits.
    least = (free < floor[:, None, None] - 10 * COVERED).sum(axis=1).clip(max=last)
    most = (free <= battery.energy + ROUNDING).sum(axis=1)

    done = Operation.idle(case, len(wind))
    done.stranded[:] = reached[-1, -1] < battery.final - COVERED
    level, rank = np.clip(battery.final, reached[-1, 0], reached[-1, -1]), 0 * days
    change = np.empty(wind.shape)
    for t in reversed(range(case.hours)):
        rank = np.minimum(np.maximum(rank, least[t]), most[t])
        done.water_value[:, 0, t] = values[rank]
        # At equal cost, the later period stores the energy, or lacks it.
        j = (free[t, :-1] < level - ROUNDING).sum(axis=0)
        change[:, t] = np.minimum(steps[t, j + 1, days], level - reached[t, j, days])
        level -= change[:, t]
    done.charge[:, 0] = change.clip(min=0) / (hours * battery.charge_efficiency)
    done.discharge[:, 0] = (-change).clip(min=0) * battery.discharge_efficiency / hours
    lacking = (need + done.charge[:, 0] - done.discharge[:, 0]).clip(min=0)
    done.backup[:] = lacking.clip(max=case.capacity)
    done.missing[:] = lacking - done.backup
    done.cost[:] = storage_costs(case, done)
    return done


def _water_values(case: JccCase) -> Floats:
    """(J,) ascending from 0: those at which some source starts to replace or charge the battery."""
    (battery,) = case.storage
    prices = np.append(case.backup_cost if case.capacity else [], [0.0, penalty(case)])
    replacing = (prices - battery.discharge_cost) * battery.discharge_efficiency
    charging = (prices + battery.charge_cost) / battery.charge_efficiency
    return np.unique(np.append(replacing, charging).clip(min=0))


def _steps(case: JccCase, values: Floats, need: Floats, promise: Floats) -> Floats:
    """(T, J + 1, n) MWh: the best change of level below, between and above the values."""
    (battery,), dearest = case.storage, penalty(case)
    between = np.concatenate([[-1e-12], (values[1:] + values[:-1]) / 2, [2 * values[-1]]])[:, None]
    selling = battery.discharge_cost + between / battery.discharge_efficiency
    buying = between * battery.charge_efficiency - battery.charge_cost

    def spare(price: Floats) -> Floats:
        bought = case.capacity * (price > case.backup_cost[:, None, None]) + promise * (
            price > dearest
        )
        return np.asarray(bought - need)

    gain = np.clip(spare(buying), 0, battery.power) * (buying > 0) * battery.charge_efficiency
    loss = np.clip(-spare(selling), 0, battery.power) / battery.discharge_efficiency
    steps: Floats = case.periods.hours * (gain - loss)
    return steps
