import re

import numpy as np
import pytest
from tests.inputs.cases.samples import COAL, PYSP_COMMON, edit, pysp_demand, write_pysp

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.read import case_files, read_system


def read_file(folder, text):
    (folder / "one.dat").write_text(text)
    return read_system(folder / "one.dat")


@pytest.mark.parametrize("nodes", [False, True])
def test_both_layouts_in_natural_order(tmp_path, nodes):
    write_pysp(tmp_path, nodes=nodes)
    for name in ("Scenario_actuals.dat", "._Node1.dat", ".snakemake_timestamp"):
        (tmp_path / name).write_text("not a scenario")
    system = read_system(tmp_path)
    coal, atom = system.units
    assert coal == COAL
    assert (atom.nuclear, atom.initially_on, atom.initial_hours) == (True, False, 7)
    assert (atom.running_cost, atom.segment_widths, atom.startup_costs) == (90, (), (0,))
    assert system.demand.tolist() == [[12, 23, 34], [13, 24, 35], [21, 32, 43]]
    assert not system.renewable_max.any() and not system.reserve.any()
    assert system.probability == pytest.approx([1 / 3] * 3)
    assert system.warnings == ()
    assert len(case_files(tmp_path)) == 3 + nodes
    assert read_system(case_files(tmp_path)[-1]).demand.tolist() == [[21, 32, 43]]


@pytest.mark.parametrize("nodes", [False, True])
def test_probabilities_follow_their_files_and_are_renormalised(tmp_path, nodes):
    write_pysp(tmp_path, nodes=nodes, probabilities={10: 0.6, 1: 0.1, 2: 0.3})
    assert read_system(tmp_path).probability == pytest.approx([0.1, 0.3, 0.6])
    system = read_system(tmp_path, scenarios=2, hours=1)
    assert system.probability == pytest.approx([0.25, 0.75])
    assert system.demand.tolist() == [[12], [13]]
    assert tmp_path / "ScenarioStructure.dat" in case_files(tmp_path)


def test_rounded_probabilities_are_accepted(tmp_path):
    write_pysp(tmp_path, probabilities={1: 0.333, 2: 0.333, 10: 0.333})
    assert read_system(tmp_path).probability == pytest.approx([1 / 3] * 3)


def test_a_scenario_without_a_file_is_named(tmp_path):
    system = read_system(write_pysp(tmp_path, (1, 2), probabilities={1: 0.1, 2: 0.3, 10: 0.6}))
    assert system.probability == pytest.approx([0.25, 0.75])
    assert "left out: Scenario_10" in system.warnings[0]


def test_one_misnamed_leaf_is_mended_where_it_matters(tmp_path):
    write_pysp(tmp_path, probabilities={1: 0.1, 2: 0.3, 10: 0.6})
    edit(tmp_path / "ScenarioStructure.dat", "Scenario_10 Node10", "Scenario_10 Node0")
    system = read_system(tmp_path)
    assert system.probability == pytest.approx([0.1, 0.3, 0.6])
    assert "Node0 is not in the tree" in system.warnings[0]
    assert read_system(tmp_path, scenarios=2).warnings == ()


def test_a_deeper_tree_multiplies_probabilities_and_stacks_files(tmp_path):
    write_pysp(tmp_path, (2, 3, 4), nodes=True)
    (tmp_path / "Node1.dat").write_text("param ReserveRequirement := 2 9;")
    (tmp_path / "ScenarioStructure.dat").write_text(
        "set Children[RootNode] := Node1 Node4; set Children[Node1] := Node2 Node3;"
        "param ConditionalProbability := Node1 0.8 Node4 0.2 Node2 0.25 Node3 0.75;"
        "param ScenarioLeafNode := A Node2 B Node3 C Node4;"
    )
    system = read_system(tmp_path)
    assert system.probability == pytest.approx([0.2, 0.6, 0.2])
    assert system.reserve[:, 1].tolist() == [9, 9, 0]
    assert "3 stages" in system.warnings[0]


