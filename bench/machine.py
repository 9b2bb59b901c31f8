"""The hardware, versions and commit that a measurement belongs to."""

import os
import platform
import re
import subprocess
from importlib import metadata
from pathlib import Path

from bench.records import Machine

PACKAGES = (
    "chancegrid",
    "highspy",
    "pyomo",
    "numpy",
    "pyscipopt",
    "gridx-egret",
    "mpi-sppy",
    "numba",
    "pypsa",
)


def usable_cores() -> list[int]:
    if hasattr(os, "sched_getaffinity"):
        return sorted(os.sched_getaffinity(0))
    return list(range(os.cpu_count() or 1))


def this_machine() -> Machine:
    installed = {package.name.lower(): package.version for package in metadata.distributions()}
    versions = {name: installed[name] for name in PACKAGES if name in installed}
    return Machine(
        processor=_processor(),
        cores=len(usable_cores()),
        memory_gb=round(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9, 1),
        system=f"{platform.system()} {platform.machine()}",
        commit=_commit(),
        versions={"python": platform.python_version(), **versions},
    )


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    return found[1] if found else platform.processor() or "unknown processor"


def _commit() -> str:
    command = ["git", "describe", "--always", "--dirty"]
    try:
        return subprocess.check_output(command, cwd=Path(__file__).parent, text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
