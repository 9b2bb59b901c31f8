"""Solve a wind-producer case from its model file."""

from _job import case_arguments, running, solve_case

from chancegrid.jobs.jcc import JccJob, solve
from chancegrid.results.parameters import JccParameters
from chancegrid.solver.run import exit_if_solver_runs

with running() as job:
    solve_case(job, solve, JccJob(**case_arguments(job, JccParameters)))
exit_if_solver_runs(0)
