"""The options that settle an ambiguous table."""

from typing import Annotated, Literal

from chancegrid.options.base import Flag, Options

_TABLES = "Reading tables (detected unless given)"


class TableOptions(Options):
    """How to read a table. Whatever is left out is detected, or refused if it is ambiguous."""

    encoding: Annotated[str | None, Flag("NAME", _TABLES)] = None
    """The text encoding, such as cp1252."""
    decimal: Annotated[Literal[".", ","] | None, Flag(".|,", _TABLES)] = None
    """The decimal mark."""
    sheet: Annotated[str | None, Flag("NAME", _TABLES)] = None
    """The sheet of a workbook."""
    header: Annotated[bool | None, Flag("", _TABLES)] = None
    """Whether the first row names the columns."""
    labels: Annotated[bool | None, Flag("", _TABLES)] = None
    """Whether the first column names the scenarios."""
    dates: Annotated[Literal["day-first", "month-first"] | None, Flag("ORDER", _TABLES)] = None
    """How to read a date such as 01/02/2024: day-first or month-first."""


class HistoryOptions(TableOptions):
    """How to read a wind history."""

    timezone: Annotated[str | None, Flag("ZONE", _TABLES)] = None
    """The zone of the clock, such as Europe/Berlin; UTC if it never changes."""
    wind_column: Annotated[str | None, Flag("NAME", _TABLES)] = None
    """The column of measured wind."""
    forecast_column: Annotated[str | None, Flag("NAME", _TABLES)] = None
    """The column of forecast wind."""
