"""From a user's files and options to a unit-commitment case."""

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.errors import InputError
from chancegrid.domain.limits import check_cells
from chancegrid.domain.system import System
from chancegrid.inputs.cases.read import read_system
from chancegrid.problems.interface import Loaded, Request
from chancegrid.problems.uc.options import UcOptions


def system_of(request: Request[UcOptions]) -> System:
    files, options = request.files, request.options
    return read_system(
        files["case"],
        date=options.date,
        replace_wind=options.replace_wind,
        wind=files.get("wind"),
        demand=files.get("demand"),
        scenarios=options.scenarios,
        hours=options.hours,
        options=request.reading,
    )


def read(request: Request[UcOptions]) -> Loaded[UcCase, UcOptions]:
    system, options, path = system_of(request), request.options, request.files["case"]
    cells = system.scenarios * len(system.units) * system.hours
    check_cells(cells, f"{path}, scenarios × units × hours")
    nuclear = [unit.name for unit in system.units if unit.nuclear]
    try:
        excluded = [system.unit(name).name for name in options.exclude]
    except InputError as error:
        raise InputError(f"{path}: --exclude: {error}") from None
    case = UcCase(
        system,
        epsilon=options.epsilon,
        beta=options.beta,
        gamma=options.gamma,
        limited=options.limited,
        excluded=frozenset(excluded + nuclear * options.no_nuclear),
        shortfall_cost=options.shortfall_cost,
    )
    warnings = list(system.warnings)
    if options.no_nuclear and not nuclear:
        warnings.append(f"{path} marks no unit as nuclear, so No nuclear changes nothing")
    if options.epsilon and case.budget * (1 + 1e-9) < system.probability.min():
        warnings.append(
            f"ε = {options.epsilon:g} of {cells:,} unit-hours is less than one, "
            "so no unit may run past its limits"
        )
    sizes = {"scenarios": system.scenarios, "hours": system.hours}
    return Loaded(case, options.model_copy(update=sizes), tuple(warnings))
