"""A plant and shorter periods, from files to a stored result that verifies and evaluates."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from tests.jcc.cases import solved
from tests.jcc.plants import BATTERY

import chancegrid
from chancegrid.domain.plant import Plant
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.calibration.holdout import calibrate, fit_part
from chancegrid.problems.jcc.conclusion import reopen
from chancegrid.problems.jcc.outcome import deliver
from chancegrid.runner.audit import audit

WIND = np.random.default_rng(0).uniform(2, 12, (80, 4)).round(2)
PRICES = {"revenue": [20, 30, 60, 25]}
STORAGE = {"storage": {"cell": {"power": 4, "energy": 6, "initial": 3, "final": 1}}}
ENGINE = {
    "power_output_minimum": 2, "power_output_maximum": 8, "must_run": 0,
    "ramp_up_limit": 3, "ramp_down_limit": 3, "ramp_startup_limit": 4, "ramp_shutdown_limit": 4,
    "time_up_minimum": 2, "time_down_minimum": 2,
    "unit_on_t0": 0, "power_output_t0": 0, "time_up_t0": 0, "time_down_t0": 2,
    "startup": [{"lag": 2, "cost": 10}],
    "piecewise_production": [{"mw": 2, "cost": 60}, {"mw": 8, "cost": 240}],
}  # fmt: skip


def solve(wind=WIND, **options):
    return chancegrid.solve_jcc(wind, **{"prices": PRICES, "epsilon": 0.2, "gap": 0.01, **options})


def altered(result, **columns):
    return audit(result).case, result, pa.Table.from_pandas(result.to_dataframe().assign(**columns))


def test_a_stored_plan_verifies_and_evaluates(tmp_path):
    plant = STORAGE | {"thermal_generators": {"engine": ENGINE}}
    solve(plant=plant, scenarios=5, capacity=1, backup_cost=90, out=tmp_path / "plan.json")
    result = chancegrid.verify(tmp_path / "plan.json")
    assert len({scenario for scenario, _ in result.failures}) == 1 and len(result.failures) == 4
    assert {"level:cell", "on:engine", "output:engine"} <= set(result.to_dataframe())
    seen = chancegrid.evaluate(result, scenarios=WIND[70:])
    assert 0 < seen.failure_rate <= seen.myopic_failure_rate
    with pytest.raises(chancegrid.VerificationError, match="`level:cell` does not match"):
        reopen(*altered(result, **{"level:cell": 3.0}))
    case, _, table = altered(result)
    with pytest.raises(chancegrid.VerificationError, match="lacks `on:engine`"):
        reopen(case, result, table.drop_columns("on:engine"))


def test_an_infeasible_plant_is_a_result_with_its_reason():
    plant = {"storage": {"cell": {"power": 1, "energy": 9, "initial": 0, "final": 9}}}
    result = solve(plant=plant)
    assert (result.status, result.promise) == ("infeasible", None)
    assert "final level" in result.message


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "capacity"),
        ({"capacity": 1}, "backup_cost.*--backup-cost"),
        ({"plant": STORAGE, "model": "2a"}, "no plant"),
        ({"capacity": 0, "minutes": 7}, "5, 10, 15, 20, 30 or 60"),
    ],
)
def test_options_that_do_not_go_together_are_refused(options, message):
    with pytest.raises(chancegrid.InputError, match=message):
        solve(**options)


def test_numbered_quarter_hours_get_a_warning_until_minutes_are_given():
    day = {"wind": np.full((5, 96), 2.0), "prices": {"revenue": [10] * 96}, "capacity": 0}
    as_hours, as_quarters = solve(**day), solve(**day, minutes=15)
    assert any("--minutes 15" in warning for warning in as_hours.warnings)
    assert (as_quarters.objective, as_quarters.parameters.minutes) == (24 * 2 * 10, 15)
    assert not as_quarters.warnings


def test_a_date_takes_one_day_of_dated_prices():
    times = pd.date_range("2025-03-01", periods=48, freq="h").strftime("%Y-%m-%d %H:%M")
    prices = pd.DataFrame({"time": times, "revenue": np.repeat([10, 30], 24)})
    result = solve(np.ones((5, 24)), prices=prices, capacity=0, date="2025-03-02")
    assert result.objective == 24 * 30


def test_a_calibrated_plant_verifies_and_its_record_is_checked():
    result = solve(plant=STORAGE, confidence=0.9)
    assert chancegrid.verify(result).status == "calibrated"
    case, _, table = altered(result)
    record = result.calibration
    first = record.first_solve
    for change, message in [
        ({"path": (record.path[0], np.minimum(record.path[0], 3.0))}, "riskless"),
        ({"step": record.step / 2}, "not the calibration path's"),
        ({"first_solve": first.model_copy(update={"objective": 1.0})}, "its plan's profit"),
        ({"first_solve": first.model_copy(update={"promise": (1.0,)})}, "not of 4 hours"),
    ]:
        forged = result.model_copy(update={"calibration": record.model_copy(update=change)})
        with pytest.raises(chancegrid.VerificationError, match=message):
            reopen(case, forged, table)


def test_a_calibrated_plant_keeps_its_failure_rate_with_the_stated_confidence():
    def drawn(seed, days):
        wind = np.random.default_rng(seed).uniform(2, 12, (days, 3))
        return JccCase(wind, np.full(3, 30.0), np.zeros(3), 0.0, 0.2, plant=Plant((BATTERY,)))

    fit, truth, rates = fit_part(drawn(0, 80), 0.8), drawn(99, 4000), []
    promise = solved(fit, gap=0.02).plan.promise + 1
    for seed in range(1, 31):
        case = replace(fit, wind=np.vstack([fit.wind, drawn(seed, 60).wind]))
        rates.append(
            deliver(truth, calibrate(case, fit, promise, 0.8).promise).failures.any(1).mean()
        )
    # At the stated confidence, more than 11 of 30 would happen once in a hundred times.
    assert sum(rate > 0.2 for rate in rates) <= 11
    assert np.median(rates) > 0.1
