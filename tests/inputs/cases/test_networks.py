"""Networks and storage in the three formats that leave them out by default, and saved systems."""

import datetime
import json
from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest
from tests.inputs.cases import samples
from tests.inputs.cases.samples import edit, grid_case, write_json, write_rts_grid

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.domain.network import Line
from chancegrid.domain.units import Storage
from chancegrid.inputs.cases.read import case_files, case_listing, read_system
from chancegrid.inputs.cases.write import case_text
from chancegrid.inputs.datasets import rts

DAY = datetime.date(2020, 2, 28)
BOTH = {"network": True, "storage": True}
LINE = {"from": "north", "to": "south"}


def read_grid(folder, options=BOTH, **changes):
    return read_system(write_json(folder / "case.json", grid_case(**changes)), **options)


def long_table(path, *columns):
    rows = [f"{s},{t}" + f",{10 * s + t}" * len(columns) for s in (1, 2) for t in (1, 2, 3)]
    path.write_text("\n".join([",".join(["scenario", "hour", *columns]), *rows]))
    return path


def test_the_case_files_blocks(tmp_path):
    system = read_grid(tmp_path)
    assert system.bus_demand(0) == pytest.approx(np.outer([0.4, 0.6], [70, 80.5, 90]))
    assert system.network.buses[0].position == (1, 2)
    assert system.network.lines == (
        Line("ac", "north", "south", 0.1, 20, penalty=9),
        Line("dc", "south", "north", None, one_way=True),
    )
    assert system.storage == (Storage("battery", 5, 15, 7, 7, bus="south"),)
    assert [(plant.bus, plant.cost) for plant in system.renewables] == [("south", 0), ("north", 2)]
    assert (system.units[0].bus, system.warnings) == ("north", ())


def test_blocks_that_are_left_out_are_named_and_not_checked(tmp_path):
    system = read_grid(tmp_path, {}, lines={"ac": 3}, storage=[1])
    assert (system.network, system.storage, system.units) == (None, (), (samples.COAL,))
    assert "--storage" in system.warnings[0] and "--network" in system.warnings[1]
    assert "changes nothing" in read_system(samples.write_pglib(tmp_path), network=True).warnings[0]


@pytest.mark.parametrize("options", [BOTH, {}])
@pytest.mark.parametrize(
    ("north", "demand", "total"),
    [({"load_share": 0.5}, 20, 20), ({"load_share": 1}, 20, 30), ({"demand": 5}, None, 15)],
)
def test_a_bus_with_its_own_demand(tmp_path, options, north, demand, total):
    buses = {"north": north, "south": {"demand": [10, 10, 10]}, "east": None}
    system = read_grid(tmp_path, options, buses=buses, demand=demand)
    assert system.demand.tolist() == [[total] * 3]
    assert any("do not add up" in warning for warning in system.warnings) == (total == 30)


def test_buses_without_lines_are_named(tmp_path):
    assert "each bus balances alone" in read_grid(tmp_path, lines={}).warnings[0]


def test_short_periods(tmp_path):
    system = read_grid(tmp_path, time_period_length_minutes=15)
    (unit,) = system.units
    assert (unit.ramp_up, unit.min_up, unit.initial_hours) == (7.5, 16, 20)
    assert (unit.startup_lags, unit.running_cost, system.periods.hours) == ((8, 24), 400, 0.25)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lines": {"x": LINE | {"to": "west"}}}, "line 'x': there is no bus 'west'"),
        ({"lines": {"x": LINE | {"reactance": 0}}}, "line 'x': its reactance is 0"),
        ({"lines": {"x": LINE | {"reactence": 1}}}, "lines, x: .*is 'reactance' meant"),
        ({"thermal_generators": {"Coal": samples.pglib_unit()}}, "unit 'Coal': has no bus"),
        ({"buses": {"north": {"load_share": 0.4}, "south": {}}}, "they sum to 0.4, not 1"),
        ({"buses": {"north": {"load_share": 1, "demand": 1}}}, "both load_share and demand"),
        ({"buses": None}, "has lines, but no buses"),
        ({"storage": {"b": {"power": 1, "energy": 1, "initial": 2}}}, "'b': initial is 2"),
        ({"storage": {"b": {"power": 1, "energy": 1}}}, "storage, b, initial: is missing"),
    ],
)
def test_a_bad_network_is_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=rf"case\.json: .*{message}"):
        read_grid(tmp_path, **changes)


@pytest.mark.parametrize("block", ["buses", "lines"])
def test_a_network_that_is_too_large_is_refused(tmp_path, monkeypatch, block):
    monkeypatch.setattr(limits, f"MAX_{block.upper()}", 1)
    with pytest.raises(InputError, match=f"2 {block} are past the limit"):
        read_grid(tmp_path)


@pytest.mark.parametrize("options", [{}, BOTH, BOTH | {"replace_wind": True}])
def test_a_column_replaces_the_plant_that_it_names(tmp_path, options):
    wind = long_table(tmp_path / "wind.csv", "Wind farm")
    sun, farm = read_grid(tmp_path, options | {"wind": wind}).renewables
    assert sun.maximum.tolist() == [[10, 20, 30]]
    assert farm.maximum.tolist() == [[11, 12, 13], [21, 22, 23]]


@pytest.mark.parametrize(
    ("columns", "message"),
    [(["wind"], "total wind cannot be placed .*: Wind farm$"), (["Sun", "Wind frm"], "Wind frm")],
)
def test_wind_that_has_no_place_is_refused(tmp_path, columns, message):
    with pytest.raises(InputError, match=rf"wind\.csv: .*{message}"):
        read_grid(tmp_path, BOTH | {"wind": long_table(tmp_path / "wind.csv", *columns)})


