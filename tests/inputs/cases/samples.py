"""One small system, written in each case format."""

import json

import numpy as np

from chancegrid.domain.units import ThermalUnit

COAL = ThermalUnit(
    name="Coal",
    min_power=20.0,
    max_power=100.0,
    ramp_up=30.0,
    ramp_down=40.0,
    startup_limit=25.0,
    shutdown_limit=60.0,
    min_up=4,
    min_down=2,
    running_cost=400.0,
    segment_widths=(40.0, 40.0),
    segment_costs=(10.0, 15.0),
    startup_lags=(2, 6),
    startup_costs=(50.0, 80.0),
    initially_on=True,
    initial_hours=5,
    initial_power=60.0,
)


def pglib_unit(**changes):
    return {
        "must_run": 0,
        "power_output_minimum": 20.0,
        "power_output_maximum": 100.0,
        "ramp_up_limit": 30.0,
        "ramp_down_limit": 40.0,
        "ramp_startup_limit": 25.0,
        "ramp_shutdown_limit": 500.0,
        "time_up_minimum": 4,
        "time_down_minimum": 2,
        "power_output_t0": 60.0,
        "unit_on_t0": 1,
        "time_up_t0": 5,
        "time_down_t0": 0,
        "startup": [{"lag": 2, "cost": 50.0}, {"lag": 6, "cost": 80.0}],
        "piecewise_production": curve((20, 400), (60, 800), (100, 1400)),
    } | changes


def curve(*points):
    return [{"mw": mw, "cost": cost} for mw, cost in points]


def pglib_case(**changes):
    return {
        "time_periods": 3,
        "demand": [70.0, 80.5, 90.0],
        "reserves": [1.0, 2.0, 3.0],
        "thermal_generators": {"Coal": pglib_unit()},
        "renewable_generators": {
            "Hydro": {"power_output_minimum": [4, 5, 6], "power_output_maximum": [4, 5, 6]},
            "Sun": {"power_output_minimum": [0, 0, 0], "power_output_maximum": [10, 20, 30]},
        },
    } | changes


def write_pglib(folder, **changes):
    path = folder / "case.json"
    path.write_text(json.dumps(pglib_case(**changes), indent=1))
    return path


PYSP_COMMON = """\
# The common part; with a semicolon in a comment
param NumTimePeriods := 3;
set Buses := North South ;
set ThermalGenerators := Coal Atom ;
set QuickStartGenerators := ;
param: PowerGeneratedT0 UnitOnT0State MinimumPowerOutput MaximumPowerOutput MinimumUpTime
  MinimumDownTime NominalRampUpLimit NominalRampDownLimit StartupRampLimit ShutdownRampLimit
  FuelCost :=
Coal 60 5 20 100 4 2 30 40 25 60 2
Atom 0 -7 50 50 0 0 10 10 50 50 1
;
param ThermalGeneratorType := Coal C Atom N;
set CostPiecewisePoints[Coal] := 20 60 100;
set CostPiecewiseValues[Coal] := 200 400 700;
set CostPiecewisePoints[Atom] := 50;
set CostPiecewiseValues[Atom] := 90;
set StartupCosts[Coal] := 50 80;
set StartupLags[Coal] := 2 6;
"""


def pysp_demand(level):
    """Demand of `level` + 11, 22 and 33 MW, in no order."""
    return (
        f"param: Demand :=\nNorth 3 {level + 30}\nNorth 1 {level + 10}\nNorth 2 {level + 20}\n"
        "South 2 2\nSouth 3 3\nSouth 1 1\n;\n"
    )


def write_pysp(folder, numbers=(1, 2, 10), nodes=False, probabilities=None):
    """Scenario k has the demand `pysp_demand(k)`."""
    folder.mkdir(exist_ok=True)
    if nodes:
        (folder / "RootNode.dat").write_text(PYSP_COMMON)
    for k in numbers:
        name, common = (f"Node{k}.dat", "") if nodes else (f"Scenario_{k}.dat", PYSP_COMMON)
        (folder / name).write_text(common + pysp_demand(k))
    if probabilities:
        shares = " ".join(f"Node{k} {p}" for k, p in probabilities.items())
        (folder / "ScenarioStructure.dat").write_text(
            f"set Children[RootNode] := {' '.join(f'Node{k}' for k in probabilities)};\n"
            f"param ConditionalProbability := RootNode 1.0 {shares};\n"
            "param ScenarioLeafNode := "
            + " ".join(f"Scenario_{k} Node{k}" for k in probabilities)
            + ";\nset StageVariables[FirstStage] := UnitOn[*,*];\n"
        )
    return folder


