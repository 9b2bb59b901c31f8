"""One day's bid: what it may know, and what it leaves behind."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from tests.bidding.conftest import PRICES, SMALL, dated_prices
from tests.scenarios.weather import day

import chancegrid
from chancegrid.bidding import brief
from chancegrid.cli.main import execute
from chancegrid.problems.jcc.methods.patience import Patience

BATTERY = {"storage": {"battery": {"power": 10, "energy": 20, "initial": 10}}}
NOON, END = 24 * 11 + 12, 24 * 13  # of the day before day 12, and of that day


@pytest.mark.parametrize("sampler", ["copula", "past-days"])
def test_nothing_later_than_allowed_reaches_a_bid(table, sampler):
    def promise(past, prices):
        return chancegrid.bid(
            past, prices, date=day(12), sampler=sampler, cache=str(next(folders)), **SMALL
        ).promise

    folders, prices = iter(range(9)), dated_prices(table)
    expected, later = promise(table, prices), table.copy()
    later.loc[NOON:, "wind"] = np.resize([0, 900.0], len(later) - NOON)
    later.loc[END:, "forecast"] = 700
    assert promise(later, dated_prices(table, np.where(table.index < END, 50, -5.0))) == expected
    later.loc[NOON:, "wind"] = np.nan
    assert promise(later[:END], prices[:END]) == expected
    if sampler == "copula":
        later.loc[NOON - 1, "wind"] += 20
        assert promise(later, prices) != expected


@pytest.mark.parametrize("plant", [None, BATTERY])
def test_a_bid_is_the_backtests_promise_and_verifies(table, plant):
    table.loc[24 * 9 : 24 * 10, "wind"] = 0
    asked = SMALL | {"plant": plant, "from_": day(9), "scenarios": 10, "gap": 0.2}
    tested = chancegrid.backtest(table, PRICES, to=day(11), **asked)
    assert tested.failed_days[0] == day(9)
    for out, cache in (("a/bid.json", None), (None, "fresh")):
        result = chancegrid.bid(table, PRICES, date=day(11), out=out, cache=cache, **asked)
        assert result.promise == tested.promises[str(day(11))]
        assert "1 of 1 earlier bid failed" in "".join(result.warnings)
        assert chancegrid.verify(result).verified
    Path("a").rename("b")
    assert chancegrid.verify("b/bid.json").promise == result.promise
    sent = pd.read_csv("b/bid.csv")
    assert sent["time"].tolist() == table["time"][24 * 11 : 24 * 12].tolist()
    assert sent["promise_mw"].tolist() == pytest.approx(result.promise, abs=1e-6)


def test_a_day_that_runs_out_of_work_still_has_a_verified_bid(table, monkeypatch):
    asked = SMALL | {"date": day(9), "from_": day(9), "gap": 0, "scenarios": 60}
    best = chancegrid.bid(table, PRICES, cache="best", **asked)
    monkeypatch.setattr(brief, "MOST_PLANS", 1)
    cut = chancegrid.verify(chancegrid.bid(table, PRICES, **asked))
    assert (best.status, cut.status) == ("optimal", "stalled")
    assert cut.objective < best.objective


def test_a_plants_day_stops_at_its_effort_though_the_gap_still_falls(table, monkeypatch):
    verdicts, exhausted = [], Patience.exhausted

    def watched(self, work):
        verdicts.append(exhausted(self, work))
        return verdicts[-1]

    monkeypatch.setattr(Patience, "exhausted", watched)
    monkeypatch.setattr(brief, "PLANT_EFFORT", 1e-9)
    asked = SMALL | {"date": day(9), "from_": day(9), "gap": 0, "scenarios": 60, "plant": BATTERY}
    assert chancegrid.verify(chancegrid.bid(table, PRICES, **asked)).status == "stalled"
    assert verdicts == [True]


def test_a_bid_overwrites_no_table_of_the_users(table):
    table.to_csv("farm.csv", index=False)
    Path("notes.csv").write_text("mine\n")
    for out in ("farm.json", "notes.json"):
        with pytest.raises(chancegrid.InputError, match="would be overwritten"):
            chancegrid.bid("farm.csv", PRICES, date=day(9), out=out, **SMALL)


def test_the_commands(table, capsys):
    table.loc[3, "wind"] = np.nan
    table.to_csv("<b>.csv", index=False)
    dated_prices(table).to_csv("prices.csv", index=False)
    asked = (
        "<b>.csv --prices prices.csv --capacity 5 --epsilon 0.2 --scenarios 20 --from 2023-03-12"
    )
    for line in (
        "scenarios <b>.csv --date 2023-03-12 --scenarios 20 --out drawn.csv",
        f"bid {asked} --date 2023-03-12 --out bid.json",
        f"backtest {asked} --to 2023-03-12 --out test.json --scores",
    ):
        assert execute(line.split()) == 0
        assert "gap" in capsys.readouterr().err
    assert execute(["verify", "bid.json"]) == 0
    drawn, bid_on = pd.read_csv("drawn.csv"), pd.read_parquet("bid.scenarios.parquet")
    assert drawn.to_numpy() == pytest.approx(bid_on.to_numpy())
    page = Path("test.html").read_text()
    assert page.count("<img") == 4 and "&lt;b&gt;.csv" in page and "<b>" not in page
    energy = json.loads(Path("test.scores.json").read_text())["samplers"]
    assert len(energy) == 5 and energy["copula"]["energy"] < energy["arma"]["energy"]
