"""Solve a unit-commitment case from its model file."""

from _case import case_arguments, solve_case
from _job import running

from chancegrid.jobs.uc import UcJob, solve
from chancegrid.results.parameters import UcOptions
from chancegrid.solver.run import exit_if_solver_runs

with running() as job:
    solve_case(job, solve, UcJob(**case_arguments(job, UcOptions)))
exit_if_solver_runs(0)
