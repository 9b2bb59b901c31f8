"""What a producer's study found. Each sentence is left out if its runs are missing."""

from collections import Counter
from collections.abc import Iterator, Sequence

from chancegrid.report.jcc.instances import (
    Instance,
    TriedPlan,
    offers,
    plan_name,
    proven,
    talk_gap,
    trials,
)
from chancegrid.report.wording import count, exact_percent, listed, money_span, percent, span

_VERDICTS = {"broken": "broken", "kept": "kept", "undecided": "too close to call"}


def jcc_findings(problems: Sequence[Instance]) -> list[str]:
    kinds: dict[str, list[TriedPlan]] = {}
    for trial in trials([run for problem in problems for run in offers(problem)]):
        kinds.setdefault(plan_name(trial.run), []).append(trial)
    sentences = [
        _optima(problems),
        *_plants(problems),
        *(_promises(name, tried) for name, tried in kinds.items()),
        _reward([trial for tried in kinds.values() for trial in tried]),
    ]
    return [sentence for sentence in sentences if sentence] or [
        "No case proves the optimum, and no plan was tried on fresh scenarios."
    ]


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


def _plants(problems: Sequence[Instance]) -> Iterator[str]:
    """What each plant adds to the profit, where the same problem was solved without one."""
    profits = {p: runs[0].objective for p in problems if (runs := p.of("exact"))}

    def setting(problem: Instance) -> tuple[object, ...]:
        return problem.sample.key, problem.parameters.scenarios, problem.parameters.epsilon

    for bare, base in profits.items():
        if bare.plant or base is None:
            continue
        gains = [
            f"{other.plant} adds {money_span([profit - base])}"
            for other, profit in profits.items()
            if other.plant and profit is not None and setting(other) == setting(bare)
        ]
        if gains:
            yield f"{bare.name}: to {money_span([base])} with no plant, {listed(gains)}."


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
    gains = [t.profit - t.riskless_profit for t in tried if t.riskless_profit is not None]
    myopic = [t.myopic_failure_rate for t in tried if t.myopic_failure_rate is not None]
    sentences = [
        "On fresh scenarios, with backup run as far as it goes, the profit is "
        f"{money_span([trial.profit for trial in tried])}."
    ]
    if gains:
        sentences.append(f"The gain over the riskless plan is {money_span(gains)}.")
    if myopic:
        sentences.append(f"Run without foresight, the plants fail in {span(myopic, percent)}.")
    return " ".join(sentences)
