"""Between a plan and the columns of the extensive form."""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.commitment import UcCase, UcSolution, net_out
from chancegrid.problems.uc.formulation.balance import plants
from chancegrid.solver.program import ABSENT, Program, pick


class SolutionColumns:
    """The blocks of a program that was built for `case`, or loaded from its model file."""

    def __init__(self, case: UcCase, program: Program) -> None:
        self._case, system, network = case, case.system, case.system.network
        self._links = [line.reactance is None for line in network.lines] if network else []
        members = {
            ("power", "above", "below", "non_nominal", "downward", "reserve"): len(system.units),
            ("renewable",): len(plants(system)),
            ("unserved", "surplus"): len(network.buses) if network else 1,
            ("charge", "discharge", "level"): len(system.storage),
            ("flow",): len(self._links),
        }
        shapes = {
            **dict.fromkeys(("on", "start", "stop"), (len(system.units), system.hours)),
            **{n: (system.scenarios, k, system.hours) for ns, k in members.items() for n in ns},
            "lost": (system.scenarios,),
        }
        self._blocks = {name: program.columns(name, shape) for name, shape in shapes.items()}

    def __getitem__(self, name: str) -> Ints:
        return self._blocks[name]

    def plan(self, values: Floats) -> UcSolution:
        """A solution as a plan: integers rounded, and no power where they forbid it."""
        case, system = self._case, self._case.system
        value = {name: pick(values, block) for name, block in self._blocks.items()}
        on, non_nominal = value["on"] > 0.5, value["non_nominal"] > 0.5
        above, below = net_out(*(value[name].clip(0) * non_nominal for name in ("above", "below")))
        soft = (value["lost"] > 0.5) | (case.loss_of_load is None)
        unserved, surplus = (
            value[n].clip(0) * soft[:, None, None] for n in ("unserved", "surplus")
        )
        extras: dict[str, Floats] = {}
        if plants(system) is system.renewables:
            extras |= {"plant_output": value["renewable"]}
        if system.network:
            extras |= {"bus_unserved": unserved, "bus_surplus": surplus}
            extras |= {"link_flow": value["flow"][:, np.flatnonzero(self._links)]}
        if system.storage:
            extras |= {name: value[name].clip(0) for name in ("charge", "discharge", "level")}
        lost = (unserved + surplus).any(axis=(1, 2))
        return UcSolution(
            commitment=on,
            power=value["power"].clip(0) * on,
            above=above,
            below=below,
            # A y with no power behind it is allowed, but is no non-nominal operation.
            non_nominal=above + below > 0,
            reserve=value["reserve"].clip(0) * on,
            renewable=value["renewable"].sum(axis=1),
            unserved=unserved.sum(axis=1),
            surplus=surplus.sum(axis=1),
            lost=lost[:0] if case.loss_of_load is None else lost,
            **extras,
        )

    def commitment(self, commitment: Bools) -> tuple[Ints, Floats]:
        """The columns of the first stage's integers, and their values under a commitment."""
        before = [[unit.initially_on] for unit in self._case.system.units]
        change = np.diff(commitment.astype(int), axis=1, prepend=before)
        return self._flat(on=commitment, start=change > 0, stop=change < 0)

    def choices(self, plan: UcSolution) -> tuple[Ints, Floats]:
        """The columns of y and of its direction, and their values in the plan."""
        return self._flat(
            non_nominal=plan.non_nominal, downward=plan.non_nominal & (plan.below > 0)
        )

    def integers(self, plan: UcSolution) -> tuple[Ints, Floats]:
        """Every integer column, and its value in the plan."""
        lost = self._flat(lost=np.resize(plan.lost.astype(bool), self["lost"].shape))
        columns, values = zip(
            self.commitment(plan.commitment), self.choices(plan), lost, strict=True
        )
        return np.concatenate(columns), np.concatenate(values)

    def _flat(self, **decisions: Bools) -> tuple[Ints, Floats]:
        columns = np.concatenate([self._blocks[name].ravel() for name in decisions])
        values = np.concatenate([value.ravel() for value in decisions.values()]).astype(float)
        return columns[columns != ABSENT], values[columns != ABSENT]