GEN_CSV = """\
GEN UID,Unit Type,PMax MW,PMin MW,Min Down Time Hr,Min Up Time Hr,Ramp Rate MW/Min,\
Start Time Cold Hr,Start Time Warm Hr,Start Time Hot Hr,Start Heat Cold MBTU,\
Start Heat Warm MBTU,Start Heat Hot MBTU,Non Fuel Start Cost $,Fuel Price $/MMBTU,\
Output_pct_0,Output_pct_1,Output_pct_2,Output_pct_3,HR_avg_0,HR_incr_1,HR_incr_2,HR_incr_3,VOM
Coal,STEAM,100,20,2,3.5,0.5,6,2,1,35,20,15,10,2,0.2,0.6,1,NA,9500,4500,7000,NA,1
Jet,CT,20,8,1,1,3,1,0,0,5,5,5,0,10.25,0.4,1,NA,NA,13000,9000,NA,NA,0
Dam,HYDRO,50,0,0,0,50,0,0,0,0,0,0,0,0,1,0,0,NA,3412,0,0,NA,0
Mill,WIND,148.3,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,NA,0,0,0,NA,0
Battery,STORAGE,50,0,0,0,50,0,0,0,0,0,0,0,0,0,0,0,NA,0,0,0,NA,0
"""
POINTERS = """\
Simulation,Category,Object,Parameter,Scaling Factor,Data File
DAY_AHEAD,Generator,Dam,PMax MW,50,../timeseries_data_files/HYDRO/DAY_AHEAD_hydro.csv
DAY_AHEAD,Generator,Dam,PMin MW,50,../timeseries_data_files/HYDRO/DAY_AHEAD_hydro.csv
DAY_AHEAD,Generator,Mill,PMax MW,148.3,../timeseries_data_files/WIND/DAY_AHEAD_wind.csv
REAL_TIME,Generator,Mill,PMax MW,148.3,../timeseries_data_files/WIND/REAL_TIME_wind.csv
DAY_AHEAD,Area,1,MW Load,2850,../timeseries_data_files/Load/DAY_AHEAD_regional_Load.csv
DAY_AHEAD,Area,2,MW Load,2850,../timeseries_data_files/Load/DAY_AHEAD_regional_Load.csv
DAY_AHEAD,Reserve,Reg_Up,Requirement,1,../timeseries_data_files/Reserves/DAY_AHEAD_Reg_Up.csv
"""


