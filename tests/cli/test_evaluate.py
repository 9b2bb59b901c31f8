from pathlib import Path

import pytest
from tests.cli.files import DEMAND, JCC, UC, UC_COST, WIND, write_table

from chancegrid.runner.stored import read_evaluation


def test_a_promise_on_held_out_rows(cli, solve):
    write_table("wind.csv", [*WIND, [9, 9, 9], [4, 9, 9]])
    solve(JCC, "--scenarios", 4)
    evaluation = solve("evaluate jcc.json wind.csv --skip 4 --out e.json")
    assert (evaluation["scenarios"], evaluation["failure_rate"]) == (2, 0.5)
    assert evaluation["failure_interval"] == pytest.approx([0.0126, 0.9874], abs=1e-4)
    assert read_evaluation(Path("e.json")).failure_rate == 0.5


def test_a_commitment_on_its_own_scenarios_costs_its_objective(solve):
    solve(UC)
    evaluation = solve("evaluate uc.json wind.csv --out e.json")
    assert evaluation["expected_cost"] == pytest.approx(UC_COST)
    assert evaluation["shortfall_rate"] == 0
    assert evaluation["non_nominal_rate"] == pytest.approx(2 / 24)
    assert "--skip 4" in evaluation["warnings"][0]


def test_a_commitment_in_a_calm_and_its_saving(cli, solve):
    write_table("fresh.csv", [[0, 0, 0], [10, 18, 13], [10, 0, 13]])
    solve(UC)
    solve(UC, "--epsilon", 0, "--out", "nominal.json")
    line = "fresh.csv --skip 1 --shortfall-cost 100"
    nominal = solve(f"evaluate nominal.json {line} --out b.json")
    evaluation = solve(f"evaluate uc.json {line} --out e.json --baseline b.json")
    # In the calm hour coal gives 55 MW of the 58.
    costs = [300 + 200 + 400 + 400, 300 + 200 + (600 + 5 * 22 + 3 * 100) + 400]
    assert evaluation["scenario_costs"] == pytest.approx(costs)
    assert (evaluation["shortfall_rate"], evaluation["unserved_energy"]) == pytest.approx(
        (0.5, 1.5)
    )
    assert evaluation["saving"] == pytest.approx(1 - sum(costs) / 2 / nominal["expected_cost"])
    assert not evaluation["warnings"]
    ending = cli("evaluate uc.json fresh.csv --out e.json --baseline b.json")
    assert (ending.status, "on the same scenarios" in ending.err) == (2, True)


def test_a_saving_that_rests_on_one_scenario_is_called_rough(solve):
    write_table("fresh.csv", [*[[10, 18, 13]] * 11, [10, 0, 13]])
    solve(UC)
    solve(UC, "--epsilon", 0, "--out", "nominal.json")
    solve("evaluate nominal.json fresh.csv --out b.json")
    evaluation = solve("evaluate uc.json fresh.csv --out e.json --baseline b.json")
    assert "scenario 12 of fresh.csv makes up most" in evaluation["warnings"][0]


def test_a_plan_with_only_demand_scenarios_takes_the_table_as_demand(solve):
    write_table("demand.csv", [[30, 30, 30], [40, 40, 40]])
    write_table("fresh.csv", [[20, 20, 20], [30, 30, 30], [10, 10, 10]])
    solve("uc case.json --demand demand.csv --out uc.json")
    evaluation = solve("evaluate uc.json fresh.csv --out e.json")
    assert evaluation["scenario_costs"] == pytest.approx([600, 900, 300])
    assert "read as demand" in evaluation["warnings"][0]


def test_other_demand(solve):
    write_table("demand.csv", [load - 10 for load in DEMAND])
    solve(UC)
    evaluation = solve("evaluate uc.json wind.csv --demand demand.csv --out e.json")
    assert evaluation["non_nominal_rate"] == 0
    assert evaluation["expected_cost"] < UC_COST


@pytest.mark.parametrize("line", [JCC, UC], ids=["jcc", "uc"])
def test_mistakes(cli, solve, line):
    solve(line, "--out", "plan.json")
    write_table("short.csv", [[1, 2], [3, 4]])
    write_table("fresh.csv", WIND[::-1])
    for flags, message in [
        ("short.csv --out e.json", "short.csv"),
        ("fresh.csv --skip 4 --out e.json", "fresh.csv"),
        ("fresh.csv --skip -1 --out e.json", "--skip must be"),
        ("fresh.csv --shortfall-cost 0 --out e.json", "--shortfall-cost must be"),
        *((f"fresh.csv --out {name}", "is an input") for name in ("plan.json", "plan.parquet")),
        *((f"fresh.csv --out {name}", "is an input") for name in ("fresh.csv", "wind.csv")),
    ]:
        ending = cli(f"evaluate plan.json {flags}")
        assert (ending.status, message in ending.err) == (2, True), (flags, ending.err)


def test_options_of_unit_commitment_are_not_dropped_silently(cli, solve):
    solve(JCC)
    ending = cli("evaluate jcc.json wind.csv --shortfall-cost 5 --out e.json")
    assert (ending.status, "--shortfall-cost is for unit commitment" in ending.err) == (2, True)


@pytest.mark.parametrize("line", [JCC, UC], ids=["jcc", "uc"])
def test_table_options_are_kept_for_the_same_table_and_not_for_another(cli, solve, line):
    Path("wind.csv").write_text("1,2,3\n" + "".join(f"{a},{b},{c}\n" for a, b, c in WIND))
    write_table("fresh.csv", WIND[:3])
    solve(line, "--no-header", "--no-labels", "--scenarios", 2, "--out", "plan.json")
    assert cli("verify plan.json").status == 0
    assert solve("evaluate plan.json wind.csv --skip 2 --out e.json")["scenarios"] == 3
    assert solve("evaluate plan.json fresh.csv --out e.json")["scenarios"] == 3
