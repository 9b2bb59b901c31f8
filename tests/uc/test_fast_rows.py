"""The master's rows at their edges: each allows all that can be dispatched, and no more."""

import numpy as np
import pytest
from tests.uc.cases import make_system, make_unit

from chancegrid.domain.commitment import UcCase
from chancegrid.problems.uc.benders.base import build_base
from chancegrid.problems.uc.benders.master import BendersMaster
from chancegrid.problems.uc.dispatch.clock import Unhurried
from chancegrid.problems.uc.dispatch.commitment import to_point
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.dispatch.pricing import clear_all


def master_of(case):
    envelope = Envelope(Fleet.merged(case))
    return BendersMaster(envelope, build_base(envelope), np.arange(0))


def feasible(master):
    return master.program.solve(relax=True).status == "optimal"


@pytest.mark.parametrize("beyond", [0.0, 0.01])
@pytest.mark.parametrize(
    ("demand", "outwards", "reserve", "options"),
    [
        ([[20, 20], [20, 50]], 1, 0, {}),
        ([[20, 20], [20, 10]], -1, 0, {}),
        ([[20, 20], [20, 55]], 1, 0, {"epsilon": 1.0}),
        ([[20, 20], [20, 9]], -1, 0, {"epsilon": 1.0}),
        ([[20, 20], [20, 43]], 1, 7, {}),
        ([[20, 20], [52, 53]], 1, 0, {"epsilon": 1.0, "limited": True}),
    ],
)
def test_the_capacity_rows_end_where_the_unit_does(demand, outwards, reserve, options, beyond):
    demand = np.array(demand) + np.diag([0, outwards * beyond])
    system = make_system([make_unit(must_run=True)], demand, reserve=reserve)
    assert feasible(master_of(UcCase(system, **options))) == (not beyond)


@pytest.mark.parametrize(("peak", "needed"), [(35.0, 0.0), (39.0, 0.1), (55.0, 0.5)])
def test_a_feasibility_cut_asks_for_just_the_power_that_a_ramp_lacks(peak, needed):
    """The slow unit gives at most 15 MW in hour 2, and so 35 MW in hour 3."""
    slow = make_unit("slow", ramp_up=20.0, must_run=True)
    spare = make_unit("spare", initially_on=False, initial_power=0.0, min_power=0.0, max_power=40.0,
                      startup_limit=40.0, shutdown_limit=40.0, running_cost=1e5)  # fmt: skip
    master = master_of(UcCase(make_system([slow, spare], [15, 15, peak])))
    values = master.program.solve(relax=True).solution
    point = to_point(master.fleet, np.array([[1, 1, 1], [0, 0, 0]]) > 0)
    priced = clear_all(master.envelope, point, Unhurried(), 0.0)
    assert master.require(priced, values, point, Unhurried()) == bool(needed)
    on = master.program.solve(relax=True).solution[master.program.columns("on", (2, 3))]
    assert on[1].sum() == pytest.approx(needed, abs=1e-6)


@pytest.mark.parametrize(("epsilon", "enough"), [(0.5, True), (0.25, False)])
def test_counts_of_y_ask_for_one_in_each_hour_that_needs_a_fraction(epsilon, enough):
    master = master_of(
        UcCase(make_system([make_unit(must_run=True)], [51, 30, 55, 30]), epsilon=epsilon)
    )
    point = to_point(master.fleet, np.ones((1, 4), dtype=bool))
    assert master.counts.needed(point).clip(min=0).tolist() == [[1, 0, 1, 0]]
    master.counts.enforce(point)
    assert (master.program.solve().status == "optimal") == enough
