import fcntl
import os
import shutil

import pytest
from tests.workflow.folder import Folder


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The tiny config, run to its end once for all of pytest's workers. Do not change it."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    root = base / "finished"
    with (base / "finished.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not root.exists():
            # Scripts are kept for the test of the conda environments.
            Folder.fresh(root).run("--skip-script-cleanup", cores=8)
    assert (root / "results/report.html").exists()
    return Folder(root)


@pytest.fixture
def folder(finished, tmp_path):
    """A copy of the finished study."""
    return Folder(shutil.copytree(finished.root, tmp_path / "study", symlinks=True))
