import subprocess
import sys
from dataclasses import replace

import pytest
from tests.inputs.cases.samples import COAL, pglib_unit, write_json

from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.domain.units import Storage
from chancegrid.inputs.plant import read_plant

BATTERY = "{power: 5, energy: 15, initial: 7}"
BOMB = "a0: &a0 [1]\n" + "".join(f"a{k + 1}: &a{k + 1} [*a{k}, *a{k}]\n" for k in range(40))


def read_yaml(folder, text):
    (folder / "plant.yaml").write_text(text)
    return read_plant(folder / "plant.yaml", Periods(), 3)


def test_yaml_with_comments_aliases_and_names_that_look_like_values(tmp_path):
    plant, warnings = read_yaml(
        tmp_path,
        "storage:\n  no: &usual {power: 1e1, energy: 020, initial: 7}  # MW and MWh\n"
        "  2: {<<: *usual, final: 0, bus: x, colour: red}\n",
    )
    assert plant.storage == (Storage("no", 10, 20, 7, 7), Storage("2", 10, 20, 7, 0))
    assert [warning.split("the key ")[1] for warning in warnings] == ["colour: 2", "bus: 2"]


def test_a_generator_is_counted_in_periods(tmp_path):
    path = write_json(tmp_path / "plant.json", {"thermal_generators": {"Coal": pglib_unit()}})
    assert read_plant(path, Periods(), 3)[0].units == (COAL,)
    times = {"min_up": 8, "min_down": 4, "startup_lags": (4, 12), "initial_hours": 10}
    halved = replace(COAL, ramp_up=15, ramp_down=20, shutdown_limit=40, **times)
    assert read_plant(path, Periods(30), 6)[0].units == (halved,)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: mine", "needs storage, thermal_generators or both"),
        (f"storge:\n  a: {BATTERY}", "is 'storage' meant"),
        (f"storage:\n  a: {BATTERY}\n  a: {BATTERY}", "the key 'a' appears twice"),
        ("storage:\n  a: {power: 5 MW}", 'storage, a, power: "5 MW" should be a valid number'),
        (f"storage:\n  a: {BATTERY[:-1]}, charge_efficiency: 92}}", r"92, but must lie in \(0, 1]"),
        ("storage:\n\ta: 1", "line 2, column 1: not valid YAML"),
        ("a: &a [*a]", "nested too deeply"),
        (BOMB, "with its aliases written out"),
    ],
    ids=range(8),
)
def test_a_bad_plant_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"plant\.yaml: .*{message}"):
        read_yaml(tmp_path, text)


def test_a_plant_needs_no_case_reader():
    code = "import sys, chancegrid.inputs.plant; sys.exit('chancegrid.inputs.cases' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
