"""Cases that are folders."""

from pathlib import Path

import pytest
from tests.cli.files import write_table
from tests.inputs.cases.samples import edit, write_pysp, write_rts

PYSP = "uc pysp --shortfall-cost 100 --gap 0 --out uc.json"


def test_a_folder_is_checked_by_the_files_that_are_read(cli, solve):
    folder = write_pysp(Path("pysp"))
    solve(PYSP, "--out", "pysp/uc.json")
    (folder / "notes.txt").write_text("not part of the case")
    folder = folder.rename("renamed")
    assert cli("verify renamed/uc.json").status == 0
    assert "is an input" in cli("uc renamed --out renamed/Scenario_2.dat").err
    edit(folder / "Scenario_2.dat", "South 2 2", "South 2 3")
    assert "renamed has changed" in cli("verify renamed/uc.json").err
    for file in folder.glob("*.dat"):
        file.unlink()
    assert cli("verify renamed/uc.json").status == 1


def test_a_commitment_on_the_rest_of_its_folder(cli, solve):
    write_pysp(Path("pysp"))
    write_pysp(Path("rest"), numbers=(10,))
    solve(PYSP, "--scenarios", 2)
    held_out = solve("evaluate uc.json pysp --skip 2 --out e.json")
    assert (held_out["scenarios"], held_out["shortfall_cost"]) == (1, 100)
    other = solve("evaluate uc.json rest --out e.json")
    assert held_out["expected_cost"] == pytest.approx(other["expected_cost"])
    edit(Path("rest/Scenario_10.dat"), "Coal 60 5 20 100 4", "Coal 60 5 20 100 3")
    assert "its units are not those of" in cli("evaluate uc.json rest --out e.json").err


def test_a_day_of_an_rts_folder(cli, solve):
    write_rts(Path("rts"))
    write_table("fresh.csv", [[20, 20, 20], [30, 30, 30]])
    line = "uc rts --date 2020-02-29 --wind wind.csv --replace-wind --shortfall-cost 500"
    assert solve(line, "--out", "uc.json")["parameters"]["date"] == "2020-02-29"
    assert cli("verify uc.json").status == 0
    assert solve("evaluate uc.json fresh.csv --out e.json")["scenarios"] == 2
