"""Chance-constrained scheduling in power systems.

The names in `__all__` are the Python API. They load on first use, so that the workflow's many
small jobs do not pay for them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from chancegrid.domain.errors import ChancegridError, InputError, VerificationError

if TYPE_CHECKING:
    from chancegrid.api.cases import read_case
    from chancegrid.api.checking import evaluate, verify
    from chancegrid.api.forecasts import backtest, bid, sample_scenarios
    from chancegrid.api.model import solve_model
    from chancegrid.api.solving import solve_jcc, solve_uc

__version__ = "0.2.0"

_MODULES = {  # of the package `api`, by function
    "backtest": "forecasts",
    "bid": "forecasts",
    "evaluate": "checking",
    "read_case": "cases",
    "sample_scenarios": "forecasts",
    "solve_jcc": "solving",
    "solve_model": "model",
    "solve_uc": "solving",
    "verify": "checking",
}
__all__ = [
    "ChancegridError",
    "InputError",
    "VerificationError",
    "backtest",
    "bid",
    "evaluate",
    "read_case",
    "sample_scenarios",
    "solve_jcc",
    "solve_model",
    "solve_uc",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return getattr(import_module(f"chancegrid.api.{_MODULES[name]}"), name)
    raise AttributeError(f"module 'chancegrid' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
