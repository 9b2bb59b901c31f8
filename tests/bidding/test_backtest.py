"""What a backtest counts, and what it keeps."""

import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from tests.bidding.conftest import PRICES, SMALL, dated_prices, frame
from tests.scenarios.weather import day, history

import chancegrid
from chancegrid.bidding import workers
from chancegrid.bidding.records import read_backtest


def test_the_totals_are_those_worked_out_by_hand():
    past = history(13, minutes=30)
    past.wind[8 * 48 : 10 * 48] *= 0.2
    table = frame(past)
    found = chancegrid.backtest(
        table, PRICES, settlement=dated_prices(table, 70), penalty=200, out="b.json", **SMALL
    )
    wind, promise = past.wind.reshape(13, 48)[8:], np.array(list(found.promises.values()))
    missing = (promise - wind - 5).clip(0)
    profit = 70 * promise - 90 * (promise - wind).clip(0, 5) - 200 * missing
    assert list(found.promises) == [str(day(number)) for number in range(8, 13)]
    assert found.failure_rate == (missing > 1e-6).any(axis=1).mean() > 0
    assert found.profit == pytest.approx(profit.sum() / 2)
    assert found.hindsight_profit == pytest.approx(70 * wind.sum() / 2)
    assert 0 < found.riskless_profit <= 70 * 5 * 24 * 5
    assert read_backtest(Path("b.json")) == found


def test_days_with_gaps_are_not_scored_and_are_counted(table):
    table.loc[24 * 9 + 3, "wind"] = table.loc[24 * 11 + 3, "forecast"] = np.nan
    found = chancegrid.backtest(table, PRICES, **SMALL)
    assert (found.days, len(found.promises)) == (4, 5)
    assert any("1 day with gaps" in warning for warning in found.warnings)
    assert any("1 day had no bid" in warning for warning in found.warnings)


def test_a_longer_history_and_an_interrupted_run_solve_only_the_days_that_are_left(table):
    def stop(done, _):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        chancegrid.backtest(table[:-24], PRICES, on_day=stop, **SMALL)
    assert chancegrid.backtest(table[:-24], PRICES, **SMALL).solved_days == 2
    longer = chancegrid.backtest(table, PRICES, **SMALL)
    assert longer.solved_days == 1
    assert longer.daily == chancegrid.backtest(table, PRICES, cache="other", **SMALL).daily


def test_the_cache_gives_nothing_stale_or_damaged(table):
    first = chancegrid.backtest(table, PRICES, to=day(9), cache="kept", **SMALL)
    for entry in Path("kept").iterdir():
        entry.write_bytes(entry.read_bytes().replace(b"1", b"2"))
    assert chancegrid.backtest(table, PRICES, to=day(9), cache="kept", **SMALL).daily == first.daily
    corrected = table.assign(wind=table["wind"].where(table.index != 5, 1.5))
    changes = [(corrected, PRICES, {}), (table, PRICES | {"backup_cost": 91}, {})]
    changes += [(table, PRICES, change) for change in ({"capacity": 6}, {"seed": 1}, {"gap": 0})]
    for past, prices, change in changes:
        found = chancegrid.backtest(past, prices, to=day(9), cache="kept", **SMALL | change)
        assert found.solved_days == 2


def test_two_processes_make_the_same_bids_as_one(table, monkeypatch):
    monkeypatch.setattr(workers, "_ALONE_SECONDS", 0.0)
    one = chancegrid.backtest(table, PRICES, **SMALL)
    two = chancegrid.backtest(table, PRICES, cache="other", **SMALL | {"threads": 2})
    assert (one.promises, one.daily) == (two.promises, two.daily)


@pytest.mark.parametrize(("month", "date", "hours"), [(3, 26, 23), (10, 29, 25)])
def test_a_day_on_which_the_clock_changes(month, date, hours):
    start = datetime.datetime(2023, month, date - 9, tzinfo=ZoneInfo("Europe/Berlin"))
    found = chancegrid.backtest(frame(history(12, start=start)), PRICES, **SMALL)
    assert len(found.promises[f"2023-{month:02}-{date}"]) == hours


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"capacity": None}, "capacity is required"),
        ({"to": day(14)}, "does not cover all of 2023-03-15"),
        ({"to": day(3)}, "no day can be bid for: .* 2.5 days of measurements"),
        ({"from_": day(10), "to": day(9)}, "before the first day"),
        ({"minutes": 15}, "60 minutes apart"),
        ({"prices": {"revenue": [1.0] * 7, "backup_cost": 2}}, "must hold one whole day"),
        ({"prices": {"revenue": [1.0] * 24}}, "backup_cost is required"),
    ],
)
def test_what_cannot_be_backtested_is_refused(table, change, message):
    with pytest.raises(chancegrid.InputError, match=message):
        chancegrid.backtest(table, **{"prices": PRICES} | SMALL | change)


def test_a_measured_day_without_a_price_is_an_error(table):
    with pytest.raises(chancegrid.InputError, match=r"no price .* 2023-03-11T05:00"):
        chancegrid.backtest(table, dated_prices(table).drop(245), **SMALL)
