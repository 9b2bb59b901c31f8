from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from tests.cli.files import UC_COST, UNITS, write_case

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.options.solver import SolverSettings
from chancegrid.problems.interface import Request
from chancegrid.problems.registry import problem_named
from chancegrid.problems.uc.options import UcOptions
from chancegrid.runner import solve as runner
from chancegrid.runner.audit import audit
from chancegrid.runner.stored import read_result

EXACT = SolverSettings(gap=0)


@pytest.fixture(params=["fast", "extensive"])
def job(request, study):
    parameters = UcOptions(epsilon=0.1, method=request.param)
    return Request(
        problem_named("uc"), {"case": Path("case.json"), "wind": Path("wind.csv")}, parameters
    )


@pytest.mark.parametrize("name", ["model.mps", "model.lp"])
def test_a_solve_from_the_model_file(job, name):
    write_case("case.json", [replace(UNITS[0], name="Öl <= 'x' + $1: \\"), UNITS[1]])
    model, out = Path(name), Path("uc.json")
    runner.build(job, model)
    result = runner.solve(job, EXACT, out, model_file=model)
    assert result.objective == pytest.approx(UC_COST)
    assert read_result(out) == result
    plan = audit(result).solution
    assert np.argwhere(plan.above > 1e-6).tolist() == [[0, 0, 1], [1, 0, 2]]


def test_the_model_file_is_really_loaded(job):
    with pytest.raises(InputError, match=r"absent\.mps"):
        runner.solve(job, EXACT, Path("uc.json"), model_file=Path("absent.mps"))


def test_an_infeasible_case_has_a_model_file_and_a_result(job):
    write_case("case.json", demand=[40, 500, 40])
    runner.build(job, Path("model.mps"))
    result = runner.solve(job, EXACT, Path("uc.json"), model_file=Path("model.mps"))
    assert (result.status, Path("uc.parquet").exists()) == ("infeasible", True)
    assert audit(result).solution is None


def test_the_same_solve_gives_the_same_bytes(job):
    first, second = (runner.solve(job, EXACT, Path(name)) for name in ("a.json", "b.json"))
    assert (first.seal, first.dispatch.sha256) == (second.seal, second.dispatch.sha256)


def test_a_plan_too_large_to_hold_is_refused(job, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 23)
    with pytest.raises(InputError, match="scenarios × units × hours: 24 cells"):
        job.problem.read(job)
