"""The conda environments, and the solver that a job must use."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import pytest
import yaml
from envs import lock
from packaging.requirements import Requirement
from tests.workflow.folder import ENVIRONMENT, REPOSITORY, Folder, example, jobs_in

LOCK = (REPOSITORY / "requirements.lock").read_text()
BACKTEST = {
    "problem": "backtest",
    "history": "config/examples/history.csv",
    "prices": "config/prices.csv",
    "capacity": 10,
    "epsilon": 0.1,
    "from": "2024-05-12",
}


def locked():
    """The lock's requirements under Python 3.11, without their hashes."""
    python = {"python_version": "3.11", "python_full_version": "3.11.0"}
    return [
        f"{found.name}{found.specifier}"
        for found in map(Requirement, re.findall(r"^(\w.*?) \\$", LOCK, re.M))
        if not found.marker or found.marker.evaluate(python)
    ]


@pytest.mark.parametrize("name", lock.ENVIRONMENTS)
def test_an_environment_has_the_locks_packages_by_hash(name):
    """If this fails, run `make envs`."""
    definition, pins, script = (
        (REPOSITORY / f"envs/{name}.{suffix}").read_text()
        for suffix in ("yaml", "linux-64.pin.txt", "post-deploy.sh")
    )
    _, _, *from_conda, from_pypi = yaml.safe_load(definition)["dependencies"]
    pattern = rf"{re.escape(lock.CHANNEL)}/[\w-]+/(.+)-(.+)-.+#sha256:[0-9a-f]{{64}}"
    builds = {"==".join(re.fullmatch(pattern, line).groups()) for line in pins.splitlines()[2:]}
    assert set(from_conda) <= builds
    assert re.findall(r"^(\S+==\S+) \\\n +--hash", script, re.M) == from_pypi["pip"]
    assert all(one in LOCK for one in re.findall(r"sha256:\w+", script))

    everything = " ".join([*from_conda, *from_pypi["pip"]])
    for pypi_name, conda_name in lock.CONDA_NAMES.items():
        everything = everything.replace(conda_name, pypi_name)
    assert set(everything.split()) <= set(locked())
    assert lock.needs(name) <= set(re.findall(r"(\S+)==", everything))


def test_every_script_has_an_environment():
    scripts = set((REPOSITORY / "workflow/scripts").glob("[a-z]*.py"))
    assert set().union(*map(lock.scripts_of, lock.ENVIRONMENTS)) == scripts


def test_a_new_solver_reruns_the_solves_and_a_job_with_another_fails(folder):
    """Only Snakemake itself sees the made-up version, as on a login node that is ahead."""
    record = folder / "newer/highspy-99.0.dist-info"
    record.mkdir(parents=True)
    (record / "METADATA").write_text("Name: highspy\nVersion: 99.0\n")
    start = "import sys; sys.path.insert(0, 'newer'); import snakemake.cli as s; s.main()"
    case = "jcc/my-farm/exact_n100_eps0.1"
    command, target = (sys.executable, "-c", start), f"results/solutions/{case}.json"
    output = folder.run(target, command=command, status=1)
    assert re.search(r"^solve_jcc +1$", output, re.M)
    assert f"build/{case}" in jobs_in(output)
    assert re.search(
        f"must use highspy 99.0, but .* has highspy {metadata.version('highspy')}", output
    )


@pytest.mark.integration
def test_a_study_runs_through_conda_with_no_solver_on_the_host(finished, tmp_path):
    if not (conda := shutil.which("conda")):
        pytest.skip("no conda; `.ci/conda` gets one")
    host, ours = tmp_path / "host", Path(sysconfig.get_path("purelib"))
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", host], check=True)
    for path in ours.iterdir():
        if not re.search("highspy|chancegrid", path.name):
            (host / ours.relative_to(sys.prefix) / path.name).symlink_to(path)
    env = ENVIRONMENT | {"PATH": f"{Path(conda).parent}:/usr/bin:/bin", "PYTHONPATH": ""}
    assert subprocess.run([host / "bin/python", "-c", "import highspy"], env=env).returncode

    folder = Folder.fresh(tmp_path / "study", example("own-history") | {"bids": BACKTEST})
    options = {"command": (host / "bin/python", "-m", "snakemake"), "env": env, "cores": 2}
    output = folder.run("all", "retrieve_rts", "--sdm", "conda", **options)
    assert output.count("Using pinnings from") == len(lock.ENVIRONMENTS)
    assert "Failed to install" not in output
    assert "statsmodels&nbsp;" in (folder / "results/report.html").read_text()
    assert [found["days"] for found in folder.records("backtests").values()] == [3]
    # conda-forge's NumPy has another BLAS, so a sample may differ in its last digits.
    results, theirs = folder.records("solutions"), finished.records("solutions")
    assert {key.partition("/")[0] for key in results} == {"jcc", "uc"}
    for key, result in results.items():
        assert result["status"] == "optimal"
        assert result["objective"] == pytest.approx(theirs[key]["objective"], rel=1e-3)

    definition = folder / "envs/solve.yaml"
    definition.write_text(re.sub(r"highspy==\S+", "highspy==99.0", definition.read_text()))
    planned = jobs_in(folder.run("--dry-run", "--sdm", "conda", **options))
    assert {f"solve/{key}" for key in results} <= planned
