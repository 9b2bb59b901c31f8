"""No fault costs finished work, and the next run needs no clean-up."""

import http.server
import os
import resource
import signal
import threading
import time
from contextlib import suppress

import pytest
from tests.workflow.folder import Folder, example, jobs_in

CASE = "jcc/my-farm/exact_n100_eps0.1"
RESULT = f"results/solutions/{CASE}.json"
# Appended to the copy's solver, this holds a solve at its first plan for as long as `hold` exists.
HOLD = """
_offer = Search.offer

def _offer_and_hold(self, plan):
    import os, pathlib
    objective = _offer(self, plan)
    pathlib.Path("held").write_text(str(os.getpid()))
    while pathlib.Path("hold").exists():
        time.sleep(0.05)
    return objective

Search.offer = _offer_and_hold
"""


def wait_for(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture
def held(tmp_path):
    """A folder, and a run in it that is in the middle of a solve."""
    folder = Folder.fresh(tmp_path, example("own-scenarios"))
    folder.append("workflow/lib/chancegrid/solver/search.py", HOLD)
    (folder / "hold").touch()
    run = folder.start(
        RESULT,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        wait_for(lambda: (folder / "held").exists() or run.poll() is not None)
        assert run.poll() is None, run.stdout.read()
        yield folder, run
    finally:
        with suppress(ProcessLookupError):
            os.killpg(run.pid, signal.SIGKILL)


@pytest.mark.parametrize(
    ("kill", "number"),
    [
        (os.killpg, signal.SIGINT),
        (os.killpg, signal.SIGTERM),
        (os.killpg, signal.SIGKILL),
        (os.kill, signal.SIGKILL),
    ],
    ids=["ctrl-c", "sigterm", "sigkill", "sigkill-of-snakemake-alone"],
)
def test_the_next_run_resumes_a_killed_solve(held, kill, number):
    folder, run = held
    kill(run.pid, number)
    run.communicate(timeout=120)
    assert not (folder / RESULT).exists()
    (folder / "hold").unlink()

    assert jobs_in(folder.run(RESULT)) == {f"solve/{CASE}"}
    result = folder.records("solutions")[CASE]
    assert result["status"] == "optimal"
    assert any("resumed" in warning for warning in result["warnings"])
    assert {path.suffix for path in (folder / RESULT).parent.iterdir()} == {".json", ".parquet"}


def test_a_live_run_keeps_its_lock_and_a_killed_ones_files_do_not_count(held):
    folder, run = held
    assert "cannot be locked" in folder.run(RESULT, status=1)

    os.killpg(run.pid, signal.SIGKILL)
    run.communicate(timeout=120)
    (folder / RESULT).write_text('{"format_version": 1, "sta')
    (folder / RESULT).with_suffix(".parquet").write_text("PAR1")
    (folder / "hold").unlink()
    folder.run(RESULT)
    assert folder.records("solutions")[CASE]["verified"]


def test_a_write_that_finds_no_room_leaves_no_file_and_the_rest_finishes(folder):
    config = folder.config()
    config["studies"]["my-fleet"]["cases"]["scenarios"] = 7
    config["studies"]["my-fleet"]["evaluation"]["scenarios"] = 50_000
    folder.write_config(config)
    small, large = (
        f"results/scenarios/my-fleet_forecast_{n}.parquet" for n in ("n7", "fresh50000")
    )

    def allow_half_a_megabyte():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))

    output = folder.run(large, small, status=1, preexec_fn=allow_half_a_megabyte)
    assert "cannot be written" in output
    assert not list((folder / "results/scenarios").glob("*fresh50000*"))
    assert jobs_in(folder.run(large, small)) == {"sample/my-fleet_forecast_fresh50000"}


def test_a_bad_file_fails_its_own_study_alone(tmp_path):
    good = example("own-scenarios")["my-farm"]
    folder = Folder.fresh(tmp_path, {"bad": good | {"wind": "data/bad.csv"}, "my-farm": good})
    (folder / "data/bad.csv").write_text("day,1,2,3,4,5,6\n1,5,5,calm,5,5,5\n")
    output = folder.run(RESULT.replace("my-farm", "bad"), RESULT, status=1)
    assert "error: data/bad.csv" in output
    assert "calm" in output
    assert list(folder.records("solutions")) == [CASE]


class CutShort(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Length", "1000")
        self.end_headers()
        self.wfile.write(b"param")

    def log_message(self, *arguments):
        pass


def test_a_cut_download_leaves_nothing_and_a_local_copy_replaces_it(tmp_path, request):
    folder = Folder.fresh(tmp_path)
    target = "resources/wecc240-2013-05-11"
    with http.server.HTTPServer(("127.0.0.1", 0), CutShort) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        mirror = f"wecc240_url=http://127.0.0.1:{server.server_port}/"
        output = folder.run(target, "--config", mirror, status=1)
        server.shutdown()
    assert "cut short" in output
    assert not (folder / target).exists()

    local = request.getfixturevalue("reference_data") / "wecc240-2013-05-11"
    folder.run(target, "--config", mirror, f"wecc240_folder={local}")
    assert len(list((folder / target).glob("Scenario_*.dat"))) == 100
    assert folder.planned(target) == set()
