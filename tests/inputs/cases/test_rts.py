import datetime
from dataclasses import asdict, replace

import numpy as np
import pytest
from tests.inputs.cases.samples import COAL, GEN_CSV, POINTERS, edit, write_rts, write_series

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.read import case_files, case_listing, read_system
from chancegrid.inputs.datasets.rts import package_folder

LEAP_DAY = datetime.date(2020, 2, 29)
STUDY_DAY = datetime.date(2020, 7, 10)
GEN, LOAD = "SourceData/gen.csv", "timeseries_data_files/Load/DAY_AHEAD_regional_Load.csv"
RTS_COAL = replace(
    COAL, ramp_down=30, startup_limit=20, shutdown_limit=20, initial_hours=168, initial_power=20
)


@pytest.fixture
def folder(tmp_path):
    return write_rts(tmp_path / "RTS_Data")


@pytest.mark.parametrize("level", ["..", ".", "SourceData"])
@pytest.mark.parametrize("pointers", [True, False])
def test_each_level_of_the_repository(folder, level, pointers):
    if not pointers:
        (folder / "SourceData/timeseries_pointers.csv").unlink()
    system = read_system(folder / level, date=LEAP_DAY)
    coal, jet = system.units
    assert coal == RTS_COAL
    assert (jet.initially_on, jet.running_cost, jet.startup_costs) == (False, 1066, (51.25,))
    hour = np.arange(24, 72)
    assert system.demand.tolist() == [(105 + hour).tolist()]
    assert system.renewable_min.tolist() == [[7] * 48]
    assert system.renewable_max.tolist() == [(7 + hour).tolist()]
    assert not system.reserve.any()
    assert "--storage takes it in: Battery" in " ".join(system.warnings)
    assert ("reserve products are not used: Reg_Up" in " ".join(system.warnings)) == pointers
    files = case_files(folder / level)
    assert len(files) == 4 + pointers and all(file.is_file() for file in files)


def test_the_wind_table_sets_the_horizon_and_may_replace_the_wind(folder, tmp_path):
    wind = tmp_path / "wind.csv"
    wind.write_text("h1,h2\n100,200\n0,0\n")
    added = read_system(folder, date=LEAP_DAY, wind=wind)
    assert added.renewable_max.tolist() == [[131, 232], [31, 32]]
    replaced = read_system(folder, date=LEAP_DAY, wind=wind, replace_wind=True)
    assert replaced.renewable_max.tolist() == [[107, 207], [7, 7]]


def test_the_last_day_is_a_shorter_case(folder):
    system = read_system(folder, date=datetime.date(2020, 3, 1))
    assert system.hours == 24
    assert "the series end 24 hours after 2020-03-01" in system.warnings[0]


def test_rows_in_any_order(folder):
    header, *rows = (folder / LOAD).read_text().splitlines()
    (folder / LOAD).write_text("\n".join([header, *reversed(rows)]))
    assert read_system(folder, date=LEAP_DAY, hours=2).demand.tolist() == [[129, 130]]


def test_gen_csv_as_a_spreadsheet_saves_it(folder):
    header, rows = GEN_CSV.replace(",", ";").replace(".", ",").split("\n", 1)
    text = f"Our fleet\n\n{header.upper()};;\n{rows}\n;;;\n"
    (folder / GEN).write_text(text, encoding="utf-16", newline="\r\n")
    assert read_system(folder, date=LEAP_DAY).units[0] == RTS_COAL


def test_headers_may_carry_a_unit(folder):
    edit(folder / GEN, "PMax MW,PMin MW", "PMax (MW),PMin MW [MW]")
    edit(folder / LOAD, "Period,1,2", "Period,1.0,2 (MW)")
    system = read_system(folder, date=LEAP_DAY, hours=1)
    assert (system.units[0], system.demand.tolist()) == (RTS_COAL, [[129]])
    edit(folder / LOAD, "(MW)", "(kW)")
    with pytest.raises(InputError, match="has no column '2'"):
        read_system(folder, date=LEAP_DAY)


