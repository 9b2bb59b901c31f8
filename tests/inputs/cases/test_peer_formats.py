"""Egret, UnitCommitment.jl and PyPSA."""

import gzip
import json
import math
import sys
from dataclasses import replace

import pytest
from tests.inputs.cases.samples import COAL, egret_case, series, ucjl_case, write_json

import chancegrid
from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.domain.network import Line
from chancegrid.domain.units import Storage
from chancegrid.inputs.cases.pypsa.convert import system_from_pypsa
from chancegrid.inputs.cases.read import read_system

PLACED = replace(COAL, bus="A")
CURVE_MW = "Production cost curve (MW)"


def read(folder, content, **options):
    return read_system(write_json(folder / "case.json", content), **options)


def test_egret(tmp_path):
    system = read(tmp_path, egret_case())
    assert (system.units, system.warnings) == ((PLACED,), ())
    assert system.bus_demand(0).tolist() == [[10, 15, 20], [30, 45, 60]]
    assert system.network.lines == (Line("T", "A", "B", 0.5, 40), Line("D", "B", "A", None, 7))
    assert system.storage == (Storage("S", 5, 40, 20, 20, discharge_efficiency=0.9, bus="B"),)
    assert (system.renewables[0].cost, system.reserve.tolist()) == (4, [[2, 2, 2]])
    plain = read(tmp_path, egret_case(), network=False, storage=False)
    assert (plain.units, plain.network, plain.storage, len(plain.warnings)) == (
        (COAL,),
        None,
        (),
        2,
    )


@pytest.mark.parametrize(
    ("changes", "expected", "warning"),
    [
        ({"startup_capacity": None}, {"startup_limit": 35}, ""),
        ({"startup_capacity": 90}, {"startup_limit": 90}, ""),
        ({"fixed_commitment": 1}, {"must_run": True}, ""),
        ({"fixed_commitment": series(None, 0, 1)}, {"fixed_status": (None, False, True)}, ""),
        ({"must_run": 1}, {}, "no use for the key must_run: Coal"),
        ({"shutdown_cost": 9}, {}, "no use for the key shutdown_cost: Coal"),
        ({"p_max": series(100, 70, 80)}, {"max_power_series": (100, 70, 80)}, ""),
        ({"non_fuel_no_load_cost": series(1, 2, 6)}, {"running_cost": 403}, "its mean was taken"),
        (
            {"startup_cost": None, "startup_fuel": 5, "fuel_cost": 2, "non_fuel_startup_cost": 1},
            {"startup_lags": (2,), "startup_costs": (11,)},
            "",
        ),
        (
            {"p_fuel": {"values": [[20, 100], [60, 300], [100, 700]]}, "fuel_cost": 2},
            {"running_cost": 200, "segment_costs": (10, 20)},
            "p_fuel overrules p_cost",
        ),
        (
            {"p_cost": {"values": {"0": 7, "2": 1}}},
            {"running_cost": 407, "segment_costs": (80, 160)},
            "2 straight pieces",
        ),
        (
            {
                "fixed_commitment": series(0, None, None),
                "initial_status": 1,
                "initial_p_output": 90,
            },
            {"fixed_status": (False, None, None), "initial_hours": 4}
            | {"initial_power": 90, "initial_ramp": False},
            "overrules the initial up time or output",
        ),
    ],
)
def test_an_egret_unit(tmp_path, changes, expected, warning):
    system = read(tmp_path, egret_case(**changes))
    assert system.units == (replace(PLACED, **expected),)
    assert warning in " ".join(system.warnings) and bool(warning) == bool(system.warnings)


