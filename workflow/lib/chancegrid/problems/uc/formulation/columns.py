"""Between a plan and the columns of the extensive form."""

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.solver.program import ABSENT, Program, pick


class SolutionColumns:
    """The blocks of a program that was built for `case`, or loaded from its model file."""

    def __init__(self, case: UcCase, program: Program) -> None:
        system = self._system = case.system
        cells = (system.scenarios, len(system.units), system.hours)
        shapes = {
            **dict.fromkeys(("on", "start", "stop"), cells[1:]),
            **dict.fromkeys(("power", "above", "below", "non_nominal", "reserve"), cells),
            **dict.fromkeys(("renewable", "unserved", "surplus"), cells[::2]),
        }
        self._blocks = {name: program.columns(name, shape) for name, shape in shapes.items()}

    def plan(self, values: Floats) -> UcSolution:
        """A solution as a plan: integers rounded, and no power where they forbid it."""
        value = {name: pick(values, block) for name, block in self._blocks.items()}
        on = value["on"] > 0.5
        above, below = (value[name].clip(0) for name in ("above", "below"))
        non_nominal = value["non_nominal"] > 0.5
        return UcSolution(
            commitment=on,
            power=value["power"].clip(0) * on,
            above=above * non_nominal,
            below=below * non_nominal,
            # A y with no power behind it is allowed, but is no non-nominal operation.
            non_nominal=non_nominal & (above + below > 0),
            reserve=value["reserve"].clip(0) * on,
            renewable=value["renewable"],
            unserved=value["unserved"].clip(0),
            surplus=value["surplus"].clip(0),
        )

    def integers(self, plan: UcSolution) -> tuple[Ints, Floats]:
        """Every integer column, and its value in the plan."""
        before = [[unit.initially_on] for unit in self._system.units]
        change = np.diff(plan.commitment.astype(int), axis=1, prepend=before)
        decisions = {
            "on": plan.commitment,
            "start": change > 0,
            "stop": change < 0,
            "non_nominal": plan.non_nominal,
        }
        columns = np.concatenate([self._blocks[name].ravel() for name in decisions])
        values = np.concatenate([value.ravel() for value in decisions.values()]).astype(float)
        return columns[columns != ABSENT], values[columns != ABSENT]
