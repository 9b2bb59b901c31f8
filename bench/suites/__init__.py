"""Suites that bring their own instances. Each module here is found by itself, and has:

- `suites(full)`, its tasks by suite, each with the module's name as its `source`;
- `targets(suites)`, the `Target`s that they are judged by;
- `prepare(task, data, given)`, which puts what a task reads in `data`, if need be from `--data`;
- `files(task, data)`, a task's inputs by role, for the contenders that take any problem;
- and `CONTENDERS`, functions `run(task, trial)` by name, if it has any of its own.
"""

import pkgutil
from importlib import import_module
from pathlib import Path
from types import ModuleType


class NotGiven(Exception):
    """A task needs the data set that this names, and `--data` does not hold it."""


def data_set(given: Path | None, name: str) -> Path:
    """The folder of a data set that no package holds."""
    if given is None or not (given / name).is_dir():
        raise NotGiven(name)
    return given / name


def module(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")


def modules() -> list[ModuleType]:
    return [module(found.name) for found in pkgutil.iter_modules(__path__)]
