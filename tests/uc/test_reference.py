"""Optima and prices that others have published, or that were worked out by hand."""

import json

import pytest

import chancegrid

PEERS = ("ucjl/lmp_simple_test_3.json.gz", "ucjl/case14_battery.json")
FAULTS = {"negative_cost.json": 1030, "hourly_pmax.json": 6150, "forced_outage": 6200}


@pytest.mark.parametrize("method", ["fast", "extensive"])
@pytest.mark.parametrize("name", PEERS)
def test_a_peers_prices(reference_data, name, method):
    folder = reference_data / "peer-cases"
    [expected] = (
        e for e in json.loads((folder / "expected.json").read_text()) if e["path"] == name
    )
    result = chancegrid.solve_uc(folder / name, gap=0, method=method)
    assert result.objective == pytest.approx(expected["objective"], rel=1e-6)
    for bus, prices in expected["prices"].items():
        assert result.expected_prices[bus] == pytest.approx(prices, abs=1e-3)


@pytest.mark.parametrize(("name", "cost"), FAULTS.items())
def test_a_case_that_was_once_wrong(reference_data, name, cost):
    epsilon = 0.5 if name == "negative_cost.json" else 0
    result = chancegrid.solve_uc(reference_data / "faults/cases" / name, gap=0, epsilon=epsilon)
    assert result.objective == pytest.approx(cost)
