"""Write the conda environments from requirements.lock: `make envs`.

Each has three files. NAME.linux-64.pin.txt holds conda-forge's packages by hash, and
NAME.post-deploy.sh the rest, by hash from PyPI. On other platforms NAME.yaml takes the pin file's
place.
"""

import json
import re
import subprocess
import tomllib
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from chancegrid.pipeline.sources import PACKAGE, reached

ROOT = Path(__file__).resolve().parents[1]
PYTHON, PLATFORM, CHANNEL = "3.11", "linux-64", "https://conda.anaconda.org/conda-forge"
BASE = (f"python={PYTHON}", "pip")
CONDA_NAMES = {"matplotlib": "matplotlib-base", "tzdata": "python-tzdata"}
# Per environment: its purpose, and the modules that its scripts load by name.
ENVIRONMENTS = {
    "data": ("Retrieve, fit and sample", []),
    "solve": ("Build, solve and evaluate", ["problems/*/problem.py"]),
    "report": ("Tables, figures and the page", ["problems/*/problem.py", "report/**/*.py"]),
}
UNNAMED = {"pandas", "pyarrow", "python-calamine"}  # these load each other


def scripts_of(environment: str) -> set[Path]:
    rules = "".join(path.read_text() for path in (ROOT / "workflow/rules").glob("*.smk"))
    pairs = re.findall(r'envs/(\w+)\.yaml".*?script:\s+"\S+/(\w+\.py)', rules, re.S)
    return {ROOT / "workflow/scripts" / script for name, script in pairs if name == environment}


def needs(environment: str) -> set[str]:
    """The project's dependencies that the environment's code imports, or names in a string."""
    files = [*scripts_of(environment), ROOT / "workflow/scripts/_case.py"]
    files += [path for pattern in ENVIRONMENTS[environment][1] for path in PACKAGE.glob(pattern)]
    source = "".join(p.read_text() for p in {*files, *reached(files)} if p.suffix == ".py")
    named = set(re.findall(r'(?:^ *import |^ *from |[(= ]"(?=[\w-]{9}))([\w-]+)', source, re.M))
    providers = metadata.packages_distributions()
    found = {_normal(name) for module in named for name in providers.get(module, [module])}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    listed = project["dependencies"] + project["optional-dependencies"]["pypsa"]
    listed = {_normal(re.split("[<>=]", line)[0]) for line in listed} - {"snakemake"}
    return (found | UNNAMED) & listed


def closure(names: set[str]) -> dict[str, str]:
    """These packages and all that they need, in the lock's versions."""
    command = f"uv pip compile - -c requirements.lock --python-version {PYTHON} --no-annotate"
    text = _output(*command.split(), "--python-platform", "linux", stdin="\n".join(sorted(names)))
    return dict(re.findall(r"^(\S+)==(\S+)", text, re.M))


def on_conda_forge(versions: dict[str, str]) -> tuple[dict[str, str], list[dict[str, Any]]]:
    """The packages to take from it, with their specs, and the builds that they come to.

    One is left to pip if conda-forge lacks the locked version of it or of any that it needs.
    """
    specs = {name: f"{CONDA_NAMES.get(name, name)}=={v}" for name, v in versions.items()}
    specs = {name: spec for name, spec in specs.items() if _exists(spec)}
    while True:
        create = ("create", "--dry-run", "--name", "chancegrid-lock", *BASE, *specs.values())
        builds = sorted(_micromamba(*create)["actions"]["LINK"], key=lambda build: build["name"])
        unfit = {CONDA_NAMES.get(name, name) for name in versions.keys() - specs.keys()}
        for _ in builds:  # as far as any chain of dependencies goes
            unfit |= {b["name"] for b in builds if unfit & {d.split()[0] for d in b["depends"]}}
        kept = {name: spec for name, spec in specs.items() if spec.split("==")[0] not in unfit}
        if kept == specs:
            return specs, builds
        specs = kept


def write(environment: str) -> None:
    versions = closure(needs(environment))
    from_conda, builds = on_conda_forge(versions)
    from_pypi = [f"{name}=={v}" for name, v in versions.items() if name not in from_conda]
    lock = (ROOT / "requirements.lock").read_text()
    hashes = dict(re.findall(r"^(\S+==\S+).*\\\n((?: +--hash.*\n)+)", lock, re.M))
    head = f"# {ENVIRONMENTS[environment][0]}. Written by `make envs`."
    files = {
        "yaml": [
            *(head, "channels:", "  - conda-forge", "dependencies:"),
            *(f"  - {spec}" for spec in [*BASE, *from_conda.values(), "pip:"]),
            *(f"      - {pin}" for pin in from_pypi),
        ],
        f"{PLATFORM}.pin.txt": [
            *(head, "@EXPLICIT"),
            *(f"{CHANNEL}/{b['subdir']}/{b['fn']}#sha256:{b['sha256']}" for b in builds),
        ],
        "post-deploy.sh": [
            *("#!/bin/sh", head, "set -eu"),
            '"$CONDA_PREFIX/bin/python" -I -m pip install --quiet --require-hashes --no-deps \\',
            "    --force-reinstall --requirement /dev/stdin <<'END'",
            *(f"{pin} \\\n{hashes[pin].rstrip()}" for pin in from_pypi),
            "END",
        ],
    }
    for suffix, lines in files.items():
        (ROOT / f"envs/{environment}.{suffix}").write_text("\n".join(lines) + "\n")
    print(f"{environment}: {len(builds)} from conda-forge and {len(from_pypi)} from PyPI")


@cache
def _exists(spec: str) -> bool:
    builds = _micromamba("search", spec)["result"]["pkgs"]
    tag = "py" + PYTHON.replace(".", "")
    return any(tag in build["build"] or build["subdir"] == "noarch" for build in builds)


def _micromamba(*arguments: str) -> Any:
    source = ("--override-channels", "--channel", "conda-forge", "--platform", PLATFORM)
    return json.loads(_output("micromamba", *arguments, *source, "--json"))


def _output(*command: str, stdin: str = "") -> str:
    done = subprocess.run(command, input=stdin, capture_output=True, text=True, cwd=ROOT)
    if done.returncode:
        raise SystemExit(f"{' '.join(command)}\n{done.stdout}{done.stderr}")
    return done.stdout


def _normal(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


if __name__ == "__main__":
    for name in ENVIRONMENTS:
        write(name)