@pytest.mark.parametrize(
    "demand",
    [
        "param Demand := North 1 5, North 2 6, North 3 7;",
        "param Demand := [North, *] 1 5 2 6 3 7;",
        "param Demand := [*,1] North 5 [*,2] North 6 [*,3] North 7;",
        "param Demand : 1 2 3 := North 4 4 4 South 1 2 3;",
        "param Demand (tr) : North South := 1 4 1  2 4 2  3 4 3;",
        "param Demand default 2 := North 1 3 North 2 4 North 3 5;",
        "data;\nparam:Demand:='A; #b' 1 5 /* two;\nlines */ 'A; #b' 2 6.0 \"A; #b\" 3 .7e1;end;",
    ],
)
def test_spellings_of_a_table(tmp_path, demand):
    assert read_file(tmp_path, PYSP_COMMON + demand).demand.tolist() == [[5, 6, 7]]


def test_renewables_reserve_and_must_run(tmp_path):
    system = read_file(
        tmp_path,
        PYSP_COMMON + pysp_demand(0) + "param: MinNondispatchablePower MaxNondispatchablePower :=\n"
        "W 2 . 20  W 1 1 10  W 3 3 30  S 1 0 1  S 2 1 1  S 3 0 1;\n"
        "param ReserveRequirement := 3 0.3 1 0.1 2 0.2; param MustRun := Coal True;",
    )
    assert system.renewable_min.tolist() == [[1, 1, 3]]
    assert system.renewable_max.tolist() == [[11, 21, 31]]
    assert system.reserve.tolist() == [[0.1, 0.2, 0.3]]
    assert [unit.must_run for unit in system.units] == [True, False]


def test_reserve_as_a_share_of_demand(tmp_path):
    extra = "param ReserveFactor := 0.5; set MustRunGenerators := Atom;"
    system = read_file(tmp_path, PYSP_COMMON + pysp_demand(0) + extra)
    assert system.reserve.tolist() == [[5.5, 11, 16.5]]
    assert [unit.must_run for unit in system.units] == [False, True]


def test_a_quadratic_cost_and_the_defaults(tmp_path):
    system = read_file(
        tmp_path,
        "param NumTimePeriods := 3;\n"
        "param: ThermalGenerators: MaximumPowerOutput NominalRampUpLimit NominalRampDownLimit\n"
        "UnitOnT0State ProductionCostA0 ProductionCostA1 ProductionCostA2 := G 10 4 6 -1 5 2 1;"
        + pysp_demand(0),
    )
    (unit,) = system.units
    assert (unit.running_cost, unit.segment_widths, unit.segment_costs) == (5, (5, 5), (7, 17))
    assert (unit.startup_limit, unit.shutdown_limit) == (2, 3)
    assert "replaced by 2 straight pieces: G" in system.warnings[0]


def test_what_the_model_lacks_is_named(tmp_path):
    extra = (
        "param LoadMismatchPenalty := 1e6; set Storage := Lake; set TransmissionLines := L;"
        "param: BusFrom BusTo := L North South; param Colour := Coal black;"
    )
    common = PYSP_COMMON.replace("QuickStartGenerators := ", "QuickStartGenerators := Coal")
    warnings = read_file(tmp_path, common + pysp_demand(0) + extra).warnings
    assert "--network takes it in" in warnings[0] and "--storage takes it in: Lake" in warnings[1]
    assert [warning.split("not used: ")[1] for warning in warnings[2:]] == [
        "QuickStartGenerators",
        "LoadMismatchPenalty",
        "Colour",
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Atom 0 -7 50 50", "Atom 0 -7 50 5O", r"line 10, MaximumPowerOutput\[Atom\]: '5O' is not"),
        ("North 1 12", "North 1 nan", r"line 21, Demand\[North, 1\]: 'nan' is not a number"),
        ("Coal 60 5 20", "Coal 60 5 -20", r"line 9, MinimumPowerOutput\[Coal\]: -20 is negative"),
        ("Coal 60 5 20", "Coal 60 5", "line 9: the rows of .* need 12 entries, but found 11"),
        ("Coal 60 5 20", "Coal 60 0 20", "0 says neither on"),
        ("Coal 60 5 20", "Coal 60 5 120", r"unit Coal: Pmin \(120 MW\) is above Pmax"),
        ("200 400 700", "200 600 700", "unit Coal: the cost curve is not convex"),
        ("200 400 700", "200 400", "has 2 values, but CostPiecewisePoints has 3"),
        ("200 400 700", "200 400 800", r"segment_costs is \(10.0, 20.0\), but .* in Scenario_1"),
        ("StartupCosts[Coal]", "StartupCosts[Cole]", "is not one of the ThermalGenerators"),
        ("North 1 12\n", "", r"Demand\[North, 1\]: is missing"),
        ("North 1 12", "North 2 12", r"line 22, Demand\[North, 2\]: is given twice"),
        ("North 1 12", "North 0 12", "must be an hour from 1 to NumTimePeriods, 3"),
        ("North 1 12", "North 1 -12", "the total of hour 1 is negative: -11 MW"),
        ("South 1 1\n;", "South 1 1", "line 19: .* has no closing semicolon"),
        (":= 3;", ":= 3", "line 3: a semicolon is missing before 'set'"),
        (":= 3;", ":= 4;", "NumTimePeriods: is 4, but Scenario_1.dat has 3"),
        (
            ":= 3;",
            ":= 3; param TimePeriodLengthMinutes := 15;",
            "its periods is not that of",
        ),
        (":= 3;", ":= 3; include other.dat;", "only set and param are read"),
        (":= 3;", ":= 3; set NondispatchableGenerators := W;", r"Power\[W, 1\]: is missing"),
        (
            ":= 3;",
            ":= 3; param MinNondispatchablePower := W 2 9; "
            "param MaxNondispatchablePower default 4;",
            r"\[W\], hour 2: the minimum \(9 MW\) is above the maximum \(4 MW\)",
        ),
    ],
)
def test_a_bad_scenario_is_refused(tmp_path, old, new, message):
    edit(write_pysp(tmp_path) / "Scenario_2.dat", old, new)
    with pytest.raises(InputError, match=rf"Scenario_2\.dat: .*{message}"):
        read_system(tmp_path)


