"""What a producer has beside its wind or sun."""

from dataclasses import dataclass

from chancegrid.domain.checks import require_unique
from chancegrid.domain.units import Storage, ThermalUnit


@dataclass(frozen=True)
class Plant:
    """Batteries and thermal generators. Each scenario runs them anew."""

    storage: tuple[Storage, ...] = ()
    units: tuple[ThermalUnit, ...] = ()

    def __post_init__(self) -> None:
        require_unique("storage", (one.name for one in self.storage))
        require_unique("unit", (unit.name for unit in self.units))
