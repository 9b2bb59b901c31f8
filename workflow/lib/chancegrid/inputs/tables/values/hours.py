"""Labels of hours: 0, 1, …; t1, t2, …; clock times; or dates with times."""

import re

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.inputs.tables.values.cells import is_number, to_whole
from chancegrid.inputs.tables.values.dates import split_stamp
from chancegrid.inputs.tables.values.grid import Labels, first_repeat, quote
from chancegrid.inputs.tables.values.names import without_unit, words
from chancegrid.inputs.tables.values.stamps import DAY, HOUR, read_stamps, to_stamp

CLOCK, STAMP, COUNT = ":", "/", "#"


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


def hour_order(labels: Labels, dates: str | None) -> Ints:
    """The indices of the labels in order of time. Each hour must be there once."""
    hours = hour_numbers(labels, dates)
    if repeat := first_repeat(hours):
        raise labels.error(repeat[0], f"is a duplicate of the hour at {labels.place(repeat[1])}")
    return np.argsort(hours)


def hour_numbers(labels: Labels, dates: str | None) -> Ints:
    """Each label's hour, from 0. No hour may be left out."""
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
        stamps = read_stamps(Labels(labels.grid, bare, labels.place), dates, relative=True)
        seconds = stamps.wall - np.nan_to_num(stamps.offset).astype(np.int64)
    elif usual == CLOCK:
        seconds = _clock_times(labels, bare)
    else:
        seconds = _counts(labels, bare, usual) * HOUR
    check_steps(labels, seconds)
    hours: Ints = (seconds - seconds.min()) // HOUR
    return hours


def _clock_times(labels: Labels, texts: list[str]) -> Ints:
    """Times that follow each other hour by hour may run past midnight."""
    seconds = np.array([stamp.clock for stamp in map(split_stamp, texts) if stamp])
    if (np.diff(seconds) % DAY != HOUR).any():
        return seconds
    if seconds[0] % DAY > HOUR or (np.diff(seconds) < 0).any():
        labels.grid.note(f"the hours were taken in the file's order, from {quote(texts[0])}")
    return np.arange(len(seconds)) * HOUR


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


def check_steps(labels: Labels, seconds: Ints) -> None:
    """Refuse labels whose times are not one hour apart."""
    distinct, first = np.unique(seconds, return_index=True)
    steps = np.diff(distinct)
    if len(wrong := np.flatnonzero(steps != HOUR)):
        step, before = steps[wrong[0]], quote(labels.texts[first[wrong[0]]])
        cause = (
            f"comes {step / 60:g} minutes after {before}, but the steps must be hours"
            if step % HOUR
            else f"follows {before}, so {step // HOUR - 1} hour(s) between them are missing"
        )
        raise labels.error(first[wrong[0] + 1], cause)
