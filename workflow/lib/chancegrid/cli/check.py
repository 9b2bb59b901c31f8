"""The commands `verify` and `evaluate`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from chancegrid.cli import flags
from chancegrid.options.tables import TableOptions
from chancegrid.options.trial import TrialOptions
from chancegrid.problems.registry import trial_groups

_Result = Annotated[Path, Argument(metavar="RESULT.json", help="The result of a solve.")]


def verify(result: _Result) -> None:
    """Check a stored result against its inputs again."""
    from chancegrid.api import checking
    from chancegrid.cli import summary

    summary.show_result(checking.verify(result), f"{result} agrees with its inputs")


@flags.offering(TrialOptions, *trial_groups(), TableOptions)
def evaluate(
    result: _Result,
    scenarios: Annotated[
        Path, Argument(metavar="SCENARIOS", help="A table of wind scenarios, or a PySP folder.")
    ],
    out: Annotated[Path, Option(metavar="EVALUATION.json", help="Where to write the evaluation.")],
    **options: Any,
) -> None:
    """Try a stored plan on scenarios that it has not seen."""
    from chancegrid.api import checking
    from chancegrid.cli import summary
    from chancegrid.runner.stored import read_result

    stored = read_result(result)
    evaluation = checking.evaluate(stored, scenarios, out=out, **options)
    summary.show_evaluation(evaluation, stored, f"Wrote {out}")
