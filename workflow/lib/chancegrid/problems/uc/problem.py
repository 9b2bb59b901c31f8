"""Unit commitment, as the runner, the commands and the rules know it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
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
from chancegrid.problems.uc.options import UcFiles, UcOptions, UcTrialFiles, UcTrialOptions
from chancegrid.problems.uc.records import UcEvaluation, UcResult

if TYPE_CHECKING:
    from chancegrid.domain.commitment import UcCase, UcSolution
    from chancegrid.solver.search import Search

_NON_NOMINAL = ("epsilon", "beta", "gamma", "limited", "no_nuclear", "exclude")


class UnitCommitment(Problem["UcCase", "UcSolution", UcOptions]):
    """Find the cheapest commitment of units that may now and then run past their limits."""

    name = "uc"
    title = "unit commitment"
    maximise = False
    files = UcFiles
    options = UcOptions
    trial_files = UcTrialFiles
    trial_options = UcTrialOptions
    result = UcResult
    evaluation = UcEvaluation
    appetite = Appetite(  # of a system of about a hundred units
        solve_kb={"fast": 50, "extensive": 3000},
        trial_kb=50,
        trial_minutes=1e-4,
        usual_hours=48,
        fresh_scenarios=200,
    )
    exported_method = "extensive"

    def check(self, options: UcOptions, roles: Collection[str]) -> None:
        if options.loss_of_load is not None and options.shortfall_cost is None:
            raise ArgumentError("loss_of_load", "needs a shortfall cost, the price of what is lost")
        if options.confidence is not None and not options.loss_of_load:
            raise ArgumentError("confidence", "needs a loss of load above 0, the rate to guarantee")

    def read(self, request: Request[UcOptions]) -> Loaded[UcCase, UcOptions]:
        from chancegrid.problems.uc.reading import read

        return read(request)

    def files_of(self, folder: Path) -> tuple[list[Path], list[Path]]:
        from chancegrid.inputs.cases.read import case_listing

        return case_listing(folder)

    def features(self, case: UcCase) -> frozenset[str]:
        from chancegrid.problems.uc.features import features

        return features(case)

    def methods(self) -> Sequence[Method[UcCase, UcSolution]]:
        from chancegrid.problems.uc.calibration import calibrating
        from chancegrid.problems.uc.methods import METHODS

        return [*METHODS, *calibrating(METHODS)]

    def solution_type(self) -> type[UcSolution]:
        from chancegrid.domain.commitment import UcSolution

        return UcSolution

    def verify(self, case: UcCase, solution: UcSolution) -> float:
        from chancegrid.problems.uc.verify import verify

        return verify(case, solution)

    def conclude(
        self, loaded: Loaded[UcCase, UcOptions], search: Search[UcSolution]
    ) -> tuple[Fields, Mapping[str, Any]]:
        from chancegrid.problems.uc.prices import with_prices
        from chancegrid.problems.uc.stored import conclude

        return conclude(loaded.case, search.plan and with_prices(loaded.case, search.plan, search))

    def reopen(
        self, case: UcCase, result: UcResult, table: Any
    ) -> tuple[UcSolution | None, float | None]:
        from chancegrid.problems.uc.stored import reopen

        return reopen(case, result, table)

    def evaluate(self, plan: Verified[UcCase, UcSolution, UcOptions], trial: Trial) -> Fields:
        from chancegrid.problems.uc.trial import evaluate

        return evaluate(plan, trial)

    def summarise(self, result: UcResult) -> Rows:
        from chancegrid.problems.uc.summary import of_result

        return list(of_result(result))

    def summarise_trial(self, evaluation: UcEvaluation, result: UcResult) -> Rows:
        from chancegrid.problems.uc.summary import of_evaluation

        return list(of_evaluation(evaluation, result))

    def in_study(self, options: UcOptions) -> UcOptions:
        """At ε = 0 the other options of non-nominal operation play no part."""
        return options if options.epsilon else _nominal(options)

    def baseline(self, options: UcOptions) -> UcOptions | None:
        return _nominal(options) if options.epsilon else None

    def always_named(self, options: UcOptions) -> Collection[str]:
        return ("scenarios", "epsilon", *(("beta", "gamma") if options.epsilon else ()))


def _nominal(options: UcOptions) -> UcOptions:
    return UcOptions(**options.model_dump(exclude=set(_NON_NOMINAL)))


PROBLEM = UnitCommitment()
