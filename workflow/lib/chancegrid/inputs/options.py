"""The options that settle an ambiguous table."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field


class TableOptions(BaseModel):
    """How to read a table. Whatever is left out is detected, or refused if it is ambiguous."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    encoding: str | None = Field(default=None, description="Text encoding, such as cp1252.")
    decimal: Literal[".", ","] | None = Field(default=None, description="The decimal mark.")
    sheet: str | None = Field(default=None, description="The sheet of a workbook.")
    header: bool | None = Field(
        default=None, description="Whether the first row names the columns."
    )
    labels: bool | None = Field(
        default=None, description="Whether the first column names the scenarios."
    )
    dates: Literal["day-first", "month-first"] | None = Field(
        default=None, description="How to read a date such as 01/02/2024."
    )


class HistoryOptions(TableOptions):
    """How to read a wind history."""

    timezone: str | None = Field(
        default=None,
        description="The zone of the clock, such as Europe/Berlin; UTC if it never changes.",
    )
    wind_column: str | None = Field(default=None, description="The column of measured wind.")
    forecast_column: str | None = Field(default=None, description="The column of forecast wind.")
