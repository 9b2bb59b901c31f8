"""Numbers and lists as a person reads them, the same in tables, figures and findings."""

import math
from collections.abc import Callable, Iterable, Sequence

Interval = tuple[float, float]


def fixed(value: float, digits: int) -> str:
    """With thousands separators and a true minus sign, and never −0."""
    return f"{value:z,.{digits}f}".replace("-", "−")


def outward(interval: Interval, digits: int) -> Interval:
    """Round an interval so that it still holds all that it held."""
    scale = 10**digits
    low, high = (round(end * scale, 6) for end in interval)  # 0.07 × 100 is not above 7
    return math.floor(low) / scale, math.ceil(high) / scale


def percent(share: float) -> str:
    return f"{fixed(100 * share, 2)}%"


def percent_interval(interval: Interval) -> str:
    low, high = outward(interval, 4)
    return f"{percent(low)} to {percent(high)}"


def exact_percent(share: float) -> str:
    """A share that the user typed, such as ε, with no digit added or lost."""
    return f"{100 * share:.10g}%"


def money_span(amounts: Sequence[float]) -> str:
    """With cents only if all the amounts are small."""
    digits = 0 if max(map(abs, amounts)) >= 100 else 2
    return span(amounts, lambda amount: f"${fixed(amount, digits)}".replace("$−", "−$"))


def span(values: Iterable[float], write: Callable[[float], str]) -> str:
    """The least to the greatest, or one value if they read the same."""
    ordered = sorted(values)
    low, high = write(ordered[0]), write(ordered[-1])
    return low if low == high else f"{low} to {high}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))
