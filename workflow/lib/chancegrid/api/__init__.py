"""The Python API, which the commands call too."""

from chancegrid.api.checking import evaluate, verify
from chancegrid.api.solving import solve_jcc, solve_uc

__all__ = ["evaluate", "solve_jcc", "solve_uc", "verify"]
