"""From a result and other scenarios to an evaluation."""

import time
from pathlib import Path

from chancegrid.domain.collector import seldom_collecting
from chancegrid.files import MemoryFile, write_text
from chancegrid.problems.interface import Trial
from chancegrid.results.dispatch import dispatch_path
from chancegrid.results.provenance import sources, versions
from chancegrid.results.records import Evaluation, Result, whereabouts
from chancegrid.results.store import to_json
from chancegrid.runner.audit import audit
from chancegrid.runner.destination import check_destination


@seldom_collecting()
def evaluate(result: Result, trial: Trial, out: Path | None = None) -> Evaluation:
    """Verify the result, try its plan, and store the evaluation if there is an `out`."""
    started, plan, path = time.monotonic(), audit(result), whereabouts(result).file
    problem, files = plan.request.problem, {"result": path, **trial.files}
    if out:
        kept = [*files.values(), *plan.request.files.values(), dispatch_path(path)]
        check_destination(out, kept, problem.files_of)
    inputs = sources(files, out, problem.files_of)
    fields = problem.evaluate(plan, trial)
    # Verifying the result may have added a warning to those that it was stored with.
    fields["warnings"] = (*plan.result.warnings[len(result.warnings) :], *fields["warnings"])
    evaluation = problem.evaluation(
        **fields,
        skip=trial.skip,
        inputs=inputs,
        versions=versions(),
        seconds=round(time.monotonic() - started, 3),
    )
    text = to_json(evaluation)
    if out:
        write_text(out, text)
    in_memory = MemoryFile.holding("evaluation.json", text.encode())
    whereabouts(evaluation).file = out.absolute() if out else in_memory
    return evaluation
