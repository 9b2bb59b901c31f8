"""The `chancegrid` command: its subcommands, and the exit status of each failure."""

import gc
import io
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

import chancegrid
from chancegrid.cli import check, forecasts, read, solve, study
from chancegrid.cli.flags import flag_name
from chancegrid.domain.errors import ArgumentError, ChancegridError, InputError
from chancegrid.problems.registry import problems

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode="markdown",
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(study.init)
app.command(
    context_settings={"allow_extra_args": True, "ignore_unknown_options": True},
    add_help_option=False,
)(study.run)
for problem in problems():
    app.command(problem.name, help=problem.__doc__)(solve.command(problem))
app.command()(read.read)
app.command()(check.verify)
app.command()(check.evaluate)
for command in (forecasts.scenarios, forecasts.bid, forecasts.backtest):
    app.command()(command)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"chancegrid {chancegrid.__version__}")
        raise typer.Exit


@app.callback(context_settings={"help_option_names": ["--help", "-h"]})
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", metavar="", callback=_show_version, help="Show the version."),
    ] = False,
) -> None:
    """Chance-constrained scheduling in power systems.

    Exit status: 0 with a verified plan, 1 for a failed verification, 2 for bad input, and 3
    where no plan exists or none was found in time.
    """


def execute(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit status."""
    try:
        app(list(arguments), prog_name="chancegrid")
    except SystemExit as ending:
        return int(ending.code or 0)
    except ChancegridError as error:
        print(f"Error: {_with_flag(error)}", file=sys.stderr)
        return error.exit_status
    except MemoryError:
        print("Error: out of memory; use fewer scenarios or hours", file=sys.stderr)
        return InputError.exit_status
    return 0


def _with_flag(error: ChancegridError) -> str:
    if isinstance(error, ArgumentError):
        return f"{flag_name(error.name)} {error.fault}"
    return str(error)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # not every terminal can show ε or a file's name
        sys.stdout.reconfigure(errors="backslashreplace")
    status = execute(sys.argv[1:])
    if "highspy" in sys.modules:
        from chancegrid.solver.run import exit_if_solver_runs

        exit_if_solver_runs(status)
    gc.freeze()  # or Python's shutdown collects among all that was loaded
    sys.exit(status)
