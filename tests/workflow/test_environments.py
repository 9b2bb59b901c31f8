"""The conda environments. Conda itself is not run: pip installs the same pins."""

import re
import subprocess
import sys

import pytest
import yaml
from packaging.requirements import Requirement
from tests.workflow.folder import REPOSITORY, Folder

ENVIRONMENTS = sorted(path.stem for path in (REPOSITORY / "envs").glob("*.yaml"))
RULES = "".join(path.read_text() for path in sorted((REPOSITORY / "workflow/rules").glob("*.smk")))
ENVIRONMENT_OF = {
    script: environment
    for environment, script in re.findall(
        r'envs/(\w+)\.yaml".*?script:\s+"\S+/(\w+\.py)', RULES, re.S
    )
}
PREAMBLE_END = "######## snakemake preamble end #########\n"


def pins(name):
    dependencies = yaml.safe_load((REPOSITORY / f"envs/{name}.yaml").read_text())["dependencies"]
    assert dependencies[:2] == ["python=3.11", "pip"]
    return dependencies[2]["pip"]


def locked():
    """The lock's requirements under Python 3.11, without their hashes."""
    lines = re.findall(r"^(\w.*?) \\$", (REPOSITORY / "requirements.lock").read_text(), re.M)
    python = {"python_version": "3.11", "python_full_version": "3.11.0"}
    return [
        f"{found.name}{found.specifier}"
        for found in map(Requirement, lines)
        if not found.marker or found.marker.evaluate(python)
    ]


@pytest.mark.parametrize("name", ENVIRONMENTS)
def test_pins_match_the_lock(name):
    assert set(pins(name)) <= set(locked())


def test_every_script_has_an_environment():
    scripts = {path.name for path in (REPOSITORY / "workflow/scripts").glob("[a-z]*.py")}
    assert set(ENVIRONMENT_OF) == scripts
    assert set(ENVIRONMENT_OF.values()) == set(ENVIRONMENTS)


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    """A run that has used every rule but the download, with each job's script kept."""
    folder = Folder.fresh(tmp_path_factory.mktemp("recorded"))
    target = "results/scenarios/rts-winter_forecast_n2.parquet"
    folder.run(target, "--skip-script-cleanup", "--configfile", "config/examples/rts-winter.yaml")
    return folder


@pytest.mark.integration
def test_the_pins_alone_suffice_for_their_rules(folder, recorded, tmp_path):
    (tmp_path / "lock.txt").write_text("\n".join(locked()))
    for name in ENVIRONMENTS:
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / name], check=True)
        pip = [sys.executable, "-m", "pip", "--python", tmp_path / name, "install", "--quiet"]
        subprocess.run([*pip, "--no-compile", "-c", tmp_path / "lock.txt", *pins(name)], check=True)

    replayed = set()
    for place in (folder, recorded):
        for kept in sorted(
            (place / ".snakemake/scripts").iterdir(), key=lambda p: p.stat().st_mtime
        ):
            script = kept.name.partition(".")[2]
            replay(kept, tmp_path / ENVIRONMENT_OF[script], place)
            replayed.add(script)
    assert replayed == set(ENVIRONMENT_OF) - {"retrieve_wecc.py"}
    download = "import pooch, requests, chancegrid.inputs.retrieve.wecc"
    python = tmp_path / ENVIRONMENT_OF["retrieve_wecc.py"] / "bin/python"
    subprocess.run([python, "-c", download], cwd=folder / "workflow/lib", check=True)


def replay(kept, environment, folder):
    """Run a job again. Snakemake lends it the host's packages, which are taken away here."""
    preamble, body = kept.read_text().split(PREAMBLE_END)
    scripts = str(folder / "workflow/scripts")
    alone = f"sys.path[:] = [*own_path, {scripts!r}]; sys.path_importer_cache.clear()\n"
    kept.write_text(f"import sys; own_path = sys.path[:]\n{preamble}{alone}{body}")
    done = subprocess.run([environment / "bin/python", kept], cwd=folder.root, check=False)
    assert done.returncode == 0, [
        log.read_text()
        for log in (folder / "results/logs").rglob("*.log")
        if "Error" in log.read_text()
    ]
