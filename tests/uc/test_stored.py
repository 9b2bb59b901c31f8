"""The grid's features through the API: what is stored, what `verify` refuses, and the guarantee."""

import json
from dataclasses import replace

import numpy as np
import pytest
from tests.uc.cases import make_system, make_unit
from tests.uc.grids import triangle
from tests.uc.test_verify_grid import example

import chancegrid
from chancegrid.domain.commitment import UcCase
from chancegrid.domain.errors import InputError, VerificationError
from chancegrid.inputs.cases.write import case_text
from chancegrid.problems.uc.calibration import _allowed
from chancegrid.problems.uc.problem import PROBLEM
from chancegrid.problems.uc.records import UcResult
from chancegrid.problems.uc.stored import conclude, reopen

RELEASED = "scenario hour probability source unit output on non_nominal power above below reserve"


def solve(folder, system, **options):
    (folder / "case.json").write_text(case_text(system))
    return chancegrid.solve_uc(folder / "case.json", out=folder / "plan.json", **options)


def test_a_network_is_stored_with_its_flows_and_prices(tmp_path):
    result = solve(tmp_path, triangle([[60, 30], [20, 30]]))
    assert result.congestion == {"ab": 0, "bc": 0, "ac": 0.25}
    assert result.expected_prices["c"] == pytest.approx([40, 10])
    rows = result.to_dataframe().query("scenario == 1 and hour == 1")
    assert rows.output.sum() == pytest.approx(60)
    flows = rows.query("source == 'line'").set_index("unit").flow
    assert flows.to_dict() == pytest.approx({"ab": 0, "bc": 30, "ac": 30})
    prices = rows.query("source == 'bus'").set_index("bus").price
    assert prices.to_dict() == pytest.approx({"a": 10, "b": 40, "c": 70})
    chancegrid.verify(tmp_path / "plan.json")
    assert ("Congestion", "1 of 3 lines bind; 'ac' for 25% of the time") in PROBLEM.summarise(
        result
    )


def test_one_bus_keeps_its_rows_and_columns_and_gains_a_price(tmp_path):
    result = solve(tmp_path, make_system([make_unit()], [[25, 45]]))
    table = result.to_dataframe()
    assert list(table) == [*RELEASED.split(), "price"]
    assert table.source[::2].tolist() == ["thermal", "renewable", "unserved", "surplus"]
    assert result.expected_prices == {"system": (10, 20)}
    assert (result.congestion, result.lost_scenarios) == (None, None)


def stored(case, plan):
    import pyarrow as pa

    fields, columns = conclude(case, plan)
    return UcResult.model_construct(**{"status": "stalled", **fields}), pa.table(columns)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"congestion": {"ab": 0, "link": 0.75, "bc": 0, "ac": 0}}, "`congestion` does not match"),
        ({"expected_prices": None}, "`expected_prices` does not match"),
        ({"lost_scenarios": ()}, "the ban on unserved energy"),
        ({"lost_scenarios": (1, 2)}, "the limit on the loss of load"),
        ({"lost_scenarios": (2, 3)}, "does not fit the case"),
        ({"status": "calibrated"}, "does not fit `calibration`"),
    ],
)
def test_an_edited_field_is_refused(changes, message):
    case, plan = example()
    result, table = stored(case, plan)
    assert reopen(case, result, table)[1] == PROBLEM.verify(case, plan)
    with pytest.raises(VerificationError, match=message):
        reopen(case, result.model_copy(update=changes), table)


def test_every_column_of_the_dispatch_is_checked():
    case, plan = example()
    result, table = stored(case, plan)
    for index, name in enumerate(table.column_names):
        values = table[name].to_pylist()
        row = next(i for i, value in enumerate(values) if value is not None)
        changed = {bool: not values[row], str: "other", int: 7, float: 777.5}
        values[row] = changed[type(values[row])]
        for edited in (table.set_column(index, name, [values]), table.drop([name])):
            with pytest.raises(VerificationError):
                reopen(case, result, edited)


PEAKERS = [
    make_unit(f"peaker {g}", initially_on=False, initial_power=0.0, running_cost=900.0 + g)
    for g in range(5)
]


