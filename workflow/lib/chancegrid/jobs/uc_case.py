"""From a user's files and parameters to a unit-commitment case."""

import difflib
from dataclasses import dataclass, field, replace
from pathlib import Path

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.errors import InputError
from chancegrid.domain.limits import check_cells
from chancegrid.domain.system import System
from chancegrid.inputs.cases.read import read_system
from chancegrid.options.tables import TableOptions
from chancegrid.results.parameters import UcOptions


@dataclass(frozen=True)
class UcJob:
    case: Path
    parameters: UcOptions
    wind: Path | None = None
    demand: Path | None = None
    reading: TableOptions = field(default_factory=TableOptions)

    @property
    def inputs(self) -> dict[str, Path | None]:
        """The files by role."""
        return {"case": self.case, "wind": self.wind, "demand": self.demand}


def read(job: UcJob) -> System:
    return read_system(
        job.case,
        date=job.parameters.date,
        replace_wind=job.parameters.replace_wind,
        wind=job.wind,
        demand=job.demand,
        scenarios=job.parameters.scenarios,
        hours=job.parameters.hours,
        options=job.reading,
    )


def load(job: UcJob) -> UcCase:
    """Read the files. Warnings about the parameters join those of the system."""
    system, parameters = read(job), job.parameters
    cells = system.scenarios * len(system.units) * system.hours
    check_cells(cells, f"{job.case}, scenarios × units × hours")
    case = UcCase(
        system,
        epsilon=parameters.epsilon,
        beta=parameters.beta,
        gamma=parameters.gamma,
        limited=parameters.limited,
        excluded=_excluded(job, system),
        shortfall_cost=parameters.shortfall_cost,
    )
    warnings = list(system.warnings)
    if parameters.no_nuclear and not any(unit.nuclear for unit in system.units):
        warnings.append(f"{job.case} marks no unit as nuclear, so No nuclear changes nothing")
    if parameters.epsilon and case.budget * (1 + 1e-9) < system.probability.min():
        warnings.append(
            f"ε = {parameters.epsilon:g} of {cells:,} unit-hours is less than one, "
            "so no unit may run past its limits"
        )
    return replace(case, system=replace(system, warnings=tuple(warnings)))


def _excluded(job: UcJob, system: System) -> frozenset[str]:
    names = [unit.name for unit in system.units]
    for name in job.parameters.exclude:
        if name not in names:
            similar = difflib.get_close_matches(name, names, cutoff=0)
            raise InputError(
                f"{job.case}: has no thermal unit {name!r} to exclude; "
                f"the closest names are {', '.join(map(repr, similar))}"
            )
    nuclear = [unit.name for unit in system.units if unit.nuclear and job.parameters.no_nuclear]
    return frozenset([*job.parameters.exclude, *nuclear])
