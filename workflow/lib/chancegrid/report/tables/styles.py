"""How the values of a column read."""

from dataclasses import dataclass

from chancegrid.report.wording import Interval, fixed, outward

Value = str | float | Interval | None
_MISSING = "–"


@dataclass(frozen=True)
class Style:
    """How a column's values are shown. CSV ignores it and keeps full precision."""

    digits: int | None = None  # after the point; None shows a parameter as it was given
    scale: int = 1
    text: bool = False
    interval: bool = False

    def show(self, value: Value) -> str:
        if value is None:
            return "" if self.text else _MISSING
        if isinstance(value, str):
            return value
        if self.digits is None:
            return f"{value:,.10g}"
        if isinstance(value, tuple):
            ends = outward((value[0] * self.scale, value[1] * self.scale), self.digits)
            return " to ".join(fixed(end, self.digits) for end in ends)
        return fixed(value * self.scale, self.digits)


TEXT = Style(text=True)
AS_GIVEN = Style()
WHOLE = Style(0)
TENTHS = Style(1)
HUNDREDTHS = Style(2)
THOUSANDTHS = Style(3)
PERCENT = Style(2, scale=100)
PERCENT_INTERVAL = Style(2, scale=100, interval=True)
