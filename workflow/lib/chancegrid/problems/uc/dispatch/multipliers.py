"""Prices on the constraints that tie hours together, so that the hours separate again."""

from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.dispatch.forms import Form


@dataclass(frozen=True, eq=False)
class Multipliers:
    """Lagrange multipliers ≥ 0. Any values give a valid bound; the dispatch's duals a tight one.

    The first axis has one entry per scenario, or one for all of them.
    """

    rise: Floats  # on the ramp up (8d), (N, K, T), per MW
    fall: Floats  # on the ramp down (8e), (N, K, T), per MW
    reserve: Floats  # on the reserve requirement, (N, 1, T), per MW
    daily: Floats  # on Limited, (N, K, T), per y; the same in all hours of a day
    stored: Floats  # on each battery's balance of energy, (N, S, T), per MWh; of either sign

    @classmethod
    def zero(cls, scenarios: int, fleet: Fleet) -> "Multipliers":
        kinds, batteries = len(fleet.units), len(fleet.resources.power)
        shapes = [(scenarios, size, fleet.hours) for size in (kinds, kinds, 1, kinds, batteries)]
        return cls(*(np.zeros(shape) for shape in shapes))

    def of(self, scenarios: Ints) -> "Multipliers":
        return Multipliers(*(p if len(p) == 1 else p[scenarios] for p in vars(self).values()))

    @classmethod
    def mix(cls, several: list["Multipliers"], weights: Floats) -> "Multipliers":
        parts = zip(*(vars(multipliers).values() for multipliers in several), strict=True)
        return cls(*(np.tensordot(weights, np.broadcast_arrays(*part), axes=1) for part in parts))

    @property
    def spare(self) -> Floats:
        """What a MW of unused headroom earns as reserve, (N, K, T)."""
        return np.maximum(self.reserve - self.rise, 0)

    @property
    def output(self) -> Floats:
        """What the multipliers add to the cost of a MW of output, (N, K, T)."""
        net = self.rise - self.fall
        return net - np.append(net[..., 1:], np.zeros_like(net[..., :1]), axis=2) + self.spare

    def rents(self, envelope: Envelope) -> list[tuple[Floats, Form]]:
        """The first-stage quantities that the multipliers across hours pay for, with prices."""
        return [
            (self.rise, envelope.rise),
            (self.fall, envelope.fall),
            (self.daily, envelope.active),
        ]
