import datetime

import numpy as np
import pandas as pd
import pytest

from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.history import read_history
from chancegrid.options.tables import TableOptions

START = datetime.datetime(2024, 1, 13, 22)
TIMES = [START + datetime.timedelta(hours=h) for h in range(4)]
WIND = [5.5, 6, 0, 1200]
SPELLINGS = [
    *[
        "%Y-%m-%dT%H:%M:%S",
        "%Y-%m-%dT%H:%MZ",
        "%Y-%m-%dT%H:%M:%S.000+01:00",
        "%Y%m%d%H",
        "%Y%m%d%H%M",
    ],
    *["%Y/%m/%d %H:%M", "%d/%m/%Y %H:%M", "%m/%d/%y %I:%M %p", "%d.%m.%Y %H:%M", "%Y%m%d:%H%M"],
    *["%d-%b-%y %H:%M", "%a, %d %B %Y %H:%M:%S GMT", "%b %d, %Y %I %p", "%d. Januar %Y %H:%M Uhr"],
    *["%a %b %d %H:%M:%S %Y", "%d.%m.%Y %H:%M - %d.%m.%Y %H:59", "%Y-%m-%d %H"],
]


def read(path, **options):
    return read_history(path, TableOptions(**options))


def table(header, row):
    return "\n".join([header, *(f"{row(t)};{w}" for t, w in zip(TIMES, WIND, strict=True))])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        *(("time;wind", lambda t, form=form: t.strftime(form)) for form in SPELLINGS),
        (
            "time;wind",
            lambda t: round((t - datetime.datetime(1899, 12, 30)) / pd.Timedelta("1D"), 5),
        ),
        ("timestamp;MW", lambda t: int(t.replace(tzinfo=datetime.UTC).timestamp())),
        ("", str),
        ("Datum;Uhrzeit;Leistung [MW]", lambda t: f"{t:%d.%m.%Y;%H:%M}"),
        ("date;time;wind", lambda t: f"{t:%F;%H.%M}"),
        ("date;hours;wind", lambda t: f"{t:%F;%H} - {(t.hour + 1) % 24:02}"),
        ("date;Hour Ending;wind", lambda t: f"{t:%d %m %Y};HE{t.hour + 1:02}"),
        ("date;hour;wind", lambda t: f"{t:%F};{t.hour}"),
        ("date;Hour Ending;wind", lambda t: f"{t:%F};{t.hour + 1}"),
        ("date;time;wind", lambda t: f"{t:%F};{t.hour + 1}:00"),
        ("Year;Month;Day;Period;farm_1", lambda t: f"{t:%Y;%m;%d};{t.hour + 1}"),
        ("Interval end;wind", lambda t: t + datetime.timedelta(hours=1)),
        ("end;start;wind", lambda t: f"{t + datetime.timedelta(hours=1)};{t}"),
        ("time;Wind speed (m/s);Power (MW)", lambda t: f"{t};9"),
        ("Site;North\ntime;wind\n;MW", str),
    ],
)
def test_same_history(write, header, row):
    history = read(write(table(header, row)))
    assert (history.start, history.wind.tolist(), history.forecast) == (START, WIND, None)


def test_parquet_and_workbook(tmp_path):
    frame = pd.DataFrame({"Day-ahead forecast": 7.0, "Real time": WIND}, index=TIMES)[::-1]
    frame.to_excel(tmp_path / "a.xlsx")
    frame.to_parquet(tmp_path / "b.parquet")
    frame.tz_localize("Europe/Berlin").to_parquet(tmp_path / "c.parquet")
    for path in tmp_path.iterdir():
        history = read(path)
        assert (history.start, history.wind.tolist()) == (START, WIND)
        assert history.forecast.tolist() == [7] * 4


def test_day_or_month_first(write):
    path = write("time,wind\n01/02/2024 00:00,5\n01/02/2024 01:00,6\n")
    with pytest.raises(InputError, match=r"row 2, column 1.*--dates day-first"):
        read(path)
    assert read(path, dates="day-first").start.month == 2
    assert read(path, dates="month-first").start.month == 1
    history = read(write("time,wind\n02/01/2024 23:00,5\n02/02/2024 00:00,6\n"))
    assert history.start == datetime.datetime(2024, 2, 1, 23)
    assert "month-first" in history.notes[0]


