"""Made-up numbers in the layouts in which markets, grid operators and meters publish theirs."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.history import read_history
from chancegrid.inputs.tables.prices import read_prices
from chancegrid.options.tables import TableOptions

BERLIN, YORK, CHICAGO = "Europe/Berlin", "America/New_York", "America/Chicago"
DAYS = {BERLIN: ["2025-03-30", "2025-07-14", "2025-10-26"], "US": ["2021-03-14", "2021-11-07"]}
HOUR, QUARTER = pd.Timedelta("1h"), pd.Timedelta("15min")


def utc(time):
    return time.tz_convert("UTC")


def labelled(time):
    """With the zone's name, but only around a change of the clock."""
    return f"{time:%d/%m/%Y %T}" + f" ({time:%Z})" * ((time - HOUR).dst() != (time + HOUR).dst())


def twice(time):
    return (time - HOUR).hour == time.hour


# The zone, the step, the header, the rows for a time and a value, and the options.
PRICES = {
    "ENTSO-E": (
        BERLIN, HOUR, '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|NL"',
        lambda t, v: f'"{t:%d.%m.%Y %R} - {t + HOUR:%d.%m.%Y %R}","{v}","EUR"', {},
    ),
    "ENTSO-E since 2025": (
        BERLIN, QUARTER,
        '"MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)",'
        '"Intraday Period (CET/CEST)","Intraday Price (EUR/MWh)"',
        lambda t, v: "\n".join(
            f'"{labelled(t)} - {labelled(t + QUARTER)}","BZN|AT","Sequence {n}","{v * n}","",""'
            for n in (1, 2)
        ),
        {"where": "Sequence=Sequence 1"},
    ),
    "ENTSO-E, saved again": (
        BERLIN, HOUR, '"MTU (CET/CEST),""Area"",""Day-ahead Price (EUR/MWh)"""',
        lambda t, v: f'"{labelled(t)} - {labelled(t + HOUR)},""BZN|GR"",""{v}"""', {},
    ),
    "Energinet": (
        BERLIN, QUARTER, "TimeUTC;TimeDK;PriceArea;DayAheadPriceEUR;DayAheadPriceDKK",
        lambda t, v: f"{utc(t):%F %R};{t:%F %R};DK1;{v};{7 * v}".replace(".", ","),
        {"price_column": "DayAheadPriceEUR", "timezone": "Europe/Copenhagen"},
    ),
    "Energinet, local time alone": (
        BERLIN, HOUR, "HourDK,PriceArea,SpotPriceEUR", lambda t, v: f"{t:%FT%T},DK2,{v}", {},
    ),
    "Nord Pool": (
        BERLIN, HOUR, "Delivery Start (CET);Delivery End (CET);NO2 Price (EUR)",
        lambda t, v: f"{t:%d.%m.%Y %T};{t + HOUR:%d.%m.%Y %T};{v}", {},
    ),
    "periods counted from midnight": (
        BERLIN, HOUR / 2, "Settlement Date,Settlement Period,Price",
        lambda t, v: f"{t:%F},{(t - t.normalize()) // (HOUR / 2) + 1},{v}", {"timezone": BERLIN},
    ),
    "PJM": (
        YORK, HOUR,
        "datetime_beginning_utc,datetime_beginning_ept,pnode_id,pnode_name,voltage,type,"
        "system_energy_price_da,total_lmp_da,congestion_price_da,row_is_current",
        lambda t, v: "\n".join(
            f"{utc(t):%m/%d/%Y %I:%M:%S %p},{t:%m/%d/%Y %I:%M:%S %p},"
            f"{n},{name},,HUB,9,{v * n},0,True"
            for n, name in ((1, "WESTERN HUB"), (2, "OHIO HUB"))
        ),
        {"price_column": "total_lmp_da", "where": "pnode_name=western hub", "timezone": YORK},
    ),
    "CAISO": (
        "America/Los_Angeles", HOUR,
        "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,OPR_INTERVAL,NODE,LMP_TYPE,MW,POS",
        lambda t, v: "\n".join(
            f"{utc(t):%FT%T}-00:00,{utc(t) + HOUR:%FT%T}-00:00,{t:%F},{t.hour + 1},0,N,{kind},{x},1"
            for kind, x in (("MCC", 0), ("LMP", v))
        ),
        {"price_column": "MW", "where": {"LMP_TYPE": "LMP"}, "timezone": "America/Los_Angeles"},
    ),
    "ERCOT, day-ahead": (
        CHICAGO, HOUR, "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag",
        lambda t, v: f"{t:%m/%d/%Y},{t.hour + 1:02}:00,HB_NORTH, {v},{'NY'[twice(t)]}",
        {"timezone": CHICAGO, "dates": "month-first"},
    ),
    "ERCOT, real-time": (
        CHICAGO, QUARTER, "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointPrice",
        lambda t, v: f"{t:%m/%d/%Y},{t.hour + 1},{t.minute // 15 + 1},{v}",
        {"timezone": CHICAGO, "dates": "month-first"},
    ),
}  # fmt: skip
WIND = {
    "ENTSO-E": (
        BERLIN, HOUR,
        '"Area","MTU","Solar  - Actual Aggregated [MW]","Wind - Actual Aggregated [MW]"',
        lambda t, v: f'"BZN|PL","{t:%d.%m.%Y %R} - {t + HOUR:%d.%m.%Y %R} (CET/CEST)","n/e","{v}"',
        {},
    ),
    "ENTSO-E since 2025": (
        BERLIN, QUARTER, "MTU (CET/CEST),Area,Production Type,Generation (MW)",
        lambda t, v: "\n".join(
            f"{labelled(t)} - {labelled(t + QUARTER)},BZN|NL,{fuel},{x}"
            for fuel, x in (("Biomass", "n/e"), ("Wind Onshore", v))
        ),
        {"where": "Production Type=Wind Onshore"},
    ),
    "NYISO": (
        YORK, HOUR / 12, "Time Stamp,Time Zone,Fuel Category,Gen MW",
        lambda t, v: f"{t:%m/%d/%Y %T,%Z},Hydro,9\n{t:%m/%d/%Y %T,%Z},Wind,{v}",
        {"where": "Fuel Category=Wind", "dates": "month-first"},
    ),
    "PJM, local time alone": (
        YORK, HOUR, "datetime_beginning_ept,area,wind_generation_mw",
        lambda t, v: f"{t:%m/%d/%Y %I:%M:%S %p},RTO,{v}", {"dates": "month-first"},
    ),
    "ends of periods, as the clock then stood": (
        BERLIN, QUARTER, "Interval end,Wind (kWh)",
        lambda t, v: f"{t + QUARTER:%F %R},{250 * v}", {"timezone": BERLIN},
    ),
    "renewables.ninja, a point": (
        BERLIN, HOUR,
        "# Wind (Point API) - 53.1, 8.2 - Version: 1.3\n"
        "# Units: time in UTC, local_time in Europe/Berlin, electricity in kW, wind_speed in m/s\n"
        '# {"units": {"time": "UTC", "electricity": "kW"}, "params": {"capacity": "3000"}}\n'
        "time,local_time,electricity,wind_speed",
        lambda t, v: f"{utc(t):%F %R},{t:%F %R},{1000 * v},7", {"timezone": BERLIN},
    ),
    "renewables.ninja, a country": (
        BERLIN, HOUR,
        '"Wind (hourly data, 1980-2025) - Version: 1.1",,\n'
        '"Units: time in UTC, other columns are capacity factors [0-1].",,\ntime,national,offshore',
        lambda t, v: f"{utc(t):%F %T},{v / 512},0.5",
        {"wind_column": "national", "nameplate": 512, "timezone": BERLIN},
    ),
}  # fmt: skip


