"""The wind producer from files to files."""

import numpy as np
import pytest
from tests.jcc.cases import MODELS

import chancegrid
from chancegrid.domain.errors import InputError, VerificationError
from chancegrid.options.solver import SolverSettings
from chancegrid.problems.interface import Request
from chancegrid.problems.jcc.options import JccOptions
from chancegrid.problems.registry import problem_named
from chancegrid.results.dispatch import dispatch_path, read_dispatch
from chancegrid.runner import solve as runner
from chancegrid.runner.stored import read_result

WIND = np.random.default_rng(0).normal(40, 6, (120, 3)).round(2)


def write_wind(path, wind):
    header = ",".join(f"t{hour + 1}" for hour in range(wind.shape[1]))
    np.savetxt(path, wind, fmt="%.2f", delimiter=",", header=header, comments="")
    return path


@pytest.fixture
def solve(tmp_path):
    wind, prices = write_wind(tmp_path / "wind.csv", WIND), tmp_path / "prices.csv"
    prices.write_text("hour,revenue,backup_cost\n1,60,50\n2,55,50\n3,20,50\n")

    def run(**parameters):
        options = JccOptions(**{"capacity": 5, "epsilon": 0.1, **parameters})
        job = Request(problem_named("jcc"), {"wind": wind, "prices": prices}, options)
        out, model_file = tmp_path / "result.json", tmp_path / "model.mps"
        runner.build(job, model_file)
        runner.solve(job, SolverSettings(), out, model_file=model_file)
        return read_result(out), out

    return run


@pytest.mark.parametrize("model", MODELS)
def test_a_result_verifies_and_its_dispatch_gives_its_profit(solve, model):
    result, out = solve(model=model, scenarios=20)
    chancegrid.verify(result)
    assert (result.status, result.warnings) == ("optimal", ())
    table = read_dispatch(dispatch_path(out)).to_pandas()
    assert table[table.marked][["scenario", "hour"]].values.tolist() == list(
        map(list, result.failures)
    )
    profit = np.dot([60, 55, 20], result.promise) - 50 * table.backup.sum() / 20
    assert result.objective == pytest.approx(profit)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"objective": 1.0}, "`objective`"),
        ({"promise": (99.0, 0.0, 0.0)}, "cap"),
        ({"promise": None}, "null"),
        ({"failures": ()}, "not marked"),
        ({"failures": ((0, 1),)}, "no cell"),
        ({"status": "calibrated"}, "do not agree"),
    ],
)
def test_an_edited_result_is_caught(solve, change, message):
    result, _ = solve(scenarios=20)
    with pytest.raises(VerificationError, match=message):
        chancegrid.verify(result.model_copy(update=change))


def test_a_calibrated_result_says_what_the_guarantee_costs(solve):
    result, _ = solve(confidence=0.95)
    chancegrid.verify(result)
    record, promise = result.calibration, np.array(result.promise)
    assert (result.status, result.bound, result.gap) == ("calibrated", None, None)
    assert (record.fit_scenarios, record.holdout_scenarios, record.allowed_failures) == (30, 90, 4)
    assert list(map(list, result.failures)) == (np.argwhere(promise - 5 - 1e-6 > WIND) + 1).tolist()
    backup = np.clip(promise - WIND, 0, 5).sum(axis=1).mean()
    assert result.objective == pytest.approx(promise @ [60, 55, 20] - 50 * backup)
    assert record.profit_cost == pytest.approx(record.uncalibrated_profit - result.objective)
    assert record.riskless_profit < result.objective < record.uncalibrated_profit


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda c: {"step": 0.0}, "holdout scenarios fail"),
        (lambda c: {"step": len(c.path) - 1.0}, "past the order statistic"),
        (lambda c: {"step": 999.0}, "path's end"),
        (lambda c: {"allowed_failures": 9}, "binomial"),
        (lambda c: {"holdout_scenarios": 9}, "split"),
        (lambda c: {"path": c.path[1:]}, "does not start"),
        (lambda c: {"path": (*c.path, c.path[0])}, "rises"),
        (lambda c: {"path": c.path[:2]}, "riskless"),
        (lambda c: {"path": (*c.path, (-1.0,) * 3)}, "riskless"),
        (lambda c: {"fit_scenarios": 130, "holdout_scenarios": -10}, "split"),
        (lambda c: {"path": ((1.0,),)}, "3 hours"),
        (lambda c: {"first_solve": c.first_solve.model_copy(update={"objective": 0.0})}, "first"),
    ],
)
def test_an_edited_calibration_is_caught(solve, edit, message):
    result, _ = solve(confidence=0.95)
    record = result.calibration.model_copy(update=edit(result.calibration))
    with pytest.raises(VerificationError, match=message):
        chancegrid.verify(result.model_copy(update={"calibration": record}))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"promise": (1.0, 1.0, 1.0)}, "path's"),
        ({"promise": (1.0, 1.0)}, "path's"),
        ({"failures": ()}, "`failures`"),
        ({"status": "optimal"}, "do not agree"),
    ],
)
def test_an_edited_calibrated_plan_is_caught(solve, change, message):
    result, _ = solve(confidence=0.95)
    with pytest.raises(VerificationError, match=message):
        chancegrid.verify(result.model_copy(update=change))


def test_with_no_evidence_only_the_riskless_end_of_the_path_passes(solve):
    result, _ = solve(confidence=0.95, epsilon=0)
    record = result.calibration.model_copy(update={"step": 0.0})
    with pytest.raises(VerificationError, match="path's end"):
        chancegrid.verify(result.model_copy(update={"calibration": record}))


def test_a_budget_below_one_scenario_is_warned_of(solve):
    result, _ = solve(scenarios=9)
    assert "no scenario may fail" in result.warnings[0]
    assert result.failures == ()


def test_horizons_that_differ_are_refused(solve, tmp_path):
    _, out = solve(scenarios=20)
    with pytest.raises(InputError, match=r"other\.csv has 2 hours, but .*result\.json has 3"):
        chancegrid.evaluate(out, write_wind(tmp_path / "other.csv", WIND[:, :2]))
    write_wind(tmp_path / "wind.csv", WIND[:, :2])
    with pytest.raises(InputError, match=r"wind\.csv has 2 hours, but .*prices\.csv has 3"):
        solve()


def test_unequal_probabilities_are_refused(solve, tmp_path):
    (tmp_path / "wind.csv").write_text("probability,t1,t2,t3\n0.25,1,2,3\n0.75,4,5,6\n")
    with pytest.raises(InputError, match=r"wind\.csv.*unequal probabilities"):
        solve()


def test_evaluation_on_held_out_rows(solve, tmp_path):
    result, out = solve(scenarios=20)
    wind, stored = tmp_path / "wind.csv", tmp_path / "evaluation.json"
    held_out = chancegrid.evaluate(out, wind, out=stored, skip=20)
    failed = (WIND[20:] + 5 + 1e-6 < result.promise).any(axis=1)
    assert (held_out.scenarios, held_out.failure_rate, held_out.warnings) == (
        100,
        failed.mean(),
        (),
    )
    assert held_out.riskless_profit == 5 * (60 + 55 + 20)
    assert "--skip 20" in chancegrid.evaluate(out, wind, out=stored).warnings[0]
    nothing = chancegrid.evaluate(out, wind, out=stored, skip=120)
    assert nothing.failure_rate is None
    assert "no scenario is left" in nothing.message
