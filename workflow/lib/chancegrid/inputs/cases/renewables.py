"""The check that every format's renewable limits pass."""

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError


def check_range(low: Floats, high: Floats, place: str) -> None:
    """Refuse an hour in which more must be taken than is available. Both are T values in MW."""
    if (low > high).any():
        hour = int((low > high).argmax())
        raise InputError(
            f"{place}, hour {hour + 1}: the minimum ({low.flat[hour]:.10g} MW) is above the "
            f"maximum ({high.flat[hour]:.10g} MW)"
        )