def each_day(layouts):
    return [
        pytest.param(layout, day, id=f"{name}, {day}")
        for name, layout in layouts.items()
        for day in DAYS.get(layout[0], DAYS["US"])
    ]


def download(layout, day):
    """The file's text, and the times and values that it holds."""
    zone, step, header, rows, _ = layout
    ends = [(pd.Timestamp(day) + pd.Timedelta(days=d)).tz_localize(zone) for d in (0, 1)]
    times = pd.date_range(*ends, freq=step, inclusive="left")
    values = [n + 0.5 for n in range(len(times))]
    return "\n".join([header, *map(rows, times, values)]), [t.isoformat() for t in times], values


@pytest.mark.parametrize(("layout", "day"), each_day(PRICES))
def test_prices(write, layout, day):
    text, times, values = download(layout, day)
    prices = read_prices(write(text), TableOptions(**layout[-1]))
    assert (prices.timeline.labels(), prices.revenue.tolist()) == (times, values)
    assert prices.backup_cost is None


@pytest.mark.parametrize(("layout", "day"), each_day(WIND))
def test_wind(write, layout, day):
    text, times, values = download(layout, day)
    history = read_history(write(text), TableOptions(**layout[-1]), own_step=True)
    assert (history.timeline.labels(), history.wind.tolist()) == (times, values)
    assert [str(date) for date in history.timeline.days()] == [day]


