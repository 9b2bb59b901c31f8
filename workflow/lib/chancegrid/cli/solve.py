"""One command for each problem."""

from typing import Any

from chancegrid.cli import flags
from chancegrid.options.solver import SolverSettings
from chancegrid.options.tables import TableOptions
from chancegrid.problems.interface import Problem


def command(problem: Problem[Any, Any, Any]) -> flags.Command:
    @flags.offering(problem.options, SolverSettings, TableOptions, files=problem.files)
    def solve(out: flags.Out, **options: Any) -> None:
        from chancegrid.api import solving
        from chancegrid.cli import summary
        from chancegrid.cli.interrupts import keeping_the_plan
        from chancegrid.cli.progress import showing_progress

        with keeping_the_plan(out), showing_progress() as on_progress:
            result = solving.solve(problem.name, out, on_progress=on_progress, **options)
        summary.show_result(result, f"Wrote {out}")

    return solve
