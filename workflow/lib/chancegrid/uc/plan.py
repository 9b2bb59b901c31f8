"""A commitment with its dispatch in every scenario."""

from dataclasses import dataclass

from chancegrid.arrays import Bools, Floats


@dataclass(frozen=True, eq=False)
class Plan:
    """Values for the variables of (6)–(12). Starts and stops follow from the commitment."""

    commitment: Bools  # u, (G, T)
    power: Floats  # p, (N, G, T), MW above Pmin within the nominal range
    above: Floats  # p̄, (N, G, T), MW past Pmax
    below: Floats  # p̲, (N, G, T), MW short of Pmin
    non_nominal: Bools  # y, (N, G, T)
    reserve: Floats  # (N, G, T), MW of spinning reserve
    renewable: Floats  # (N, T), MW used
    unserved: Floats  # (N, T), MW; 0 without a shortfall cost
    surplus: Floats  # (N, T), MW; 0 without a shortfall cost