@pytest.mark.parametrize(
    ("name", "without", "message"),
    [
        ("ENTSO-E since 2025", "where", r"\(Sequence\): 'Sequence 1', 'Sequence 2'; .* --where"),
        ("PJM", "where", r"\(pnode_name\): 'WESTERN HUB', 'OHIO HUB'; .*'pnode_name=WESTERN HUB'"),
        ("CAISO", "where", r"\(LMP_TYPE\): 'MCC', 'LMP'"),
        ("CAISO", "price_column", "--price-column"),
        ("PJM", "price_column", "system_energy_price_da.*total_lmp_da.*--price-column"),
        ("Energinet", "price_column", "PriceEUR.*PriceDKK.*--price-column"),
        ("ERCOT, day-ahead", "timezone", "comes twice.*--timezone"),
    ],
)
def test_nothing_is_guessed(write, name, without, message):
    layout = PRICES[name]
    text, *_ = download(layout, DAYS.get(layout[0], DAYS["US"])[-1])
    with pytest.raises(InputError, match=message):
        read_prices(write(text), TableOptions(**{**layout[-1], without: None}))


def test_a_zip_archive_of_days(write):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for day in ("2025-07-15", "2025-07-14"):
            archive.writestr(f"{day}.csv", download(PRICES["ENTSO-E"], day)[0])
    prices = read_prices(write(content.getvalue()), TableOptions())
    assert prices.timeline.label(0) == "2025-07-14T00:00:00+02:00"
    np.testing.assert_array_equal(prices.revenue, np.arange(48) % 24 + 0.5)


REPORT = """08/21/19\t\t\tRenewables (MW)
\tHour\t\tGEOTHERMAL\tBIOMASS\t\tWIND TOTAL\tSOLAR PV\t\t
\t1\t\t900\t\t315\t\t1553\t\t0\t\t
\t2\t\t898\t\t302\t\t1784\t\t0\t\t
\t\t\t

\t\t\tAll output (MW)
\tHour\t\tRENEWABLES\tNUCLEAR\t\tHYDRO
\t1\t\t3164\t\t2228\t\t2592
\t2\t\t3170\t\t2229\t\t2600
"""


@pytest.mark.parametrize(("column", "wind"), [(None, [1553, 1784]), ("hydro", [2592, 2600])])
def test_a_report_with_two_tables_and_a_date_in_its_title(write, column, wind):
    history = read_history(write(REPORT), TableOptions(wind_column=column), own_step=True)
    assert (history.timeline.label(0), history.wind.tolist()) == ("2019-08-21T00:00:00", wind)
