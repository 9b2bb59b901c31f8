"""Ctrl-C and SIGTERM during a solve."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from chancegrid.runner.checkpoint import checkpoint_path

_SIGNALS = (signal.SIGINT, signal.SIGTERM)


class _Interrupted(BaseException):
    """Not an Exception, so that only clean-up code sees it on its way out."""


def _interrupt(number: int, _frame: object) -> None:
    raise _Interrupted(number)


@contextmanager
def keeping_the_plan(out: Path) -> Iterator[None]:
    """On a signal, say where the best plan is, and exit with the shell's status for it."""
    previous = {number: signal.signal(number, _interrupt) for number in _SIGNALS}
    try:
        yield
    except _Interrupted as interrupted:
        state = "Interrupted before a plan was found."
        if checkpoint_path(out).exists():
            state = (
                f"Interrupted. The best plan so far is kept in {checkpoint_path(out)}.\n"
                "Run the same command to go on from it, or add --time-limit 1 to write it out."
            )
        print(state, file=sys.stderr)
        raise typer.Exit(128 + interrupted.args[0]) from None
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
