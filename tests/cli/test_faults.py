"""No failure may cost finished work, or leave something that looks finished."""

import resource
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import highspy
import numpy as np
import pytest
from tests.cli.files import JCC, UC, UC_COST, WIND, write_case, write_table
from tests.uc.cases import random_unit

from chancegrid.cli import progress
from chancegrid.runner import solve as runner
from chancegrid.solver import run
from chancegrid.solver.search import Progress

LONG = (
    "uc case.json --wind wind.csv --epsilon 0.05 --shortfall-cost 300 --limited "
    "--method extensive --gap 0 --out uc.json"
)
CHECKPOINT = Path("uc.json.checkpoint")


def write_hard_case():
    """HiGHS finds a plan at once, and needs far longer to prove a gap of 0."""
    rng = np.random.default_rng(1)
    units = [random_unit(rng, f"G{g}") for g in range(15)]
    capacity = sum(unit.max_power for unit in units)
    write_case("case.json", units, (capacity * rng.uniform(0.4, 1.2, 12)).tolist())
    write_table("wind.csv", rng.uniform(0, 0.2 * capacity, (6, 12)).round(2))


@contextmanager
def files_limited_to(size):
    """Writes past `size` bytes fail, as on a full disk."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.fixture
def interrupted(cli, monkeypatch):
    """A solve of the tiny case that is stopped just before it stores its result."""
    with monkeypatch.context() as patch:
        patch.setattr(runner, "_store", lambda *_, **__: signal.raise_signal(signal.SIGINT))
        assert cli(UC).status == 130
    assert CHECKPOINT.exists()


@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_killed_solve_resumes_from_its_best_plan(cli, solve, number, status):
    write_hard_case()
    command = [sys.executable, "-c", "from chancegrid.cli.main import main; main()", *LONG.split()]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            while process.poll() is None and not CHECKPOINT.exists():
                time.sleep(0.02)
            process.send_signal(number)
            _, messages = process.communicate(timeout=120)
        finally:
            process.kill()
    assert process.returncode == status, messages
    assert "Traceback" not in messages
    assert number == signal.SIGKILL or f"kept in {CHECKPOINT}" in messages
    assert not Path("uc.json").exists()

    Path(f".{process.pid}.uc.parquet").write_text("half of a file")
    result = solve(LONG, "--time-limit", 1e-9)  # too short to find a plan of its own
    assert (result["status"], result["verified"]) == ("time_limit", True)
    assert "resumed" in result["warnings"][-1]
    assert cli("verify uc.json").status == 0
    assert sorted(path.name for path in Path().glob("*uc*")) == ["uc.json", "uc.parquet"]


@pytest.mark.parametrize("method", ["fast", "extensive"])
def test_either_method_finishes_an_interrupted_solve(interrupted, solve, method):
    result = solve(UC, "--method", method)
    assert (result["status"], result["objective"]) == ("optimal", pytest.approx(UC_COST))
    assert "resumed" in result["warnings"][-1]


def test_other_parameters_do_not_resume(interrupted, solve):
    assert not solve(UC, "--epsilon", 0.2)["warnings"]


def test_other_inputs_do_not_resume(interrupted, solve):
    write_table("wind.csv", np.add(WIND, 1))
    assert not solve(UC)["warnings"]


@pytest.mark.parametrize("kept", [0, 2, 500, -10])
def test_a_damaged_checkpoint_is_ignored(interrupted, solve, kept):
    CHECKPOINT.write_bytes(CHECKPOINT.read_bytes()[:kept])
    assert not solve(UC)["warnings"]


def test_a_checkpoint_is_verified_like_any_plan(interrupted, solve):
    with np.load(CHECKPOINT) as kept:
        arrays = {**kept, "power": 0 * kept["power"]}
    with CHECKPOINT.open("wb") as handle:
        np.savez(handle, **arrays)
    assert solve(UC)["objective"] == pytest.approx(UC_COST)


def test_a_solver_that_overruns_gives_its_best_plan(solve, monkeypatch):
    real, released = highspy.Highs.run, threading.Event()

    def never_returns(self):
        real(self)
        released.wait()

    monkeypatch.setattr(highspy.Highs, "run", never_returns)
    monkeypatch.setattr(run, "GRACE_SECONDS", 0.0)
    try:
        result = solve(UC, "--method", "extensive", "--time-limit", 3)
    finally:
        released.set()
    assert (result["verified"], result["objective"]) == (True, pytest.approx(UC_COST))
    assert any("has no prices" in warning for warning in result["warnings"])


@pytest.mark.parametrize("line", [JCC, UC], ids=["jcc", "uc"])
def test_a_full_disk_leaves_the_earlier_result_whole(cli, solve, line):
    solve(line, "--out", "plan.json")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    with files_limited_to(200):
        ending = cli(line, "--out", "plan.json", "--epsilon", 0.5)
    assert (ending.status, "cannot be written" in ending.err) == (2, True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_disk_that_fills_at_the_end_keeps_the_plan(cli, solve, monkeypatch):
    real = runner._store

    def on_a_full_disk(*arguments):
        with files_limited_to(200):
            real(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(runner, "_store", on_a_full_disk)
        assert cli(UC).status == 2
    assert not Path("uc.json").exists()
    assert solve(UC, "--time-limit", 1e-9)["objective"] == pytest.approx(UC_COST)


def test_progress_is_logged_while_the_solver_is_silent(capsys, monkeypatch):
    monkeypatch.setattr(progress, "FIRST_LINE_SECONDS", 0.01)
    monkeypatch.setattr(progress, "LINE_SECONDS", 0.01)
    seen, expected = "", "best plan 1,200.00   bound 1,188.00   gap 1%"
    with progress.showing_progress() as report:
        report(Progress(0.0, 1200.0, 1188.0, 0.01))
        for _ in range(3000):
            if (seen := seen + capsys.readouterr().err).count(expected) > 1:
                break
            time.sleep(0.01)
    assert seen.count(expected) > 1
