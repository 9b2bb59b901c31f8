"""The problems that have a command, a function and a kind of study."""

from importlib import import_module
from typing import Any

from chancegrid.options.base import Options
from chancegrid.problems.interface import Problem

# Each is a package beside this file. They are loaded by name, so that one problem's jobs do not
# depend on another's code.
PROBLEMS = ("jcc", "uc")


def module_of(name: str) -> str:
    return f"chancegrid.problems.{name}.problem"


def problem_named(name: str) -> Problem[Any, Any, Any]:
    problem: Problem[Any, Any, Any] = import_module(module_of(name)).PROBLEM
    return problem


def problems() -> list[Problem[Any, Any, Any]]:
    return [problem_named(name) for name in PROBLEMS]


def trial_groups() -> list[type[Options]]:
    """The files and options that `evaluate` takes for one problem or another."""
    return [group for one in problems() for group in (one.trial_files, one.trial_options)]
