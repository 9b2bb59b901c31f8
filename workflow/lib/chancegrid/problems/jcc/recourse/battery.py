"""One battery and the backup, on all days at once, by dynamic programming over the water value.

The cost of reaching a level is convex and piecewise linear, and its slopes come from a short list.
So it is held as the level that is worth reaching at each of them.
"""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.recourse.operation import Operation, penalty, storage_costs

ROUNDING = 1e-9  # MWh


def suits(case: JccCase) -> bool:
    """Only a negative cost could make it pay to charge and discharge at once."""
    costs = [min(one.charge_cost, one.discharge_cost) for one in case.storage]
    return not case.units and len(costs) == 1 and costs[0] >= 0


def operate(case: JccCase, promise: Floats, wind: Floats) -> Operation:
    (battery,), hours, days = case.storage, case.periods.hours, np.arange(len(wind))
    values, need = _water_values(case), promise - wind
    steps, reached = [], [np.full((len(wind), len(values) + 1), battery.initial)]
    for t in range(case.hours):
        steps.append(_steps(case, t, values, need[:, t, None], promise[:, t, None]))
        reached.append(np.clip(reached[t] + steps[t], battery.minimum, battery.energy))

    done = Operation.idle(case, len(wind))
    done.stranded[:] = reached[-1][:, -1] < battery.final - 1e3 * ROUNDING
    level = np.clip(battery.final, reached[-1][:, 0], reached[-1][:, -1])
    rank, last = np.zeros(len(wind), dtype=np.int64), len(values) - 1
    for t in reversed(range(case.hours)):
        free = reached[t][:, 1:] + steps[t][:, 1:]
        floor = max(battery.minimum, battery.final if t == case.hours - 1 else 0.0)
        least = (free < floor - ROUNDING).sum(axis=1)
        most = (free <= battery.energy + ROUNDING).sum(axis=1)
        rank = np.clip(rank, least, most).clip(max=last)
        done.water_value[:, 0, t] = values[rank]
        # At equal cost, the later period stores the energy, or lacks it.
        j = (free < level[:, None] - ROUNDING).sum(axis=1).clip(max=last)
        step = np.minimum(steps[t][days, j + 1], level - reached[t][days, j])
        done.charge[:, 0, t] = step.clip(min=0) / (hours * battery.charge_efficiency)
        done.discharge[:, 0, t] = (-step).clip(min=0) * battery.discharge_efficiency / hours
        level = level - step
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


def _steps(case: JccCase, t: int, values: Floats, need: Floats, promise: Floats) -> Floats:
    """(n, J + 1) MWh: the best change of level in a period, below, between and above the values."""
    (battery,), dearest = case.storage, penalty(case)
    between = np.concatenate([[-1e-12], (values[1:] + values[:-1]) / 2, [2 * values[-1]]])
    selling = battery.discharge_cost + between / battery.discharge_efficiency
    buying = between * battery.charge_efficiency - battery.charge_cost

    def spare(price: Floats) -> Floats:
        bought = case.capacity * (price > case.backup_cost[t]) + promise * (price > dearest)
        return np.asarray(bought - need)

    gain = np.clip(spare(buying), 0, battery.power) * (buying > 0) * battery.charge_efficiency
    loss = np.clip(-spare(selling), 0, battery.power) / battery.discharge_efficiency
    steps: Floats = case.periods.hours * (gain - loss)
    return steps
