"""`python -m bench`: measure what is still missing, then write the summary."""

import argparse
import signal
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from bench import plan
from bench.compare import cross_check
from bench.figures import write_figures
from bench.instances import prepare
from bench.machine import this_machine, usable_cores
from bench.records import Task, load_measurements
from bench.runner import measure
from bench.summary import summary
from chancegrid.domain.errors import ChancegridError
from chancegrid.files import write_text

Suites = Mapping[str, Sequence[Task]]


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    add = parser.add_argument
    add(
        "--suite",
        nargs="+",
        action="extend",
        choices=list(plan.suites(full=False)),
        help="default: all",
    )
    add("--contender", nargs="+", action="extend", help="default: all")
    add("--match", default="", metavar="TEXT", help="only measurements with this in their name")
    add("--full", action="store_true", help="give the peers every case, not one of each kind")
    add("--time-limit", type=float, metavar="S", help="cut every longer time limit to this")
    add("--jobs", type=int, default=1, help="measurements at a time, each on its own core")
    add("--wecc", type=Path, metavar="FOLDER", help="WECC240++ files, in place of the download")
    add("--data", type=Path, metavar="FOLDER", help="the data sets that no package holds")
    add("--out", type=Path, default=Path("results/bench"), metavar="FOLDER")
    add("--again", action="store_true", help="repeat finished measurements too")
    add("--list", action="store_true", help="show what would run, and its worst-case time")
    add("--summary", action="store_true", help="measure nothing; only write the summary")
    options = parser.parse_args(arguments)
    if not 1 <= options.jobs <= len(usable_cores()):
        parser.error(f"--jobs must be from 1 to {len(usable_cores())}, the number of cores")
    if options.time_limit is not None and not options.time_limit > 0:
        parser.error("--time-limit must be above 0")
    options.out = options.out.resolve()
    return options


def pending(suites: Suites, options: argparse.Namespace) -> dict[str, list[Task]]:
    """The chosen tasks that are still to run. One that two suites share is in the first."""
    finished = {} if options.again else load_measurements(options.out)
    chosen: dict[str, list[Task]] = {name: [] for name in options.suite or suites}
    seen = set()
    for name, tasks in chosen.items():
        for planned in suites[name]:
            limit = min(planned.time_limit, options.time_limit or planned.time_limit)
            task = planned.model_copy(update={"time_limit": limit})
            wanted = task.contender in (options.contender or [task.contender])
            settled = task.name in finished and finished[task.name].settles(task)
            if wanted and options.match in task.name and not settled and task.name not in seen:
                seen.add(task.name)
                tasks.append(task)
    return chosen


def show(chosen: Suites) -> None:
    for name, tasks in chosen.items():
        print(f"{name}: {_cost(tasks)}")
        for task in tasks:
            print(f"  {task.time_limit:5g} s  {task.name}")
    print(f"in all: {_cost([task for tasks in chosen.values() for task in tasks])}")


def _cost(tasks: Sequence[Task]) -> str:
    minutes = sum(task.time_limit for task in tasks) / 60
    return f"{len(tasks)} to run, {minutes:.1f} core-minutes if each takes its whole limit"


def run(tasks: Sequence[Task], options: argparse.Namespace) -> None:
    # Not in this process: on Linux, a child's peak memory starts from its parent's.
    with ProcessPoolExecutor(1) as helper:
        preparing = helper.submit(prepare, tasks, options.out / "data", options.wecc, options.data)
        unmet = preparing.result()
    for name, count in Counter(unmet.values()).items():
        print(f"Skipping {count} measurements: they need --data, a folder that holds {name}/")
    tasks = [task for task in tasks if task.name not in unmet]
    for count, found in enumerate(measure(tasks, options.out, options.jobs, this_machine()), 1):
        gap = "no gap" if found.gap is None else f"gap {found.gap:.3%}"
        ending = found.message or f"{found.final.seconds:.2f} s, {gap}"
        print(f"[{count}/{len(tasks)}] {found.task.name}: {found.status}, {ending}", flush=True)


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit with 1 if a measurement failed or a bound passes a plan. A missed target is no error."""
    options = parse(arguments)
    suites = plan.suites(options.full)
    chosen = pending(suites, options)
    if options.list:
        show(chosen)
        return 0
    interrupted = False
    try:
        if not options.summary:
            run([task for tasks in chosen.values() for task in tasks], options)
    except KeyboardInterrupt:
        interrupted = True
    measurements = load_measurements(options.out)
    figures = write_figures(suites, measurements, options.out)
    write_text(options.out / "summary.md", summary(suites, measurements, figures))
    problems = cross_check(measurements.values())[1]
    problems += [f"{name} failed" for name, m in measurements.items() if m.status == "failed"]
    print(*problems, f"Summary: {options.out / 'summary.md'}", sep="\n")
    return 130 if interrupted else int(bool(problems))


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except ChancegridError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)
