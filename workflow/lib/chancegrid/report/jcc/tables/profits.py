"""The wind producer's plans: on the scenarios they were fitted to, and on fresh ones."""

from collections.abc import Sequence

from chancegrid.report import talk
from chancegrid.report.jcc.instances import Instance, is_calibrated, offers, plan_name, trials
from chancegrid.report.jcc.runs import JccRun, plant_name
from chancegrid.report.tables import styles
from chancegrid.report.tables.model import Builder, Table

_PROFIT_NOTE = (
    "Profit is the mean over the N scenarios. A scenario that is given up pays for no backup, "
    "which flatters it."
)
_CALIBRATED_NOTE = (
    "A calibrated plan is not the sample optimum: it gives up profit so that its true failure "
    "rate is at most ε with the stated confidence. Its profit runs backup as far as it goes."
)
_TRIAL_NOTE = (
    "A scenario fails if wind and backup fall short of the promise in any hour. The promise is "
    "kept if the exact 95% interval of the failure rate lies at or below ε, and broken if it "
    "lies above. Profits run backup as far as it goes. The riskless plan promises no more than "
    "the backup alone can deliver."
)
_PLANT_NOTE = (
    "A plant counts with the backup, and is run knowing the whole day. The failure rate without "
    "foresight is that of a rule which stores what is spare and draws what is lacking."
)
_SAMPLER_NOTE = (
    "In the talk Gaussian wind earns more than ARMA wind. Here both have the same mean and spread "
    "in each hour, and earn about the same. The talk's lead is already there in its most cautious "
    "plans, where correlation hardly matters, so its two samples most likely differ hour by hour."
)


def profits_table(study_name: str, problems: Sequence[Instance]) -> Table:
    runs = [
        run
        for problem in problems
        for run in [*problem.of("exact"), *filter(is_calibrated, problem.runs)] or offers(problem)
    ]
    table = _plans(runs)
    table.add("profit", "Profit ($)", styles.TENTHS, lambda run: run.objective)
    table.add("bound", "Proven limit ($)", styles.TENTHS, lambda run: run.result.bound)
    table.add("gap", "Gap (%)", styles.PERCENT, lambda run: run.result.gap)
    table.add("given_up", "Scenarios given up", styles.WHOLE, _given_up)
    table.add("guarantee_cost", "Cost of the guarantee ($)", styles.TENTHS, _guarantee_cost)
    table.add("seconds", "Time (s)", styles.HUNDREDTHS, lambda run: run.result.seconds)
    notes = [_PROFIT_NOTE] + [_CALIBRATED_NOTE] * any(map(is_calibrated, runs))
    if any(run.sample.talk for run in runs):
        table.add("talk_optimum", "Talk's optimum ($)", styles.TENTHS, _talk_optimum)
        notes += [*talk.notes(), _SAMPLER_NOTE]
    table.add("note", "Note", styles.TEXT, lambda run: run.trouble)
    return _finish(table, f"{study_name}: profit on the plans' own scenarios", notes)


def trials_table(study_name: str, runs: Sequence[JccRun]) -> Table:
    seen = {trial.run: trial for trial in trials(runs)}
    table = _plans([run for run in runs if run.evaluation])
    table.add("fresh_scenarios", "Fresh scenarios", styles.WHOLE, _fresh_scenarios)
    for field, title, style in (
        ("failure_rate", "Failure rate (%)", styles.PERCENT),
        ("failure_interval", "95% interval (%)", styles.PERCENT_INTERVAL),
        ("verdict", "Promise", styles.TEXT),
        ("profit", "Profit ($)", styles.TENTHS),
        ("riskless_profit", "Riskless profit ($)", styles.TENTHS),
    ):
        table.add_field(field, title, style, seen.get)
    notes = [_TRIAL_NOTE]
    if any(map(plant_name, runs)):
        table.add_field("myopic_failure_rate", "Without foresight (%)", styles.PERCENT, seen.get)
        notes.append(_PLANT_NOTE)
    table.add("note", "Note", styles.TEXT, lambda run: run.trouble)
    return _finish(table, f"{study_name}: the plans on fresh scenarios", notes)


def _plans(runs: Sequence[JccRun]) -> Builder[JccRun]:
    table = Builder(runs)
    table.add("sample", "Sample", styles.TEXT, lambda run: run.sample.name)
    table.add("scenarios", "N", styles.WHOLE, lambda run: run.result.parameters.scenarios)
    table.add("epsilon", "ε", styles.AS_GIVEN, lambda run: run.result.parameters.epsilon)
    if any(map(plant_name, runs)):
        table.add("plant", "Plant", styles.TEXT, lambda run: plant_name(run) or "none")
    table.add("plan", "Plan", styles.TEXT, plan_name)
    return table


def _finish(table: Builder[JccRun], title: str, notes: Sequence[str]) -> Table:
    return table.table(
        title,
        notes,
        flagged=lambda run: run.trouble,
        block=lambda run: (run.sample.key, run.result.parameters.scenarios),
    )


def _given_up(run: JccRun) -> int | None:
    failures = run.result.failures
    return None if failures is None else len({scenario for scenario, _ in failures})


def _guarantee_cost(run: JccRun) -> float | None:
    return run.result.calibration.profit_cost if run.result.calibration else None


def _talk_optimum(run: JccRun) -> float | None:
    exact = run.result.parameters.model == "exact" and not is_calibrated(run)
    return talk.bounds(run.sample.talk, run.result.parameters).lower if exact else None


def _fresh_scenarios(run: JccRun) -> int | None:
    return run.evaluation.scenarios if run.evaluation else None
