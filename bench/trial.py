"""A contender's clock, folders and progress log, inside its own process."""

import math
import time
from pathlib import Path

from bench.records import Point, Task

PROGRESS = "progress.jsonl"


class Trial:
    """Each report goes to disk at once, so a killed contender keeps what it had proven."""

    def __init__(self, task: Task, data: Path, scratch: Path) -> None:
        self.data, self.scratch = data, scratch
        self.best = Point()
        self._task = task
        self._started, self._cpu_started = time.perf_counter(), time.process_time()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def remaining(self) -> float:
        """Seconds left, and never quite 0, which solvers refuse."""
        return max(self._task.time_limit - self.seconds, 1e-3)

    @property
    def done(self) -> bool:
        return self.best.within(self._task.gap) or self.seconds >= self._task.time_limit

    def report(
        self, objective: float | None = None, bound: float | None = None, **figures: float
    ) -> None:
        """Log the best plan and bound so far. Infinite values say nothing."""
        better, tighter = (max, min) if self._task.maximise else (min, max)
        self.best = Point(
            seconds=self.seconds,
            cpu_seconds=time.process_time() - self._cpu_started,
            objective=better(_finite(objective, self.best.objective), default=None),
            bound=tighter(_finite(bound, self.best.bound), default=None),
            figures=self.best.figures | figures,
        )
        with (self.scratch / PROGRESS).open("a") as log:
            log.write(self.best.model_dump_json() + "\n")


def read_progress(scratch: Path) -> list[Point]:
    """The points logged, less a last line that a kill cut short."""
    path = scratch / PROGRESS
    lines = path.read_text().split("\n")[:-1] if path.exists() else []
    return [Point.model_validate_json(line) for line in lines]


def _finite(*values: float | None) -> list[float]:
    return [float(value) for value in values if value is not None and math.isfinite(value)]