@pytest.mark.parametrize(
    ("probabilities", "message"),
    [
        ({1: 0.5, 2: 0.3, 10: 0.1}, "probabilities sum to 0.9, not 1"),
        ({1: 0.5, 2: 0.5}, "gives no probability to Scenario_10.dat"),
        ({1: 1.5, 2: -0.5, 10: 0}, "-0.5 is negative"),
    ],
)
def test_a_bad_tree_is_refused(tmp_path, probabilities, message):
    with pytest.raises(InputError, match=rf"ScenarioStructure\.dat: .*{message}"):
        read_system(write_pysp(tmp_path, probabilities=probabilities))


def test_two_kinds_of_numbered_files_are_ambiguous(tmp_path):
    write_pysp(write_pysp(tmp_path), nodes=True)
    with pytest.raises(InputError, match=r"several kinds .*Node1\.dat, Scenario_1\.dat"):
        read_system(tmp_path)


def test_wecc_is_what_pyomo_reads(reference_data):
    import pyomo.environ as pyo

    folder = reference_data / "wecc240-2013-05-11"
    system = read_system(folder)
    assert (len(system.units), system.scenarios, system.hours) == (85, 100, 48)
    assert system.probability == pytest.approx(np.full(100, 0.01))
    assert sum(unit.nuclear for unit in system.units) == 4

    model = pyo.AbstractModel()
    model.cells, model.units = pyo.Set(dimen=2), pyo.Set()
    text = (folder / "Scenario_17.dat").read_text()
    for name in set(re.findall(r"^set (\w+)\[", text, re.MULTILINE)):
        model.add_component(name, pyo.Set(model.units))
    for name in re.findall(r"^set (\w+) ", text, re.MULTILINE):
        model.add_component(name, pyo.Set())
    for name in [*re.search(r"param: (PowerG.*):=", text)[1].split(), "ThermalGeneratorType"]:
        model.add_component(name, pyo.Param(model.units))
    model.NumTimePeriods, model.TimePeriodLength = pyo.Param(), pyo.Param()
    for name in ("Demand", "MinNondispatchablePower", "MaxNondispatchablePower"):
        model.add_component(name, pyo.Param(model.cells))
    data = pyo.DataPortal(model=model, filename=str(folder / "Scenario_17.dat"))
    hours = range(1, 49)
    assert system.demand[16].tolist() == [data["Demand"]["SingleBus", t] for t in hours]
    wind = data["MaxNondispatchablePower"]
    assert system.renewable_max[16].tolist() == [wind["BPA-Wind", t] for t in hours]
    for unit in system.units:
        full_cost = unit.running_cost + np.dot(unit.segment_widths, unit.segment_costs)
        fuel = data["CostPiecewiseValues"][unit.name][-1]
        assert full_cost == pytest.approx(fuel * data["FuelCost"][unit.name])
        assert unit.max_power == data["MaximumPowerOutput"][unit.name]
        assert list(unit.startup_costs) == data["StartupCosts"][unit.name]
