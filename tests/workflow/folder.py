"""A copy of the project to run the workflow in, with a tiny config."""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import yaml

REPOSITORY = Path(__file__).resolve().parents[2]
SNAKEMAKE = str(Path(sys.executable).with_name("snakemake"))
# As if no environment were activated.
ENVIRONMENT = {**os.environ, "PATH": "/usr/bin:/bin", "no_proxy": "127.0.0.1"}
ODD_NAME = "=Nörd <b> 'a' \"b\" $HOME_1, {x}.5"
BIDS = "cote-d-opale-bids.103ec083"


def example(name):
    return yaml.safe_load((REPOSITORY / f"config/examples/{name}.yaml").read_text())["studies"]


def tiny_studies():
    """Two worked examples, and an oddly named fleet that meets its peak only past its limits."""
    short = {
        "problem": "uc",
        "case": "config/examples/fleet.json",
        "demand": "data/peak demand's $1.csv",
        "cases": {"epsilon": 0.2},
    }
    return example("own-scenarios") | example("own-history") | {ODD_NAME: short}


@dataclass
class Folder:
    root: Path

    @classmethod
    def fresh(cls, root, studies=None):
        for part in ("workflow", "envs", "config", "profiles"):
            shutil.copytree(REPOSITORY / part, root / part)
        shutil.copy2(REPOSITORY / "Snakefile", root)
        (root / "data").mkdir()
        (root / "data/peak demand's $1.csv").write_text("1,2,3,4,5,6\n205,215,250,310,290,255\n")
        folder = cls(root)
        folder.write_config({"studies": studies or tiny_studies()})
        return folder

    def __truediv__(self, path):
        return self.root / path

    def config(self):
        return yaml.safe_load((self / "config/config.yaml").read_text())

    def write_config(self, config):
        text = yaml.safe_dump(config, sort_keys=False, allow_unicode=True)
        (self / "config/config.yaml").write_text(text)

    def append(self, path, text):
        assert (self / path).exists()
        with (self / path).open("a") as handle:
            handle.write(text)

    def start(self, *arguments, cores=1, command=(SNAKEMAKE,), env=ENVIRONMENT, **options):
        return subprocess.Popen(
            [*command, *map(str, arguments), *([f"--cores={cores}"] if cores else [])],
            cwd=self.root,
            env=env,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            **options,
        )

    def run(self, *arguments, status=0, **options):
        process = self.start(*arguments, **options)
        output = process.communicate(timeout=900)[0]
        assert process.returncode == status, output
        return output

    def calm(self, *arguments, **options):
        """`chancegrid run`, from this copy's own library."""
        command = (Path(sys.executable).with_name("chancegrid"), "run")
        env = ENVIRONMENT | {"PYTHONPATH": str(self / "workflow/lib")}
        return self.run(*arguments, command=command, env=env, **options)

    def planned(self, *arguments):
        """The jobs that a run would start, each named by its log."""
        return jobs_in(self.run(*arguments, "--dry-run"))

    def jobs(self, *patterns):
        """The jobs that have run, likewise."""
        logs = self / "results/logs"
        found = {path for pattern in patterns for path in logs.glob(f"{pattern}.log")}
        assert found
        return {str(path.relative_to(logs)).removesuffix(".log") for path in found}

    def records(self, stage):
        base = self / "results" / stage
        return {
            str(path.relative_to(base)).removesuffix(".json"): json.loads(path.read_text())
            for path in base.rglob("*.json")
        }


def jobs_in(output):
    return set(re.findall(r"^ +log: \S*results/logs/(\S+)\.log$", output, re.MULTILINE))


def assert_same_answers(one, other):
    """Every scenario file, model and plan of `one` is also in `other`."""
    files = [*(one / "results").glob("scenarios/*"), *(one / "results").glob("models/**/*.mps")]
    files += (one / "results").glob("solutions/**/*.parquet")
    assert {path.suffix for path in files} >= {".parquet", ".mps"}
    for path in files:
        assert path.read_bytes() == (other / path.relative_to(one.root)).read_bytes(), path
    theirs = other.records("solutions")
    for key, result in one.records("solutions").items():
        assert result["status"] != "time_limit"
        for field in ("status", "objective", "bound", "promise", "commitment"):
            assert result.get(field) == theirs[key].get(field), (key, field)
