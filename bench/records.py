"""What is to be measured, and what was measured, as stored in JSON."""

from pathlib import Path
from typing import Literal

from pydantic import Field

from chancegrid.options.base import Record
from chancegrid.problems.jcc.options import JccOptions
from chancegrid.problems.uc.options import UcOptions
from chancegrid.solver.search import GAP_ROUNDING, relative_gap

Contender = str  # a module of bench.contenders, `fast`, `highs`, or one of a suite's own
PEERS: tuple[Contender, ...] = ("highs", "scip", "egret", "hedging", "pypsa")
Status = Literal["reached", "finished", "time_limit", "killed", "stalled", "failed"]


class Task(Record):
    """One contender on one problem."""

    contender: Contender
    instance: str  # a name that `bench.instances` knows
    parameters: JccOptions | UcOptions
    gap: float
    time_limit: float  # seconds, reading and model building included
    source: str = ""  # the module of bench.suites that has the instance, if one does
    cores: int = 1  # with more than one, it runs alone

    @property
    def maximise(self) -> bool:
        return isinstance(self.parameters, JccOptions)

    @property
    def problem(self) -> str:
        """The same for all tasks that have the same optimum."""
        given = self.parameters.model_dump(exclude_defaults=True, exclude={"capacity"})
        words = (key if value is True else f"{key}={value}" for key, value in given.items())
        return " ".join([self.instance, *words])

    @property
    def name(self) -> str:
        return f"{self.problem} gap={self.gap:g} {self.contender}".replace(" ", ",")


class Point(Record):
    """A contender's best plan and bound at one moment."""

    seconds: float = 0.0
    cpu_seconds: float = 0.0
    objective: float | None = None
    bound: float | None = None
    figures: dict[str, float] = Field(default_factory=dict)  # whatever else the contender reports

    @property
    def gap(self) -> float | None:
        if self.objective is None or self.bound is None:
            return None
        return relative_gap(self.objective, self.bound)

    def within(self, gap: float) -> bool:
        return self.gap is not None and self.gap <= gap + GAP_ROUNDING


class Machine(Record):
    processor: str
    cores: int
    memory_gb: float
    system: str
    commit: str
    versions: dict[str, str]


class Measurement(Record):
    task: Task
    status: Status
    final: Point
    gap: float | None  # of `final`
    peak_mb: float  # resident memory of the whole process
    trace: tuple[Point, ...]  # each moment with a better plan, or a gap that had shrunk by a tenth
    message: str | None = None  # why it failed
    jobs: int  # measurements allowed to run at a time
    machine: Machine

    @property
    def timed_out(self) -> bool:
        return self.status in ("time_limit", "killed")

    @property
    def build_seconds(self) -> float:
        """Until the solver had the model. The fast methods build as they go, and report none."""
        return self.final.figures.get("build_seconds", 0.0)

    @property
    def first_plan_seconds(self) -> float | None:
        return next((p.seconds for p in (*self.trace, self.final) if p.objective is not None), None)

    def after(self, seconds: float) -> Point:
        """What it had found after solving for that long."""
        points = (Point(), *self.trace, self.final)
        return [point for point in points if point.seconds <= seconds + self.build_seconds][-1]

    def seconds_to(self, gap: float) -> float | None:
        """Wall time until `gap` was proven, or None if it never was."""
        points = (*self.trace, self.final) if gap > self.task.gap else (self.final,)
        return next((point.seconds for point in points if point.within(gap)), None)

    def settles(self, task: Task) -> bool:
        """Whether running `task`, which has the same name, would tell nothing new."""
        cut_short = self.timed_out and self.task.time_limit < task.time_limit
        return self.status != "failed" and not cut_short


def measurement_path(out: Path, task: Task) -> Path:
    return out / "measurements" / f"{task.name}.json"


def load_measurements(out: Path) -> dict[str, Measurement]:
    """Every finished measurement, by its task's name."""
    paths = sorted((out / "measurements").glob("[!.]*.json"))
    found = (Measurement.model_validate_json(path.read_bytes()) for path in paths)
    return {measurement.task.name: measurement for measurement in found}
