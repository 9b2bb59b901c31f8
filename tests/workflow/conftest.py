import os
import shutil
import sqlite3
from contextlib import closing

import pytest
from tests.workflow.folder import Folder


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The tiny config, run to its end once for all of pytest's workers. Do not change it."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    root = base / "finished"
    with closing(sqlite3.connect(base / "finished.lock", timeout=1800)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        if not root.exists():
            Folder.fresh(root).run(cores=8)
    assert (root / "results/report.html").exists()
    return Folder(root)


@pytest.fixture
def folder(finished, tmp_path):
    """A copy of the finished study."""
    return Folder(shutil.copytree(finished.root, tmp_path / "study", symlinks=True))