def test_no_power_is_free_of_fuel(folder):
    edit(folder / GEN, "13000,9000", "13000,0")
    system = read_system(folder, date=LEAP_DAY)
    assert system.units[1].segment_costs == (13 * 10.25,)
    assert "replaced by the average heat rate: Jet" in " ".join(system.warnings)


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({}, "needs --date, the first day, from 2020-02-28 to 2020-03-01"),
        ({"date": STUDY_DAY}, "has no data for 2020-07-10; it runs from 2020-02-28 to 2020-03-01"),
        ({"date": LEAP_DAY, "hours": 49}, "49 hours from 2020-02-29 were asked for, but it has 48"),
    ],
)
def test_dates_outside_the_data_are_refused(folder, request_, message):
    with pytest.raises(InputError, match=message):
        read_system(folder, **request_)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (GEN, "STEAM,100,20", "STEAM,100,120", r"row 2.*Coal: Pmin \(120 MW\) is above Pmax"),
        (GEN, "STEAM,100,20", "STEAM,lots,20", "row 2.*PMax MW.*'lots'"),
        (GEN, "STEAM,100,20", "STEAM,,20", "row 2.*PMax MW.*empty"),
        (GEN, "STEAM,100,20", "STEAM,100,-20", "row 2.*PMin MW.*-20.* negative"),
        (GEN, "4500,7000", "7000,4500", "Coal: the cost curve is not convex"),
        (GEN, "0.2,0.6,1", "0.2,0.6,0.5", "Output_pct_2.*0.5 is below Output_pct_1"),
        (GEN, "Jet,", "Coal,", "row 3.*Coal is listed twice"),
        (GEN, "Min Up Time Hr", "Up", "no column 'Min Up Time Hr'"),
        (LOAD, "2020,2,29,3,126,5\n", "", "period 3 of 2020-02-29 is missing"),
        (LOAD, "2020,2,29,3,", "2020,2,29,2,", "row 28.*period 2 of 2020-02-29 is listed twice"),
        (LOAD, "2020,2,29,3,", "2020,2,30,3,", "row 28.*2020-02-30 is not a date"),
        (LOAD, "2020,2,29,3,", "2020,2,29,0,", "row 28.*0 is not a whole number from 1"),
        (LOAD, "2020,2,29,3,", "2020,2,29,25,", "row 28.*25 periods"),
        (LOAD, "29,3,126,5", "29,3,NaN,5", "row 28.*NaN"),
    ],
)
def test_bad_tables_are_refused(folder, file, old, new, message):
    edit(folder / file, old, new)
    with pytest.raises(InputError, match=rf"{file}: .*{message}"):
        read_system(folder, date=LEAP_DAY)


@pytest.fixture(scope="module")
def study():
    return read_system(package_folder(), date=STUDY_DAY, replace_wind=True)


def test_the_published_fleet(study):
    kinds = [unit.name.split("_")[1] for unit in study.units]
    assert [kinds.count(kind) for kind in ("CC", "CT", "STEAM", "NUCLEAR")] == [10, 39, 23, 1]
    assert sum(not unit.initially_on for unit in study.units) == 39 + 7
    assert [u.name for u in study.units if u.must_run or u.nuclear] == ["121_NUCLEAR_1"]
    assert (study.scenarios, study.hours) == (1, 48)


def test_the_source_tables_give_the_reference_case(study, reference_data):
    reference = read_system(reference_data / "rts-2020-07-10/case.json")
    for series in ("demand", "renewable_min", "renewable_max", "reserve"):
        assert getattr(study, series) == pytest.approx(getattr(reference, series), abs=1e-9)
    expected = {unit.name: unit for unit in reference.units}
    assert {unit.name for unit in study.units} == expected.keys()
    # gen.csv has no initial state. The reference has pglib-uc's, in which these three are off.
    off = {"213_CC_3", "218_CC_1", "318_CC_1"}
    for unit in study.units:
        other = expected[unit.name]
        assert unit.initially_on == (other.initially_on or unit.name in off)
        # Past this many hours, a longer time in the initial state changes nothing.
        enough = unit.min_up if other.initially_on else max(unit.min_down, *unit.startup_lags)
        assert min(unit.initial_hours, other.initial_hours) >= enough
        other = replace(other, initial_hours=unit.initial_hours)
        if unit.name in off:
            other = replace(other, initially_on=True, initial_power=other.min_power)
        for field, value in asdict(unit).items():
            assert value == pytest.approx(getattr(other, field), abs=1e-9), (unit.name, field)


