"""What the results rest on: package versions, input files, and the warnings raised on the way."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chancegrid.report.runs import Run
from chancegrid.results.records import Evaluation, Result
from chancegrid.scenarios.records import Moments


@dataclass(frozen=True)
class Provenance:
    versions: dict[str, list[str]]  # by package; several if the runs were not made together
    checksums: list[tuple[str, str]]  # an input's path from the page, and its SHA-256
    warnings: list[str]


def provenance(runs: Sequence[Run[Any, Any]], page: Path) -> Provenance:
    records: dict[Path, Result | Evaluation] = {run.files.result: run.result for run in runs}
    for run in runs:
        if run.files.evaluation and run.evaluation:
            records[run.files.evaluation] = run.evaluation
    versions: dict[str, set[str]] = {}
    samples = map(Moments.read, {run.sample.moments for run in runs if run.sample.moments})
    for stated in (*(r.versions for r in records.values()), *(s.versions for s in samples)):
        for package, version in stated.items():
            versions.setdefault(package, set()).add(version)
    checksums = set()
    for path, record in records.items():
        for role, source in record.inputs.items():
            if role not in ("result", "baseline"):  # outputs of the study itself
                place = os.path.relpath(path.resolve().parent / source.path, page.resolve().parent)
                checksums.add((Path(place).as_posix(), source.sha256))
    # A warning may name its file from the root, which would repeat it and publish the folder.
    here = f"{Path.cwd()}{os.sep}"
    warnings = (text.replace(here, "") for record in records.values() for text in record.warnings)
    return Provenance(
        {package: sorted(found) for package, found in sorted(versions.items())},
        sorted(checksums),
        list(dict.fromkeys(warnings)),
    )
