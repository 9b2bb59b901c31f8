"""The peers solve our problem. These tests need the benchmark's environment."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

pytest.importorskip("egret")

from bench.contenders import egret, egret_model, hedging, scip
from bench.instances import request_of
from bench.records import Task
from bench.trial import Trial
from tests.uc.cases import make_system, make_unit, random_case

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.producer import JccCase
from chancegrid.inputs.cases.read import read_system
from chancegrid.problems.jcc.methods import choice as methods
from chancegrid.problems.jcc.options import JccOptions
from chancegrid.problems.uc.formulation import solve as extensive
from chancegrid.problems.uc.options import UcOptions
from chancegrid.problems.uc.verify import verify
from chancegrid.solver.search import Search

TASK = Task(contender="egret", instance="", parameters=UcOptions(), gap=1e-6, time_limit=120)
UNITS = [
    make_unit("base", ramp_up=12.0, ramp_down=9.0, min_up=3, must_run=True),
    make_unit(
        "peak",
        running_cost=300.0,
        startup_limit=30.0,
        shutdown_limit=25.0,
        min_down=2,
        startup_lags=(1, 2, 4),
        startup_costs=(10.0, 50.0, 90.0),
        initially_on=False,
        initial_hours=3,
        initial_power=0.0,
    ),
    make_unit("flat", max_power=10.0, startup_limit=10.0, shutdown_limit=10.0,
              segment_widths=(), segment_costs=(), running_cost=150.0),
]  # fmt: skip
SYSTEM = make_system(
    UNITS,
    [[30, 62, 75, 40, 30, 28, 60], [26, 55, 80, 45, 33, 30, 66]],
    must_take=1,
    available=4,
    reserve=3,
    probability=[3, 1],
)


def solved(peer, scenarios, folder, task=TASK):
    trial = Trial(task, folder, folder)
    peer.solve(scenarios, task.gap, trial)
    return trial.best


def our_optimum(system):
    case = UcCase(system)
    search = Search(partial(verify, case), maximise=False, gap=0)
    extensive.solve(case, search)
    return search.objective


@pytest.fixture(scope="module")
def optimum():
    return our_optimum(SYSTEM)


@pytest.mark.parametrize("seed", range(60))
def test_egret_has_our_optimum(seed, tmp_path):
    system = random_case(seed).system
    # Egret refuses start-up costs that fall with the time off.
    units = [replace(u, startup_costs=tuple(sorted(u.startup_costs))) for u in system.units]
    system = replace(system, units=tuple(units))
    scenarios, optimum = egret_model.scenarios_of_system(system), our_optimum(system)
    if optimum is None:
        with pytest.raises(RuntimeError, match="Infeasible"):
            solved(egret, scenarios, tmp_path)
    else:
        assert solved(egret, scenarios, tmp_path).objective == pytest.approx(optimum)


def test_hedging_encloses_our_optimum(optimum, tmp_path):
    task = TASK.model_copy(update={"gap": 0.005})
    best = solved(hedging, egret_model.scenarios_of_system(SYSTEM), tmp_path, task)
    assert best.bound - 1e-6 <= optimum <= best.objective + 1e-6
    assert best.within(task.gap)


@pytest.mark.parametrize(("series", "more"), [("demand", 200), ("demand", -20), ("reserve", 200)])
def test_egrets_balance_and_reserve_are_hard(series, more, tmp_path):
    system = replace(SYSTEM, **{series: getattr(SYSTEM, series) + more})
    with pytest.raises(RuntimeError, match="Infeasible"):
        solved(egret, egret_model.scenarios_of_system(system), tmp_path)


def test_an_option_that_highs_refuses_is_an_error(tmp_path):
    task = TASK.model_copy(update={"gap": -1.0})
    with pytest.raises(RuntimeError, match="did not take mip_rel_gap"):
        solved(egret, egret_model.scenarios_of_system(SYSTEM), tmp_path, task)


def test_scip_has_our_optimum(optimum, tmp_path):
    extensive.build(UcCase(SYSTEM)).write(tmp_path / "model.mps")
    best = solved(scip, tmp_path / "model.mps", tmp_path)
    assert (best.bound, best.objective) == pytest.approx((optimum, optimum))


def test_scip_stopped_early_reports_a_true_bound(tmp_path):
    wind = np.random.default_rng(1).uniform(0, 40, (40, 6))
    problem = JccCase(wind, np.full(6, 30.0), np.full(6, 50.0), capacity=10, epsilon=0.1)
    program = methods.build(problem, "textbook")
    program.write(tmp_path / "model.mps")
    parameters = JccOptions(capacity=10, epsilon=0.1)
    task = TASK.model_copy(update={"parameters": parameters, "gap": 0.2})
    best = solved(scip, tmp_path / "model.mps", tmp_path, task)
    assert best.objective < program.solve().objective < best.bound


def test_short_stops_are_closed():
    on = np.array([0, 1, 0, 0, 1, 0, 1, 0], dtype=bool)
    hedging.close_short_stops(on, was_on=True, min_down=2)
    assert on.tolist() == [1, 1, 0, 0, 1, 1, 1, 0]


@pytest.mark.parametrize(
    ("case", "wind", "low", "high"),
    [
        ("rts-2020-07-10/case.json", "rts-2020-07-10/wind.csv", 509_428, 509_433),
        ("wecc240-2013-05-11", None, 16_651.62, 16_651.64),
    ],
)
def test_egret_reproduces_the_reference_values(reference_data, tmp_path, case, wind, low, high):
    wind = wind and reference_data / wind
    system = read_system(reference_data / case, wind=wind, scenarios=2, hours=12)
    best = solved(egret, egret_model.scenarios_of_system(system), tmp_path)
    assert low <= best.bound <= best.objective + 1e-6 <= high


def test_egret_reproduces_the_pglib_value_with_its_own_reader(tmp_path):
    changes = {"instance": "rts_gmlc-2020-07-06", "parameters": UcOptions(hours=24)}
    scenarios = egret_model.scenarios_of_request(
        request_of(TASK.model_copy(update=changes), tmp_path)
    )
    assert solved(egret, scenarios, tmp_path).objective == pytest.approx(2_061_919.11, abs=0.01)
