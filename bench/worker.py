"""One measurement: `python -m bench.worker TASK_JSON DATA SCRATCH`."""

import importlib
import sys
from pathlib import Path

from bench import suites
from bench.records import Task
from bench.trial import Trial
from chancegrid.solver.run import exit_if_solver_runs

# Loaded before the clock starts, for every contender.
LIBRARIES = ("highspy", "pandas", "pyarrow.parquet", "pyomo.environ", "scipy.sparse")
MODULES = {"fast": "ours", "highs": "ours"}


def main(task: Task, data: Path, scratch: Path) -> None:
    for library in LIBRARIES:
        importlib.import_module(library)
    own = getattr(suites.module(task.source), "CONTENDERS", {}) if task.source else {}
    module = f"bench.contenders.{MODULES.get(task.contender, task.contender)}"
    run = own.get(task.contender) or importlib.import_module(module).run
    run(task, Trial(task, data, scratch))
    exit_if_solver_runs(0)


if __name__ == "__main__":
    main(Task.model_validate_json(sys.argv[1]), Path(sys.argv[2]), Path(sys.argv[3]))
