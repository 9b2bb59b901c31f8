"""The command `read`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from chancegrid.cli import flags
from chancegrid.domain.errors import ArgumentError
from chancegrid.options.checking import checked, sorted_out
from chancegrid.options.tables import TableOptions
from chancegrid.problems.uc.options import SystemOptions

_KINDS = ("history", "prices", "scenarios", "case", "plant")
_Kind = Annotated[
    str | None,
    Option("--as", metavar="KIND", help="history, prices, scenarios, case or plant."),
]


@flags.offering(SystemOptions, TableOptions)
def read(
    file: Annotated[Path, Argument(metavar="FILE", help="A table, or a case's file or folder.")],
    kind: _Kind = None,
    date: Annotated[
        str | None, Option(metavar="DAY", help="One day of a dated table; the first of a case.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="CLEAN.csv", help="Write the table as it was understood.")
    ] = None,
    **options: Any,
) -> None:
    """Show how a file is understood, before anything is solved."""
    from chancegrid.cli import preview

    own, tables = sorted_out({**options, "date": date}, SystemOptions, TableOptions)
    chosen, reading = checked(SystemOptions, **own), checked(TableOptions, **tables)
    kind = kind or preview.detect(file, reading)
    if kind not in _KINDS:
        raise ArgumentError("as", f"must be one of {', '.join(_KINDS)}, not {kind!r}")
    if out and kind in ("case", "plant"):
        raise ArgumentError("out", "is for tables")
    if out and out.resolve() == file.resolve():
        raise ArgumentError("out", "is the file to be read")
    if kind == "plant":
        return preview.of_plant(file, chosen.hours or 24).show(None)
    if kind == "case":
        return preview.of_case(file, {**own, **tables}).show(None)
    for name in own.keys() - {"date", *(("scenarios", "hours") if kind == "scenarios" else ())}:
        raise ArgumentError(name, f"does not apply to a file that is read as {kind}")
    return preview.of_table(file, kind, chosen, reading).show(out)
