"""Names for unit-commitment settings."""

from chancegrid.problems.uc.options import UcOptions
from chancegrid.report.uc.family import is_nominal
from chancegrid.report.uc.runs import UcRun
from chancegrid.report.uc.savings import Costing
from chancegrid.report.wording import count, listed

UNRESTRICTED = "Unrestricted"
SETTING_NOTE = (
    "A unit is non-nominal when it runs past its usual limits. That is allowed in at most a share "
    "ε of the hours of all units, and by at most a share β of the limit. Such power costs a "
    "surcharge γ: γ = 0.1 is 10% more."
)
_MOST_NAMES = 3


def variant_name(setting: UcOptions) -> str:
    """Which units may run past their limits, and how often."""
    parts = ["Limited"] * setting.limited + ["No nuclear"] * setting.no_nuclear
    if len(setting.exclude) > _MOST_NAMES:
        rest = count(len(setting.exclude) - _MOST_NAMES + 1, "other unit")
        parts.append(f"Without {listed([*setting.exclude[: _MOST_NAMES - 1], rest])}")
    elif setting.exclude:
        parts.append(f"Without {listed(setting.exclude)}")
    return ", ".join(parts) or UNRESTRICTED


def setting_name(setting: UcOptions, beside: UcOptions | None = None) -> str:
    """The setting in full, or only what tells it from the one `beside` it."""
    if setting.epsilon == 0:
        return "ε = 0"
    known = _parts(beside) if beside and not is_nominal(beside) else [UNRESTRICTED]
    return (
        ", ".join(part for part in _parts(setting) if part not in known)
        or f"the {setting.method} method"
    )


def size_name(run: UcRun) -> str:
    """What tells apart the runs of one setting on different inputs."""
    asked = run.result.parameters
    size = f"{run.sample.name}, N = {asked.scenarios:,}, T = {asked.hours:,} {period_unit(asked)}"
    return ", ".join(filter(None, [size, limit_name(asked)]))


def period_unit(setting: UcOptions) -> str:
    return "h" if setting.minutes in (None, 60) else f"× {setting.minutes:g} min"


def limit_name(setting: UcOptions) -> str:
    """The limit on the loss of load; empty if there is none."""
    if setting.loss_of_load is None:
        return ""
    sure = f" with {100 * setting.confidence:g}% confidence" if setting.confidence else ""
    return f"loss of load ≤ {100 * setting.loss_of_load:g}%{sure}"


def case_name(setting: UcOptions) -> str:
    """The setting in full, with its limit on the loss of load."""
    return ", ".join(filter(None, [setting_name(setting), limit_name(setting)]))


def remarks(row: Costing) -> list[str]:
    """All that a reader must know of a row: how its solve ended, and what it took from others."""
    found = [row.run.trouble] if row.run.trouble else []
    for words, other in (
        ("bound refuted by the plan of", row.conflict),
        ("plan from", row.plan_from),
        ("bound from", row.bound_from),
    ):
        if other is not None and other is not row.run:
            found.append(f"{words} {setting_name(other.result.parameters, row.parameters)}")
    return found


def _parts(setting: UcOptions) -> list[str]:
    numbers = {"ε": setting.epsilon, "β": setting.beta, "γ": setting.gamma}
    return [*(f"{symbol} = {value:g}" for symbol, value in numbers.items()), variant_name(setting)]
