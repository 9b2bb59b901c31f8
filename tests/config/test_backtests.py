"""Backtests and joint draws, from a config to their jobs."""

import pytest
import yaml

from chancegrid.config.read import read_config, resolved_text
from chancegrid.domain.errors import InputError
from chancegrid.pipeline.index import JobIndex

BACKTEST = {
    "problem": "backtest",
    "history": ["rts-gmlc", "rts-gmlc/309_WIND_1"],
    "prices": __file__,
    "capacity": 10,
    "epsilon": [0.05, 0.1],
    "from": "2020-04-01",
}
GRID = {"problem": "uc", "case": "rts-gmlc", "date": "2020-01-05", "hours": 4}


def config(study):
    return read_config([], {"studies": {"a": study}})


def test_each_history_is_backtested_at_each_epsilon_and_scored_once():
    jobs = JobIndex(config(BACKTEST))
    assert (len(jobs.backtests), len(jobs.scores), len(jobs.cases)) == (4, 2, 0)
    assert jobs.backtests["a/rts-gmlc_eps0.05"].params()["options"]["from_"] == "2020-04-01"
    assert read_config([], yaml.safe_load(resolved_text(config(BACKTEST)))) == config(BACKTEST)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"to": "2020-03-01"}, "studies.a.to: is before"),
        ({"capacity": None}, "studies.a.capacity: is required"),
        ({"form": 1}, "did you mean from"),
        ({"history": "absent.csv"}, "studies.a.history: absent.csv: no such file"),
    ],
)
def test_a_faulty_backtest_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        JobIndex(config(BACKTEST | change))


@pytest.mark.parametrize(("network", "sampler"), [(True, "copula"), (False, "arma")])
def test_a_network_gets_the_wind_of_each_farm(network, sampler):
    study = GRID | {"network": network, "cases": {"scenarios": 2}}
    draws = JobIndex(config(study | {"sampling": {"history": "rts-gmlc"}})).draws.values()
    assert {(draw.sampler, draw.by_farm) for draw in draws} == {(sampler, network)}
