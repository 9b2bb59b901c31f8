"""Labels of periods: 0, 1, …; t1, t2, …; clock times; or dates with times."""

import re
from dataclasses import dataclass, replace

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.domain.periods import Periods
from chancegrid.domain.timeline import DAY, HOUR, Timeline
from chancegrid.inputs.tables.values.cells import is_number, to_whole
from chancegrid.inputs.tables.values.clock import STEPS, starts_of, usual_step
from chancegrid.inputs.tables.values.dates import split_stamp
from chancegrid.inputs.tables.values.grid import Labels, quote
from chancegrid.inputs.tables.values.names import without_unit, words
from chancegrid.inputs.tables.values.stamps import Stamps, read_stamps, to_stamp
from chancegrid.inputs.tables.values.zones import zone_above, zone_called
from chancegrid.options.tables import TableOptions

CLOCK, STAMP, COUNT = ":", "/", "#"


@dataclass(frozen=True, eq=False)
class Axis:
    """The periods that some labels or rows stand for."""

    index: Ints  # of each one's period, from 0
    periods: Periods | None = None  # unless they are merely numbered
    timeline: Timeline | None = None  # if they are dated

    def hours(self, minutes: float) -> float:
        """A period's length, given that of a numbered one."""
        return self.periods.hours if self.periods else minutes / 60


def style(label: str) -> str | None:
    """How a label counts: CLOCK, STAMP, COUNT, or a pattern such as 't#'. None if it does not."""
    label = without_unit(label).removeprefix("# ")
    if re.fullmatch(r"\d\d?-\d\d?", label) or to_whole(label) is not None:
        return COUNT
    if stamp := split_stamp(label):
        return STAMP if stamp.date else CLOCK
    if is_number(label):
        return STAMP if to_stamp(label) else None
    pattern = re.sub(r"\d+", COUNT, " ".join(words(label))).replace(" ", "")
    return pattern if COUNT in pattern else None


def label_periods(labels: Labels, options: TableOptions) -> Axis:
    """Each label's period. None may be left out."""
    styles = [style(text) for text in labels.texts]
    if STAMP in styles:  # at midnight a serial number is whole
        styles = [STAMP if to_stamp(t) else s for s, t in zip(styles, labels.texts, strict=True)]
    usual = max(dict.fromkeys(filter(None, styles)), key=styles.count, default=COUNT)
    for index, text in enumerate(labels.texts):
        if styles[index] != usual:
            cause = "is not written like the other hours" if styles[index] else "is not an hour"
            raise labels.error(index, cause if text else "is empty")
    bare = [without_unit(text).removeprefix("# ") for text in labels.texts]
    if usual == STAMP:
        dated = Labels(labels.grid, bare, labels.place)
        stamps = read_stamps(dated, options.dates, mixed=bool(options.timezone))
        stamps = replace(stamps, zone=zone_above(labels.grid.above, ""))
        return dated_periods(labels, np.arange(len(bare)), stamps, options)
    if usual == CLOCK:
        return even_periods(labels, np.arange(len(bare)), _clock_times(labels, bare))
    counts = _counts(labels, bare, usual)
    return Axis(even_periods(labels, np.arange(len(bare)), counts * HOUR).index)


def dated_periods(
    labels: Labels, codes: Ints, stamps: Stamps, options: TableOptions, series: Ints | int = 0
) -> Axis:
    """The period of each of R stamps, which `codes` point to the labels of."""
    starts = starts_of(stamps, usual_step(stamps.wall), zone_called(options.timezone), series)
    if starts.skipped.any():
        cause = f"never showed on a clock in {stamps.zone or starts.zone}, which skipped that hour"
        raise labels.error(codes[starts.skipped.argmax()], cause)
    hint = "; if the clock changed, give --timezone" if starts.offsets is None else ""
    axis = even_periods(labels, codes, starts.seconds, hint)
    step = round(60 * axis.periods.minutes) if axis.periods else HOUR
    line = starts.timeline(int(starts.seconds.min()), step, int(axis.index.max()) + 1)
    return replace(axis, timeline=line)


def _clock_times(labels: Labels, texts: list[str]) -> Ints:
    """Times that follow each other step by step may run past midnight."""
    seconds = np.array([stamp.clock for stamp in map(split_stamp, texts) if stamp])
    steps = set((np.diff(seconds) % DAY).tolist()) or {HOUR}
    if (step := int(steps.pop())) not in STEPS or steps:
        return seconds
    if seconds[0] % DAY > HOUR or (np.diff(seconds) < 0).any():
        labels.grid.note(f"the hours were taken in the file's order, from {quote(texts[0])}")
    return np.arange(len(seconds)) * step


def _counts(labels: Labels, texts: list[str], pattern: str) -> Ints:
    texts = [text if (whole := to_whole(text)) is None else str(whole) for text in texts]
    numbers = [tuple(int(n[:12]) for n in re.findall(r"\d+", text)) for text in texts]
    if pattern.count(COUNT) > 1:  # such as day1_hour24
        rank = {number: i for i, number in enumerate(sorted(set(numbers)))}
        labels.grid.note(f"labels like {quote(texts[0])} were taken as consecutive hours")
        return np.array([rank[number] for number in numbers])
    counts = np.array([number[0] for number in numbers])
    if len(counts) > 2 and not (counts % 100).any():  # 0100, 0200, …
        counts //= 100
    if counts.min() > 1:
        labels.grid.note(f"its first hour is {quote(texts[counts.argmin()])}, which counts as 1")
    return counts


def even_periods(labels: Labels, codes: Ints, seconds: Ints, hint: str = "") -> Axis:
    """The period of each of R times, which must be evenly spaced."""
    distinct, first = np.unique(seconds, return_index=True)
    steps = np.diff(distinct)
    step = min(int(steps.min()), HOUR) if len(steps) else HOUR
    if len(wrong := np.flatnonzero(steps != step if step in STEPS else steps == step)):
        gap, before = steps[wrong[0]], quote(labels.texts[codes[first[wrong[0]]]])
        what = "hour(s)" if step == HOUR else f"period(s) of {step / 60:g} minutes"
        cause = (
            f"comes {gap / 60:g} minutes after {before}, but the steps must be equal, and of "
            "5, 10, 15, 20, 30 or 60 minutes"
            if gap % step or step not in STEPS
            else f"follows {before}, so {gap // step - 1} {what} between them are missing{hint}"
        )
        raise labels.error(codes[first[wrong[0] + 1]], cause)
    return Axis((seconds - distinct[0]) // step, Periods(step // 60) if len(steps) else None)