def beside(folder, name, text):
    (folder / "SourceData" / name).write_text(text)


def read_three_hours(folder):
    system = read_system(folder, date=datetime.date(2020, 2, 28), hours=3)
    return system, " ".join(system.warnings)


def test_a_thermal_units_limits_may_be_series(tmp_path):
    write_series(write_rts(tmp_path) / "SourceData/derate.csv", Coal=[100, 70, 0])
    pointers = POINTERS + "DAY_AHEAD,Generator,Coal,PMax MW,1,derate.csv\n"
    beside(tmp_path, "timeseries_pointers.csv", pointers)
    coal = read_three_hours(tmp_path)[0].units[0]
    assert (coal.max_power_series[:2], coal.fixed_status) == ((100, 70), (None, None, False))
    assert case_listing(tmp_path)[1] == [tmp_path / "SourceData/derate.csv"]


@pytest.mark.parametrize(("rows", "power"), [("-1,6\n", 8), ("-1,6\n0,15\n0,0\n", 15)])
def test_the_initial_status(tmp_path, rows, power):
    beside(write_rts(tmp_path), "initial_status.csv", "Coal,Jet\n" + rows)
    states = [
        (unit.initially_on, unit.initial_hours, unit.initial_power)
        for unit in read_three_hours(tmp_path)[0].units
    ]
    assert states == [(False, 1, 0), (True, 6, power)]


def test_what_has_no_series_keeps_its_constant(tmp_path):
    beside(write_rts(tmp_path), "bus.csv", "Bus ID,MW Load,Area\n1,60,1\n2,9,2\n3,30,3\n")
    edit(tmp_path / "SourceData/timeseries_pointers.csv", "DAY_AHEAD,Generator,Mill", "X,X,X")
    system, warnings = read_three_hours(tmp_path)
    assert system.demand.tolist() == [[135, 136, 137]]
    assert system.renewable_max.tolist() == [[155.3] * 3]
    assert "MW Load of bus.csv: 3" in warnings and "that of gen.csv: Mill" in warnings


def test_constant_reserves_and_unknown_columns_are_named(tmp_path):
    beside(write_rts(tmp_path), "reserves.csv", "Reserve Product,Requirement (MW)\nSpin_Up_R1,25\n")
    beside(tmp_path, "bus.csv", "Bus ID,MW Load,Area,Spare,Export\n1,6,1,0,\n2,9,2,NA,4\n")
    warnings = read_three_hours(tmp_path)[1]
    assert "are not used: Spin_Up_R1" in warnings and "these columns: Export" in warnings


def test_the_stated_resolution_counts_where_a_series_ends_early(tmp_path):
    text = "Simulation_Parameters,DAY_AHEAD\nPeriod_Resolution,1800\n"
    beside(write_rts(tmp_path), "simulation_objects.csv", text)
    system, warnings = read_three_hours(tmp_path)
    assert system.demand.tolist() == [[105.5, 107.5, 109.5]] and "30 minutes" in warnings


def test_the_plants_add_up_to_totals_of_two_decimals(tmp_path):
    series = write_rts(tmp_path) / "timeseries_data_files"
    write_series(series / "Hydro/DAY_AHEAD_hydro.csv", Dam=[7.004, 7.006, 0])
    write_series(series / "WIND/DAY_AHEAD_wind.csv", Mill=[1.004, 0, 1 / 3])
    system = read_three_hours(tmp_path)[0]
    assert system.renewable_min[0] == pytest.approx([7, 7.01, 0], abs=1e-12)
    assert system.renewable_max[0] == pytest.approx([8.01, 7.01, 0.33], abs=1e-12)
