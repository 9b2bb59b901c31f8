"""A solve's progress on standard error: one live line on a terminal, and a log otherwise."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from chancegrid.results.numbers import money, percent
from chancegrid.solver.search import Progress

FIRST_LINE_SECONDS = 2.0
LINE_SECONDS = 10.0


class _Status:
    def __init__(self) -> None:
        self._started = time.monotonic()
        self._latest = Progress(0.0, None, None, None)

    def update(self, progress: Progress) -> None:
        self._latest = progress

    def line(self) -> str:
        latest = self._latest
        return (
            f"{time.monotonic() - self._started:4.0f} s   best plan {money(latest.objective)}   "
            f"bound {money(latest.bound)}   gap {percent(latest.gap)}"
        )


@contextmanager
def showing_progress() -> Iterator[Callable[[Progress], None]]:
    """Yield the function to report to. The clock runs on while the solver is silent."""
    status = _Status()
    with (_live if sys.stderr.isatty() else _logged)(status.line):
        yield status.update


@contextmanager
def _live(line: Callable[[], str]) -> Iterator[None]:
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    with Live(console=Console(stderr=True), get_renderable=lambda: Text(line()), transient=True):
        yield


@contextmanager
def _logged(line: Callable[[], str]) -> Iterator[None]:
    finished = threading.Event()

    def log() -> None:
        pause = FIRST_LINE_SECONDS
        while not finished.wait(pause):
            print(line(), file=sys.stderr, flush=True)
            pause = LINE_SECONDS

    thread = threading.Thread(target=log, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
