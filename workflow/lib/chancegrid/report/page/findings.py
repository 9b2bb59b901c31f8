"""The sentences that open the page. Each is computed, and is left out if its runs are missing."""

from collections.abc import Sequence

from chancegrid.report import talk
from chancegrid.report.family import is_nominal
from chancegrid.report.producer import (
    Problem,
    Trial,
    is_calibrated,
    offers,
    proven,
    talk_gap,
    trials,
)
from chancegrid.report.savings import Costing
from chancegrid.report.settings import UNRESTRICTED, setting_name, variant_name
from chancegrid.report.wording import (
    count,
    exact_percent,
    listed,
    money,
    percent,
    percent_interval,
    span,
)


def jcc_findings(problems: Sequence[Problem]) -> list[str]:
    leading = [run for problem in problems for run in problem.of("exact") or problem.of("3a")] or [
        run for problem in problems for run in offers(problem) if not is_calibrated(run)
    ]
    calibrated = [run for problem in problems for run in problem.runs if is_calibrated(run)]
    sentences = [
        _optima(problems),
        _promises(trials(leading)),
        _guarantee(trials(calibrated)),
        _brackets(problems),
    ]
    return [sentence for sentence in sentences if sentence] or [
        "No case proves the optimum, and no plan was tried on fresh scenarios."
    ]


def uc_findings(rows: Sequence[Costing]) -> list[str]:
    saving = [row for row in rows if row.saving is not None and not is_nominal(row.parameters)]
    if not saving:
        costs = [row.cost for row in rows if row.cost is not None]
        return [f"The expected cost is {span(costs, money)}." if costs else "No case has a plan."]
    best = _best(saving)
    sentences = [_best_saving(best, len(saving)), _variants(saving, best), _fresh(best)]
    return [sentence for sentence in sentences if sentence]


def _optima(problems: Sequence[Problem]) -> str | None:
    optima = [problem.optimum for problem in problems if problem.optimum is not None]
    if not optima:
        return None
    across = f", across {count(len(optima), 'problem')}" * (len(optima) > 1)
    return f"On its own scenarios the best plan earns {span(optima, money)}{across}."


def _promises(tried: Sequence[Trial]) -> str | None:
    if not tried:
        return None
    rates: dict[float, list[float]] = {}
    for trial in tried:
        rates.setdefault(trial.run.result.parameters.epsilon, []).append(trial.failure_rate)
    observed = [
        f"{span(rates[epsilon], percent)} where {exact_percent(epsilon)} was promised"
        for epsilon in sorted(rates)
    ]
    return f"On fresh scenarios the failure rate is {listed(observed)}: {_verdicts(tried)}."


def _verdicts(tried: Sequence[Trial]) -> str:
    verdicts = [trial.verdict for trial in tried]
    words = {"broken": "broken", "kept": "kept", "undecided": "too close to call"}
    if len(set(verdicts)) == 1:
        every = f" by all {len(tried)} plans" if verdicts[0] != "undecided" else " for every plan"
        return f"the promise is {words[verdicts[0]]}{every * (len(tried) > 1)}"
    parts = [
        f"{word} for {verdicts.count(verdict)}"
        for verdict, word in words.items()
        if verdict in verdicts
    ]
    return f"of {len(tried)} plans, the promise is {listed(parts)}"


def _guarantee(tried: Sequence[Trial]) -> str | None:
    if not tried:
        return None
    costs = [c.profit_cost for trial in tried if (c := trial.run.result.calibration)]
    return (
        f"With calibration the failure rate is {span((t.failure_rate for t in tried), percent)}, "
        f"and {_verdicts(tried)}. The guarantee costs {span(costs, money)} of profit."
    )


def _brackets(problems: Sequence[Problem]) -> str | None:
    gaps = [
        gap
        for problem in problems
        if (gap := talk_gap(proven(problem.tightest_lower), proven(problem.tightest_upper)))
        is not None
    ]
    if not gaps:
        return None
    return f"The tightest lower and upper bounds lie {span(gaps, percent)} apart."


def _best(rows: Sequence[Costing]) -> Costing:
    """The largest saving. A setting whose own plan gives it wins a tie."""
    return max(rows, key=lambda row: (row.saving or 0.0, row.plan_from is row.run))


def _best_saving(best: Costing, settings: int) -> str:
    proof = f" (proven: {percent_interval(best.saving_interval)})" if best.saving_interval else ""
    sentence = (
        f"Running units past their limits saves {'up to ' * (settings > 1)}"
        f"{percent(best.saving or 0.0)} of the expected cost{proof}, "
        f"at {setting_name(best.parameters)}."
    )
    theirs = talk.cost(best.run.sample.talk, best.parameters).saving
    if theirs is None:
        return sentence
    return f"{sentence} The talk found {percent(theirs)} there."


def _variants(rows: Sequence[Costing], best: Costing) -> str | None:
    others: dict[str, list[Costing]] = {}
    for row in rows:
        others.setdefault(variant_name(row.parameters), []).append(row)
    for name in {UNRESTRICTED, variant_name(best.parameters)}:
        others.pop(name, None)
    found = [f"{percent(_best(own).saving or 0.0)} for “{name}”" for name, own in others.items()]
    return f"The best saving is {listed(found)}." if found else None


def _fresh(best: Costing) -> str | None:
    seen = best.plan_from.evaluation
    if seen is None or seen.saving is None or seen.shortfall_rate is None:
        return None
    interval = seen.saving_interval
    doubt = f" (95% interval: {percent_interval(interval)})" if interval else ""
    return (
        f"On {count(seen.scenarios, 'fresh scenario')} the best commitment saves "
        f"{percent(seen.saving)}{doubt}, and leaves unserved or surplus energy in "
        f"{percent(seen.shortfall_rate, 1)} of them."
    )
