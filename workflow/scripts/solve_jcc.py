"""Solve a wind-producer case from its model file."""

from _case import case_arguments, solve_case
from _job import running

from chancegrid.jobs.jcc import JccJob, solve
from chancegrid.results.parameters import JccOptions
from chancegrid.solver.run import exit_if_solver_runs

with running() as job:
    solve_case(job, solve, JccJob(**case_arguments(job, JccOptions)))
exit_if_solver_runs(0)
