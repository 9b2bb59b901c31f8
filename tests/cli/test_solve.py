import inspect
import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
import typer
from tests.cli.files import DEMAND, JCC, JCC_PROFIT, UC, UC_COST, UNITS, write_case, write_table

import chancegrid
from chancegrid.cli.main import app
from chancegrid.config.studies import study_model
from chancegrid.options.solver import SolverSettings
from chancegrid.options.tables import TableOptions
from chancegrid.problems.registry import problems
from chancegrid.results.numbers import percent


@pytest.mark.parametrize("method", ["fast", "textbook"])
def test_jcc(solve, method):
    result = solve(JCC, "--method", method)
    assert (result["status"], result["verified"]) == ("optimal", True)
    assert (result["objective"], result["bound"]) == pytest.approx((JCC_PROFIT, JCC_PROFIT))
    assert result["promise"] == pytest.approx([7, 8, 9])
    assert {scenario for scenario, _ in result["failures"]} == {2}


@pytest.mark.parametrize("method", ["fast", "extensive"])
def test_uc(solve, method):
    result = solve(UC, "--method", method)
    assert (result["status"], result["verified"]) == ("optimal", True)
    assert (result["objective"], result["bound"]) == pytest.approx((UC_COST, UC_COST))
    assert result["commitment"] == {"coal": [1, 1, 1], "gas": [0, 0, 0]}
    assert result["non_nominal"] == [["coal", 1, 2], ["coal", 2, 3]]
    assert (result["parameters"]["scenarios"], result["parameters"]["hours"]) == (4, 3)
    supply = pd.read_parquet("uc.parquet").groupby(["scenario", "hour"])["output"].sum()
    assert supply.tolist() == pytest.approx(DEMAND * 4)
    assert not list(Path().glob("*checkpoint*")) + list(Path().glob(".*"))


def test_the_summary_is_on_standard_output_and_warnings_are_not(cli):
    ending = cli(UC, "--epsilon", 0.01, "--no-nuclear")
    assert "2 units, 3 hours, 4 scenarios" in ending.out
    assert "Warning" not in ending.out
    assert "less than one" in ending.err
    assert "marks no unit as nuclear" in ending.err


def test_exclusions(solve):
    write_case("case.json", [replace(UNITS[0], name="1_NUCLEAR_1"), UNITS[1]])
    for flags in ("--no-nuclear", "--exclude gas --exclude 1_NUCLEAR_1"):
        assert solve(f"{UC} {flags}")["commitment"]["gas"] == [0, 1, 1]


@pytest.mark.parametrize("method", ["fast", "extensive"])
def test_an_infeasible_case(cli, solve, method):
    write_table("demand.csv", [40, 130, 53])
    line = f"{UC} --demand demand.csv --epsilon 0 --method {method}"
    ending = cli(line)
    assert ending.status == 3
    assert all(words in ending.err for words in ("hour 2", "scenario 1", "24"))
    result = json.loads(Path("uc.json").read_text())
    assert (result["status"], result["verified"]) == ("infeasible", False)
    assert {result[key] for key in ("objective", "bound", "gap", "commitment")} == {None}
    assert cli("verify uc.json").status == 3
    assert cli("evaluate uc.json wind.csv --out e.json").status == 3
    assert solve(line, "--shortfall-cost", 1000)["status"] == "optimal"


