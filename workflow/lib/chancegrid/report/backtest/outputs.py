"""The tables and figures of a backtest: each stem, with its caption.

Each history is a sample, each ε a case, and the samplers' scores are the cases' evaluation.
"""

from chancegrid.report.study import Study


def tables(study: Study) -> dict[str, str]:
    return _captioned("summary", "failed-days", *["scores"] * study.is_evaluated)


def figures(study: Study) -> dict[str, str]:
    return _captioned("failure-rate", "profit", *["reliability", "fan"] * study.is_evaluated)


def _captioned(*stems: str) -> dict[str, str]:
    return {stem: f"backtest-{stem}" for stem in stems}
