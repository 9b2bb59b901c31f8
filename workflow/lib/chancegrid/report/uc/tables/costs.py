"""The unit-commitment tables: costs and savings, the variants, and fresh scenarios."""

from collections.abc import Sequence

from chancegrid.report import talk
from chancegrid.report.study import TalkSample
from chancegrid.report.tables import styles
from chancegrid.report.tables.model import Builder, Table
from chancegrid.report.uc.family import is_nominal
from chancegrid.report.uc.outputs import is_variant
from chancegrid.report.uc.savings import Costing
from chancegrid.report.uc.settings import SETTING_NOTE, remarks, variant_name
from chancegrid.report.wording import money_span

_SAVING_NOTE = (
    "A saving compares a verified plan with the one for ε = 0. The saving between the two true "
    "optima lies in the proven interval."
)
_BORROWED_NOTE = (
    "“Plan from” names a tighter setting whose verified plan is feasible here and was cheaper "
    "than this row's own; here it costs at most what is shown. “Bound from” names a looser "
    "setting whose bound holds here and was higher."
)
_VARIANT_NOTE = (
    "Limited allows each unit one non-nominal hour per scenario and day. No nuclear keeps nuclear "
    "units within their limits."
)
_FRESH_NOTE = (
    "Each row fixes the commitment that its own solve found and dispatches it on scenarios that "
    "it has not seen. Unserved and surplus energy is priced at {price} per MWh and is part of the "
    "cost, so a few such scenarios can make a saving large and its interval rough. These are "
    "estimates and not optima, so a looser setting can come out dearer."
)


def costs_table(study_name: str, rows: Sequence[Costing]) -> Table:
    compared = _talk_system(rows)
    table = _settings(rows, variants=True)
    table.add("cost", "Cost ($)", styles.WHOLE, lambda row: row.cost)
    table.add("bound", "Bound ($)", styles.WHOLE, lambda row: row.bound)
    table.add("gap", "Gap (%)", styles.PERCENT, lambda row: row.gap)
    table.add("saving", "Saving (%)", styles.PERCENT, lambda row: row.saving)
    table.add(
        "saving_interval",
        "Proven interval (%)",
        styles.PERCENT_INTERVAL,
        lambda r: r.saving_interval,
    )
    table.add("seconds", "Time (s)", styles.TENTHS, lambda row: row.run.result.seconds)
    if compared:
        table.group = "Talk"
        unit = talk.system(compared)[1]
        table.add("talk_cost", f"Cost ({unit})", styles.HUNDREDTHS, lambda row: _talk(row).cost)
        table.add("talk_saving", "Saving (%)", styles.PERCENT, lambda row: _talk(row).saving)
        table.add("talk_seconds", "Time (s)", styles.WHOLE, lambda row: _talk(row).seconds)
        table.add(
            "talk_mip_gap", "Gap if over 0.1 (%)", styles.PERCENT, lambda row: _talk(row).mip_gap
        )
    table.group = ""
    table.add("note", "Note", styles.TEXT, lambda row: "; ".join(remarks(row)) or None)
    return _finish(table, f"{study_name}: expected cost and savings", _notes(rows))


def variants_table(study_name: str, rows: Sequence[Costing]) -> Table:
    """One row per ε, β and γ, with the variants side by side."""
    shown = [r for r in rows if is_variant(r.parameters) or not is_nominal(r.parameters)]
    grid: dict[tuple[object, ...], dict[str, Costing]] = {}
    for row in shown:
        setting = row.parameters
        key = (*_size(row), setting.epsilon, setting.beta, setting.gamma)
        grid.setdefault(key, {})[variant_name(setting)] = row
    cells = {next(iter(variants.values())).run: variants for variants in grid.values()}
    table = _settings([row for row in shown if row.run in cells], variants=False)

    def add_variant(name: str) -> None:
        def cell(row: Costing) -> Costing | None:
            return cells[row.run].get(name)

        table.group = name
        table.prefix = name.lower().replace(",", "").replace(" ", "_") + "_"
        table.add_field("saving", "Saving (%)", styles.PERCENT, cell)
        table.add_field("saving_interval", "Proven interval (%)", styles.PERCENT_INTERVAL, cell)
        if _talk_system(rows):
            table.add("talk_saving", "Talk (%)", styles.PERCENT, lambda r: _talk(cell(r)).saving)

    def note(row: Costing) -> str | None:
        variants = cells[row.run].items()
        found = [f"{name}: {', '.join(remarks(cell))}" for name, cell in variants if remarks(cell)]
        return "; ".join(found) or None

    for name in dict.fromkeys(variant_name(row.parameters) for row in shown):
        add_variant(name)
    table.group = table.prefix = ""
    table.add("note", "Note", styles.TEXT, note)
    return table.table(
        f"{study_name}: savings under restrictions",
        [_VARIANT_NOTE, *_notes(shown)],
        flagged=lambda row: any(cell.is_flagged for cell in cells[row.run].values()),
        block=lambda row: (*_size(row), row.parameters.epsilon),
    )


