"""Studies that lack what most have still give every file, and say what they lack."""

from dataclasses import replace

import pytest
from tests.report.studies import aggregate, evaluated, grid_study, restated, wind_sample

from chancegrid.domain.errors import InputError
from chancegrid.report.page.write import write_page
from chancegrid.report.study import Study
from chancegrid.report.tables.write import write_tables

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")


def page_of(study, folder):
    return aggregate([study], folder / "out").read_text()


@pytest.mark.parametrize(
    ("case", "hours", "evaluated", "said"),
    [
        (
            {"scenarios": 1, "epsilon": 0.0},
            1,
            True,
            "Exact plan on fresh scenarios: the promise is",
        ),
        ({"model": "2b"}, 3, False, "No case proves the optimum"),
        ({"scenarios": 250, "confidence": 0.9}, 2, False, "Cost of the guarantee"),
    ],
)
def test_a_wind_study_of_one_case(tmp_path, case, hours, evaluated, said):
    sample = wind_sample(tmp_path / "own", [case], hours=hours, evaluated=evaluated)
    page = page_of(Study("Wind", "wind", "jcc", (sample,)), tmp_path)
    assert said in page
    assert "The one case reached" in page
    assert "talk is" not in page


def test_one_hour_and_no_nominal_case(tmp_path):
    page = page_of(grid_study(tmp_path / "grid", [{"epsilon": 0.5}], demand=[90]), tmp_path)
    assert "The expected cost is $" in page
    assert "A saving needs a plan" in page


def test_an_infeasible_case_is_marked_beside_one_that_is_solved(tmp_path):
    study = grid_study(tmp_path / "grid", [{}, {"epsilon": 0.9}], demand=[100, 160])
    page = page_of(study, tmp_path)
    assert "1 of 2 cases did not reach" in page
    assert "<li>ε = 0: infeasible" in page
    assert page.count('<tr class="flagged') == 1
    assert "infeasible" in (tmp_path / "out/tables/grid/costs.tex").read_text()


def test_no_plan_at_all_and_its_evaluation(tmp_path):
    study = grid_study(tmp_path / "grid", [{"epsilon": 0.5, "limited": True}], demand=[500])
    page = page_of(evaluated(study, message="the result has no plan"), tmp_path)
    assert "No case has a plan." in page


def test_a_case_short_of_its_gap_is_marked(tmp_path):
    solved = grid_study(tmp_path / "grid", [{"epsilon": 0.5}])
    claims = [({"epsilon": 0.0}, {}), ({}, {"status": "time_limit", "bound": None})]
    page = page_of(restated(solved, tmp_path, claims), tmp_path)
    assert "<li>ε = 0.5, β = 0.1, γ = 0.1: time limit, short of its gap</li>" in page


def test_a_thousand_units(tmp_path):
    prices = {
        f"unit {number} with a name that is much too long": 5 + number for number in range(1000)
    }
    study = grid_study(tmp_path / "grid", [{"epsilon": 0.9}], prices=prices, demand=[54_000])
    assert len(page_of(study, tmp_path)) < 300_000


def test_files_of_the_wrong_kind_or_missing_are_named(tmp_path, uc_study):
    with pytest.raises(InputError, match=r"0\.json: a uc result"):
        write_tables(replace(uc_study, problem="jcc"), tmp_path)
    with pytest.raises(InputError, match=r"savings\.png: the page needs this figure"):
        write_page([uc_study], tmp_path, "", tmp_path / "report.html")
