"""Run Snakemake for `chancegrid run`, with its own output sent to a log."""

import io
import logging
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager, redirect_stderr
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from snakemake import cli
from snakemake.logging import logger

from chancegrid.cli.console import RunDisplay, findings, shown
from chancegrid.config.read import DEFAULT_FILE, read_config

# With any of these options, Snakemake's own output is what was asked for.
TALKATIVE = ("dryrun", "touch", "verbose", "printshellcmds", "debug", "debug_dag", "logger")
WARNINGS = 8  # lines that the rules themselves print
RUN_LOG = "results/logs/snakemake.log"


def launch(arguments: list[str], full_output: bool) -> int:
    """Return Snakemake's exit status."""
    options = _parsed(arguments)
    if options and options.cores is None and options.executor in (None, "local", "dryrun"):
        # On a cluster, --cores would cap the threads of every job at this machine's.
        arguments = [f"--cores={options.jobs or 'all'}", *arguments]
    if full_output or not options or options.quiet or any(vars(options)[k] for k in TALKATIVE):
        return _snakemake(arguments)

    here, folder = Path.cwd(), Path(options.directory or ".").resolve()
    configs = [Path(file).resolve() for file in options.configfile or ()] or [DEFAULT_FILE]
    with tempfile.TemporaryFile() as output, _stderr_to(output) as terminal:
        display = RunDisplay(terminal)
        logger.addFilter(events := _Events(display, folder))
        try:
            status = _snakemake(arguments)
        finally:
            display.close()
            os.chdir(here)
        output.seek(0)
        if not (events.ran or events.errors):  # such as --list-rules, or a fault in the config
            terminal.write(output.read().decode(errors="replace"))
            return status
        if events.ran:
            (folder / RUN_LOG).parent.mkdir(parents=True, exist_ok=True)
            with (folder / RUN_LOG).open("wb") as log:
                shutil.copyfileobj(output, log)
        output.seek(0)
        warned = [line for line in output if line.startswith(b"warning: ")]
        display.say(*(line.decode(errors="replace").rstrip() for line in warned[:WARNINGS]))
        if len(warned) > WARNINGS:
            display.say(f"{len(warned) - WARNINGS} more warnings are in {shown(folder / RUN_LOG)}.")
        if status:
            display.show_failures()
            if not display.failures:
                display.say(
                    *("\n".join(events.errors).splitlines()[:50] or ["The run was stopped."])
                )
            if events.ran:
                display.say(f"Snakemake's full output is in {shown(folder / RUN_LOG)}.")
            return status
    if events.page or not (options.targets or options.until or options.omit_from):
        with chdir(folder):
            report = read_config(configs, cli.parse_config(options.config)).report_folder or ""
        page = folder / "results" / report / "report.html"
        if page.exists():
            print(*findings(folder / "results/logs/aggregate" / report / "page.log"), sep="\n")
            print(f"The full report is {shown(page)}")
    return 0


class _Events(logging.Filter):
    """Sees each record of Snakemake's logger, and lets it pass."""

    def __init__(self, display: RunDisplay, folder: Path) -> None:
        self._display, self._folder = display, folder
        self.ran = self.page = False
        self.errors: list[str] = []

    def filter(self, record: logging.LogRecord) -> bool:
        display, fields, text = self._display, vars(record), str(record.msg)
        event = str(fields.get("event"))
        if event == "run_info":
            self.ran, self.page = True, "page" in fields["stats"]
            display.advance(0, fields["stats"]["total"])
        elif event == "progress":
            display.advance(fields["done"], fields["total"])
        elif event == "job_error":
            log = self._folder / fields["log"][0] if fields["log"] else None
            display.failures[fields["jobid"]] = fields["rule_name"], log
        elif event == "job_finished":  # at a later attempt
            display.failures.pop(fields["job_id"], None)
        elif record.levelno >= logging.ERROR:
            self.errors.append(text)
        elif text.startswith(("Nothing to be done", "Creating conda env", "Failed to install")):
            self.ran |= text.startswith("Nothing")
            display.say(text.splitlines()[0])
        return True


def _parsed(arguments: list[str]) -> Any:
    """Snakemake's options, with those of its profiles; None if it will have a complaint."""
    try:
        with redirect_stderr(io.StringIO()):
            return cli.parse_args(arguments)[1]
    except SystemExit as ending:
        if not ending.code:  # it has answered --help or --version
            raise
    except Exception:
        pass
    return None


def _snakemake(arguments: list[str]) -> int:
    sys.argv = ["snakemake", *arguments]
    try:
        cli.main(arguments)
    except SystemExit as ending:
        return int(ending.code or 0)
    except KeyboardInterrupt:
        return 130
    return 0


@contextmanager
def _stderr_to(file: BinaryIO) -> Iterator[TextIO]:
    """Also that of child processes. Yields the stream that it was before."""
    sys.stderr.flush()
    with os.fdopen(
        os.dup(2), "w", encoding=sys.stderr.encoding, errors="backslashreplace"
    ) as before:
        os.dup2(file.fileno(), 2)
        try:
            yield before
        finally:
            sys.stderr.flush()
            os.dup2(before.fileno(), 2)
