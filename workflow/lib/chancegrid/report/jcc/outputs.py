"""The tables and figures of a producer's study: each stem, with its caption."""

from chancegrid.report.study import CaseFiles, Sample, Study


def tables(study: Study) -> dict[str, str]:
    stems = {"profits": "profits"}
    for sample in study.samples:
        stems |= {bounds_stem(sample, case): "bounds" for case in sample.cases if _is_bound(case)}
    if study.is_evaluated:
        stems["out-of-sample"] = "jcc-out-of-sample"
    return stems


def figures(study: Study) -> dict[str, str]:
    stems = {"correlation": "correlation"}
    if any(map(_is_bound, study.cases)):
        stems["bounds"] = "bounds-figure"
    if study.is_evaluated:
        stems |= {stem: stem for stem in ("failure-rates", "profit-risk", "failing-hours")}
    return stems | {f"plans-{sample.key}": "jcc-plans" for sample in study.samples}


def bounds_stem(sample: Sample, case: CaseFiles) -> str:
    """The bounds table that holds a case: one per sample and number of scenarios."""
    return f"bounds-{sample.key}-{case.parameters.scenarios or 'all'}"


def _is_bound(case: CaseFiles) -> bool:
    return case.parameters.model != "exact" and case.parameters.confidence is None
