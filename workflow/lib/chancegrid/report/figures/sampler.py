"""How well the fitted process matches the history, and the samples their targets."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chancegrid.report.figures import style
from chancegrid.report.runs import read_fits, read_moments
from chancegrid.report.study import Study
from chancegrid.scenarios.records import Fit, Moments


def sampler_figure(study: Study) -> Figure:
    fits = read_fits(study)
    moments = read_moments(study)
    figure, axes = style.panels(2 * (len(fits) + bool(moments)), 2.45, extra=0)
    for position, fit in enumerate(fits):
        _draw_fit(axes[2 * position], axes[2 * position + 1], fit)
    if moments:
        _draw_moments(axes[-2], moments, "mean", "Mean")
        _draw_moments(axes[-1], moments, "std", "Standard deviation")
    return figure


def _draw_fit(whole: Axes, residuals: Axes, fit: Fit) -> None:
    lags = np.arange(1, len(fit.autocorrelation) + 1)
    whole.plot(lags, fit.autocorrelation, "o", color=style.INK, markersize=2.5, label="History")
    whole.plot(
        lags,
        fit.model_autocorrelation,
        color=style.BLUE,
        label=f"Fitted ARMA({len(fit.ar)},{len(fit.ma)})",
    )
    whole.set_title("Wind" if fit.series == "wind" else "Forecast error")
    band = fit.white_noise_band
    residuals.axhspan(-band, band, color=style.PALE, label="95% of white noise")
    residuals.vlines(lags, 0, fit.residual_autocorrelation, color=style.BLUE)
    residuals.set_title("Residuals of the fit")
    residuals.margins(y=0.3)
    for panel in (whole, residuals):
        panel.axhline(0, color=style.GREY, linewidth=0.6)
        style.hour_axis(panel.xaxis, "Lag (h)")
        panel.set_ylabel("Autocorrelation")
        panel.legend(loc="upper right")


def _draw_moments(
    panel: Axes, moments: Sequence[tuple[str, Moments]], field: str, title: str
) -> None:
    lines, names = [], []
    for (name, sample), colour, marker in zip(
        moments, cycle(style.PALETTE), cycle(style.MARKERS), strict=False
    ):
        drawn = getattr(sample, field)
        hours = np.arange(1, len(drawn) + 1)
        target = panel.stairs(
            getattr(sample, f"target_{field}"),
            np.arange(len(drawn) + 1) + 0.5,
            baseline=None,
            color=style.GREY,
        )
        lines += panel.plot(hours, drawn, marker, color=colour, markersize=3.5, fillstyle="none")
        names.append(f"{style.short(name, 22)}, N = {sample.scenarios:,}")
    panel.set_title(f"{title} of the samples")
    panel.set_ylabel("Wind (MW)")
    panel.set_ylim(0, 1.4 * panel.get_ylim()[1])
    style.thousands(panel.yaxis)
    style.hour_axis(panel.xaxis)
    if field == "mean":
        target_name = "Forecast" if sample.sampler == "forecast" else "Target"
        panel.legend([target, *lines], [target_name, *names], loc="upper right", labelspacing=0.2)
