"""Solve either problem, from files or arrays to a verified result."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from chancegrid.api.arguments import checked
from chancegrid.api.tables import FileName, Prices, Table, prices_file, scenario_file
from chancegrid.options.solver import SolverSettings
from chancegrid.options.tables import TableOptions
from chancegrid.results.parameters import JccOptions, UcOptions
from chancegrid.results.solution import JccResult, UcResult
from chancegrid.solver.search import Progress


def solve_jcc(
    wind: Table,
    prices: Prices,
    *,
    capacity: float,
    epsilon: float,
    out: FileName,
    model: str = "exact",
    scenarios: int | None = None,
    confidence: float | None = None,
    method: str = "fast",
    gap: float = 0.001,
    time_limit: float | None = None,
    threads: int = 1,
    reading: Mapping[str, Any] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> JccResult:
    """Find the wind producer's best promise, and store the result at `out`.

    The arguments are those of `chancegrid jcc`. `reading` holds its table options by name.
    """
    parameters = checked(
        JccOptions,
        capacity=capacity,
        epsilon=epsilon,
        model=model,
        scenarios=scenarios,
        confidence=confidence,
        method=method,
    )
    settings = checked(SolverSettings, gap=gap, time_limit=time_limit, threads=threads)
    options, out = checked(TableOptions, **(reading or {})), Path(out)
    from chancegrid.jobs import jcc

    job = jcc.JccJob(
        scenario_file(wind, "wind", out), prices_file(prices, out), parameters, options
    )
    return jcc.solve(job, settings, out, on_progress=on_progress)


def solve_uc(
    case: FileName,
    *,
    out: FileName,
    wind: Table | None = None,
    demand: Table | None = None,
    date: datetime.date | str | None = None,
    replace_wind: bool = False,
    scenarios: int | None = None,
    hours: int | None = None,
    shortfall_cost: float | None = None,
    epsilon: float = 0.0,
    beta: float = 0.1,
    gamma: float = 0.1,
    limited: bool = False,
    no_nuclear: bool = False,
    exclude: Sequence[str] = (),
    method: str = "fast",
    gap: float = 0.001,
    time_limit: float | None = None,
    threads: int = 1,
    reading: Mapping[str, Any] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> UcResult:
    """Find the cheapest commitment, and store the result at `out`, also if there is no plan.

    The arguments are those of `chancegrid uc`. `reading` holds its table options by name.
    """
    parameters = checked(
        UcOptions,
        date=date,
        replace_wind=replace_wind,
        scenarios=scenarios,
        hours=hours,
        shortfall_cost=shortfall_cost,
        epsilon=epsilon,
        beta=beta,
        gamma=gamma,
        limited=limited,
        no_nuclear=no_nuclear,
        exclude=exclude,
        method=method,
    )
    settings = checked(SolverSettings, gap=gap, time_limit=time_limit, threads=threads)
    options, out = checked(TableOptions, **(reading or {})), Path(out)
    from chancegrid.jobs import uc

    job = uc.UcJob(
        Path(case),
        parameters,
        None if wind is None else scenario_file(wind, "wind", out),
        None if demand is None else scenario_file(demand, "demand", out),
        options,
    )
    return uc.solve(job, settings, out, on_progress=on_progress)
