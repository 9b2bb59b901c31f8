"""The reading that stored results of format 1 were solved for."""

import datetime
from dataclasses import replace

from tests.inputs.cases import samples

from chancegrid.inputs.cases.read import read_system


def test_a_case_file(tmp_path):
    unit = samples.pglib_unit(ramp_startup_limit=90, time_up_minimum=3.5, time_up_t0=1.5)
    changes = {"thermal_generators": {"Coal": unit}, "time_period_length_minutes": 15}
    (tmp_path / "wind.csv").write_text("scenario,hour,Sun\n1,1,1\n1,2,1\n1,3,1\n")
    path = samples.write_pglib(tmp_path, **changes)
    system = read_system(path, wind=tmp_path / "wind.csv", format_1=True)
    old = replace(samples.COAL, startup_limit=90, shutdown_limit=100, initial_hours=1)
    assert (system.units, system.periods.hours) == ((old,), 1)
    assert system.renewable_max.tolist() == [[15, 26, 37]]


def test_an_rts_folder(tmp_path):
    day, source = datetime.date(2020, 2, 28), samples.write_rts(tmp_path) / "SourceData"
    plain = read_system(tmp_path, date=day, hours=3)
    samples.write_series(source / "derate.csv", Coal=[100, 70, 0])
    (source / "initial_status.csv").write_text("Coal\n-1\n")
    (source / "bus.csv").write_text("Bus ID,MW Load,Area\n1,60,1\n2,9,2\n3,30,3\n")
    derate = "DAY_AHEAD,Generator,Coal,PMax MW,1,derate.csv\n"
    pointers = samples.POINTERS.replace("DAY_AHEAD,Generator,Mill", "X,X,X") + derate
    (source / "timeseries_pointers.csv").write_text(pointers)
    system = read_system(tmp_path, date=day, hours=3, format_1=True)
    assert (system.units, system.demand.tolist()) == (plain.units, [[105, 106, 107]])
    assert system.renewable_max.tolist() == [[7, 7, 7]]
