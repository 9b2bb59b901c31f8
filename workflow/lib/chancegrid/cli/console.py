"""What `chancegrid run` shows of a workflow: a progress bar, then its findings or its failures."""

import re
from pathlib import Path
from typing import TextIO

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

PIPED_STEPS = 10  # lines of progress, where there is no terminal to redraw
FINDINGS = 50  # lines; with the progress, a run stays under 80
FAILURES = 12  # of three lines each


class RunDisplay:
    def __init__(self, stream: TextIO) -> None:
        self._console = Console(file=stream, markup=False, highlight=False, emoji=False)
        self._bar = Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            console=self._console,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._task = self._bar.add_task("Jobs", total=None)
        self._steps_shown = -1
        self.failures: dict[int, tuple[str, Path | None]] = {}  # by job: its rule and its log

    def say(self, *lines: str) -> None:
        for line in lines:
            self._console.print(line, soft_wrap=True)

    def advance(self, done: int, total: int) -> None:
        failed = f", {len(self.failures)} failed" if self.failures else ""
        if self._console.is_interactive:
            self._bar.update(self._task, completed=done, total=total, description=f"Jobs{failed}")
            self._bar.start()
        elif (steps := PIPED_STEPS * done // max(total, 1)) > self._steps_shown:
            self._steps_shown = steps
            self.say(f"[{'#' * steps:.<{PIPED_STEPS}}] {done} of {total} jobs{failed}")

    def close(self) -> None:
        if self._bar.live.is_started:
            self._bar.stop()

    def show_failures(self) -> None:
        failures = list(self.failures.values())
        for rule, log in failures[:FAILURES]:
            case = log.with_suffix("").as_posix().rpartition("results/logs/")[2] if log else rule
            self.say(f"Failed: {case}", f"  Cause: {cause(log)}", f"  Log: {shown(log)}")
        if len(failures) > FAILURES:
            self.say(f"{len(failures) - FAILURES} more jobs failed.")


def findings(log: Path) -> list[str]:
    """The page's findings. If they are too many, each study keeps its first ones."""
    lines = _text(log).splitlines()
    ranks, rank = [], 0
    for line in lines:
        rank = rank + 1 if line.startswith("- ") else 0
        ranks.append(rank)
    kept = sorted(sorted(range(len(lines)), key=ranks.__getitem__)[:FINDINGS])
    more = [f"The page has {len(lines) - FINDINGS} more."] if len(lines) > FINDINGS else []
    return [lines[index] for index in kept] + more


def cause(log: Path | None) -> str:
    """The error that a job's log ends with, whether ours or Python's."""
    errors = re.findall(r"^(?:error: |(?=[\w.]*(?:Error|Exception)\b))(.*)", _text(log), re.M)
    return str(errors[-1]) if errors else "it ended without an error; was it out of memory or time?"


def shown(path: Path | None) -> str:
    """A path as the user would type it here."""
    return str(path.relative_to(Path.cwd()) if path and path.is_relative_to(Path.cwd()) else path)


def _text(log: Path | None) -> str:
    return log.read_text(encoding="utf-8", errors="replace") if log and log.is_file() else ""
