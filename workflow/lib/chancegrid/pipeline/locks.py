"""Snakemake's lock files outlive a killed run, and would block the next one."""

import fcntl
import os
import shutil
from contextlib import suppress
from pathlib import Path


def clear_stale_locks(state: Path = Path(".snakemake")) -> None:
    """Remove Snakemake's locks if no other run is alive, and mark this one as alive.

    Each run holds a shared lock of the operating system's, which ends with its process. Where the
    file system has no such locks, nothing is removed.
    """
    with suppress(OSError):
        state.mkdir(exist_ok=True)
        alive = os.open(state / "alive", os.O_CREAT | os.O_RDWR, 0o666)  # open until the run ends
        with suppress(BlockingIOError):
            fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
            shutil.rmtree(state / "locks", ignore_errors=True)
        fcntl.flock(alive, fcntl.LOCK_SH)
