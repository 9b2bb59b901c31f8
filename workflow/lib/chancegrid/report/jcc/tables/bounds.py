"""The talk's chance-constraint table: each bound, the tightest pair and the true optimum."""

from collections.abc import Sequence
from dataclasses import dataclass

from chancegrid.report import talk
from chancegrid.report.jcc.instances import RELAXATIONS, RESTRICTIONS, Instance, proven, talk_gap
from chancegrid.report.jcc.runs import JccRun
from chancegrid.report.tables import styles
from chancegrid.report.tables.model import Builder, Table
from chancegrid.report.wording import count

_TALK_PERCENT = styles.Style(1, scale=100)
_NOTE = (
    "The lower bound is the profit of a model's verified plan, and the upper bound is the proven "
    "limit on that model. The one in bold also bounds the true optimum. Both gaps divide by the "
    "larger value."
)


@dataclass(frozen=True)
class _Row:
    epsilon: float
    model: str
    ours: talk.Bounds
    theirs: talk.Bounds
    note: str | None
    flagged: bool = False
    method: str | None = None


def bounds_table(study_name: str, problems: Sequence[Instance]) -> Table:
    """For the problems of one sample and one N."""
    sample = problems[0].sample
    table = Builder([row for problem in problems for row in _rows(problem)])
    table.add("epsilon", "ε", styles.AS_GIVEN, lambda row: row.epsilon)
    table.add("model", "Model", styles.TEXT, lambda row: row.model)
    if any(run.result.parameters.method != "fast" for p in problems for run in p.runs):
        table.add("method", "Method", styles.TEXT, lambda row: row.method)
    table.add(
        "lower_bound", "Lower bound ($)", styles.TENTHS, lambda row: row.ours.lower, _bounds_below
    )
    table.add(
        "upper_bound", "Upper bound ($)", styles.TENTHS, lambda row: row.ours.upper, _bounds_above
    )
    table.add("mip_gap", "MIP gap (%)", styles.PERCENT, lambda row: row.ours.mip_gap)
    table.add("seconds", "Time (s)", styles.HUNDREDTHS, lambda row: row.ours.seconds)
    table.add(
        "gap_from_optimal",
        "Gap from optimal (%)",
        styles.PERCENT,
        lambda row: row.ours.gap_from_optimal,
    )
    if sample.talk:
        _add_talk(table)
        table.group = ""
    table.add("note", "Note", styles.TEXT, lambda row: row.note)
    size = count(problems[0].parameters.scenarios or 0, "scenario")
    return table.table(
        f"{study_name}: bounds on the optimal profit ({sample.name}, {size})",
        [_NOTE, *(talk.notes() if sample.talk else ())],
        flagged=lambda row: row.flagged,
        block=lambda row: row.epsilon,
    )


def _add_talk(table: Builder[_Row]) -> None:
    table.group = "Talk"
    table.add("talk_lower_bound", "Lower bound ($)", styles.TENTHS, lambda row: row.theirs.lower)
    table.add("talk_upper_bound", "Upper bound ($)", styles.TENTHS, lambda row: row.theirs.upper)
    table.add("talk_mip_gap", "MIP gap (%)", _TALK_PERCENT, lambda row: row.theirs.mip_gap)
    table.add("talk_seconds", "Time (s)", styles.WHOLE, lambda row: row.theirs.seconds)
    table.add(
        "talk_gap_from_optimal",
        "Gap from optimal (%)",
        _TALK_PERCENT,
        lambda row: row.theirs.gap_from_optimal,
    )


def _rows(problem: Instance) -> list[_Row]:
    rows = [_model_row(problem, run) for run in problem.of(*RESTRICTIONS, *RELAXATIONS)]
    lower, upper = problem.tightest_lower, problem.tightest_upper
    if lower and upper:
        rows.append(
            _Row(
                problem.parameters.epsilon,
                "Tightest pair",
                talk.Bounds(proven(lower), proven(upper)),
                talk.tightest(problem.sample.talk, problem.parameters),
                f"{lower.result.parameters.model} and {upper.result.parameters.model}",
            )
        )
    return rows + [_model_row(problem, run) for run in problem.of("exact")]


def _model_row(problem: Instance, run: JccRun) -> _Row:
    result = run.result
    exact = result.parameters.model == "exact"
    ours = talk.Bounds(
        run.objective,
        result.bound,
        talk_gap(run.objective, result.bound),
        result.seconds,
        None if exact else talk_gap(proven(run), problem.optimum),
    )
    return _Row(
        result.parameters.epsilon,
        "Exact" if exact else result.parameters.model,
        ours,
        talk.bounds(run.sample.talk, result.parameters),
        run.trouble,
        flagged=bool(run.trouble),
        method=result.parameters.method,
    )


def _bounds_below(row: _Row) -> bool:
    return row.model not in RELAXATIONS


def _bounds_above(row: _Row) -> bool:
    return row.model not in RESTRICTIONS
