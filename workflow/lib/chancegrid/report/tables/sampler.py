"""The sampler's diagnostics, as the page shows them."""

from collections.abc import Sequence
from statistics import fmean

from chancegrid.report.runs import read_fits, read_moments
from chancegrid.report.study import Study
from chancegrid.report.tables import styles
from chancegrid.report.tables.model import Builder, Table
from chancegrid.report.wording import fixed
from chancegrid.scenarios.records import Fit, Moments

_FIT_NOTE = (
    "The process is fitted to the standardised series. A small Ljung–Box p says that the "
    "residuals are still correlated."
)


def sampler_tables(study: Study) -> list[Table]:
    fits, moments = read_fits(study), read_moments(study)
    return ([_fit_table(fits)] if fits else []) + ([_moments_table(moments)] if moments else [])


def _fit_table(fits: Sequence[Fit]) -> Table:
    table = Builder(fits)
    table.add(
        "series", "Series", styles.TEXT, lambda fit: fit.series.replace("_", " ").capitalize()
    )
    table.add("hours", "Hours of history", styles.WHOLE, lambda fit: fit.observed_hours)
    table.add("ar", "AR", styles.TEXT, lambda fit: _coefficients(fit.ar))
    table.add("ma", "MA", styles.TEXT, lambda fit: _coefficients(fit.ma))
    table.add(
        "innovation_std", "Innovation s.d.", styles.THOUSANDTHS, lambda fit: fit.innovation_std
    )
    table.add("aic", "AIC", styles.WHOLE, lambda fit: fit.aic)
    table.add("ljung_box_p", "Ljung–Box p", styles.THOUSANDTHS, lambda fit: fit.ljung_box_p)
    table.add(
        "note", "Note", styles.TEXT, lambda fit: None if fit.converged else "did not converge"
    )
    notes = [_FIT_NOTE, *(f"{note.rstrip('.')}." for fit in fits for note in fit.notes)]
    return table.table("The fit to the history", notes, flagged=lambda fit: not fit.converged)


def _moments_table(moments: Sequence[tuple[str, Moments]]) -> Table:
    table = Builder(moments)
    table.add("sample", "Sample", styles.TEXT, lambda row: row[0])
    table.add("scenarios", "N", styles.WHOLE, lambda row: row[1].scenarios)
    table.group = "Mean (MW)"
    table.add("mean", "Drawn", styles.TENTHS, lambda row: fmean(row[1].mean))
    table.add("target_mean", "Target", styles.TENTHS, lambda row: fmean(row[1].target_mean))
    table.group = "Standard deviation (MW)"
    table.add("std", "Drawn", styles.TENTHS, lambda row: fmean(row[1].std))
    table.add("target_std", "Target", styles.TENTHS, lambda row: fmean(row[1].target_std))
    table.group = ""
    table.add("zero_share", "Hours without wind (%)", styles.PERCENT, lambda row: row[1].zero_share)
    table.add(
        "correlation",
        "Next-hour correlation",
        styles.THOUSANDTHS,
        lambda r: r[1].next_hour_correlation,
    )
    notes = ["Each figure is the average over the hours."]
    if any(sample.sampler == "forecast" for _, sample in moments):
        notes.append(
            "The targets are the forecast and the spread of its errors. Keeping wind between 0 "
            "and capacity moves the mean and narrows the spread."
        )
    return table.table("Moments of the samples", notes)


def _coefficients(values: Sequence[float]) -> str | None:
    return ", ".join(fixed(value, 3) for value in values) or None
