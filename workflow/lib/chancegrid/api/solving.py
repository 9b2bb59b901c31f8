"""Solve a problem, from files or objects to a verified result."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from chancegrid.api.memory import FileName, Prices, Table, as_files
from chancegrid.api.signature import offering
from chancegrid.domain.system import System
from chancegrid.options.checking import checked, sorted_out
from chancegrid.options.solver import SolverSettings
from chancegrid.options.tables import TableOptions
from chancegrid.problems.interface import Request
from chancegrid.problems.jcc.options import JccFiles, JccOptions
from chancegrid.problems.jcc.records import JccResult
from chancegrid.problems.registry import problem_named
from chancegrid.problems.uc.options import UcFiles, UcOptions
from chancegrid.problems.uc.records import UcResult
from chancegrid.runner import solve as runner
from chancegrid.solver.search import Progress

OnProgress = Callable[[Progress], None]


@offering(JccFiles, JccOptions, SolverSettings, TableOptions)
def solve_jcc(
    wind: Table,
    prices: Prices,
    *,
    out: FileName | None = None,
    reading: Mapping[str, Any] | None = None,
    on_progress: OnProgress | None = None,
    **options: Any,
) -> JccResult:
    """Find a producer's best promise, as `chancegrid jcc` does. With `out` it is also stored."""
    result: JccResult = solve("jcc", out, reading, on_progress, wind=wind, prices=prices, **options)
    return result


@offering(UcFiles, UcOptions, SolverSettings, TableOptions)
def solve_uc(
    case: FileName | System,
    *,
    out: FileName | None = None,
    reading: Mapping[str, Any] | None = None,
    on_progress: OnProgress | None = None,
    **options: Any,
) -> UcResult:
    """Find the cheapest commitment, as `chancegrid uc` does. With `out` it is also stored."""
    result: UcResult = solve("uc", out, reading, on_progress, case=case, **options)
    return result


def solve(
    name: str,
    /,
    out: FileName | None = None,
    reading: Mapping[str, Any] | None = None,
    on_progress: OnProgress | None = None,
    **given: Any,
) -> Any:
    """Solve the problem of that name. The table options may be given in `reading`, or singly."""
    problem, path = problem_named(name), None if out is None else Path(out)
    groups = problem.files, problem.options, SolverSettings, TableOptions
    files, options, settings, tables = sorted_out(given, *groups)
    asked, solver = checked(problem.options, **options), checked(SolverSettings, **settings)
    table_options = checked(TableOptions, **{**(reading or {}), **tables})
    problem.check(asked, [role for role, file in files.items() if file is not None])
    request = Request(problem, as_files(files, path), asked, table_options)
    return runner.solve(request, solver, path, on_progress=on_progress)
