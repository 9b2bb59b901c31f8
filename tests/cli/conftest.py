import json
import shlex
from dataclasses import dataclass
from pathlib import Path

import pytest
from tests.cli.files import study  # noqa: F401

from chancegrid.cli.main import execute


@dataclass
class Ending:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(study, capsys):  # noqa: F811
    """Runs a command line in a folder that holds the tiny inputs."""

    def run(line, *more):
        status = execute([*shlex.split(line), *map(str, more)])
        return Ending(status, *capsys.readouterr())

    return run


@pytest.fixture
def solve(cli):
    """Runs a command that must succeed, and returns the JSON that it wrote."""

    def run(line, *more):
        ending = cli(line, *more)
        assert ending.status == 0, ending.err
        return json.loads(Path(ending.out.split("Wrote ")[-1].strip()).read_text())

    return run
