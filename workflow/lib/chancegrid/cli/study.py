"""`chancegrid init` and `chancegrid run`: the workflow, from an installed package."""

import runpy
import shutil
import sys
from pathlib import Path
from typing import Annotated

import typer

from chancegrid.domain.errors import InputError

FULL_OUTPUT = "--full-output"


def init(folder: Annotated[Path, typer.Argument(help="The study folder to make.")]) -> None:
    """Make a study folder with a commented config."""
    home = _home()
    copies = {
        file: folder / file.relative_to(home)
        for part in ("config", "profiles/slurm")
        for file in sorted((home / part).rglob("*"))
        if file.is_file()
    }
    try:
        if taken := next((copy for copy in copies.values() if copy.exists()), None):
            raise InputError(f"{taken}: exists already, so nothing was written")
        for file, copy in copies.items():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from error
    typer.echo(
        f"Edit {folder / 'config/config.yaml'}, then run `chancegrid run` in {folder}.", err=True
    )


def run(context: typer.Context) -> None:
    """Run the workflow in the current folder, and show its progress and its findings.

    `--full-output` shows all that Snakemake prints. All other arguments go to Snakemake.
    """
    workflow = _home() / "workflow"
    arguments = [word for word in context.args if word != FULL_OUTPUT]
    if {"--help", "-h"} & set(arguments):
        print(f"chancegrid run takes {FULL_OUTPUT}, and these options of Snakemake.\n")
    launch = runpy.run_path(str(workflow / "scripts/_launch.py"))["launch"]
    sys.exit(
        launch([f"--snakefile={workflow / 'Snakefile'}", *arguments], FULL_OUTPUT in context.args)
    )


def _home() -> Path:
    """The folder with config/, envs/ and workflow/: in a wheel's package, or the repository."""
    package = Path(__file__).resolve().parents[1]
    return package / "bundle" if (package / "bundle").is_dir() else package.parents[2]
