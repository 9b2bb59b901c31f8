"""Backtest a producer's daily bids."""

from pathlib import Path

from _job import running

from chancegrid.bidding.options import BacktestFiles, BacktestOptions, DailySettings
from chancegrid.bidding.run import backtest
from chancegrid.options.tables import TableOptions
from chancegrid.solver.run import exit_if_solver_runs

with running() as job:
    asked, out = job.params.job, Path(job.output.backtest)
    found = backtest(
        {role: Path(job.input[role]) for role in BacktestFiles.model_fields if job.input.get(role)},
        BacktestOptions(**asked["options"]),
        DailySettings(**asked["solver"], threads=job.threads),
        TableOptions(**asked["reading"]),
        asked["cache"] or str(out.parents[2] / "cache"),
        out,
        lambda done, total: print(f"day {done} of {total}", flush=True),
    )
    print(*(f"warning: {warning}" for warning in found.warnings), sep="\n")
    print(f"{found.solved_days} days solved; {len(found.failed_days)} of {found.days} failed")
exit_if_solver_runs(0)
