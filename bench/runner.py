"""Run measurements, each in its own process on its own cores, under an outer deadline."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from bench.machine import usable_cores
from bench.records import Machine, Measurement, Point, Status, Task, measurement_path
from bench.trial import read_progress
from chancegrid.files import write_text

GRACE_SECONDS = 30.0  # past the time limit, for starting Python and for a solver that overruns
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
RSS_PER_MB = 1e6 if sys.platform == "darwin" else 1e6 / 1024


class Process:
    """A running measurement."""

    def __init__(self, task: Task, cores: Sequence[int], out: Path) -> None:
        self.task = task
        self._log = out / "logs" / f"{task.name}.log"
        self._log.parent.mkdir(parents=True, exist_ok=True)
        self._scratch = tempfile.TemporaryDirectory(prefix=".scratch", dir=out)
        self._deadline = time.monotonic() + task.time_limit + GRACE_SECONDS
        self._killed = False
        self._peak_mb = 0.0
        arguments = [task.model_dump_json(), str(out / "data"), self._scratch.name]
        with self._log.open("w") as log:
            self._child = subprocess.Popen(
                [sys.executable, "-m", "bench.worker", *arguments],
                cwd=Path(__file__).parents[1],
                env=os.environ | ONE_THREAD,
                stdout=log,
                stderr=log,
            )
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(self._child.pid, cores)

    def ended(self) -> bool:
        """Whether the process is gone. It is killed here once it is past its deadline."""
        pid, status, usage = os.wait4(self._child.pid, os.WNOHANG)
        if pid:
            self._child.returncode = os.waitstatus_to_exitcode(status)
            self._peak_mb = usage.ru_maxrss / RSS_PER_MB
        elif time.monotonic() > self._deadline:
            self._killed = True
            os.kill(self._child.pid, signal.SIGKILL)  # Popen.kill could reap it, usage and all
        return bool(pid)

    def measurement(self, machine: Machine, jobs: int) -> Measurement:
        points = read_progress(Path(self._scratch.name))
        final = points[-1] if points else Point()
        status = self._status(final)
        last_words = self._log.read_text(errors="replace").strip().rpartition("\n")[2]
        return Measurement(
            task=self.task,
            status=status,
            final=final,
            gap=final.gap,
            peak_mb=self._peak_mb,
            trace=_thinned(points),
            message=f"exit {self._child.returncode}: {last_words}" if status == "failed" else None,
            jobs=jobs,
            machine=machine,
        )

    def close(self) -> None:
        self._child.kill()
        self._child.wait()
        self._scratch.cleanup()

    def _status(self, final: Point) -> Status:
        if self._child.returncode and not self._killed:
            return "failed"
        if final.within(self.task.gap):
            return "reached"
        if self._killed:
            return "killed"
        if final.seconds >= 0.99 * self.task.time_limit:
            return "time_limit"
        solving = final.objective is not None or "build_seconds" in final.figures
        return "finished" if final.figures and not solving else "stalled"  # a backtest has no gap


def measure(tasks: Sequence[Task], out: Path, jobs: int, machine: Machine) -> Iterator[Measurement]:
    """Run the tasks, longest first, and store each measurement as it ends."""
    cores = usable_cores()
    single = [task for task in tasks if task.cores == 1]
    yield from _side_by_side(single, [[core] for core in cores[:jobs]], out, machine)
    for task in tasks:
        if task.cores > 1:
            yield from _side_by_side([task], [cores[: task.cores]], out, machine)


def _side_by_side(
    tasks: Sequence[Task], places: Sequence[Sequence[int]], out: Path, machine: Machine
) -> Iterator[Measurement]:
    """Each place is the cores of one measurement at a time."""
    waiting = sorted(tasks, key=lambda task: -task.time_limit)
    running: dict[int, Process] = {}
    try:
        while waiting or running:
            for place, cores in enumerate(places):
                if place in running and running[place].ended():
                    measurement = running[place].measurement(machine, len(places))
                    running.pop(place).close()
                    text = measurement.model_dump_json(indent=1)
                    write_text(measurement_path(out, measurement.task), text)
                    yield measurement
                if place not in running and waiting:
                    running[place] = Process(waiting.pop(0), cores, out)
            time.sleep(0.05)
    finally:
        for process in running.values():
            process.close()


def _thinned(points: Sequence[Point]) -> tuple[Point, ...]:
    kept: list[Point] = []
    last = float("inf")
    for point in points:
        if point.gap is not None and point.gap < 0.9 * last:
            kept.append(point)
            last = point.gap
        elif point.objective != (kept[-1].objective if kept else None):
            kept.append(point)
    return tuple(kept)