def test_unitcommitment_jl_gzipped(tmp_path):
    (tmp_path / "case").write_bytes(gzip.compress(json.dumps(ucjl_case()).encode()))
    system = read_system(tmp_path / "case")
    assert system.units == (PLACED,)
    assert system.bus_demand(0).tolist() == [[30, 30, 30], [10, 30, 50]]
    assert system.network.lines == (Line("L", "A", "B", 0.25, math.inf, penalty=5000),)
    assert system.storage == (Storage("S", 5, 40, 0, 0, charge_cost=1, discharge_cost=2, bus="B"),)
    assert (system.renewables[0].cost, system.reserve.tolist()) == (4, [[2, 2, 2]])
    assert len(system.warnings) == 1 and "--shortfall-cost" in system.warnings[0]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"Reserve eligibility": []}, {"holds_reserve": False}),
        ({"Must run?": True}, {"must_run": True}),
        ({"Must run?": [False, True, False]}, {"fixed_status": (None, True, None)}),
        ({"Commitment status": [True, None, False]}, {"fixed_status": (True, None, False)}),
        ({CURVE_MW: [20, 60, [100, 70, 100]]}, {"max_power_series": (100, 70, 100)}),
    ],
)
def test_a_unitcommitment_jl_unit(tmp_path, changes, expected):
    assert read(tmp_path, ucjl_case(**changes)).units == (replace(PLACED, **expected),)


def test_unitcommitment_jl_counts_costs_and_ramps_per_step(tmp_path):
    case = ucjl_case() | {"Parameters": {"Time horizon (min)": 90, "Time step (min)": 30}}
    system = read(tmp_path, case)
    (unit,) = system.units
    assert (unit.running_cost, unit.ramp_up, unit.min_up, unit.startup_costs[0]) == (800, 30, 8, 50)
    assert (system.renewables[0].cost, system.network.lines[0].penalty) == (8, 10_000)


def test_unitcommitment_jl_of_version_02_and_what_the_model_lacks(tmp_path):
    case = ucjl_case(**{"Reserve eligibility": None, "Type": None})
    case["Reserves"] = {"Spinning (MW)": [1, 2, 3], "Up-flexiramp (MW)": 4}
    case |= {"Contingencies": {"c": {}}, "Price-sensitive loads": {"p": {}}}
    system = read(tmp_path, case)
    assert system.reserve.tolist() == [[1, 2, 3]] and system.units[0].holds_reserve
    for word in ("flexiramp", "contingencies", "price-sensitive"):
        assert word in " ".join(system.warnings)


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (egret_case(generator_type="coal"), "Coal: generator_type should be thermal or renewable"),
        (egret_case(p_cost={"values": {"1": "x"}}), 'p_cost, values, 1: "x" should be a valid'),
        (egret_case(bus="C"), "unit 'Coal': there is no bus 'C'"),
        (egret_case(p_max=series(1, 2)), "Coal, .*p_max: has 2 values, but there are 3 periods"),
        (egret_case(p_cost={"values": {"3": 1}}), "degrees 0, 1 and 2"),
        (egret_case(p_cost=series({"values": {}}, {"values": {"0": 1}})), "this varies"),
        (egret_case(startup_cost=None, startup_fuel=1), "Coal, fuel_cost: is missing"),
        (ucjl_case(**{"Initial status (h)": 0}), "Coal, initial status .*0 says neither"),
        (ucjl_case(**{"Reserve eligibility": ["x"]}), "Coal: there is no reserve 'x'"),
        (ucjl_case(**{CURVE_MW: [20, 100]}), "one cost for each MW"),
    ],
)
def test_bad_peer_files_are_refused(tmp_path, case, message):
    with pytest.raises(InputError, match=rf"case\.json: .*{message}"):
        read(tmp_path, case)


def test_a_file_that_unpacks_too_large_or_is_cut_is_refused(tmp_path, monkeypatch):
    path = tmp_path / "case.json.gz"
    path.write_bytes(gzip.compress(b" " * 5000)[:-9])
    with pytest.raises(InputError, match="gzip file is damaged"):
        read_system(path)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    path.write_bytes(gzip.compress(b" " * 5000))
    with pytest.raises(InputError, match="unpacked, it is past the limit of 1,000 bytes"):
        read_system(path)


