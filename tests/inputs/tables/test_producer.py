import datetime

import numpy as np
import pandas as pd
import pytest

from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.producer import read_producer
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.options.tables import TableOptions

DAY = datetime.date(2024, 5, 14)


def times(start, count, step="h", form="%F %R", zone=None):
    return pd.date_range(start, periods=count, freq=step, tz=zone).strftime(form).tolist()


def counted(header, labels):
    """A table whose values count its rows from 0."""
    return "\n".join([header, *(f"{label},{n}" for n, label in enumerate(labels))])


@pytest.fixture
def pair(write):
    def pair(wind, prices, reading=None, **arguments):
        wind = wind if isinstance(wind, str) else counted("time,s1", wind)
        prices = prices if isinstance(prices, str) else counted("time,revenue", prices)
        files = write(wind, "wind.csv"), write(prices, "prices.csv")
        return read_producer(*files, TableOptions(**reading or {}), **arguments)

    return pair


@pytest.mark.parametrize(
    "wind",
    [
        counted("time,s1", times("2024-05-14 06:00", 2)),
        counted("date,hour,s1", ["2024-05-14,7", "2024-05-14,8"]),
        counted("Hour ending,s1", times("2024-05-14 07:00", 2)),
        counted("scenario,time,wind", ["a,2024-05-14 06:00", "a,2024-05-14 07:00"]),
        counted("scenario,date,time,wind", ["a,14.05.2024,06:00", "a,14.05.2024,07:00"]),
        counted("HourUTC,s1", times("2024-05-14 04:00", 2)),
        "scenario,2024-05-14T05:00Z,2024-05-14T04:00Z\na,1,0",
    ],
)
def test_dated_tables_are_paired_by_time(pair, wind):
    table, prices = pair(wind, times("2024-05-14", 48, form="%F %R+02:00"))
    assert (table.values.tolist(), prices.revenue.tolist()) == ([[0, 1]], [6, 7])


def test_prices_are_averaged_or_repeated(pair):
    table, prices = pair(times(DAY, 2), times(DAY, 96, "15min"), backup_cost=9)
    assert (prices.revenue.tolist(), prices.backup_cost.tolist()) == ([1.5, 5.5], [9, 9])
    assert "averaged" in table.warnings[-1]
    table, prices = pair(times(DAY, 4, "30min"), times(DAY, 24))
    assert (table.periods.minutes, prices.revenue.tolist()) == (30, [0, 0, 1, 1])


@pytest.mark.parametrize(("day", "hours"), [("2024-03-31", 23), ("2024-10-27", 25)])
def test_a_day_on_which_the_clock_changes(pair, day, hours):
    date, zone = datetime.date.fromisoformat(day), "Europe/Berlin"
    clock = times(date - datetime.timedelta(1), 72, zone=zone)
    for wind in (clock, range(1, hours + 1)):
        _, prices = pair(wind, clock, {"timezone": zone}, date=date)
        assert prices.revenue.tolist() == list(range(24, 24 + hours))


def test_numbered_quarter_hours(pair):
    numbers = range(1, 97)
    table, _ = pair(numbers, numbers)
    assert (table.periods.minutes, "--minutes 15" in table.warnings[0]) == (60, True)
    for table, _ in (
        pair(numbers, numbers, minutes=15),
        pair(numbers, times(DAY, 96, "15min")),
        pair(numbers, times(DAY, 24), minutes=15),
        pair(times(DAY, 96, "15min", "%R"), numbers),
    ):
        assert table.periods.minutes == 15
        assert "--minutes" not in "".join(table.warnings)
    energy, _ = pair(counted("period,wind (MWh)", numbers), numbers, minutes=15)
    assert energy.values[0, 1] == 4


def test_a_lone_date_that_could_be_read_in_two_ways(pair):
    unclear = times("2024-02-01", 2, form="%d/%m/%Y %R")
    for wind in (unclear, [1, 2], times("2024-02-01", 2)):
        assert pair(wind, unclear)[1].revenue.tolist() == [0, 1]
    with pytest.raises(InputError, match="--dates"):
        pair(unclear, times("2024-01-01", 999))


@pytest.mark.parametrize(
    ("name", "date", "hours"),
    [
        ("date", DAY, 48),
        ("date", "2024-10-27", 25),
        ("issued", DAY, 24),
        ("as of", f"{DAY} 9:30", 24),
    ],
)
def test_hours_that_count_on_from_one_date_are_hours(pair, name, date, hours):
    numbers = range(1, hours + 1)
    table, prices = pair(numbers, counted(f"{name},hour,revenue", [f"{date},{n}" for n in numbers]))
    assert (table.periods.minutes, table.timeline) == (60, None)
    assert prices.revenue.tolist() == list(range(hours))


@pytest.mark.parametrize(
    ("wind", "prices", "arguments", "message"),
    [
        (times("2024-05-14 06:00", 24), times(DAY, 24), {}, "no price for 6 of .* 2024-05-15T00"),
        (times(DAY, 3), times(DAY, 9)[:1] + times(DAY, 9)[2:], {}, "no price for 1 of"),
        (range(1, 25), times(DAY, 48), {}, "horizons differ.*--date"),
        (range(1, 25), times("2024-06-14", 24), {"date": DAY}, "has nothing on 2024-05-14"),
        ([1, 2], [1, 2], {"date": DAY}, "needs a dated table"),
        (times(DAY, 4), times(DAY, 4), {"minutes": 15}, "60 minutes apart"),
        (times(DAY, 4, "15min"), times(DAY, 4, form="%R"), {}, "only dated prices"),
    ],
)
def test_refusals(pair, wind, prices, arguments, message):
    with pytest.raises(InputError, match=message):
        pair(wind, prices, **arguments)


def test_a_column_for_each_plant(write):
    path = write("scenario,hour,wind_1,sun_2\n1,1,1,10\n1,2,2,20\n2,1,3,30\n2,2,4,40\n")
    table = read_scenarios(path, TableOptions(), hours=1, plants=["sun_2", "wind_1", "dam"])
    assert {name: part.tolist() for name, part in table.parts.items()} == {
        "wind_1": [[1], [3]],
        "sun_2": [[10], [30]],
    }
    summed = read_scenarios(path, TableOptions(wind_column=["wind_1", "sun_2"]), hours=1)
    np.testing.assert_array_equal([table.values, summed.values], [[[11], [33]]] * 2)
    with pytest.raises(InputError, match=r"\(sun_2\) is not"):
        read_scenarios(path, TableOptions(), plants=["wind_1"])


@pytest.mark.parametrize(("title", "day"), [("Prices of 14 May 2024", DAY), ("v 14.25.2024", None)])
def test_a_date_in_the_title(pair, title, day):
    _, prices = pair([1, 2], counted(f"{title}\nhour,revenue", [1, 2]))
    assert (prices.timeline and prices.timeline.local[0].item().date()) == day


def test_a_condition_that_fits_neither_table(pair):
    prices = counted("hour,area,revenue", ["1,N", "2,N"])
    table, _ = pair([1, 2], prices, {"where": ["area=N", "zone=S"]})
    assert table.warnings == ("--where zone=S chose nothing: there is no column 'zone'",)


def test_scenarios_of_several_areas(write):
    path = write("scenario,hour,area,wind\n1,1,N,1\n1,1,S,2\n1,2,N,3\n1,2,S,4\n")
    assert read_scenarios(path, TableOptions(where="area=S")).values.tolist() == [[2, 4]]
    with pytest.raises(InputError, match="--where area=N"):
        read_scenarios(path, TableOptions())
