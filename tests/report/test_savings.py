"""What the runs of a unit-commitment study prove about each other."""

import itertools

import numpy as np
import pytest
from tests.report.studies import grid_study, restated

from chancegrid.report.uc.family import families
from chancegrid.report.uc.runs import uc_runs
from chancegrid.report.uc.savings import costings
from chancegrid.report.uc.settings import remarks
from chancegrid.results.records import Source

NOMINAL = ({"epsilon": 0.0}, {"objective": 1000.0, "bound": 999.0})
NO_PLAN = {"objective": None, "bound": None}


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    return grid_study(tmp_path_factory.mktemp("one") / "grid", [{"epsilon": 0.05}])


def rows_of(study):
    """In the order of the study's cases."""
    rows = {row.run.files: row for row in costings(families(uc_runs(study)))}
    return [rows[case] for case in study.samples[0].cases]


def test_a_saving_comes_with_the_interval_that_the_bounds_prove(solved, tmp_path):
    study = restated(solved, tmp_path, [NOMINAL, ({}, {"objective": 980.0, "bound": 975.0})])
    nominal, row = rows_of(study)
    assert (nominal.saving, nominal.saving_interval) == (0, None)
    assert row.saving == pytest.approx(0.02)
    assert row.saving_interval == pytest.approx((1 - 980 / 999, 1 - 975 / 1000))
    assert remarks(row) == []


def test_no_proven_saving_is_negative(solved, tmp_path):
    study = restated(solved, tmp_path, [NOMINAL, ({}, {"objective": 999.5, "bound": 998.0})])
    assert rows_of(study)[1].saving_interval == pytest.approx((0, 0.002))


@pytest.mark.parametrize(
    ("tighter", "name", "looser_name"),
    [
        ({"epsilon": 0.01}, "ε = 0.01", "ε = 0.05"),
        ({"beta": 0.05}, "β = 0.05", "β = 0.1"),
        ({"gamma": 0.2}, "γ = 0.2", "γ = 0.1"),
        ({"limited": True}, "Limited", "Unrestricted"),
        ({"no_nuclear": True}, "No nuclear", "Unrestricted"),
        ({"exclude": ("a",)}, "Without a", "Unrestricted"),
        ({"epsilon": 0.0, "beta": 0.5, "gamma": 0.0}, "ε = 0", "ε = 0.05, β = 0.1, γ = 0.1"),
    ],
)
def test_plans_pass_to_looser_settings_and_bounds_to_tighter(
    solved, tmp_path, tighter, name, looser_name
):
    claims = [
        (tighter, {"objective": 990.0, "bound": 980.0}),
        ({}, {"objective": 995.0, "bound": 985.0}),
    ]
    tight, loose = rows_of(restated(solved, tmp_path, claims))
    assert (tight.cost, tight.bound) == (loose.cost, loose.bound) == (990, 985)
    assert remarks(loose) == [f"plan from {name}"]
    assert remarks(tight) == [f"bound from {looser_name}"]


@pytest.mark.parametrize(
    ("parameters", "fields"),
    [
        ({"epsilon": 0.01, "beta": 0.2}, {}),
        ({"epsilon": 0.01, "gamma": 0.0}, {}),
        ({"epsilon": 0.01, "scenarios": 1}, {}),
        ({"epsilon": 0.01, "shortfall_cost": 5.0}, {}),
        ({"epsilon": 0.01}, {"inputs": {"case": Source(path="other.json", sha256="0")}}),
        ({"epsilon": 0.01}, {"verified": False, "bound": None}),
    ],
)
def test_nothing_passes_from_a_run_that_is_not_comparable(solved, tmp_path, parameters, fields):
    other = (parameters, {"objective": 990.0, "bound": 980.0, **fields})
    row, _ = rows_of(
        restated(solved, tmp_path, [({}, {"objective": 995.0, "bound": 970.0}), other])
    )
    assert (row.cost, row.bound, remarks(row)) == (995, 970, [])


def test_a_larger_gamma_is_not_tighter_where_a_marginal_cost_is_negative(tmp_path):
    grid = [{"epsilon": 0.5, "gamma": gamma} for gamma in (0.1, 0.9)]
    study = grid_study(tmp_path / "grid", grid, prices={"a": -5, "b": -4, "c": -3})
    small, large = rows_of(study)
    assert large.cost < small.cost == small.run.result.objective
    assert not small.is_flagged


def test_a_case_without_a_plan_takes_a_tighter_one_and_stays_marked(solved, tmp_path):
    _, row = rows_of(
        restated(solved, tmp_path, [NOMINAL, ({}, {**NO_PLAN, "status": "time_limit"})])
    )
    assert (row.cost, row.saving, row.saving_interval) == (1000, 0, None)
    assert remarks(row) == ["no plan found", "plan from ε = 0"]


@pytest.mark.parametrize(
    "fields", [{"objective": 1010.0, "bound": 1005.0}, {**NO_PLAN, "status": "infeasible"}]
)
def test_a_claim_that_a_plan_refutes_is_marked_and_not_used(solved, tmp_path, fields):
    nominal, row = rows_of(restated(solved, tmp_path, [NOMINAL, ({}, fields)]))
    assert (nominal.bound, row.bound) == (999, None)
    assert row.is_flagged
    assert "bound refuted by the plan of ε = 0" in remarks(row)


@pytest.mark.parametrize("nominal", [NO_PLAN, {"objective": 0.0, "bound": -9.0}])
def test_there_is_no_saving_without_a_positive_nominal_cost(solved, tmp_path, nominal):
    claims = [({"epsilon": 0.0}, nominal), ({}, {"objective": -5.0, "bound": -9.0})]
    assert [row.saving for row in rows_of(restated(solved, tmp_path, claims))] == [None, None]


def test_loose_solves_of_a_real_grid_are_ordered_and_enclose_the_true_savings(tmp_path):
    keys = ("epsilon", "beta", "gamma", "limited")
    values = list(itertools.product((0.1, 0.5), (0.05, 0.1), (0.2, 0.1), (True, False)))
    grid = [{"epsilon": 0.0}, *(dict(zip(keys, value, strict=True)) for value in values)]
    exact = grid_study(tmp_path / "grid", grid)
    optima = [row.run.result.objective for row in rows_of(exact)]
    slack = np.random.default_rng(5).uniform(0, 0.03, (len(grid), 2))
    claims = [
        (setting, {"objective": optimum * (1 + up), "bound": optimum * (1 - down)})
        for setting, optimum, (up, down) in zip(grid, optima, slack, strict=True)
    ]
    nominal, *rows = rows_of(restated(exact, tmp_path, claims))
    assert any(row.plan_from is not row.run for row in rows)
    for row, optimum in zip(rows, optima[1:], strict=True):
        assert row.bound <= optimum <= row.cost <= nominal.cost
        assert row.saving_interval[0] <= 1 - optimum / optima[0] <= row.saving_interval[1]
    costs = np.reshape([row.cost for row in rows], (2, 2, 2, 2))
    for axis in range(4):
        assert (np.diff(costs, axis=axis) <= 0).all()
