import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from tests.cli.files import DEMAND, JCC_PROFIT, UC_COST, WIND

import chancegrid

PRICES = {"revenue": [10, 10, 10], "backup_cost": 12}


def solve_jcc(wind=WIND, prices=PRICES, **changes):
    arguments = {"capacity": 2, "epsilon": 0.25, "gap": 0, "out": "jcc.json", **changes}
    return chancegrid.solve_jcc(wind, prices, **arguments)


pytestmark = pytest.mark.usefixtures("study")


def test_every_kind_of_table_gives_the_same_result():
    long = pd.read_csv("wind.csv").melt("scenario", var_name="hour", value_name="wind")
    long["hour"] = long["hour"].str[1:].astype(int)
    tables = [
        (WIND, PRICES),
        (np.array(WIND, dtype=np.float32), {**PRICES, "backup_cost": pd.Series([12, 12, 12])}),
        ("wind.csv", Path("prices.csv")),
        (pd.read_csv("wind.csv"), pd.read_csv("prices.csv")),
        (pd.read_csv("wind.csv", index_col=0), pd.read_csv("prices.csv", index_col="hour")),
        (pd.DataFrame(WIND), pd.DataFrame(PRICES)),
        (long, PRICES),
    ]
    for wind, prices in tables:
        result = solve_jcc(wind, prices)
        assert result.objective == pytest.approx(JCC_PROFIT)
        assert chancegrid.verify("jcc.json") == result


def test_arrays_are_stored_exactly_and_do_not_replace_each_other():
    wind = np.add(WIND, 1 / 3)
    first = solve_jcc(wind, out="out/first.json")
    solve_jcc(wind + 1, out="out/second.json")
    assert chancegrid.verify("out/first.json") == first
    assert pd.read_parquet("out/first.parquet")["wind"].tolist() == wind.ravel().tolist()


def test_unit_commitment_from_arrays_with_progress():
    seen = []
    result = chancegrid.solve_uc(
        "case.json",
        wind=WIND,
        demand=DEMAND,
        epsilon=0.1,
        gap=0,
        out="uc.json",
        on_progress=seen.append,
    )
    assert result.objective == seen[-1].objective == pytest.approx(UC_COST)
    evaluation = chancegrid.evaluate("uc.json", WIND[::-1], out="e.json")
    assert evaluation.expected_cost == pytest.approx(UC_COST)


def test_a_notebook_reads_changes_solves_and_evaluates_without_writing():
    before = set(Path().iterdir())
    case = chancegrid.read_case("case.json", wind=WIND)
    assert (case.scenarios, case.unit("coal").max_power) == (4, 50)
    result = chancegrid.solve_uc("case.json", wind=WIND, epsilon=0.1, gap=0)
    assert result.objective == pytest.approx(UC_COST)
    supply = result.to_dataframe().groupby(["scenario", "hour"])["output"].sum()
    assert supply.tolist() == pytest.approx(DEMAND * 4)
    assert chancegrid.verify(result) == result
    nominal = chancegrid.evaluate(chancegrid.solve_uc("case.json", wind=WIND), WIND)
    evaluation = chancegrid.evaluate(result, WIND, baseline=nominal)
    assert evaluation.saving == pytest.approx(1 - UC_COST / nominal.expected_cost)
    assert solve_jcc(out=None).to_dataframe()["promise"].tolist() == [7, 8, 9] * 4
    assert set(Path().iterdir()) == before


def test_a_changed_case_is_solved_and_can_be_stored():
    case = chancegrid.read_case("case.json").with_unit("coal", max_power=60)
    assert (case.unit("coal").segment_widths, case.unit("coal").startup_limit) == ((20, 30), 50)
    result = chancegrid.solve_uc(case, gap=0, out="out/plan.json")
    assert result.commitment["gas"] == (0, 0, 0)
    assert result.objective == pytest.approx(3 * 100 + 3 * 200 + 20 * (10 + 28 + 23))
    assert chancegrid.verify("out/plan.json") == result
    with pytest.raises(chancegrid.InputError, match="unit 'coal': min_up is 0"):
        case.with_unit("coal", min_up=0)


def test_a_stored_result_gives_its_dispatch():
    assert solve_jcc().to_dataframe().equals(pd.read_parquet("jcc.parquet"))
    assert chancegrid.verify("jcc.json").to_dataframe().equals(pd.read_parquet("jcc.parquet"))
    assert chancegrid.verify("jcc.json").versions["chancegrid"] == chancegrid.__version__


def test_no_plan_is_no_exception():
    result = chancegrid.solve_uc("case.json", demand=[40, 500, 40], out="uc.json")
    assert (result.status, result.objective) == ("infeasible", None)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"epsilon": 5}, "^epsilon must be a number that is at least 0 and below 1, not 5"),
        ({"reading": {"decimals": ","}}, "decimals is unknown; the options are encoding"),
        ({"reading": {"header": "perhaps"}}, "header must be True or False"),
        ({"wind": np.ones((2, 2, 3))}, r"wind must have the shape \(scenarios, hours\)"),
        ({"wind": []}, "wind must have the shape"),
        ({"wind": [[1, 2, 3], [1]]}, "wind must be a file or an array of numbers"),
        ({"wind": [[1, 2, 3], [1, np.nan, 3]]}, "wind-.*parquet"),
        ({"wind": np.ma.masked_equal(WIND, 1)}, "wind-.*parquet"),
        ({"wind": [[1, 2, 3], [1, -2, 3]]}, "negative"),
        ({"prices": [10, 10, 10]}, "keys revenue and backup_cost"),
        ({"prices": {"revenue": [1, 2, 3], "backup_cost": [1, 2]}}, "one number per hour"),
        ({"prices": {"revenue": 1, "backup_cost": 2}}, "one number per hour"),
    ],
)
def test_mistakes(changes, message):
    with pytest.raises(chancegrid.InputError, match=message):
        solve_jcc(**changes)


def test_one_name_is_not_taken_for_a_list_of_letters():
    with pytest.raises(chancegrid.InputError, match="exclude must be a list of names"):
        chancegrid.solve_uc("case.json", exclude="gas", out="uc.json")


def test_the_package_loads_its_api_on_first_use():
    code = "import sys, chancegrid; assert 'numpy' not in sys.modules; chancegrid.solve_uc"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert set(chancegrid.__all__) <= set(dir(chancegrid))
    assert not hasattr(chancegrid, "solve")
