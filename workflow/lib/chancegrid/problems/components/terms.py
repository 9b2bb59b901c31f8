"""What the groups of constraints have in common."""

from typing import Any

Cells = list[tuple[int, int, int]]  # (scenario, unit, hour)


def or_zero(variable: Any, *index: int) -> Any:
    """A variable's entry, or 0 where the model has none, as for w after the last hour."""
    return variable[index] if index in variable else 0  # noqa: SIM401 (a Var has no `get`)
