import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

from chancegrid.domain.errors import InputError
from chancegrid.domain.history import History
from chancegrid.domain.timeline import Timeline
from chancegrid.inputs.tables.history import read_history
from chancegrid.options.tables import TableOptions


@pytest.fixture
def read(write):
    """Reads rows that are given without their times, which are so many minutes past midnight."""

    def read(header, *rows, minutes=None, **options):
        first = datetime.datetime(2024, 1, 13)
        times = (first + datetime.timedelta(minutes=m) for m in minutes or range(0, 9999, 15))
        text = "\n".join([header, *(f"{t},{row}" for t, row in zip(times, rows, strict=False))])
        return read_history(write(text), TableOptions(**options), own_step=True)

    return read


@pytest.mark.parametrize(
    ("header", "options", "megawatts"),
    [
        ("time,Power (W)", {}, 1e-6),
        ("time,wind\n,W", {}, 1e-6),
        ("time,wind\n,MWh/h", {}, 1),
        ("time,Wind (K W)", {}, 1e-3),
        ("time,power_w", {}, 1e-6),
        ("time,Energy [Wh]", {}, 4e-6),
        ("time,wind (MWh/h)", {}, 1),
        ("time,wind (kWh/h)", {}, 1e-3),
        ("time,wind (MWh)", {}, 4),
        ("time,wind (MWh)", {"unit": "MW"}, 1),
        ("time,wind", {"unit": "GW"}, 1000),
        ("time,wind", {"unit": "per-unit", "nameplate": 48}, 48),
        ("time,wind (p.u.)", {"nameplate": 48}, 48),
        ("All values in kW\ntime,wind", {}, 1e-3),
        ("Unit: kWh\ntime,wind", {}, 4e-3),
        ("Output in kW\ntime,wind (MW)", {}, 1),
        ("# sun in MW; wind in kW\ntime,wind", {}, 1e-3),
        ("Twenty turbines of 3000 kW\ntime,wind", {}, 1),
        ("Rated power (kW): 3000\ntime,wind", {}, 1),
        ("Zone W at 8.2 W in KW 14\ntime,wind", {}, 1),
        ("Output in W\ntime,wind", {}, 1e-6),
        ("Capacity 3 MW and output (kW) 2024\ntime,wind", {}, 1e-3),
    ],
)
def test_units(read, header, options, megawatts):
    assert read(header, 1, 1, **options).wind == pytest.approx([megawatts] * 2)


@pytest.mark.parametrize(
    ("header", "row", "options", "message"),
    [
        ("time,wind", 1, {"unit": "per-unit"}, "--nameplate"),
        ("time,wind", 80, {"unit": "per-unit", "nameplate": 5}, "cannot be per-unit"),
        ("Shown in kW or in MW\ntime,wind", 1, {}, "--unit"),
        ("time,Pressure (atm)", 1, {}, "--wind-column"),
        ("time,wind speed,cloud cover", "1,2", {}, "--wind-column"),
        ("time,GrossCon,SolarPower", "1,2", {}, "--wind-column"),
        ("time,Measurement,RT", "1,2", {}, "could each be the wind"),
        ("time,wind,DA_1,DA_2", "1,2,3", {}, "--forecast-column"),
        ("time,a,b,a forecast", "1,2,3", {"wind_column": ["a", "b"]}, "one farm or all"),
        ("time,a,b", "1,2", {"wind_column": ["a", "A"]}, "twice"),
        ("time,area,wind", "N,1", {"where": "area=S"}, "has 'N'"),
        ("time,wind,", "1,5", {}, "beyond the last column"),
    ],
)
def test_refusals(read, header, row, options, message):
    with pytest.raises(InputError, match=message):
        read(header, row, row, **options)


def test_a_step_that_changes_and_a_gap(read):
    minutes = [0, 60, 120, 180, *range(240, 345, 15), 360]
    history = read("time,wind (MWh)", *[8] * 4, *[1] * 8, minutes=minutes)
    np.testing.assert_array_equal(history.wind, [8] * 16 + [4] * 7 + [np.nan, 4])
    hourly = history.on(history.timeline.at(60))
    np.testing.assert_array_equal(hourly.wind, [8, 8, 8, 8, 4, np.nan, np.nan])


def test_stated_ends_tell_gaps_from_longer_periods(read):
    rows = [f"2024-01-13 0{hour}:15,1" for hour in range(8)]
    history = read(
        "start,end,wind (MWh)", *rows, "2024-01-13 07:45,1", minutes=[*range(0, 421, 60), 450]
    )
    assert history.wind[0] == 4
    assert np.isnan(history.wind[1:4]).all()


def test_farms_and_a_last_day_without_measurements(read):
    header = "time,north,south,south forecast,north forecast,load forecast"
    history = read(header, "1,2,30,10,9", "3,,40,20,9", wind_column=["north", "south"])
    np.testing.assert_array_equal([history.wind, history.forecast], [[3, np.nan], [40, 60]])
    assert history.farms["north"].forecast.tolist() == [10, 20]
    assert read("time,north,south,south forecast", "1,2,3", wind_column="north").forecast is None


@pytest.mark.parametrize(
    "names",
    ["p10,p50,p90", "P90,P50,P10", "q0.1,q0.5,q0.9", "forecast 10%,forecast 50%,forecast 90%"],
)
def test_quantiles(read, names):
    history = read(f"time,wind,{names}", "5,2,4,8", "6,3,5,9")
    assert [(q, v[0]) for q, v in history.quantiles.items()] == [(0.1, 2), (0.5, 4), (0.9, 8)]
    assert history.forecast.tolist() == [4, 5]


def test_turbines_are_no_quantiles(read):
    assert not read("time,wind,P10,P11", "5,2,3", "6,4,2").quantiles


@pytest.mark.parametrize(("day", "hours"), [("2024-03-31", 23), ("2024-10-27", 25)])
def test_a_history_from_arrays_agrees_with_pandas(day, hours):
    date = datetime.date.fromisoformat(day)
    start = datetime.datetime(2024, date.month, date.day - 1, 7, 15, tzinfo=ZoneInfo("Europe/Oslo"))
    wind = np.random.default_rng(1).random(200)
    history = History(Timeline.starting(start, 200, minutes=15), wind)
    hourly = history.on(history.timeline.at(60))
    assert hourly.timeline.days() == [date]
    taken = hourly.take(hourly.timeline.day(date))
    expected = pd.Series(wind, pd.date_range(start, periods=200, freq="15min")).resample("h").mean()
    assert taken.timeline.labels() == [time.isoformat() for time in expected[day].index]
    assert taken.wind == pytest.approx(expected[day].to_numpy())
    assert len(taken.wind) == hours
