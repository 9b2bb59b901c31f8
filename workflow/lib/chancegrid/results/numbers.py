"""Numbers as a person reads them."""


def money(amount: float | None) -> str:
    return "none" if amount is None else f"{amount:,.2f}"


def percent(share: float | None) -> str:
    """Three significant digits, without an exponent."""
    if share is None:
        return "none"
    return f"{float(f'{100 * share:.3g}'):,.6f}".rstrip("0").rstrip(".") + "%"


def interval(ends: tuple[float, float] | None) -> str:
    return "" if ends is None else f" (95% interval {percent(ends[0])} to {percent(ends[1])})"


def count(number: int | None, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
