"""What a problem must say of itself. The runner, the commands and the rules know no more.

Each problem's package has a module `problem` with one subclass of `Problem`. That module is loaded
for every command and every job, so its methods import their own code, and only when called.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from chancegrid.options.base import Options
from chancegrid.options.tables import TableOptions
from chancegrid.results.records import Evaluation, Result

if TYPE_CHECKING:
    from chancegrid.solver.program import Program
    from chancegrid.solver.search import Search

Case = TypeVar("Case")
Solution = TypeVar("Solution")  # a dataclass of numpy arrays
Asked = TypeVar("Asked", bound=Options)
Fields = dict[str, Any]  # of a record
Rows = list[tuple[str, str]]  # of a summary: a label, and its text


@dataclass(frozen=True)
class Request(Generic[Asked]):
    """What a user asks to have solved."""

    problem: Problem[Any, Any, Asked]
    files: Mapping[str, Path]  # by role, those that were given
    options: Asked
    reading: TableOptions = field(default_factory=TableOptions)
    format_1: bool = False  # read the files as the first release did, with the faults since mended


@dataclass(frozen=True)
class Loaded(Generic[Case, Asked]):
    """A request, read."""

    case: Case
    options: Asked  # with what the files settled, such as the number of scenarios
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Method(Generic[Case, Solution]):
    """A way to solve. It is never handed a case with a feature that it does not support."""

    name: str  # the value of --method; of several with one name, the first that fits is taken
    supports: Collection[str]
    build: Callable[[Case], Program]  # what the model file holds
    solve: Callable[[Case, Search[Solution], Path | None], None]  # from that file, if there is one


@dataclass(frozen=True)
class Verified(Generic[Case, Solution, Asked]):
    """A stored result that agrees with its inputs, and what it was made from."""

    result: Any
    request: Request[Asked]
    case: Case
    solution: Solution | None


@dataclass(frozen=True)
class Trial:
    """The scenarios on which a plan is evaluated."""

    files: Mapping[str, Path]  # by role: `scenarios`, and the problem's own
    skip: int  # leading scenarios to leave out
    options: Any  # the problem's `trial_options`
    reading: TableOptions | None  # None leaves the choice to the problem
    threads: int = 1


@dataclass(frozen=True)
class Appetite:
    """What a problem's jobs need in the workflow, per scenario-hour."""

    solve_kb: Mapping[str, float]  # by method
    trial_kb: float
    trial_minutes: float = 0.0  # with none, an evaluation is not worth a cluster job
    usual_hours: int = 24
    fresh_scenarios: int = 100_000  # drawn for an evaluation, by default


class Problem(ABC, Generic[Case, Solution, Asked]):
    """How to read, build, solve, verify, evaluate and summarise one kind of problem."""

    name: ClassVar[str]  # of its command, and in configs, results and paths
    title: ClassVar[str]  # in a sentence
    maximise: ClassVar[bool]
    files: ClassVar[type[Options]]  # its input files, by role; the first is the main one
    options: type[Asked]  # with `method` and `scenarios` among them
    trial_files: ClassVar[type[Options]] = Options  # what `evaluate` takes for it alone
    trial_options: ClassVar[type[Options]] = Options
    result: ClassVar[type[Result]]
    evaluation: ClassVar[type[Evaluation]]
    appetite: ClassVar[Appetite]
    compares_samplers: ClassVar[bool] = False  # a study may draw from several
    exported_method: ClassVar[str | None] = None  # whose model file `export_extensive` asks for

    def check(self, options: Asked, roles: Collection[str]) -> None:
        """Raise ArgumentError if the options do not go with files of these roles."""

    @abstractmethod
    def read(self, request: Request[Asked]) -> Loaded[Case, Asked]: ...

    def files_of(self, folder: Path) -> tuple[list[Path], list[Path]]:
        """The files read from an input that is a folder: those that format 1 read, and the rest."""
        return [], []

    def features(self, case: Case) -> frozenset[str]:
        """What the case has that not every method can deal with."""
        return frozenset()

    @abstractmethod
    def methods(self) -> Sequence[Method[Case, Solution]]: ...

    def solved_part(self, loaded: Loaded[Case, Asked]) -> Case:
        """The case that the method solves. Calibration holds some scenarios back."""
        return loaded.case

    @abstractmethod
    def solution_type(self) -> type[Solution]: ...

    @abstractmethod
    def verify(self, case: Case, solution: Solution) -> float:
        """The solution's objective, from the independent verifier. Raises VerificationError."""

    @abstractmethod
    def conclude(
        self, loaded: Loaded[Case, Asked], search: Search[Solution]
    ) -> tuple[Fields, Mapping[str, Any]]:
        """The result's own fields, which overrule the search's, and the dispatch's columns."""

    @abstractmethod
    def reopen(self, case: Case, result: Any, table: Any) -> tuple[Solution | None, float | None]:
        """The verified solution in a result and its Arrow dispatch, with its objective."""

    @abstractmethod
    def evaluate(self, plan: Verified[Case, Solution, Asked], trial: Trial) -> Fields:
        """The evaluation's own fields, with `scenarios`, `warnings` and `message`."""

    @abstractmethod
    def summarise(self, result: Any) -> Rows:
        """What a command prints of a result that has a plan."""

    @abstractmethod
    def summarise_trial(self, evaluation: Any, result: Any) -> Rows: ...

    def in_study(self, options: Asked) -> Asked:
        """A study's case in its simplest form. Raises ArgumentError if a study cannot have it."""
        return options

    def baseline(self, options: Asked) -> Asked | None:
        """The case that a study adds, to measure this one's saving against."""
        return None

    def is_evaluated(self, options: Asked) -> bool:
        """Whether a study tries this case's plan on other scenarios."""
        return True

    def always_named(self, options: Asked) -> Collection[str]:
        """The options that stand in a case's file names even at their defaults."""
        return ("scenarios", "epsilon")
