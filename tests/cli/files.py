"""Tiny input files, and commands that solve them from the current folder."""

import json
from itertools import accumulate
from pathlib import Path

import numpy as np
import pytest
from tests.uc.cases import make_unit

JCC = "jcc wind.csv --prices prices.csv --capacity 2 --epsilon 0.25 --gap 0 --out jcc.json"
UC = "uc case.json --wind wind.csv --epsilon 0.1 --gap 0 --out uc.json"
WIND = [[5, 6, 8], [7, 9, 1], [6, 8, 9], [9, 8, 7]]
DEMAND = [40, 58, 53]
# Scenario 2 is given up, and each promise is the lowest other wind plus the backup.
JCC_PROFIT = 10 * (7 + 8 + 9) - 12 * (2 + 1 + 2 + 2 + 1) / 4
UNITS = (make_unit("coal"), make_unit("gas", running_cost=900.0))
# Coal alone. Two cells may be non-nominal, and hours 2 and 3 need one each, of 2 MW.
UC_COST = 3 * 100 + (4 * 3 * 200 + 20 * (13 + 79 + 65) + 22 * 2 * 2) / 4


def write_table(path, rows):
    rows = np.atleast_2d(rows)
    header = ",".join(["scenario", *(f"t{t + 1}" for t in range(rows.shape[1]))])
    lines = [",".join(map(str, [f"s{s + 1}", *row])) for s, row in enumerate(rows.tolist())]
    Path(path).write_text("\n".join([header, *lines]) + "\n")


def write_case(path, units=UNITS, demand=DEMAND):
    """A pglib-uc file."""
    case = {
        "time_periods": len(demand),
        "demand": list(demand),
        "reserves": [0] * len(demand),
        "thermal_generators": {unit.name: _generator(unit) for unit in units},
        "renewable_generators": {},
    }
    Path(path).write_text(json.dumps(case) + "\n")


@pytest.fixture
def study(tmp_path, monkeypatch):
    """Makes a folder with the tiny inputs the current one."""
    (tmp_path / "study").mkdir()
    monkeypatch.chdir(tmp_path / "study")
    write_table("wind.csv", WIND)
    Path("prices.csv").write_text("hour,revenue,backup_cost\n1,10,12\n2,10,12\n3,10,12\n")
    write_case("case.json")


def _generator(unit):
    points = accumulate(unit.segment_widths, initial=unit.min_power)
    steps = np.multiply(unit.segment_widths, unit.segment_costs).tolist()
    costs = accumulate(steps, initial=unit.running_cost)
    categories = zip(unit.startup_lags, unit.startup_costs, strict=True)
    return {
        "must_run": int(unit.must_run),
        "power_output_minimum": unit.min_power,
        "power_output_maximum": unit.max_power,
        "ramp_up_limit": unit.ramp_up,
        "ramp_down_limit": unit.ramp_down,
        "ramp_startup_limit": unit.startup_limit,
        "ramp_shutdown_limit": unit.shutdown_limit,
        "time_up_minimum": unit.min_up,
        "time_down_minimum": unit.min_down,
        "power_output_t0": unit.initial_power,
        "unit_on_t0": int(unit.initially_on),
        "time_up_t0": unit.initial_hours * unit.initially_on,
        "time_down_t0": unit.initial_hours * (not unit.initially_on),
        "startup": [{"lag": lag, "cost": cost} for lag, cost in categories],
        "piecewise_production": [{"mw": p, "cost": c} for p, c in zip(points, costs, strict=True)],
    }
