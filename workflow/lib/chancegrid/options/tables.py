"""The options that settle an ambiguous table."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator

from chancegrid.options.base import Flag, Options, Positive

_TABLES = "Reading tables (detected unless given)"


def _several(given: object) -> object:
    """One value stands for a list of one, and a mapping for its COLUMN=VALUE pairs."""
    if isinstance(given, dict):
        return [f"{column}={value}" for column, value in given.items()]
    return () if given is None else (given,) if isinstance(given, str) else given


def _condition(text: str) -> str:
    if text.find("=") < 1:
        raise ValueError(f"must be COLUMN=VALUE, not {text!r}")
    return text


_SEVERAL = BeforeValidator(_several, json_schema_input_type=str | list[str] | None)
_Condition = Annotated[str, AfterValidator(_condition)]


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
    timezone: Annotated[str | None, Flag("ZONE", _TABLES)] = None
    """The zone of times that name none, and in which a day starts, such as Europe/Berlin."""
    wind_column: Annotated[tuple[str, ...], _SEVERAL, Flag("NAME", _TABLES)] = ()
    """The column of measured power. Several are summed."""
    forecast_column: Annotated[tuple[str, ...], _SEVERAL, Flag("NAME", _TABLES)] = ()
    """The column of its forecast. Several are summed."""
    price_column: Annotated[str | None, Flag("NAME", _TABLES)] = None
    """The column of the revenue per MWh."""
    where: Annotated[tuple[_Condition, ...], _SEVERAL, Flag("COLUMN=VALUE", _TABLES)] = ()
    """Keep only these rows, in each table that has the column."""
    unit: Annotated[Literal["W", "kW", "MW", "GW", "per-unit"] | None, Flag("UNIT", _TABLES)] = None
    """The unit of power: W, kW, MW, GW or per-unit."""
    nameplate: Annotated[Positive | None, Flag("MW", _TABLES)] = None
    """The plant's size, which per-unit values are shares of."""
