"""Chance-constrained scheduling in power systems.

The names in `__all__` are the Python API. They load on first use, so that the workflow's many
small jobs do not pay for them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from chancegrid.domain.errors import ChancegridError, InputError, VerificationError

if TYPE_CHECKING:
    from chancegrid.api import evaluate, solve_jcc, solve_uc, verify

__all__ = [
    "ChancegridError",
    "InputError",
    "VerificationError",
    "evaluate",
    "solve_jcc",
    "solve_uc",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(import_module("chancegrid.api"), name)
    raise AttributeError(f"module 'chancegrid' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
