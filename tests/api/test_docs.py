"""The manual's examples run, and its tables are complete."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from docs import generate
from tests.cli.files import WIND, write_table

from chancegrid.cli.main import execute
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


def test_the_reference_and_the_schema_are_current():
    stale = [
        path.name for path, text in generate.files().items() if path.read_text("utf-8") != text
    ]
    assert stale == [], "run `make reference`"


def test_the_site_builds_with_no_broken_link(tmp_path):
    command = [
        sys.executable,
        "-m",
        "mkdocs",
        "build",
        "--strict",
        "--quiet",
        "--site-dir",
        tmp_path,
    ]
    subprocess.run(command, cwd=DOCS.parent, check=True)
    assert "arithmatex" in (tmp_path / "unit-commitment/index.html").read_text("utf-8")


@pytest.mark.parametrize("record", [JccResult, UcResult, Calibration, JccEvaluation, UcEvaluation])
def test_every_field_is_documented(record):
    assert set(record.model_fields) <= set(re.findall(r"`(\w+)`", page("results.md")))
