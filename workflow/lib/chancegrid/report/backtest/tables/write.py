"""A backtest's totals, its failed days, and the samplers' scores."""

from collections.abc import Sequence

from chancegrid.report.backtest.runs import BacktestRun, backtests, scored_days, scores, title
from chancegrid.report.study import Study
from chancegrid.report.tables import styles
from chancegrid.report.tables.model import Builder, Table
from chancegrid.scenarios.records import SAMPLER_NAMES, Scores


def tables(study: Study) -> dict[str, Table]:
    runs = backtests(study)
    found = {"summary": _summary(runs), "failed-days": _failed_days(runs)}
    return found | ({"scores": _scores(scores(study))} if study.is_evaluated else {})


def _summary(runs: Sequence[BacktestRun]) -> Table:
    table = Builder(runs)

    def add(field: str, heading: str, style: styles.Style) -> None:
        table.add_field(field, heading, style, lambda run: run.result)

    table.add("history", "History", styles.TEXT, lambda run: run.sample.name)
    add("days", "Days", styles.WHOLE)
    table.group = "Days that fail (%)"
    table.add("epsilon", "Allowed", styles.PERCENT, lambda run: run.result.parameters.epsilon)
    add("failure_rate", "Observed", styles.PERCENT)
    add("failure_interval", "95% interval", styles.PERCENT_INTERVAL)
    notes = [
        "Failures come in spells, so the interval, which takes days as independent, is narrow."
    ]
    if any("plant" in run.result.inputs for run in runs):
        add("failure_rate_without_foresight", "Without foresight", styles.PERCENT)
        notes.append("Without foresight, a battery stores what is spare and gives what is lacking.")
    table.group = "Profit"
    add("profit", "Bids", styles.WHOLE)
    add("riskless_profit", "Riskless", styles.WHOLE)
    add("hindsight_profit", "Hindsight", styles.WHOLE)
    return table.table("The backtest in total", notes, block=lambda run: run.sample.key)


def _failed_days(runs: Sequence[BacktestRun]) -> Table:
    rows = [
        (title(run), date, day)
        for run in runs
        for date, day in scored_days(run).items()
        if day["failed"]
    ]
    table = Builder(rows)
    table.add("backtest", "Backtest", styles.TEXT, lambda row: row[0])
    table.add("day", "Day", styles.TEXT, lambda row: row[1])
    table.add("risk", "Solved for ε (%)", styles.PERCENT, lambda row: row[2]["risk"])
    table.add("missing", "Missing (MWh)", styles.HUNDREDTHS, lambda row: row[2]["missing"])
    table.add("profit", "Profit", styles.WHOLE, lambda row: row[2]["profit"])
    notes = [] if rows else ["No day failed."]
    return table.table("The days that failed", notes, block=lambda row: row[0])


def _scores(scored: Sequence[tuple[str, Scores]]) -> Table:
    rows = [(name, every, sampler) for name, every in scored for sampler in every.samplers]
    table = Builder(rows)
    table.add("history", "History", styles.TEXT, lambda row: row[0])
    table.add("sampler", "Sampler", styles.TEXT, lambda row: SAMPLER_NAMES[row[2]])
    table.add("days", "Days", styles.WHOLE, lambda row: row[1].days)

    def add(field: str, heading: str) -> None:
        def value(every: Scores, sampler: str) -> float:
            return float(getattr(every.samplers[sampler], field))  # type: ignore[index]

        table.add(
            field,
            heading,
            styles.TENTHS,
            lambda row: value(*row[1:]),
            lambda row: value(*row[1:]) == min(value(row[1], other) for other in row[1].samplers),
        )

    add("energy", "Energy score (MW)")
    add("variogram", "Variogram score")
    notes = [
        "Lower is better. The energy score measures how far a day's scenarios lie from its "
        "measured wind, and the variogram score how well they follow its changes between hours.",
        *(f"{note[0].upper()}{note[1:]}." for _, every in scored for note in every.notes),
    ]
    return table.table("The samplers on days that they had not seen", notes, block=lambda r: r[0])
