"""`chancegrid init` and `chancegrid run`: the workflow, from an installed package."""

import os
import shutil
import sys
from pathlib import Path
from typing import Annotated

import typer

from chancegrid.domain.errors import InputError


def init(folder: Annotated[Path, typer.Argument(help="The study folder to make.")]) -> None:
    """Make a study folder with a commented config."""
    home = _home()
    parts = {home / "config": "config", home / "workflow/profiles/slurm": "profiles/slurm"}
    copies = {
        file: folder / place / file.relative_to(source)
        for source, place in parts.items()
        for file in sorted(source.rglob("*"))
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
    """Run the workflow in the current folder. All arguments go to Snakemake."""
    snakefile = _home() / "workflow/Snakefile"
    # A later --cores overrules this one.
    command = [sys.executable, "-m", "snakemake", "--cores=all", f"--snakefile={snakefile}"]
    os.execv(sys.executable, command + context.args)


def _home() -> Path:
    """The folder with config/, envs/ and workflow/: in a wheel's package, or the repository."""
    package = Path(__file__).resolve().parents[1]
    return package / "bundle" if (package / "bundle").is_dir() else package.parents[2]
