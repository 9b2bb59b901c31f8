"""What format 1 stored still opens, whole. The files in format-1/ are never regenerated."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from tests.cli.files import JCC, UC

import chancegrid
from chancegrid.cli.main import execute
from chancegrid.problems.uc.options import UcOptions
from chancegrid.problems.uc.problem import UnitCommitment
from chancegrid.problems.uc.records import UcResult
from chancegrid.runner.stored import read_evaluation
from chancegrid.scenarios import stages
from chancegrid.scenarios.records import Fit, Moments

STORED = Path(__file__).with_name("format-1")
RESULTS = sorted(p.stem for p in STORED.glob("*.json") if '"status"' in p.read_text())
EVALUATED = {
    "jcc": {"scenarios": "fresh.csv"},
    "calibrated": {"scenarios": "fresh.csv"},
    "nominal": {"scenarios": "fresh.csv"},
    "uc": {"scenarios": "fresh.csv", "baseline": "nominal.evaluation.json"},
    "pysp": {"scenarios": "pysp", "skip": 2},
    "rts": {"scenarios": "fresh.csv"},
}


@pytest.fixture(autouse=True)
def _in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "stored"))


def stored(name):
    return json.loads(Path(name).read_text())


def assert_holds(new, old, place="the record"):
    """Every old field is there with its value. New fields may stand beside them."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_holds(new[key], value, f"{place}.{key}")
    else:
        assert new == old, place


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_opens_whole_and_verifies(name):
    assert_holds(chancegrid.verify(f"{name}.json").model_dump(mode="json"), stored(f"{name}.json"))


@pytest.mark.parametrize("name", RESULTS)
def test_an_edit_still_breaks_its_seal(name):
    result = stored(f"{name}.json")
    result["solver"]["threads"] = 3
    Path(f"{name}.json").write_text(json.dumps(result))
    with pytest.raises(chancegrid.VerificationError, match="seal"):
        chancegrid.verify(f"{name}.json")


def test_a_plan_for_a_case_that_is_now_read_otherwise_opens_with_a_warning():
    """Its coal starts at 45 MW, which the ramp of 5 MW forbids."""
    result = chancegrid.verify("mended/steep.json")
    assert result.objective == stored("mended/steep.json")["objective"]
    assert "solve the case again" in result.warnings[-1]
    evaluation = chancegrid.evaluate("mended/steep.json", [[0, 0, 0]])
    assert evaluation.expected_cost == pytest.approx(result.objective)
    assert "solve the case again" in evaluation.warnings[0]
    assert chancegrid.solve_uc("mended/steep-case.json").objective > result.objective


def test_a_plan_that_earned_money_that_does_not_exist_is_refused():
    with pytest.raises(chancegrid.VerificationError, match="past both limits at once"):
        chancegrid.verify("mended/paid.json")


def test_a_seal_outlives_a_changed_default_and_a_new_field(monkeypatch):
    class LaterOptions(UcOptions):
        beta: float = 0.5
        novel: int = 7

    class LaterResult(UcResult):
        parameters: LaterOptions

    monkeypatch.setattr(UnitCommitment, "result", LaterResult)
    result = stored("uc.json")
    del result["parameters"]["beta"]
    Path("uc.json").write_text(json.dumps(result))
    parameters = chancegrid.verify("uc.json").parameters
    assert (parameters.beta, parameters.novel) == (0.1, 7)


@pytest.mark.parametrize("name", EVALUATED)
def test_an_evaluation_opens_whole_and_comes_out_again(name):
    old = stored(f"{name}.evaluation.json")
    assert_holds(read_evaluation(Path(f"{name}.evaluation.json")).model_dump(mode="json"), old)
    chancegrid.evaluate(f"{name}.json", out="again.json", **EVALUATED[name])
    new = stored("again.json")
    for field in old.keys() - {"seconds", "warnings", "inputs", "versions"}:
        numeric = isinstance(old[field], float | list)
        assert new[field] == (pytest.approx(old[field]) if numeric else old[field]), field


@pytest.mark.parametrize(("name", "line"), [("jcc", JCC), ("uc", f"{UC} --method extensive")])
def test_a_checkpoint_is_resumed_and_a_new_result_has_the_old_fields(name, line):
    assert execute(line.replace(f"{name}.json", f"resumed-{name}.json").split()) == 0
    old, new = stored(f"{name}.json"), stored(f"resumed-{name}.json")
    assert any("resumed" in warning for warning in new["warnings"])
    assert new.keys() >= old.keys()
    assert new["objective"] == pytest.approx(old["objective"])
    for part in ("format_version", "parameters", "solver", "reading"):
        assert_holds(new[part], old[part], part)
    before, after = (pd.read_parquet(f"{stem}.parquet") for stem in (name, f"resumed-{name}"))
    assert after[before.columns].equals(before)


@pytest.mark.parametrize("sampler", ["arma", "gaussian", "forecast"])
def test_a_stored_fit_gives_the_same_scenario_bytes(sampler):
    out, stream = Path("again.parquet"), {"scenarios": 5, "seed": 1, "name": "pin"}
    if sampler == "forecast":
        fit = Path("error.fit.json")
        stages.sample_forecast(fit, out, forecast=[10, 20, 30], capacity=None, **stream)
    else:
        fit = Path("wind.fit.json")
        stages.sample_wind(fit, out, sampler=sampler, hours=3, **stream)
    assert pd.read_parquet(out).equals(pd.read_parquet(f"{sampler}.parquet"))
    assert_holds(Fit.read(fit).model_dump(mode="json"), stored(fit))
    assert Moments.read(Path(f"{sampler}.moments.json")).scenarios == 5
    result = chancegrid.solve_jcc(
        f"{sampler}.parquet", "prices.csv", capacity=2, epsilon=0.2, out="new.json"
    )
    assert (result.status, result.parameters.scenarios) == ("optimal", 5)
