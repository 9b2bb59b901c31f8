from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from tests.cli.files import UC_COST, UNITS, write_case

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.jobs import uc
from chancegrid.options.solver import SolverSettings
from chancegrid.results.parameters import UcOptions
from chancegrid.results.store import read_result

EXACT = SolverSettings(gap=0)


@pytest.fixture(params=["fast", "extensive"])
def job(request, study):
    parameters = UcOptions(epsilon=0.1, method=request.param)
    return uc.UcJob(Path("case.json"), parameters, Path("wind.csv"))


@pytest.mark.parametrize("name", ["model.mps", "model.lp"])
def test_a_solve_from_the_model_file(job, name):
    write_case("case.json", [replace(UNITS[0], name="Öl <= 'x' + $1: \\"), UNITS[1]])
    model, out = Path(name), Path("uc.json")
    uc.build(job, model)
    result = uc.solve(job, EXACT, out, model_file=model)
    assert result.objective == pytest.approx(UC_COST)
    assert read_result(out) == result
    _, plan = uc.reopen(result, out)
    assert np.argwhere(plan.above > 1e-6).tolist() == [[0, 0, 1], [1, 0, 2]]


def test_the_model_file_is_really_loaded(job):
    with pytest.raises(InputError, match=r"absent\.mps"):
        uc.solve(job, EXACT, Path("uc.json"), model_file=Path("absent.mps"))


def test_an_infeasible_case_has_a_model_file_and_a_result(job):
    write_case("case.json", demand=[40, 500, 40])
    uc.build(job, Path("model.mps"))
    result = uc.solve(job, EXACT, Path("uc.json"), model_file=Path("model.mps"))
    assert (result.status, Path("uc.parquet").exists()) == ("infeasible", True)
    assert uc.reopen(result, Path("uc.json"))[1] is None


def test_the_same_solve_gives_the_same_bytes(job):
    first, second = (uc.solve(job, EXACT, Path(name)) for name in ("a.json", "b.json"))
    assert (first.seal, first.dispatch.sha256) == (second.seal, second.dispatch.sha256)


def test_a_plan_too_large_to_hold_is_refused(job, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 23)
    with pytest.raises(InputError, match="scenarios × units × hours: 24 cells"):
        uc.load(job)
