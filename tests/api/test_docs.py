"""The manual's examples run, and its tables are complete."""

import re
import shlex
from pathlib import Path

import pytest
import typer
from tests.cli.files import WIND, write_table

from chancegrid.cli.main import app, execute
from chancegrid.problems.jcc.calibration.records import Calibration
from chancegrid.problems.jcc.records import JccEvaluation, JccResult
from chancegrid.problems.uc.records import UcEvaluation, UcResult

DOCS = Path(__file__).parents[2] / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def examples(name, language):
    return "".join(re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL))


def test_the_python_examples(study, capsys):
    exec(examples("python-api.md", "python"), {})
    assert capsys.readouterr().out.count("optimal") == 2


def test_the_command_examples(study):
    write_table("fresh.csv", WIND[::-1])
    lines = examples("commands.md", "sh").splitlines()
    assert {execute(shlex.split(line)[1:]) for line in lines} == {0}


@pytest.mark.parametrize("name", ["jcc", "uc", "evaluate"])
def test_every_option_is_documented(name):
    parameters = typer.main.get_command(app).commands[name].params
    flags = {flag for parameter in parameters for flag in parameter.opts if flag.startswith("--")}
    assert flags <= set(re.findall(r"--[a-z-]+", page("commands.md")))


@pytest.mark.parametrize("record", [JccResult, UcResult, Calibration, JccEvaluation, UcEvaluation])
def test_every_field_is_documented(record):
    assert set(record.model_fields) <= set(re.findall(r"`(\w+)`", page("results.md")))