def write_series(path, per_day=24, **columns):
    """From 28 February 2020 on."""
    days = [(2, 28), (2, 29), (3, 1)]
    lines = [",".join(["Year", "Month", "Day", "Period", *columns])]
    for step, values in enumerate(zip(*columns.values(), strict=True)):
        stamp = (2020, *days[step // per_day], step % per_day + 1)
        lines.append(",".join(map(str, (*stamp, *values))))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n")


def write_rts(folder):
    """Three days. In hour h from their start the load is 105 + h, hydro 7 and day-ahead wind h."""
    source, series = folder / "SourceData", folder / "timeseries_data_files"
    source.mkdir(parents=True)
    (source / "gen.csv").write_text(GEN_CSV)
    (source / "timeseries_pointers.csv").write_text(POINTERS)
    hour = np.arange(72)
    write_series(series / "Load/DAY_AHEAD_regional_Load.csv", **{"1": 100 + hour, "2": [5] * 72})
    write_series(series / "Hydro/DAY_AHEAD_hydro.csv", Dam=[7] * 72)
    write_series(series / "WIND/DAY_AHEAD_wind.csv", Mill=hour)
    write_series(series / "WIND/REAL_TIME_wind.csv", per_day=48, Mill=np.arange(144))
    return folder


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


def write_json(path, content):
    path.write_text(json.dumps(content))
    return path


def grid_case(**changes):
    """Coal in the north, and the sun and a battery in the south."""
    sun = {"power_output_minimum": 0, "power_output_maximum": [10, 20, 30], "bus": "south"}
    blocks = {
        "thermal_generators": {"Coal": pglib_unit(bus="north")},
        "renewable_generators": {"Sun": sun, "Wind farm": sun | {"bus": "north", "cost": 2}},
        "buses": {"north": {"load_share": 0.4, "position": [1, 2]}, "south": {"load_share": 0.6}},
        "lines": {
            "ac": {"from": "north", "to": "south", "reactance": 0.1, "limit": 20, "penalty": 9},
            "dc": {"from": "south", "to": "north", "one_way": True},
        },
        "storage": {"battery": {"bus": "south", "power": 5, "energy": 15, "initial": 7}},
    }
    return pglib_case(**blocks | changes)


def write_rts_grid(folder):
    """`write_rts`, with buses 1 and 2 in area 1 and bus 3 in area 2."""
    source = write_rts(folder) / "SourceData"
    more = ["Bus ID,Pump Load MW,Storage Roundtrip Efficiency", *(f"{b},50,81" for b in "12332")]
    rows = zip(GEN_CSV.splitlines(), more, strict=True)
    tables = {
        "gen": "\n".join(map(",".join, rows)),
        "bus": "Bus ID,MW Load,Area,lat,lng\n1,30,1,33,-113\n2,10,1,34,-114\n3,9,2,35,-115",
        "branch": "UID,From Bus,To Bus,X,Cont Rating,Tr Ratio\nA,1,2,0.1,70,0\nB,2,3,0.25,0,2",
        "dc_branch": "UID,From Bus,To Bus,MW Load\nDC,1,3,100",
        "storage": "GEN UID,Max Volume GWh,Initial Volume GWh,position\n"
        "Battery,0.15,0.075,head\nBattery,9,9,tail",
    }
    for name, text in tables.items():
        (source / f"{name}.csv").write_text(text + "\n")
    return folder


PYSP_GRID = """
set ThermalGeneratorsAtBus[North] := Coal; set ThermalGeneratorsAtBus[South] := Atom;
set NondispatchableGeneratorsAtBus[South] := W; param MaxNondispatchablePower default 4;
set TransmissionLines := L; param: BusFrom BusTo Impedence ThermalLimit := L North South 0.2 30;
set Storage := Lake; set StorageAtBus[North] := Lake;
param: MaximumPowerOutputStorage MaximumPowerInputStorage MaximumEnergyStorage StorageSocOnT0
  InputEfficiencyEnergy := Lake 5 5 40 0.25 0.9;
param GeneratorForcedOutage := Atom 2 1;
"""


def series(*values):
    return {"data_type": "time_series", "values": list(values)}


def egret_case(**changes):
    """Its unit is COAL, with the changes."""
    coal = {
        "generator_type": "thermal",
        "bus": "A",
        "p_min": 20,
        "p_max": 100,
        "ramp_up_60min": 30,
        "ramp_down_60min": 40,
        "startup_capacity": 25,
        "shutdown_capacity": 60,
        "min_up_time": 4,
        "min_down_time": 2,
        "initial_status": 5,
        "initial_p_output": 60,
        "startup_cost": [[2, 50], [6, 80]],
        "shutdown_cost": 0,
        "p_cost": {"data_type": "cost_curve", "values": [[20, 400], [60, 800], [100, 1400]]},
    }
    line = {"from_bus": "A", "to_bus": "B", "reactance": 0.25, "rating_long_term": 40}
    sun = {"generator_type": "renewable", "bus": "B", "p_max": series(1, 2, 3), "p_cost": 4}
    battery = {"bus": "B", "energy_capacity": 40, "max_charge_rate": 5, "max_discharge_rate": 5}
    shared = {"data_type": "load_distribution_factor", "values": {"A": 0.25, "B": 0.75}}
    return {
        "system": {"time_keys": ["1", "2", "3"], "baseMVA": 100, "reserve_requirement": 2},
        "elements": {
            "bus": {"A": {}, "B": {}},
            "load": {"town": {"bus": shared, "p_load": series(40, 60, 80)}},
            "generator": {"Coal": coal | changes, "Sun": sun, "Old": {"in_service": False}},
            "branch": {"T": line | {"branch_type": "transformer", "transformer_tap_ratio": 2}},
            "dc_branch": {"D": {"from_bus": "B", "to_bus": "A", "rating_long_term": 7}},
            "storage": {"S": battery | {"discharge_efficienty": 0.9}},
        },
    }


def ucjl_case(**changes):
    """Its unit is COAL, with the changes."""
    coal = {
        "Bus": "A",
        "Type": "Thermal",
        "Production cost curve (MW)": [20, 60, 100],
        "Production cost curve ($)": [400, 800, 1400],
        "Startup delays (h)": [2, 6],
        "Startup costs ($)": [50, 80],
        "Minimum uptime (h)": 4,
        "Minimum downtime (h)": 2,
        "Ramp up limit (MW)": 30,
        "Ramp down limit (MW)": 40,
        "Startup limit (MW)": 25,
        "Shutdown limit (MW)": None,
        "Initial status (h)": 5,
        "Initial power (MW)": 60,
        "Reserve eligibility": ["r"],
    }
    sun = {"Bus": "B", "Type": "Profiled", "Maximum power (MW)": [1, 2, 3], "Cost ($/MW)": 4}
    battery = {"Bus": "B", "Maximum level (MWh)": 40, "Charge cost ($/MW)": 1}
    battery |= {"Discharge cost ($/MW)": 2, "Maximum charge rate (MW)": 5}
    return {
        "Parameters": {"Version": "0.4", "Time horizon (h)": 3},
        "Buses": {"A": {"Load (MW)": 30}, "B": {"Load (MW)": [10, 30, 50]}},
        "Generators": {"Coal": coal | changes, "Sun": sun},
        "Transmission lines": {"L": {"Source bus": "A", "Target bus": "B", "Susceptance (S)": 4}},
        "Storage units": {"S": battery | {"Maximum discharge rate (MW)": 5}},
        "Reserves": {"r": {"Type": "spinning", "Amount (MW)": 2}},
    }
