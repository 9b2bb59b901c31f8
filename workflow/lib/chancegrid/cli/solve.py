"""The commands `jcc` and `uc`. Their arguments have the names of the API's."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import chancegrid
from chancegrid.cli import flags

_NON_NOMINAL = "Non-nominal operation"


def jcc(
    wind: Annotated[Path, Argument(metavar="WIND", help="Wind scenarios: CSV, Excel or Parquet.")],
    prices: Annotated[
        Path, Option(metavar="FILE", help="A table with hour, revenue and backup_cost.")
    ],
    capacity: Annotated[float, Option(metavar="MW", help="Δ, the backup capacity.")],
    epsilon: Annotated[float, Option(metavar="E", help="ε, the share of scenarios that may fail.")],
    out: flags.Out,
    model: Annotated[
        str, Option(metavar="NAME", help="exact, or a bound: 2a, 2b, 3a, 3b, 4a or 4b.")
    ] = "exact",
    scenarios: flags.Scenarios = None,
    confidence: Annotated[
        float | None,
        Option(metavar="C", help="Keep the true failure rate within ε with this confidence."),
    ] = None,
    method: Annotated[
        str, Option(metavar="NAME", help="fast or textbook.", rich_help_panel=flags.SOLVER)
    ] = "fast",
    gap: flags.Gap = 0.001,
    time_limit: flags.TimeLimit = None,
    threads: flags.Threads = 1,
    encoding: flags.Encoding = None,
    decimal: flags.Decimal = None,
    sheet: flags.Sheet = None,
    header: flags.Header = None,
    labels: flags.Labels = None,
    dates: flags.Dates = None,
) -> None:
    """Find a wind producer's most profitable promise under a joint chance constraint."""
    _solve(chancegrid.solve_jcc, locals())


def uc(
    case: Annotated[
        Path,
        Argument(metavar="CASE", help="A pglib-uc JSON file, or a PySP or RTS-GMLC folder."),
    ],
    out: flags.Out,
    wind: Annotated[
        Path | None, Option(metavar="FILE", help="Curtailable power to add, per scenario.")
    ] = None,
    demand: Annotated[
        Path | None, Option(metavar="FILE", help="Demand in the place of the case's.")
    ] = None,
    date: Annotated[
        str | None, Option(metavar="YYYY-MM-DD", help="The first day, for an RTS-GMLC folder.")
    ] = None,
    replace_wind: Annotated[
        bool, flags.switch("--replace-wind", "Leave out an RTS-GMLC folder's own wind.")
    ] = False,
    scenarios: flags.Scenarios = None,
    hours: Annotated[int | None, Option(metavar="T", help="Take the first T hours.")] = None,
    shortfall_cost: Annotated[
        float | None,
        Option(metavar="PRICE", help="Allow unserved and surplus energy at this price per MWh."),
    ] = None,
    epsilon: Annotated[
        float,
        Option(metavar="E", help="ε, its share of all unit-hours.", rich_help_panel=_NON_NOMINAL),
    ] = 0.0,
    beta: Annotated[
        float,
        Option(metavar="B", help="β, how far past Pmax and Pmin.", rich_help_panel=_NON_NOMINAL),
    ] = 0.1,
    gamma: Annotated[
        float,
        Option(metavar="G", help="γ, the surcharge on such power.", rich_help_panel=_NON_NOMINAL),
    ] = 0.1,
    limited: Annotated[
        bool,
        flags.switch("--limited", "At most one hour per unit and day.", _NON_NOMINAL),
    ] = False,
    no_nuclear: Annotated[
        bool, flags.switch("--no-nuclear", "Never for nuclear units.", _NON_NOMINAL)
    ] = False,
    exclude: Annotated[
        list[str] | None,
        Option(
            metavar="UNIT", help="Never for this unit; repeatable.", rich_help_panel=_NON_NOMINAL
        ),
    ] = None,
    method: Annotated[
        str, Option(metavar="NAME", help="fast or extensive.", rich_help_panel=flags.SOLVER)
    ] = "fast",
    gap: flags.Gap = 0.001,
    time_limit: flags.TimeLimit = None,
    threads: flags.Threads = 1,
    encoding: flags.Encoding = None,
    decimal: flags.Decimal = None,
    sheet: flags.Sheet = None,
    header: flags.Header = None,
    labels: flags.Labels = None,
    dates: flags.Dates = None,
) -> None:
    """Find the cheapest commitment of units that may now and then run past their limits."""
    exclude = exclude or []
    _solve(chancegrid.solve_uc, locals())


def _solve(solve: Callable[..., Any], arguments: dict[str, Any]) -> None:
    from chancegrid.cli import summary
    from chancegrid.cli.interrupts import keeping_the_plan
    from chancegrid.cli.progress import showing_progress

    out = arguments["out"]
    with keeping_the_plan(out), showing_progress() as on_progress:
        result = solve(**flags.for_api(arguments), on_progress=on_progress)
    summary.show_result(result, f"Wrote {out}")
