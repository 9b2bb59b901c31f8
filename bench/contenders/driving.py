"""Run a peer's model on HiGHS, with its options checked and its progress reported."""

from collections.abc import Mapping
from typing import Any

import highspy

from bench.trial import Trial


def drive(highs: Any, gap: float, trial: Trial) -> None:
    options = {"mip_rel_gap": gap, "threads": 1, "time_limit": trial.remaining}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    check_options(highs, options)

    def report(event: Any) -> None:
        trial.report(event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)

    highs.cbMipImprovingSolution.subscribe(report)
    highs.cbMipLogging.subscribe(report)
    trial.report(build_seconds=trial.seconds)
    highs.run()
    ending = highs.getModelStatus().name
    if ending not in ("kOptimal", "kTimeLimit"):
        raise RuntimeError(f"HiGHS ended with the status {ending[1:]}")
    info = highs.getInfo()
    feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
    trial.report(info.objective_function_value if feasible else None, info.mip_dual_bound)


def check_options(highs: Any, options: Mapping[str, float]) -> None:
    """Read the options back from HiGHS: Egret and Pyomo drop a refused one without a word."""
    for name, value in options.items():
        if highs.getOptionValue(name)[1] != value:
            raise RuntimeError(f"HiGHS did not take {name} = {value}")
