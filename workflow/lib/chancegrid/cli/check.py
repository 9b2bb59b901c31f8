"""The commands `verify` and `evaluate`. Their arguments have the names of the API's."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import chancegrid
from chancegrid.cli import flags

_UC = "Unit commitment"
_Result = Annotated[Path, Argument(metavar="RESULT.json", help="A result of jcc or uc.")]


def verify(result: _Result) -> None:
    """Check a stored result against its inputs again."""
    from chancegrid.cli import summary

    summary.show_result(chancegrid.verify(result), f"{result} agrees with its inputs")


def evaluate(
    result: _Result,
    scenarios: Annotated[
        Path, Argument(metavar="SCENARIOS", help="A table of wind scenarios, or a PySP folder.")
    ],
    out: Annotated[Path, Option(metavar="EVALUATION.json", help="Where to write the evaluation.")],
    skip: Annotated[
        int, Option(metavar="N", help="Leave out the first N scenarios, which the plan has seen.")
    ] = 0,
    demand: Annotated[
        Path | None, Option(metavar="FILE", help="Demand in these scenarios.", rich_help_panel=_UC)
    ] = None,
    shortfall_cost: Annotated[
        float | None,
        Option(
            metavar="PRICE",
            help="Per MWh unserved or surplus.",
            show_default="the result's, or 10,000",
            rich_help_panel=_UC,
        ),
    ] = None,
    baseline: Annotated[
        Path | None,
        Option(
            metavar="EVALUATION.json",
            help="Another plan on the same scenarios, to find the saving over.",
            rich_help_panel=_UC,
        ),
    ] = None,
    encoding: flags.Encoding = None,
    decimal: flags.Decimal = None,
    sheet: flags.Sheet = None,
    header: flags.Header = None,
    labels: flags.Labels = None,
    dates: flags.Dates = None,
) -> None:
    """Try a stored plan on scenarios that it has not seen."""
    evaluation = chancegrid.evaluate(**flags.for_api(locals()))
    from chancegrid.cli import summary
    from chancegrid.results.store import read_result

    summary.show_evaluation(evaluation, read_result(result), f"Wrote {out}")
