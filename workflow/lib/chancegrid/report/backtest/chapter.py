"""What the page says and shows of a backtest."""

from chancegrid.bidding.feedback import SLACK
from chancegrid.report.backtest.runs import BacktestRun, backtests, scores, title
from chancegrid.report.backtest.tables.write import tables
from chancegrid.report.page.chapters import Chapter, PageSection, filled, picked, pictures
from chancegrid.report.study import Study
from chancegrid.report.wording import count, exact_percent, fixed, span

_SUMMARY = (
    "Each day's bid was made again from what was known at noon of the day before, and scored on "
    "the measured wind. A day fails if the plant cannot cover the promise in some period, and a "
    "share ε of days may do so. Bids grow more careful after failures, so that of n days fewer "
    f"than εn + {SLACK} fail, whatever the weather."
)


def chapter(study: Study) -> Chapter:
    runs, made = backtests(study), tables(study)
    sections = [
        PageSection("Were the promises kept?", pictures(study, "failure-rate"), [made["summary"]]),
        PageSection("Profit", pictures(study, "profit")),
        PageSection("Scenarios", pictures(study, "reliability", "fan"), picked(made, "scores")),
        PageSection("The days that failed", [], [made["failed-days"]]),
    ]
    troubles = [
        f"{title(run)}: {count(len(short), 'day')} fell short of the gap, the first on {short[0]}"
        for run in runs
        if (short := [date for date, day in run.result.daily.items() if day["status"] != "optimal"])
    ]
    findings = [*map(_finding, runs), *_sampler_finding(study)]
    return Chapter(study, _SUMMARY, findings, troubles, filled(sections), runs)


def _finding(run: BacktestRun) -> str:
    found = run.result
    return (
        f"{run.sample.name}: the bids failed on {len(found.failed_days)} of "
        f"{count(found.days, 'day')} ({found.failure_rate:.1%}), where "
        f"{exact_percent(found.parameters.epsilon)} may fail. They earned "
        f"{fixed(found.profit, 0)}, against {fixed(found.riskless_profit, 0)} with no risk and "
        f"{fixed(found.hindsight_profit, 0)} with hindsight."
    )


def _sampler_finding(study: Study) -> list[str]:
    shares = [
        every.samplers["copula"].energy / additive.energy
        for _, every in scores(study)
        if (additive := every.samplers.get("forecast")) and additive.energy > 0
    ]
    if not shares:
        return []
    return [
        "On days that they had not seen, scenarios whose errors depend on the forecast have "
        f"{span(shares, '{:.0%}'.format)} of the energy score of a forecast plus errors. "
        "Lower is better."
    ]
