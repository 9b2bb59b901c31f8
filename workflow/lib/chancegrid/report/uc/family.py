"""Unit-commitment runs on the same inputs, and which of their settings is tighter than which."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.system import System
from chancegrid.problems.uc.options import UcOptions
from chancegrid.problems.uc.reading import system_of
from chancegrid.report.uc.runs import UcRun
from chancegrid.runner.stored import stored_request

_SETTING = {"epsilon", "beta", "gamma", "limited", "no_nuclear", "exclude", "method"}


@dataclass(frozen=True)
class Family:
    """Runs that differ at most in how far units may run past their limits."""

    runs: tuple[UcRun, ...]

    @cached_property
    def system(self) -> System:
        return system_of(stored_request(self.runs[0].result))

    def is_tighter(self, first: UcRun, second: UcRun) -> bool:
        """Whether every plan of `first` is a plan of `second`, at no higher cost."""
        tight, loose = first.result.parameters, second.result.parameters
        return is_nominal(tight) or (
            tight.epsilon <= loose.epsilon
            and tight.beta <= loose.beta
            and tight.limited >= loose.limited
            and tight.no_nuclear >= loose.no_nuclear
            and set(tight.exclude) >= set(loose.exclude)
            and (tight.gamma == loose.gamma or (tight.gamma > loose.gamma and self._surcharged))
        )

    @cached_property
    def _surcharged(self) -> bool:
        """Whether a larger γ never lowers a price. It does where a marginal cost is negative."""
        case = UcCase(self.system)
        return all(case.non_nominal_cost(unit) >= 0 for unit in self.system.units)


def families(runs: Sequence[UcRun]) -> list[Family]:
    found: dict[tuple[object, ...], list[UcRun]] = {}
    for run in runs:
        result = run.result
        checksums = sorted((role, source.sha256) for role, source in result.inputs.items())
        key = (*checksums, result.reading, result.parameters.model_dump_json(exclude=_SETTING))
        found.setdefault(key, []).append(run)
    return [Family(tuple(members)) for members in found.values()]


def is_nominal(setting: UcOptions) -> bool:
    """Whether no unit can run past its limits, whatever the other parameters say."""
    return setting.epsilon == 0 or setting.beta == 0
