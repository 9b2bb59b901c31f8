"""The options that several commands share. The API checks their values."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

SOLVER = "Solver"
_TABLES = "Reading tables (detected unless given)"

Out = Annotated[Path, Option(metavar="RESULT.json", help="Where to write the result.")]
Scenarios = Annotated[int | None, Option(metavar="N", help="Take the first N scenarios.")]

Gap = Annotated[
    float, Option(metavar="G", help="Stop at this proven relative gap.", rich_help_panel=SOLVER)
]
TimeLimit = Annotated[
    float | None,
    Option(metavar="S", help="Stop after S seconds with the best plan.", rich_help_panel=SOLVER),
]
Threads = Annotated[int, Option(metavar="K", help="Threads for HiGHS.", rich_help_panel=SOLVER)]


def switch(flag: str, text: str, panel: str | None = None) -> Any:
    """An option that takes no value."""
    return Option(flag, metavar="", help=text, rich_help_panel=panel)


def _table_option(text: str, metavar: str) -> Any:
    return Option(metavar=metavar, help=text, rich_help_panel=_TABLES)


Encoding = Annotated[str | None, _table_option("Text encoding, such as cp1252.", "NAME")]
Decimal = Annotated[str | None, _table_option("The decimal mark.", ".|,")]
Sheet = Annotated[str | None, _table_option("The sheet of a workbook.", "NAME")]
Header = Annotated[
    bool | None, switch("--header/--no-header", "Whether the first row names the columns.", _TABLES)
]
Labels = Annotated[
    bool | None,
    switch("--labels/--no-labels", "Whether the first column names the scenarios.", _TABLES),
]
Dates = Annotated[
    str | None, _table_option("How to read 01/02/2024: day-first or month-first.", "ORDER")
]


def for_api(arguments: dict[str, Any]) -> dict[str, Any]:
    """A command's arguments as the API takes them, with the table options under `reading`."""
    names = ("encoding", "decimal", "sheet", "header", "labels", "dates")
    rest = {name: value for name, value in arguments.items() if name not in names}
    return {**rest, "reading": {name: arguments[name] for name in names}}
