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
        network=options.network,
        storage=options.storage,
        options=request.reading,
        format_1=request.format_1,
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
        loss_of_load=options.loss_of_load,
        confidence=options.confidence,
    )
    if options.confidence is not None:
        _check_sample(case)
    if options.minutes not in (None, minutes := system.periods.minutes):
        raise InputError(f"{path}: its periods last {minutes:g} minutes, not {options.minutes:g}")
    warnings = list(system.warnings)
    if options.no_nuclear and not nuclear:
        warnings.append(f"{path} marks no unit as nuclear, so No nuclear changes nothing")
    if options.epsilon and case.budget * (1 + 1e-9) < system.probability.min():
        warnings.append(
            f"ε = {options.epsilon:g} of {cells:,} unit-hours is less than one, "
            "so no unit may run past its limits"
        )
    if (
        options.loss_of_load
        and not options.confidence
        and case.loss_budget + 1e-9 < system.probability.min()
    ):
        warnings.append(
            f"a loss of load of {options.loss_of_load:g} is less than the probability of any "
            "scenario, so none may fall short"
        )
    sizes = {"scenarios": system.scenarios, "hours": system.hours, "minutes": minutes}
    return Loaded(case, options.model_copy(update=sizes), tuple(warnings))


def _check_sample(case: UcCase) -> None:
    if not case.equally_likely:
        raise InputError("--confidence needs independent scenarios, which are equally likely")
    if case.fit_scenarios < 1:
        needed = case.fewest_holdout
        raise InputError(
            f"a shortfall rate of at most {case.loss_of_load:g} with confidence "
            f"{case.confidence:g} needs at least {needed + 1} scenarios ({needed} to test the plan "
            f"and the rest to fit it), but there are {case.system.scenarios}; give more, raise the "
            "loss of load or lower the confidence"
        )