@pytest.fixture
def network():
    n = pytest.importorskip("pypsa").Network()
    n.set_snapshots(range(4))
    n.snapshot_weightings[:] = 2.0
    n.snapshot_weightings["objective"] = 3.0
    n.add("Bus", ["A", "B", "C"], v_nom=[100, 100, 20])
    n.add("Line", "L", bus0="A", bus1="B", x=10, s_nom=50, s_max_pu=0.7)
    n.add("Transformer", "L", bus0="B", bus1="C", x=0.1, s_nom=80, tap_ratio=1.1)
    n.add("Line", "M", bus0="A", bus1="C", x=30, s_nom=25)
    n.add("Link", "K", bus0="A", bus1="C", p_nom=10, p_min_pu=-0.5)
    n.add("Load", "town", bus="C", p_set=[30, 90, 20, 85])
    coal = {"p_min_pu": 0.3, "start_up_cost": 70, "stand_by_cost": 40, "min_up_time": 2}
    coal |= {"ramp_limit_up": 0.3, "ramp_limit_start_up": 0.4, "up_time_before": 0}
    n.add("Generator", "coal", bus="A", p_nom=100, marginal_cost=10, committable=True, **coal)
    n.add("Generator", "gas", bus="B", p_nom=60, marginal_cost=50, ramp_limit_up=0.5, p_init=5)
    n.add("Generator", "oil", bus="C", p_nom=60, marginal_cost=90)
    n.add("Generator", "wind", bus="B", p_nom=20, p_max_pu=[1, 0.2, 0.9, 0])
    n.add("Generator", "old", bus="C", p_nom=99, active=False)
    n.add("StorageUnit", "S", bus="C", p_nom=4, max_hours=3, efficiency_store=0.9, marginal_cost=1)
    n.add("Store", "E", bus="B", e_nom=6, e_cyclic=True, marginal_cost=2)
    return n


@pytest.mark.filterwarnings("ignore")
def test_pypsa_agrees_on_the_optimum(tmp_path, network):
    network.export_to_netcdf(tmp_path / "case.nc")
    network.export_to_csv_folder(tmp_path / "case")
    systems = [read_system(tmp_path / name) for name in ("case.nc", "case")]
    for system in systems:
        assert (system.units, system.warnings) == (system_from_pypsa(network).units, ())
    assert [unit.name for unit in systems[0].units] == ["coal", "gas"]
    ours = chancegrid.solve_uc(tmp_path / "case", out=tmp_path / "result.json", gap=0)
    network.optimize(solver_name="highs", threads=1, mip_rel_gap=0, output_flag=False)
    assert ours.objective == pytest.approx(network.objective, rel=1e-7)


def test_what_a_pypsa_network_has_beyond_the_model(network):
    network.generators.loc["coal", ["committable", "shut_down_cost"]] = [True, 5.0]
    network.storage_units["standing_loss"] = 0.01
    network.links["efficiency"] = 0.97
    network.add("GlobalConstraint", "co2", constant=1)
    warnings = " ".join(system_from_pypsa(network).warnings)
    for word in ("shut_down_cost of generators: coal", "standing_loss", "efficiency", "co2"):
        assert word in warnings
    network.generators.loc["oil", "p_nom_extendable"] = True
    with pytest.raises(InputError, match="oil, p_nom_extendable: the model does not invest"):
        system_from_pypsa(network)
    network.snapshot_weightings.iloc[0] = 1.0
    with pytest.raises(InputError, match=r"weightings .* must be equal"):
        system_from_pypsa(network)


def test_without_pypsa_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypsa", None)
    (tmp_path / "buses.csv").write_text("name\nA\n")
    with pytest.raises(InputError, match=r"chancegrid\[pypsa\]"):
        read_system(tmp_path)


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("egret/tiny_uc_tc_4.json", 486110.33),
        ("ucjl/case14_battery.json", 32680.11),
        ("ucjl/lmp_simple_test_3.json.gz", 11500),
    ],
)
def test_the_peers_own_optima(tmp_path, reference_data, name, optimum):
    result = chancegrid.solve_uc(
        reference_data / "peer-cases" / name, out=tmp_path / "r.json", gap=0
    )
    assert result.objective == pytest.approx(optimum, abs=0.01)
