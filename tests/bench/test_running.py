import shutil

import numpy as np
import pytest
from bench import plan, runner
from bench.__main__ import main, parse, pending
from bench.contenders import calibration, evaluation, threads
from bench.records import Point, load_measurements, measurement_path
from bench.trial import PROGRESS, Trial, read_progress
from tests.bench.made_up import MACHINE, measured

from chancegrid.files import write_text
from chancegrid.scenarios.store import write_scenarios

SUITES = plan.suites(full=False)
BOUND_2A = ["--suite", "jcc-peers", "--match", "2a"]
TASK = next(task for task in SUITES["jcc-peers"] if task.parameters.model == "2a")


@pytest.fixture
def out(tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "GRACE_SECONDS", 600)  # a busy machine must not cause a kill
    wind = np.random.default_rng(0).uniform(0, 40, (250, 24))
    write_scenarios(wind, tmp_path / "data" / "arma-250.parquet")
    return tmp_path


def test_two_methods_are_measured_once_and_agree(out, capsys):
    arguments = [*BOUND_2A, "--contender", "fast", "highs", "--out", str(out)]
    assert main(arguments) == 0
    fast, textbook = load_measurements(out).values()
    assert textbook.status == "reached"
    assert fast.final.objective == pytest.approx(textbook.final.objective)
    assert min(fast.peak_mb, textbook.peak_mb) > 20
    assert "in 0 of 2 pairs" in (out / "summary.md").read_text()
    assert not list(out.glob(".scratch*"))

    assert main([*arguments, "--list"]) == 0
    assert "in all: 0 to run" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("contender", "figures"),
    [
        (evaluation, {"evaluation_seconds"}),
        (calibration, {"gain", "calibrated_gain"}),
        (threads, {"solving_on_1", "solving_on_2", "evaluating_on_1", "evaluating_on_2"}),
    ],
)
def test_plans_are_tried_on_unseen_scenarios(out, contender, figures):
    unseen = np.random.default_rng(1).uniform(0, 40, (100, 24))
    write_scenarios(unseen, out / "data" / "arma-unseen.parquet")
    parameters = TASK.parameters.model_copy(update={"model": "exact", "epsilon": 0.03})
    settings = {"gap": 0.05, "time_limit": 600, "cores": 2}
    task = TASK.model_copy(update={"parameters": parameters, **settings})
    trial = Trial(task, out / "data", out)
    contender.run(task, trial)
    assert set(trial.best.figures) == figures


@pytest.mark.parametrize("given", [False, True])
def test_measurements_without_their_data_set_are_skipped_by_name(tmp_path, capsys, given):
    chosen = ["--suite", "plant", "forecast", "--match", "epsilon=0.05", "--out", str(tmp_path)]
    assert main([*chosen, *["--data", str(tmp_path)] * given]) == 0
    said = capsys.readouterr().out
    assert "Skipping 6 measurements: they need --data, a folder that holds hybrid-plant/" in said
    assert "holds wind-farm-2021/" in said
    assert not load_measurements(tmp_path)


def test_a_process_past_its_deadline_is_killed(out, monkeypatch):
    monkeypatch.setattr(runner, "GRACE_SECONDS", -TASK.time_limit)
    (found,) = runner.measure([TASK], out, 1, MACHINE)
    assert (found.status, found.timed_out) == ("killed", True)


def test_a_task_for_two_cores_runs_last_and_alone(out, monkeypatch):
    monkeypatch.setattr(runner, "GRACE_SECONDS", -TASK.time_limit)
    wide = TASK.model_copy(update={"contender": "threads", "cores": 2})
    first, last = runner.measure([wide, TASK], out, 2, MACHINE)
    assert (first.task, last.task, last.jobs) == (TASK, wide, 1)


def test_a_failure_is_kept_with_its_cause_and_tried_again(out):
    shutil.rmtree(out / "data")
    (found,) = runner.measure([TASK], out, 1, MACHINE)
    assert found.status == "failed"
    assert "arma-250.parquet" in found.message
    assert not found.settles(TASK)
    assert main(["--summary", "--out", str(out)]) == 1


def test_a_time_out_is_repeated_only_under_a_longer_limit(tmp_path):
    task = TASK.model_copy(update={"contender": "scip", "time_limit": 50.0})
    write_text(measurement_path(tmp_path, task), measured(task, 50, gap=0.1).model_dump_json())

    def limits(*more):
        options = parse([*BOUND_2A, "--contender", "scip", "--out", str(tmp_path), *more])
        return [each.time_limit for each in pending(SUITES, options)["jcc-peers"]]

    assert limits("--time-limit", "50") == []
    assert limits("--time-limit", "50", "--again") == [50]
    assert limits() == [300]


def test_the_log_keeps_the_best_and_survives_a_cut_line(tmp_path):
    trial = Trial(TASK, tmp_path, tmp_path)
    trial.report(5, 9)
    trial.report(4, float("inf"))
    with (tmp_path / PROGRESS).open("a") as log:
        log.write(Point(objective=8).model_dump_json()[:-3])
    assert [(point.objective, point.bound) for point in read_progress(tmp_path)] == [(5, 9)] * 2
