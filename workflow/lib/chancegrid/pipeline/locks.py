"""Snakemake's lock files outlive a killed run, and would block the next one."""

import shutil
import sqlite3
from contextlib import suppress
from pathlib import Path

_held: list[sqlite3.Connection] = []  # open until the run ends


def clear_stale_locks(state: Path = Path(".snakemake")) -> None:
    """Remove Snakemake's locks if no other run is alive, and mark this one as alive.

    Each run keeps reading an empty SQLite database. That holds a shared lock of the operating
    system's, on any platform, which ends with the process. Where the file system has no such
    locks, nothing is removed.
    """
    with suppress(OSError, sqlite3.Error):
        state.mkdir(exist_ok=True)
        alive = sqlite3.connect(state / "alive", timeout=0, isolation_level=None)
        _held.append(alive)
        with suppress(sqlite3.OperationalError):
            alive.execute("BEGIN EXCLUSIVE")
            shutil.rmtree(state / "locks", ignore_errors=True)
            alive.execute("ROLLBACK")
        alive.executescript("PRAGMA busy_timeout = 60000; BEGIN; SELECT * FROM sqlite_master")
