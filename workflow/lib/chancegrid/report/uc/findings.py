"""What a unit-commitment study found. Each sentence is left out if its runs are missing."""

from collections.abc import Iterator, Sequence

from chancegrid.report import talk
from chancegrid.report.uc.family import is_nominal
from chancegrid.report.uc.savings import Costing
from chancegrid.report.uc.settings import UNRESTRICTED, case_name, variant_name
from chancegrid.report.wording import count, listed, money_span, percent, percent_interval


def uc_findings(rows: Sequence[Costing]) -> list[str]:
    return [*_savings(rows), *_congestion(rows), *_guarantees(rows)]


def _congestion(rows: Sequence[Costing]) -> Iterator[str]:
    for row in [row for row in rows if row.run.result.congestion][:1]:
        shares = row.run.result.congestion or {}
        binding, worst = sum(map(bool, shares.values())), max(shares, key=shares.__getitem__)
        most = f"; “{worst}” does so in {percent(shares[worst])} of the scenario-hours"
        yield (
            f"At {case_name(row.parameters)}, the flow reaches its limit on {binding:,} of "
            f"{count(len(shares), 'line')}{most * bool(binding)}."
        )


def _guarantees(rows: Sequence[Costing]) -> Iterator[str]:
    for row in rows:
        record, seen = row.run.result.calibration, row.run.evaluation
        if record and not record.guaranteed:
            yield f"No commitment gives the guarantee at {case_name(row.parameters)}."
        elif record and seen and seen.shortfall_rate is not None:
            yield (
                f"The commitment for {case_name(row.parameters)} falls short in "
                f"{percent(seen.shortfall_rate)} of {count(seen.scenarios, 'fresh scenario')}."
            )


def _savings(rows: Sequence[Costing]) -> list[str]:
    saving = [row for row in rows if row.saving is not None and not is_nominal(row.parameters)]
    if not saving:
        costs = [row.cost for row in rows if row.cost is not None]
        return [f"The expected cost is {money_span(costs)}." if costs else "No case has a plan."]
    best = _best(saving)
    sentences = [_best_saving(best, len(saving)), _variants(saving, best), _fresh(best)]
    sentences.append(_avoided_shortfall(best))
    return [sentence for sentence in sentences if sentence]


def _best(rows: Sequence[Costing]) -> Costing:
    """The largest saving. A setting whose own plan gives it wins a tie."""
    return max(rows, key=lambda row: (row.saving or 0.0, row.plan_from is row.run))


def _best_saving(best: Costing, settings: int) -> str:
    proof = f" (proven: {percent_interval(best.saving_interval)})" if best.saving_interval else ""
    sentence = (
        f"Running units past their limits saves {'up to ' * (settings > 1)}"
        f"{percent(best.saving or 0.0)} of the expected cost{proof}, "
        f"at {case_name(best.parameters)}."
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
