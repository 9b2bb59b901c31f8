"""The tables and figures of a unit-commitment study: each stem, with its caption."""

from chancegrid.problems.uc.options import UcOptions
from chancegrid.report.study import Study


def tables(study: Study) -> dict[str, str]:
    stems = {"costs": "costs"}
    if any(is_variant(case.parameters) for case in study.cases):
        stems["variants"] = "variants"
    if study.is_evaluated:
        stems["out-of-sample"] = "uc-out-of-sample"
    return stems


def figures(study: Study) -> dict[str, str]:
    stems = {"savings": "savings"}
    if any(case.parameters.network for case in study.cases):
        stems["network"] = "network"
    if any(case.parameters.loss_of_load is not None for case in study.cases):
        stems["loss-of-load"] = "loss-of-load"
    return stems | {f"plan-{case.key}": "uc-plan" for case in study.cases}


def is_variant(options: UcOptions) -> bool:
    """Whether a case is Limited, or keeps some units nominal."""
    return bool(options.limited or options.no_nuclear or options.exclude)