def test_demand_in_total_or_by_bus(tmp_path):
    total = read_grid(tmp_path, BOTH | {"demand": long_table(tmp_path / "d.csv", "demand")})
    assert total.bus_demand(1)[:, 0] == pytest.approx([8.4, 12.6])
    north = read_grid(tmp_path, BOTH | {"demand": long_table(tmp_path / "d.csv", "north")})
    assert north.bus_demand(1)[:, 0] == pytest.approx([21, 42])


def test_a_pysp_network(tmp_path):
    for path in case_files(samples.write_pysp(tmp_path)):
        path.write_text(path.read_text() + samples.PYSP_GRID)
    system = read_system(tmp_path, **BOTH)
    assert system.bus_demand(2).tolist() == [[20, 30, 40], [1, 2, 3]]
    assert system.network.lines == (Line("L", "North", "South", 0.2, 30),)
    assert system.storage == (Storage("Lake", 5, 40, 10, 20, charge_efficiency=0.9, bus="North"),)
    assert [one.bus for one in (*system.units, *system.renewables)] == ["North", "South", "South"]
    assert system.units[1].fixed_status == (None, False, None)
    edit(tmp_path / "Scenario_2.dat", "0.2 30", "0.2 31")
    with pytest.raises(InputError, match=r"ThermalLimit: is not as in Scenario_1\.dat"):
        read_system(tmp_path, **BOTH)


def test_an_rts_network(tmp_path):
    system = read_system(write_rts_grid(tmp_path), date=DAY, hours=2, **BOTH)
    assert system.bus_demand(0) == pytest.approx(np.array([[75, 75.75], [25, 25.25], [5, 5]]))
    assert system.network.buses[0].position == (-113, 33)
    assert system.network.lines == (
        Line("A", "1", "2", 0.1, 70),
        Line("B", "2", "3", 0.5),
        Line("DC", "1", "3", None, 100),
    )
    assert system.storage == (Storage("Battery", 50, 150, 75, 75, 0, 0.9, 0.9, bus="2"),)
    assert [one.bus for one in (*system.units, *system.renewables)] == ["1", "2", "3", "3"]
    later = {path.name for path in case_listing(tmp_path)[1]}
    assert later == {"bus.csv", "branch.csv", "dc_branch.csv", "storage.csv"}


def test_an_rts_folder_without_buses_has_no_network(tmp_path):
    (write_rts_grid(tmp_path) / "SourceData/bus.csv").unlink()
    assert read_system(tmp_path, date=DAY, hours=2).demand.tolist() == [[105, 106]]
    with pytest.raises(InputError, match=r"--network needs bus\.csv"):
        read_system(tmp_path, date=DAY, network=True)


def test_the_workflows_copy_of_rts_gmlc_has_its_network(tmp_path):
    rts.copy_tables(tmp_path)
    system = read_system(tmp_path, date=DAY, **BOTH)
    assert (len(system.network.buses), len(system.network.lines)) == (73, 121)
    assert system.network.lines[-1] == Line("DC1", "113", "316", None, 100)
    way = 0.85**0.5
    assert system.storage == (Storage("313_STORAGE_1", 50, 150, 75, 75, 0, way, way, bus="313"),)
    available = {plant.name: plant.maximum[0] for plant in system.renewables}
    forecasts = rts.farm_forecasts(tmp_path, DAY, 48)
    assert len(forecasts) == 4 and all((available[f] == forecasts[f]).all() for f in forecasts)


def content(value):
    if is_dataclass(value):
        return [content(getattr(value, field.name)) for field in fields(value)]
    if isinstance(value, tuple):
        return tuple(map(content, value))
    return value.tolist() if isinstance(value, np.ndarray) else value


def test_a_saved_system_is_read_back_exactly(tmp_path):
    wind = long_table(tmp_path / "wind.csv", "Sun")
    system = read_grid(tmp_path, BOTH | {"wind": wind}, time_period_length_minutes=20, colour=1)
    system = system.with_unit("Coal", max_power=100 / 3 * 2.9, startup_limit=90, nuclear=True)
    system = system.with_unit("Coal", fixed_status=(True, None, False), initial_ramp=False)
    system = replace(system, probability=np.array([1 / 3, 2 / 3]))
    path = tmp_path / "saved.json"
    path.write_text(case_text(system))
    assert "Infinity" not in path.read_text()
    assert content(read_system(path)) == content(system)
    part = read_system(path, scenarios=1, hours=2, network=False, storage=False)
    assert (part.demand.shape, part.network, part.storage) == ((1, 2), None, ())
    assert part.units[0].fixed_status == (True, None)


def test_the_keys_of_a_saved_system_are_a_stored_format(tmp_path):
    saved = json.loads(case_text(read_grid(tmp_path)))
    records = [saved, saved["periods"], *(saved["network"][key][0] for key in ("buses", "lines"))]
    records += [saved[key][0] for key in ("units", "renewables", "storage")]
    stored = [
        "chancegrid_system units demand reserve probability renewables storage network periods",
        "minutes",
        "name load position",
        "name source target reactance limit one_way penalty",
        "name min_power max_power ramp_up ramp_down startup_limit shutdown_limit min_up min_down "
        "running_cost segment_widths segment_costs startup_lags startup_costs initially_on "
        "initial_hours initial_power must_run nuclear bus holds_reserve initial_ramp "
        "min_power_series max_power_series fixed_status",
        "name minimum maximum cost bus",
        "name power energy initial final minimum charge_efficiency discharge_efficiency "
        "charge_cost discharge_cost cyclic bus",
    ]
    for record, keys in zip(records, stored, strict=True):
        assert set(keys.split()) <= record.keys()