def uncertain(count, spread=12.0):
    demand = np.random.default_rng(5).normal(90, spread, (count, 2)).round(1)
    return make_system([make_unit(must_run=True), *PEAKERS], demand)


def test_the_loss_of_load_gives_up_the_worst_scenarios(tmp_path):
    system = make_system([make_unit(), PEAKERS[0]], [[30], [54], [52], [40]])
    costs = {}
    for share in (0.3, 0.5):
        result = solve(tmp_path, system, shortfall_cost=50, loss_of_load=share, gap=0)
        costs[share] = result.lost_scenarios, result.commitment["peaker 0"]
        chancegrid.verify(tmp_path / "plan.json")
    assert costs == {0.3: ((), (1,)), 0.5: ((2, 3), (0,))}


def test_a_guarantee_is_the_cheapest_step_that_passed(tmp_path):
    system = uncertain(80)
    result = solve(tmp_path, system, shortfall_cost=50, loss_of_load=0.1, confidence=0.9)
    record = result.calibration
    assert (result.status, result.bound, record.guaranteed) == ("calibrated", None, True)
    assert (record.fit_scenarios, record.allowed_shortfalls) == (20, 2)
    *passed, failed = record.steps
    assert failed.holdout_shortfalls > 2 >= max(step.holdout_shortfalls for step in passed)
    assert failed.cost < result.objective == pytest.approx(min(step.cost for step in passed))
    assert result.objective < passed[0].cost
    capacity = 50 * np.sum(list(result.commitment.values()), axis=0)
    assert result.lost_scenarios == tuple(np.flatnonzero((system.demand > capacity).any(1)) + 1)
    chancegrid.verify(tmp_path / "plan.json")

    text = json.loads((tmp_path / "plan.json").read_text())
    for part, key, value, message in (
        (("steps", 0), "holdout_shortfalls", 3, "is no step of the calibration that passed"),
        ((), "allowed_shortfalls", 3, "`calibration` does not match"),
    ):
        edited = json.loads(json.dumps(text))
        place = edited["calibration"]
        for step in part:
            place = place[step]
        place[key] = value
        (tmp_path / "plan.json").write_text(json.dumps(edited))
        with pytest.raises(VerificationError, match=message):
            chancegrid.verify(tmp_path / "plan.json")


def test_there_is_no_guarantee_if_the_most_cautious_commitment_fails(tmp_path):
    system = replace(uncertain(40), units=(make_unit(), PEAKERS[0]))
    options = {"shortfall_cost": 500, "loss_of_load": 0.1, "confidence": 0.9, "epsilon": 0.01}
    result = solve(tmp_path, system, **options)
    assert (result.status, result.calibration.guaranteed) == ("stalled", False)
    assert any("there is no guarantee" in warning for warning in result.warnings)
    chancegrid.verify(tmp_path / "plan.json")


def test_a_reserve_that_no_commitment_holds_is_infeasible_with_a_confidence_too(tmp_path):
    system = replace(uncertain(40), reserve=np.full((40, 2), 500.0))
    result = solve(tmp_path, system, shortfall_cost=50, loss_of_load=0.1, confidence=0.9)
    assert result.status == "infeasible"
    assert "of reserve" in result.message


@pytest.mark.parametrize(("count", "allowed"), [(400, 8), (60, 0), (2000, 79)])
def test_the_binomial_test(count, allowed):
    case = UcCase(uncertain(count), shortfall_cost=1.0, loss_of_load=0.05, confidence=0.95)
    assert _allowed(case) == allowed


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"loss_of_load": 0.1}, "loss_of_load needs a shortfall cost"),
        ({"shortfall_cost": 9, "confidence": 0.9}, "confidence needs a loss of load above 0"),
        ({"shortfall_cost": 9, "loss_of_load": 0.05, "confidence": 0.95}, "at least 60 scenarios"),
        ({"minutes": 15}, "its periods last 60 minutes, not 15"),
    ],
)
def test_options_that_do_not_go_together(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        solve(tmp_path, uncertain(59), **options)
