"""Read a power system, to look at it, change it and solve it."""

from collections.abc import Mapping
from typing import Any

from chancegrid.api.memory import FileName, as_files
from chancegrid.api.signature import offering
from chancegrid.domain.system import System
from chancegrid.options.checking import checked, sorted_out
from chancegrid.options.tables import TableOptions
from chancegrid.problems.interface import Request
from chancegrid.problems.uc.options import SystemOptions, UcFiles, UcOptions
from chancegrid.problems.uc.problem import PROBLEM
from chancegrid.problems.uc.reading import system_of


@offering(UcFiles, SystemOptions, TableOptions)
def read_case(
    case: FileName, *, reading: Mapping[str, Any] | None = None, **options: Any
) -> System:
    """The system that `solve_uc` would solve with these arguments. It takes this object too."""
    files, own, tables = sorted_out({"case": case, **options}, UcFiles, SystemOptions, TableOptions)
    table_options = checked(TableOptions, **{**(reading or {}), **tables})
    return system_of(
        Request(PROBLEM, as_files(files, None), checked(UcOptions, **own), table_options)
    )
