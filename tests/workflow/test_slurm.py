"""The Slurm profile on a real Slurm, such as the one that .ci/slurm starts."""

import os
import re
import shutil
import subprocess
from functools import partial
from pathlib import Path

import pytest
from tests.workflow.folder import Folder, assert_same_answers, example

pytestmark = pytest.mark.integration

# One node has no accounting database, and needs no patience between status checks.
SLURM = (
    *("--profile", "profiles/slurm", "--slurm-no-account", "--slurm-status-command", "squeue"),
    *("--slurm-init-seconds-before-status-checks", "2", "--seconds-between-status-checks", "2"),
    *("--latency-wait", "5"),
)
# Appended to the copy's solver, this kills the first solve at its first plan, as Slurm kills a job
# that passes its memory.
KILL_ONCE = """
_offer = Search.offer

def _offer_and_die(self, plan):
    import os, pathlib, signal
    objective = _offer(self, plan)
    if not pathlib.Path("killed").exists():
        pathlib.Path("killed").touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return objective

Search.offer = _offer_and_die
"""


@pytest.fixture(autouse=True)
def _test_cluster():
    """These tests submit to the throw-away Slurm alone, never to a site's cluster."""
    conf = Path("/etc/slurm/slurm.conf")
    if not (shutil.which("sbatch") and conf.exists() and ".ci/slurm" in conf.read_text()):
        pytest.skip("no Slurm from `.ci/slurm start`")


def submitted(output):
    """Each Slurm job of a run, in order, as (threads, MB, minutes)."""
    jobs = []
    for number in re.findall(r"submitted with SLURM jobid (\d+)", output):
        query = ["squeue", "--noheader", "--states=all", f"--jobs={number}", "--format=%C %m %l"]
        threads, memory, limit = subprocess.check_output(query, text=True).split()
        megabytes = float(memory[:-1]) * {"M": 1, "G": 1024}[memory[-1]]
        hours, minutes, _ = map(int, f"0:{limit}".split(":")[-3:])
        jobs.append((int(threads), megabytes, 60 * hours + minutes))
    return jobs


def test_results_equal_a_local_runs(finished, tmp_path):
    studies = example("own-history")
    studies["Côte d'Opale bids"]["cases"]["model"] = "exact"
    folder = Folder.fresh(tmp_path, studies)
    output = folder.run(*SLURM, cores=4)
    assert len(submitted(output)) >= 3
    assert len(folder.records("solutions")) == 3
    assert_same_answers(folder, finished)
    local = finished.records("evaluations")
    for key, evaluation in folder.records("evaluations").items():
        for field in ("failure_rate", "expected_cost"):
            assert evaluation.get(field) == local[key].get(field)
    assert (folder / "results/report.html").exists()


def test_a_killed_solve_is_retried_with_twice_the_resources(tmp_path):
    studies = example("own-scenarios")
    studies["my-farm"]["solver"] = {"threads": 2, "time_limit": 2400}
    folder = Folder.fresh(tmp_path, studies)
    folder.append("workflow/lib/chancegrid/solver/search.py", KILL_ONCE)
    case = "jcc/my-farm/exact_n100_eps0.1"
    one_core = partial(os.sched_setaffinity, 0, [min(os.sched_getaffinity(0))])  # the login node's
    output = folder.calm(f"results/solutions/{case}.json", *SLURM, cores=None, preexec_fn=one_core)
    assert "Failed" not in output
    first, second = submitted((folder / "results/logs/snakemake.log").read_text())
    assert first[0] == second[0] == 2
    assert 50 < first[2] < 70  # the time limit is 40 minutes
    assert second[1:] == (2 * first[1], 2 * first[2])
    result = folder.records("solutions")[case]
    assert result["solver"]["threads"] == 2
    assert any("resumed" in warning for warning in result["warnings"])
