"""The price ρ of one y at which the scenarios together use up the budget (11)."""

from collections.abc import Callable
from dataclasses import dataclass, field

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.dispatch import tuning
from chancegrid.problems.uc.dispatch.multipliers import Multipliers
from chancegrid.problems.uc.dispatch.transmission import Congestion


@dataclass(frozen=True, eq=False)
class Clearing:
    """The cheapest dispatch of n scenarios when a y costs `rho` and may be fractional."""

    rho: float  # ρ
    price: Floats  # π, (n, T)
    cost: Floats  # (n,), without ρ
    usage: Floats  # (n,), Σ y
    multipliers: Multipliers  # the multipliers that go with these prices
    congestion: tuple[Congestion, ...] = field(default=(), kw_only=True)  # by scenario, if any

    def of(self, scenarios: Ints) -> "Clearing":
        parts = self.price[scenarios], self.cost[scenarios], self.usage[scenarios]
        congestion = tuple(self.congestion[s] for s in scenarios if self.congestion)
        return Clearing(self.rho, *parts, self.multipliers.of(scenarios), congestion=congestion)


@dataclass(frozen=True, eq=False)
class Spending:
    """The budget, shared out."""

    clearing: Clearing  # the one whose prices give the best bound
    cost: float  # that bound on the expected dispatch cost
    usage: Floats  # (n,), a share for each scenario that attains it


def spend(
    clear: Callable[[float], Clearing],
    probability: Floats,
    budget: float,
    guess: float,
    ceiling: float,
    tolerance: float,
) -> Spending:
    """Maximise the concave dual over ρ in [0, ceiling], to within `tolerance` in cost."""

    def excess(clearing: Clearing) -> float:
        return float(probability @ clearing.usage) - budget

    def dual(clearing: Clearing, rho: float) -> float:
        return float(probability @ clearing.cost) + rho * excess(clearing)

    over = under = best = None
    rho, step = guess, 0.05
    for _ in range(tuning.PRICE_STEPS):
        clearing = clear(rho)
        if best is None or dual(clearing, rho) >= dual(best, best.rho):
            best = clearing
        over, under = (clearing, under) if excess(clearing) > 1e-9 else (over, clearing)
        if over and under:  # where the two tangents meet
            rho = (dual(under, 0) - dual(over, 0)) / (excess(over) - excess(under))
            rho = min(max(rho, over.rho), under.rho)
            if dual(under, rho) - dual(best, best.rho) <= tolerance:
                share = excess(over) / (excess(over) - excess(under))
                usage = share * under.usage + (1 - share) * over.usage
                return Spending(best, dual(best, best.rho), usage)
        elif under:
            if -rho * excess(under) <= tolerance:
                break
            rho *= max(1 - step, 0)
        elif rho >= ceiling:
            break
        else:
            rho = min(max(rho * (1 + step), ceiling * 1e-6 * step), ceiling)
        step *= 5
    assert best is not None
    return Spending(best, dual(best, best.rho), (under or clearing).usage)