def test_steps_and_gaps(write):
    rows = ["0:00,1", "0:30,3", "1:00,n/a", "1:30,5", "3:00,-0.01", "3:30,8"]
    text = "".join(f"2024-01-13 {row}\n" for row in rows)
    history = read(write("time,wind\n" + text))
    np.testing.assert_array_equal(history.wind, [2, 5, np.nan, 4])
    for said in ("30 minutes", "1 of 4 hours", "02:00", "only some steps", "set to 0"):
        assert said in "\n".join(history.notes)
    assert read(write("time,wind (kWh)\n" + text)).wind[0] == pytest.approx(0.004)


@pytest.mark.parametrize("step", ["1h", "15min"])
@pytest.mark.parametrize(
    ("zone", "day", "plain", "note"),
    [
        ("Europe/Berlin", "2023-10-29", [0, 1, 2.5, 4, 5], "comes twice"),
        ("America/Chicago", "2023-11-05", [0, 1.5, 3, 4, 5], "comes twice"),
        ("Europe/Berlin", "2024-03-31", [0, 1, np.nan, 2, 3, 4, 5], "is missing"),
    ],
)
def test_clock_changes(write, step, zone, day, plain, note):
    first = pd.Timestamp(day, tz=zone)
    times = pd.date_range(first, first + pd.Timedelta("6h"), freq=step, inclusive="left")

    def spelled(form, order=1):
        rows = [f"{t:{form}},{(t - first) // pd.Timedelta('1h')}\n" for t in times]
        return write("time,wind\n" + "".join(rows[::order]))

    history = read(spelled("%F %R"))
    np.testing.assert_array_equal(history.wind, plain)
    assert note in history.notes[0]
    for exact in (
        read(spelled("%F %R"), timezone=zone),
        read(spelled("%F %R", order=-1), timezone=zone),
        read(spelled("%F %R%z")),
        read(spelled("%F %R %Z")),
    ):
        assert exact.wind.tolist() == [0, 1, 2, 3, 4, 5]
        assert exact.start == first.tz_localize(None) - first.dst()


def test_a_day_with_25_numbered_hours(write):
    rows = [f"2023-10-29,{h + 1},{h}\n" for h in range(25)] + ["2023-10-30,1,25\n"]
    history = read(write("date,hour,wind\n" + "".join(rows)), timezone="Europe/Berlin")
    assert history.wind.tolist() == list(range(26))


def test_choosing_columns(write):
    path = write("time,north,south\n2024-01-13 00:00,5,6\n")
    with pytest.raises(InputError, match="--wind-column"):
        read(path)
    history = read(path, wind_column="South", forecast_column="2")
    assert (history.wind, history.forecast) == ([6], [5])
    assert history.forecast_from(datetime.date(2024, 1, 13), 1) == [5]
    with pytest.raises(InputError, match="has no forecast for 2024-01-13 01:00"):
        history.forecast_from(datetime.date(2024, 1, 13), 2)


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ("2024-01-13 00:00,5 2024-01-13 00:00,6", {}, "is a duplicate of the time in row 2"),
        ("2024-01-13 00:00,5 2024-01-13 01:00,-999", {}, "row 3, column 2 (wind): '-999' is neg"),
        ("2024-01-13 00:00,5 2024-01-13 01:00,calm", {}, "'calm' is not a number"),
        ("2024-01-13 00:00,5 2024-02-30 01:00,5", {}, "row 3, column 1 (time): '2024-02-30 01:00'"),
        ("2024-01-13 00:00,5 2024-01-14 00:00,5", {}, "24 hours apart"),
        ("2024-01-13 00:00,5 2024-01-13 01:00Z,5", {}, "has no UTC offset"),
        ("2024-01-13 00:00,5 2024-01-13 01:00,5 2204-01-13 01:00,5", {}, "past the limit"),
        ("2024-03-31 02:00,5", {"timezone": "Europe/Berlin"}, "skipped that hour"),
        ("2024-03-31 02:00,5", {"timezone": "Mars/Olympus"}, "is not a zone"),
        ("2024-03-31 02:00,", {}, "has no values"),
    ],
)
def test_errors_name_place_and_cause(write, rows, options, message):
    with pytest.raises(InputError) as caught:
        read(
            write("time,wind\n" + rows.replace(" 2024", "\n2024").replace(" 22", "\n22")), **options
        )
    assert message in str(caught.value)
