"""One look for every figure, and files whose bytes depend on the results alone."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from chancegrid.files import atomic

Drawings = dict[str, Callable[[], Figure]]  # by file stem

# Okabe and Ito's palette, which stays distinct under each common colour blindness.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
SKY, PURPLE = "#56B4E9", "#CC79A7"
INK, GREY, PALE = "#1F2328", "#6E7781", "#D9DDE1"
PALETTE = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY)
MARKERS = ("o", "s", "^", "D", "v", "P")
WIDTH = 7.2  # inches: a printed page's text width

_DPI = 180
_MOST_PIXELS = 30_000  # in height; a PNG with hundreds of panels gets coarser instead
_LONGEST_NAME = 34
_UNDATED: dict[str, dict[str, Any]] = {
    ".png": {"Software": None},
    ".pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
_SETTINGS: dict[str, Any] = {
    "text.parse_math": False,  # a $ in a name is a dollar sign
    "font.size": 9,
    "axes.titlesize": 10,  # not bold: each font adds much to the time that a PDF takes
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "xtick.labelsize": 8.5,
    "ytick.labelsize": 8.5,
    "grid.color": "#E8EAED",
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.columnspacing": 1.4,
    "lines.markersize": 5,
    "figure.constrained_layout.h_pad": 0.07,
    "figure.constrained_layout.w_pad": 0.07,
    "image.interpolation": "none",
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
}


@contextmanager
def house_style() -> Iterator[None]:
    """Our settings on top of Matplotlib's defaults, whatever the user's matplotlibrc says."""
    with matplotlib.style.context(["default", _SETTINGS]):
        yield


def save(figure: Figure, paths: Sequence[Path]) -> None:
    dpi = min(_DPI, _MOST_PIXELS / figure.get_figheight())
    for path in paths:
        with atomic(path) as scratch:
            figure.savefig(scratch, dpi=dpi, metadata=_UNDATED[path.suffix])
        figure.set_layout_engine(None)  # laid out once, so every format looks the same


def panels(
    count: int, height: float, *, columns: int = 2, extra: float = 0.6, **shared: Any
) -> tuple[Figure, list[Axes]]:
    """`count` panels, each `height` inches tall, with `extra` inches for a legend."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(WIDTH, rows * height + extra), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **shared).flat)
    for spare in axes[count:]:
        spare.remove()
    for panel in axes[:count]:
        panel.tick_params(labelbottom=True)
    return figure, axes[:count]


def legend(figure: Figure, entries: Mapping[str, Artist], columns: int = 4) -> None:
    """Labels are passed by hand: Matplotlib would hide one that starts with an underscore."""
    if entries:
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


def notice(text: str) -> Figure:
    """Stands in for a figure that has nothing to show."""
    figure = Figure(figsize=(WIDTH, 0.9))
    figure.text(0.5, 0.5, text, ha="center", va="center", color=GREY)
    return figure


def hour_axis(axis: Axis, label: str = "Hour") -> None:
    axis.set_major_locator(MaxNLocator(8, steps=[1, 2, 3, 6, 10], integer=True, min_n_ticks=1))
    axis.set_label_text(label)


def thousands(axis: Axis) -> None:
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:z,.10g}".replace("-", "−")))


def short(name: str, longest: int = _LONGEST_NAME) -> str:
    """A name on one line. A long one loses its middle, since names tend to differ at the ends."""
    name = " ".join(name.split())
    if len(name) <= longest:
        return name
    return f"{name[: longest // 2]}…{name[-((longest - 1) // 2) :]}"