@pytest.mark.parametrize("method", ["fast", "extensive"])
def test_no_plan_in_time(cli, method):
    ending = cli(UC, "--time-limit", 1e-9, "--method", method)
    assert (ending.status, "within the time limit" in ending.err) == (3, True)
    assert json.loads(Path("uc.json").read_text())["status"] == "time_limit"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (
            f"{JCC} --epsilon 1",
            "--epsilon must be a number that is at least 0 and below 1, not 1.0",
        ),
        (f"{JCC} --capacity nan", "--capacity must be a finite number, not nan"),
        (f"{JCC} --model 5", "--model must be one of 'exact', '2a',"),
        (f"{JCC} --confidence 95", "--confidence must be a number that is above 0 and below 1"),
        (f"{JCC} --decimal x", "--decimal must be one of '.', ','"),
        (f"{JCC} --scenarios 5", "wind.csv"),
        (f"{JCC} --prices absent.csv", "absent.csv: no such file"),
        (f"{UC} --time-limit 0", "--time-limit must be a number that is above 0"),
        (f"{UC} --hours 0", "--hours must be a whole number that is at least 1"),
        (f"{UC} --date 10/07/2020", "--date must be a date such as 2020-07-10"),
        (
            f"{UC} --exclude cole",
            "--exclude: there is no thermal unit 'cole'; the closest names are 'c",
        ),
        (f"{UC} --threads many", "--threads"),
        (f"{UC} --out case.json", "case.json: is an input"),
        (f"{JCC} --out ./sub/../prices.csv", "prices.csv: is an input"),
        (f"{UC} --out .", "is a folder"),
        (f"{UC} --out wind.csv/uc.json", "cannot be written"),
        (f"{UC} --out {'x' * 240}.json", "cannot be written"),
        ("verify absent.json", "absent.json: no such file"),
        ("verify case.json", "case.json: not a result of chancegrid"),
        ("verify wind.csv", "wind.csv, line 1, column 1: not the JSON of a result"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_mistake_is_refused_and_changes_no_file(cli, line, message):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    ending = cli(line)
    assert (ending.status, ending.out) == (2, "")
    assert message in ending.err
    assert {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()} == before


def test_an_output_that_is_no_regular_file_is_not_replaced(cli):
    os.mkfifo("pipe")
    assert "not a regular file" in cli(JCC, "--out", "pipe").err
    assert Path("pipe").is_fifo()


def test_the_dispatch_replaces_only_an_earlier_dispatch(cli):
    pd.read_csv("wind.csv").to_parquet("mine.parquet")
    ending = cli(JCC, "--out", "mine.json")
    assert (ending.status, "mine.parquet: would be overwritten" in ending.err) == (2, True)
    assert cli(JCC).status == cli(JCC).status == 0


def test_names_with_dots_do_not_share_a_dispatch(cli):
    assert cli(JCC, "--out", "new/e0.25").status == cli(UC, "--out", "new/e0.1").status == 0
    assert cli("verify new/e0.25").status == 0


@pytest.mark.parametrize("method", ["fast", "extensive"])
@pytest.mark.parametrize("name", ["=1+1", "Öl [/red] \"A\" <b> $x_1$ 'é' \\", "007"])
def test_unit_names_stay_text(cli, solve, name, method):
    write_case("case.json", [replace(UNITS[0], name=name), UNITS[1]])
    result = solve(UC, "--method", method, "--out", "[bold] ü $HOME.json")
    assert list(result["commitment"]) == [name, "gas"]
    assert (
        result["non_nominal"][0][0] == pd.read_parquet("[bold] ü $HOME.parquet")["unit"][0] == name
    )
    assert cli("verify", "[bold] ü $HOME.json").status == 0
    assert repr(name) in cli(UC, "--exclude", name + "?").err


@pytest.mark.parametrize("problem", problems(), ids=lambda problem: problem.name)
def test_each_option_is_a_flag_an_argument_and_a_config_key(problem):
    flags = {one.name: one for one in typer.main.get_command(app).commands[problem.name].params}
    arguments = inspect.signature(getattr(chancegrid, f"solve_{problem.name}")).parameters
    keys = study_model(problem).model_fields
    for group in (problem.files, problem.options, SolverSettings, TableOptions):
        for name, field in group.model_fields.items():
            assert field.description in flags[name].help
            default = inspect.Parameter.empty if field.is_required() else field.default
            assert arguments[name].default == default
            assert name in keys or group in (SolverSettings, TableOptions)


def test_help_loads_no_heavy_library():
    code = (
        "import sys; from chancegrid.cli.main import execute; assert not execute(['uc', '-h']);"
        "assert not {'numpy', 'pyomo', 'pandas', 'highspy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)


def test_percentages():
    shares = [0, 1, 0.1, 0.047482, 1.234e-6, -0.002, None]
    assert list(map(percent, shares)) == [
        "0%",
        "100%",
        "10%",
        "4.75%",
        "0.000123%",
        "-0.2%",
        "none",
    ]
