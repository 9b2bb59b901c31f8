import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from tests.inputs.cases.samples import COAL, curve, edit, pglib_case, pglib_unit, write_pglib

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.read import case_files, read_system
from chancegrid.inputs.records.curve import convex_curve
from chancegrid.options.tables import TableOptions


def read_unit(folder, **changes):
    system = read_system(write_pglib(folder, thermal_generators={"Coal": pglib_unit(**changes)}))
    return system.units[0], " ".join(system.warnings)


def test_every_field_arrives(tmp_path):
    path = write_pglib(tmp_path)
    system = read_system(path)
    assert system.units == (COAL,)
    assert system.demand.tolist() == [[70, 80.5, 90]]
    assert system.reserve.tolist() == [[1, 2, 3]]
    assert system.renewable_min.tolist() == [[4, 5, 6]]
    assert system.renewable_max.tolist() == [[14, 25, 36]]
    assert system.probability.tolist() == [1]
    assert system.warnings == ()
    assert case_files(path) == [path]


def test_reserve_and_renewables_are_optional(tmp_path):
    case = pglib_case()
    del case["reserves"], case["renewable_generators"]
    (tmp_path / "case.json").write_text(json.dumps(case))
    system = read_system(tmp_path / "case.json", hours=2)
    assert system.reserve.tolist() == system.renewable_max.tolist() == [[0, 0]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_names_stay_text(tmp_path, encoding):
    names = ['=Süd "A" <$_1>', "Bay nuclear 2"]
    case = pglib_case(thermal_generators={name: pglib_unit() for name in names})
    (tmp_path / "case.json").write_text(json.dumps(case, ensure_ascii=False), encoding=encoding)
    units = read_system(tmp_path / "case.json").units
    assert [(unit.name, unit.nuclear) for unit in units] == [(names[0], False), (names[1], True)]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
def test_the_encoding_option_yields_to_unicode(tmp_path, encoding):
    case = pglib_case(thermal_generators={"Юг": pglib_unit()})
    (tmp_path / "case.json").write_text(json.dumps(case, ensure_ascii=False), encoding=encoding)
    system = read_system(tmp_path / "case.json", options=TableOptions(encoding="cp1251"))
    assert (system.units[0].name, system.warnings) == ("Юг", ())


@pytest.mark.parametrize(
    ("changes", "expected", "warning"),
    [
        ({"must_run": 1}, {"must_run": True}, ""),
        ({"time_up_minimum": 0, "time_down_minimum": 2.2}, {"min_up": 1, "min_down": 3}, ""),
        ({"ramp_startup_limit": 0}, {"startup_limit": 20}, "raised to it: Coal"),
        ({"startup": []}, {"startup_lags": (2,), "startup_costs": (0,)}, ""),
        ({"startup": [{"lag": 6, "cost": 80}, {"lag": 2, "cost": 50}]}, {}, ""),
        ({"piecewise_production": curve((0, 200), (60, 800), (120, 1700))}, {}, ""),
        ({"piecewise_production": curve((20, 400), (60, 800), (100 - 1e-14, 1400))}, {}, ""),
        ({"power_output_t0": 5}, {"initial_power": 20}, "moved to the nearer limit: Coal"),
        ({"power_output_t0": 101}, {"initial_power": 100}, "moved to the nearer limit: Coal"),
        ({"time_up_t0": 0}, {"initial_hours": 1}, "counted as one: Coal"),
        (
            {"unit_on_t0": 0, "time_down_t0": 9},
            {"initially_on": False, "initial_hours": 9, "initial_power": 0},
            "set to 0: Coal",
        ),
        ({"shutdown_cost": 3}, {}, "no use for the key shutdown_cost: Coal"),
        ({"shutdown_cost": None, "name": "Coal"}, {}, ""),
        ({"ramp_startup_limit": 90}, {"startup_limit": 50}, ""),
        ({"time_down_t0": 5}, {}, "time_down_t0 contradicts unit_on_t0, and is not used: Coal"),
        ({"time_up_minimum": 2.5, "time_up_t0": 1.5}, {"min_up": 3, "initial_hours": 2}, ""),
        ({"time_up_minimum": 3, "time_up_t0": 1.5}, {"min_up": 3, "initial_hours": 1}, ""),
        ({"piecewise_production": curve((30, 500), (60, 800), (80, 1100))}, {}, "continued"),
        ({"power_output_t0": None}, {"initial_power": 20, "initial_ramp": False}, ""),
        ({"holds_reserve": False}, {"holds_reserve": False}, ""),
        ({"fixed_status": [1, None, 0]}, {"fixed_status": (True, None, False)}, ""),
        ({"power_output_maximum": [100, 70, 100]}, {"max_power_series": (100, 70, 100)}, ""),
        ({"power_output_minimum": [20, 20, 20]}, {}, ""),
        ({"power_output_maximum": [100, 0, 100]}, {"fixed_status": (None, False, None)}, ""),
        ({"power_output_maximum": [100, 100, 9]}, {"fixed_status": (None, None, False)}, "off"),
        ({"bus": "north"}, {}, "no use for the key bus: Coal"),
    ],
)
def test_what_is_adjusted(tmp_path, changes, expected, warning):
    unit, warnings = read_unit(tmp_path, **changes)
    assert unit == replace(COAL, **expected)
    assert warning in warnings and bool(warning) == bool(warnings)


@pytest.mark.parametrize(("dent", "warned"), [(1e-8, False), (0.008, True), (0.3, True)])
def test_a_dent_left_by_rounding_is_straightened(tmp_path, dent, warned):
    points = curve((20, 400), (60, 800 + dent), (100, 1200))
    unit, warnings = read_unit(tmp_path, piecewise_production=points)
    assert (unit.segment_widths, unit.segment_costs) == ((80,), (10,))
    assert ("straightened" in warnings) == warned


@given(st.lists(st.tuples(st.floats(0.1, 50), st.integers(-2, 3)), max_size=8))
def test_a_convex_curve_keeps_its_costs(segments):
    power = np.cumsum([7.0, *(width for width, _ in segments)])
    prices = sorted(price * 7.3 for _, price in segments)
    cost = np.cumsum([100.0, *(np.diff(power) * prices)])
    corners, dented = convex_curve(list(zip(power, cost, strict=True)), power[0], power[-1], "")
    x, y = np.array(corners).T
    assert np.interp(power, x, y) == pytest.approx(cost, abs=1e-6)
    assert (np.diff(np.diff(y) / np.diff(x)) > 0).all() and not dented


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"power_output_minimum": 120}, r"Coal: Pmin \(120 MW\) is above Pmax \(100 MW\)"),
        (
            {"piecewise_production": curve((20, 400), (60, 1000), (100, 1400))},
            "Coal: the cost curve is not convex: at 60 MW the marginal cost falls from 15 to 10",
        ),
        ({"piecewise_production": curve((20, 400), (60, 802), (100, 1200))}, "not convex"),
        ({"piecewise_production": curve((20, 0.004), (60, 0.01), (100, 0.012))}, "not convex"),
        ({"piecewise_production": curve((20, 400))}, "does not cover Pmin to Pmax"),
        ({"piecewise_production": curve((20, 4), (20, 5), (100, 9))}, "two costs at 20 MW"),
        ({"piecewise_production": []}, "has no points"),
        ({"startup": [{"lag": 2, "cost": 1}, {"lag": 2, "cost": 3}]}, "two costs: 1 and 3"),
        ({"startup": [{"lag": 2}]}, "Coal, startup, entry 1, cost: is missing"),
        ({"ramp_up_limit": -1}, "Coal, ramp_up_limit: -1 should be greater than or equal to 0"),
        ({"ramp_up_limit": "fast"}, 'ramp_up_limit: "fast" should be a valid number'),
        ({"ramp_up_limit": None}, "ramp_up_limit: null should be a valid number"),
        ({"ramp_up_limit": True}, "ramp_up_limit: true should be a number"),
        ({"ramp_up_limit": float("nan")}, "ramp_up_limit: NaN should be a finite number"),
        ({"unit_on_t0": 2}, "unit_on_t0: 2 should be a valid boolean"),
        ({"must_run": 1, "unit_on_t0": 0, "time_down_t0": 1}, "must run in hour 1"),
    ],
)
def test_bad_units_are_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=rf"case\.json: thermal_generators, .*{message}"):
        read_unit(tmp_path, **changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"demand": [1, 2]}, "demand: has 2 values, but there are 3 periods"),
        ({"demand": [1, -2, 3]}, "demand, entry 2: -2 should be"),
        ({"time_step_minutes": 15}, "the key is time_period_length_minutes"),
        ({"reserves": [1]}, "reserves: has 1 values"),
        ({"thermal_generators": {}}, "has no thermal units"),
        ({"thermal_generators": {" ": pglib_unit()}}, "has no name"),
        ({"time_periods": 10**6}, "past the limit"),
        (
            {
                "renewable_generators": {
                    "W": {"power_output_minimum": [0, 9, 0], "power_output_maximum": [1, 2, 3]}
                }
            },
            r"W, hour 2: the minimum \(9 MW\) is above the maximum \(2 MW\)",
        ),
    ],
)
def test_bad_cases_are_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=rf"case\.json: .*{message}"):
        read_system(write_pglib(tmp_path, **changes))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ('{\n"demand": [1, 2', "line 2, column 16: not valid JSON at the end of the file"),
        ('{"a": 1,}', "(?i)comma"),
        ("// mine\n{}", "JSON has no comments"),
        ("[1]", "the top level should be an object"),
        ('{"units": {}}', "is not a case"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=["empty", "cut", "comma", "comment", "list", "other", "deep"],
)
def test_other_files_are_refused(tmp_path, text, message):
    (tmp_path / "case.json").write_text(text)
    with pytest.raises(InputError, match=message):
        read_system(tmp_path / "case.json")


def test_a_unit_named_twice_is_not_lost(tmp_path):
    path = write_pglib(tmp_path, thermal_generators={"A": pglib_unit(), "B": pglib_unit()})
    edit(path, '"B"', '"A"')
    with pytest.raises(InputError, match="the key 'A' appears twice"):
        read_system(path)


def test_too_many_units_are_refused_before_they_are_checked(tmp_path):
    units = {str(k): {} for k in range(limits.MAX_UNITS + 1)}
    with pytest.raises(InputError, match="units are past the limit"):
        read_system(write_pglib(tmp_path, thermal_generators=units))


def test_the_manuals_example(tmp_path):
    manual = Path(__file__).parents[3] / "docs" / "case-formats.md"
    example = manual.read_text(encoding="utf-8").split("```json")[1].split("```")[0]
    (tmp_path / "case.json").write_text(example)
    assert read_system(tmp_path / "case.json").units == (COAL,)
