"""Downloads, from a server on the loopback address only."""

import errno
import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pooch
import pytest

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.read import read_system
from chancegrid.inputs.datasets import wecc

FILES = {"Scenario_1.dat": b"one\n" * 500, "Scenario_2.dat": b"two\n" * 500}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.removeprefix("/data/")
        self.server.requests.append(name)
        faults = self.server.faults.get(name)
        fault = faults.pop(0) if faults else None
        if isinstance(fault, int):
            self.send_error(fault)
            return
        body = self.server.files[name]
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write({"cut": body[:100], "corrupt": body[::-1], None: body}[fault])

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def direct_and_without_waiting(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(pooch.core.time, "sleep", lambda _: None)


@pytest.fixture
def server():
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.faults, server.requests = FILES, {}, []
        server.url = f"http://127.0.0.1:{server.server_port}/data"
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


@pytest.fixture
def two_files(monkeypatch):
    sums = {name: hashlib.sha256(body).hexdigest() for name, body in FILES.items()}
    monkeypatch.setattr(wecc, "checksums", lambda: sums)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_all_hundred_scenarios_are_pinned():
    sums = wecc.checksums()
    assert sums.keys() == {"ScenarioStructure.dat", *(f"Scenario_{k}.dat" for k in range(1, 101))}
    assert len(set(sums.values())) == 101 and wecc.COMMIT in wecc.URL


def test_passing_faults_are_retried(server, two_files, tmp_path):
    server.faults["Scenario_2.dat"] = ["cut", "corrupt", 503]
    wecc.retrieve(tmp_path, url=server.url)
    assert contents(tmp_path) == FILES
    assert server.requests.count("Scenario_2.dat") == 4


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("cut", "was cut short"), ("corrupt", "did not have the pinned SHA-256"), (404, "404")],
)
def test_a_lasting_fault_leaves_no_bad_file_and_loses_no_good_one(
    server, two_files, tmp_path, fault, cause
):
    out, cache = tmp_path / "out", tmp_path / "cache"
    server.faults["Scenario_2.dat"] = [fault] * 4
    with pytest.raises(InputError, match=rf"Scenario_2\.dat: .*{cause}"):
        wecc.retrieve(out, url=server.url, cache=cache)
    assert not out.exists() and list(contents(cache)) == ["Scenario_1.dat"]
    wecc.retrieve(out, url=server.url, cache=cache)
    assert contents(out) == FILES
    assert server.requests.count("Scenario_1.dat") == 1


def test_a_damaged_file_is_fetched_again(server, two_files, tmp_path):
    wecc.retrieve(tmp_path, url=server.url)
    (tmp_path / "Scenario_2.dat").write_text("two")
    wecc.retrieve(tmp_path, url=server.url)
    assert contents(tmp_path) == FILES and len(server.requests) == 3


def test_offline_says_what_to_do(two_files, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match=f"offline.*mpi-sppy at commit {wecc.COMMIT}"):
            wecc.retrieve(tmp_path, url=f"http://127.0.0.1:{closed.getsockname()[1]}")
    assert contents(tmp_path) == {}


def test_a_full_disk_is_not_blamed_on_the_network(server, two_files, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(pooch.core.shutil, "move", full)
    with pytest.raises(InputError, match="cannot be written: No space left"):
        wecc.retrieve(tmp_path, url=server.url)
    assert contents(tmp_path) == {}


def test_a_local_folder_is_checked_and_never_changed(server, two_files, tmp_path):
    local, out = tmp_path / "local", tmp_path / "out"

    def retrieve():
        wecc.retrieve(out, local=local, url=server.url)

    with pytest.raises(InputError, match="no such folder"):
        retrieve()
    local.mkdir()
    (local / "Scenario_1.dat").write_bytes(FILES["Scenario_1.dat"])
    with pytest.raises(InputError, match=r"lacks Scenario_2\.dat"):
        retrieve()
    (local / "Scenario_2.dat").write_text("other")
    with pytest.raises(InputError, match=r"Scenario_2\.dat: its SHA-256 is"):
        retrieve()
    assert not out.exists() and (local / "Scenario_2.dat").read_text() == "other"
    (local / "Scenario_2.dat").write_bytes(FILES["Scenario_2.dat"])
    retrieve()
    assert contents(out) == FILES and server.requests == []


def test_the_real_files_pass(server, reference_data, tmp_path):
    server.files = contents(reference_data / "wecc240-2013-05-11")
    wecc.retrieve(tmp_path, url=server.url)
    assert read_system(tmp_path).scenarios == 100
