"""The sentences that open the page. Each is computed, and is left out if its runs are missing."""

from collections import Counter
from collections.abc import Sequence

from chancegrid.report import talk
from chancegrid.report.jcc.instances import (
    Instance,
    TriedPlan,
    offers,
    plan_name,
    proven,
    talk_gap,
    trials,
)
from chancegrid.report.uc.family import is_nominal
from chancegrid.report.uc.savings import Costing
from chancegrid.report.uc.settings import UNRESTRICTED, setting_name, variant_name
from chancegrid.report.wording import (
    count,
    exact_percent,
    listed,
    money_span,
    percent,
    percent_interval,
    span,
)

_VERDICTS = {"broken": "broken", "kept": "kept", "undecided": "too close to call"}


def jcc_findings(problems: Sequence[Instance]) -> list[str]:
    kinds: dict[str, list[TriedPlan]] = {}
    for trial in trials([run for problem in problems for run in offers(problem)]):
        kinds.setdefault(plan_name(trial.run), []).append(trial)
    sentences = [
        _optima(problems),
        *(_promises(name, tried) for name, tried in kinds.items()),
        _reward([trial for tried in kinds.values() for trial in tried]),
    ]
    return [sentence for sentence in sentences if sentence] or [
        "No case proves the optimum, and no plan was tried on fresh scenarios."
    ]


def uc_findings(rows: Sequence[Costing]) -> list[str]:
    saving = [row for row in rows if row.saving is not None and not is_nominal(row.parameters)]
    if not saving:
        costs = [row.cost for row in rows if row.cost is not None]
        return [f"The expected cost is {money_span(costs)}." if costs else "No case has a plan."]
    best = _best(saving)
    sentences = [_best_saving(best, len(saving)), _variants(saving, best), _fresh(best)]
    sentences.append(_avoided_shortfall(best))
    return [sentence for sentence in sentences if sentence]


def _optima(problems: Sequence[Instance]) -> str:
    sentences = []
    if optima := [problem.optimum for problem in problems if problem.optimum is not None]:
        across = f" across {count(len(optima), 'problem')}" * (len(optima) > 1)
        sentences.append(
            f"On its own scenarios the optimal plan earns {money_span(optima)}{across}."
        )
    pairs = (talk_gap(proven(p.tightest_lower), proven(p.tightest_upper)) for p in problems)
    if gaps := [gap for gap in pairs if gap is not None]:
        sentences.append(f"The tightest lower and upper bounds lie {span(gaps, percent)} apart.")
    return " ".join(sentences)


def _promises(name: str, tried: Sequence[TriedPlan]) -> str:
    """How the plans of one kind fared."""
    rates: dict[float, list[float]] = {}
    for trial in tried:
        rates.setdefault(trial.run.result.parameters.epsilon, []).append(trial.failure_rate)
    observed = [
        f"{span(rates[epsilon], percent)} against a promised {exact_percent(epsilon)}"
        for epsilon in sorted(rates)
    ]
    plans = f"{name} plan{'s' * (len(tried) > 1)}"
    sentence = (
        f"{plans} on fresh scenarios: {_verdicts(tried)}. "
        f"The failure rate is {', and '.join(observed)}."
    )
    costs = [made.profit_cost for trial in tried if (made := trial.run.result.calibration)]
    if not costs:
        return sentence
    cost = f"{money_span(costs)} of" if any(round(cost, 2) for cost in costs) else "no"
    return f"{sentence} The guarantee costs {cost} profit."


def _verdicts(tried: Sequence[TriedPlan]) -> str:
    verdicts = Counter(trial.verdict for trial in tried)
    if len(verdicts) == 1:
        subject = f"all {len(tried)} promises are" if len(tried) > 1 else "the promise is"
        return f"{subject} {_VERDICTS[tried[0].verdict]}"
    parts = [
        f"{number} {'is' if number == 1 else 'are'} {words}"
        for key, words in _VERDICTS.items()
        if (number := verdicts[key])
    ]
    return f"of {len(tried)} promises, {listed(parts)}"


def _reward(tried: Sequence[TriedPlan]) -> str | None:
    if not tried:
        return None
    return (
        f"On fresh scenarios, with backup run as far as it goes, the profit is "
        f"{money_span([trial.profit for trial in tried])}. The gain over the riskless plan is "
        f"{money_span([trial.profit - trial.riskless_profit for trial in tried])}."
    )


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
        f"{percent(seen.shortfall_rate) if seen.shortfall_rate else 'none'} of them."
    )


def _avoided_shortfall(best: Costing) -> str | None:
    """A saving on fresh scenarios can be mostly the price put on the nominal plan's shortfall."""
    seen = best.plan_from.evaluation
    base = best.nominal.evaluation if best.nominal else None
    if not (seen and seen.saving and base and base.expected_cost and base.shortfall_rate):
        return None
    missed = [(e.unserved_energy or 0) + (e.surplus_energy or 0) for e in (base, seen)]
    share = (missed[0] - missed[1]) * base.shortfall_cost / (seen.saving * base.expected_cost)
    if seen.saving < 0 or share < 0.5:
        return None
    return (
        f"Most of that saving is the {money_span([base.shortfall_cost])} per MWh that the "
        f"commitment for ε = 0 pays for being out of balance in {percent(base.shortfall_rate)} of "
        "them. If those are few, the saving and its interval are rough."
    )