def fresh_table(study_name: str, rows: Sequence[Costing]) -> Table:
    table = _settings([row for row in rows if row.run.evaluation], variants=True)
    table.prefix = "fresh_"
    for field, title, style in (
        ("scenarios", "Fresh scenarios", styles.WHOLE),
        ("expected_cost", "Expected cost ($)", styles.WHOLE),
        ("saving", "Saving (%)", styles.PERCENT),
        ("saving_interval", "Paired 95% interval (%)", styles.PERCENT_INTERVAL),
        ("shortfall_rate", "Scenarios out of balance (%)", styles.PERCENT),
        ("unserved_energy", "Unserved (MWh)", styles.HUNDREDTHS),
        ("surplus_energy", "Surplus (MWh)", styles.HUNDREDTHS),
        ("non_nominal_rate", "Non-nominal unit-hours (%)", styles.PERCENT),
    ):
        table.add_field(field, title, style, lambda row: row.run.evaluation)
    table.prefix = ""
    table.add("note", "Note", styles.TEXT, lambda row: row.run.trouble)
    prices = [row.run.evaluation.shortfall_cost for row in rows if row.run.evaluation]
    note = _FRESH_NOTE.format(price=money_span(prices))
    return _finish(table, f"{study_name}: the commitments on fresh scenarios", [note])


def _settings(rows: Sequence[Costing], *, variants: bool) -> Builder[Costing]:
    """The columns that tell the rows apart."""
    table = Builder(rows)
    if len({_size(row)[:3] for row in rows}) > 1:
        table.add("sample", "Sample", styles.TEXT, lambda row: row.run.sample.name)
        table.add("scenarios", "N", styles.WHOLE, lambda row: row.parameters.scenarios)
        table.add("hours", "T (h)", styles.WHOLE, lambda row: row.parameters.hours)
    for name, title in (("loss_of_load", "Loss of load"), ("confidence", "Confidence")):
        if any(getattr(row.parameters, name) is not None for row in rows):
            table.add_field(name, title, styles.AS_GIVEN, lambda row: row.parameters)
    if variants and any(is_variant(row.parameters) for row in rows):
        table.add("variant", "Variant", styles.TEXT, lambda row: variant_name(row.parameters))
    if len({row.parameters.method for row in rows}) > 1:
        table.add("method", "Method", styles.TEXT, lambda row: row.parameters.method)
    table.add("epsilon", "ε", styles.AS_GIVEN, lambda row: row.parameters.epsilon)
    table.add(
        "beta", "β", styles.AS_GIVEN, lambda r: r.parameters.beta if r.parameters.epsilon else None
    )
    table.add(
        "gamma",
        "γ",
        styles.AS_GIVEN,
        lambda r: r.parameters.gamma if r.parameters.epsilon else None,
    )
    return table


def _finish(table: Builder[Costing], title: str, notes: Sequence[str]) -> Table:
    return table.table(
        title,
        notes,
        flagged=lambda row: row.is_flagged,
        block=lambda row: (*_size(row), variant_name(row.parameters), row.parameters.epsilon),
    )


def _notes(rows: Sequence[Costing]) -> list[str]:
    notes = [SETTING_NOTE]
    if any(row.saving is not None for row in rows):
        notes.append(_SAVING_NOTE)
    else:
        notes.append("A saving needs a plan with a positive cost for ε = 0, and there is none.")
    if any(row.plan_from is not row.run or row.bound_from is not row.run for row in rows):
        notes.append(_BORROWED_NOTE)
    if compared := _talk_system(rows):
        notes += [f"The talk solved {talk.system(compared)[0]}.", *talk.notes()]
    return notes


def _size(row: Costing) -> tuple[object, ...]:
    asked = row.parameters
    return row.run.sample.key, asked.scenarios, asked.hours, asked.loss_of_load, asked.confidence


def _talk(row: Costing | None) -> talk.Cost:
    return talk.cost(row.run.sample.talk, row.parameters) if row else talk.Cost()


def _talk_system(rows: Sequence[Costing]) -> TalkSample | None:
    return next((r.run.sample.talk for r in rows if r.run.sample.talk in ("wecc", "rts")), None)
