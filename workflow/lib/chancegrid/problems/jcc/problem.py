"""The producer's problem, as the runner, the commands and the rules know it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from chancegrid.domain.errors import ArgumentError
from chancegrid.problems.interface import (
    Appetite,
    Fields,
    Loaded,
    Method,
    Problem,
    Request,
    Rows,
    Trial,
    Verified,
)
from chancegrid.problems.jcc.options import JccFiles, JccOptions
from chancegrid.problems.jcc.records import JccEvaluation, JccResult

if TYPE_CHECKING:
    from chancegrid.domain.producer import JccCase, JccSolution
    from chancegrid.solver.search import Search


class Producer(Problem["JccCase", "JccSolution", JccOptions]):
    """Find a producer's most profitable promise under a joint chance constraint."""

    name = "jcc"
    title = "a producer's promise"
    maximise = True
    files = JccFiles
    options = JccOptions
    result = JccResult
    evaluation = JccEvaluation
    appetite = Appetite(solve_kb={"fast": 10, "textbook": 150}, trial_kb=0.1)
    compares_samplers = True

    def check(self, options: JccOptions, roles: Collection[str]) -> None:
        if options.capacity is None and "plant" not in roles:
            raise ArgumentError("capacity", "is required, unless there is a plant")
        if options.model != "exact" and "plant" in roles:
            raise ArgumentError("model", f"{options.model} is a bound for a producer with no plant")

    def features(self, case: JccCase) -> frozenset[str]:
        return frozenset({"plant"} if case.plant else ())

    def read(self, request: Request[JccOptions]) -> Loaded[JccCase, JccOptions]:
        from chancegrid.problems.jcc.reading import read

        return read(request)

    def methods(self) -> Sequence[Method[JccCase, JccSolution]]:
        from chancegrid.problems.jcc.methods.choice import METHODS

        return METHODS

    def solved_part(self, loaded: Loaded[JccCase, JccOptions]) -> JccCase:
        from chancegrid.problems.jcc.calibration.holdout import fit_part

        confidence = loaded.options.confidence
        return loaded.case if confidence is None else fit_part(loaded.case, confidence)

    def solution_type(self) -> type[JccSolution]:
        from chancegrid.domain.producer import JccSolution

        return JccSolution

    def verify(self, case: JccCase, solution: JccSolution) -> float:
        from chancegrid.problems.jcc.verify.promise import verify

        return verify(case, solution)

    def conclude(
        self, loaded: Loaded[JccCase, JccOptions], search: Search[JccSolution]
    ) -> tuple[Fields, Mapping[str, Any]]:
        from chancegrid.problems.jcc.conclusion import conclude

        return conclude(loaded.case, self.solved_part(loaded), loaded.options.confidence, search)

    def reopen(
        self, case: JccCase, result: JccResult, table: Any
    ) -> tuple[JccSolution | None, float | None]:
        from chancegrid.problems.jcc.conclusion import reopen

        return reopen(case, result, table)

    def evaluate(self, plan: Verified[JccCase, JccSolution, JccOptions], trial: Trial) -> Fields:
        from chancegrid.problems.jcc.trial import evaluate

        return evaluate(plan, trial)

    def summarise(self, result: JccResult) -> Rows:
        from chancegrid.problems.jcc.summary import of_result

        return list(of_result(result))

    def summarise_trial(self, evaluation: JccEvaluation, result: JccResult) -> Rows:
        from chancegrid.problems.jcc.summary import of_evaluation

        return list(of_evaluation(evaluation, result))

    def in_study(self, options: JccOptions) -> JccOptions:
        if options.confidence and options.model != "exact":
            raise ArgumentError("confidence", "needs model: exact; give it a block of its own")
        return options

    def is_evaluated(self, options: JccOptions) -> bool:
        """The other models are relaxations: their plans break the promise even in the sample."""
        return options.model in ("exact", "2a", "3a")

    def always_named(self, options: JccOptions) -> Collection[str]:
        return ("model", "scenarios", "epsilon")


PROBLEM = Producer()
