"""A promise whose true failure rate is at most ε, with a stated confidence.

The first scenarios fix a path of falling promises. The others, which the path has not seen, say
how far along it to go. The guarantee needs only independent scenarios from one distribution.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.calibration.path import calibration_path
from chancegrid.problems.jcc.calibration.plant import least_step, straight_path

FIT_SHARE = 4  # one scenario in this many is for fitting, as the guarantee needs them more
MOST_FIT_SCENARIOS = 2_000  # more hardly improve the first promise, and slow its solve


@dataclass(frozen=True, eq=False)
class Calibrated:
    path: Floats  # (L, T) MW; no hour rises, and the last row is riskless
    allowed_failures: int  # among the holdout scenarios
    step: float  # in [0, L − 1]
    promise: Floats  # (T,) MW, the path at that step


def fit_part(case: JccCase, confidence: float) -> JccCase:
    """The problem on its first scenarios, leaving enough of them for the guarantee."""
    if case.epsilon == 0:  # only a riskless plan can do, and it needs no evidence
        return case
    needed = math.ceil(math.log1p(-confidence) / math.log1p(-case.epsilon))
    if case.scenarios <= needed:
        raise InputError(
            f"a failure rate of at most {case.epsilon:g} with confidence {confidence:g} needs "
            f"at least {needed + 1} scenarios ({needed} to check the plan and the rest to fit it), "
            f"but there are {case.scenarios}; give more, raise epsilon or lower the confidence"
        )
    share = math.ceil(case.scenarios / FIT_SHARE)
    count = min(share, MOST_FIT_SCENARIOS, case.scenarios - needed)
    return replace(case, wind=case.wind[:count])


def calibrate(case: JccCase, fit: JccCase, promise: Floats, confidence: float) -> Calibrated:
    """Lower `promise`, which was found on `fit`, until few enough of the other scenarios fail."""
    path = straight_path(fit, promise) if case.plant else calibration_path(fit, promise)
    wind = case.wind[fit.scenarios :]
    allowed = _allowed_failures(len(wind), case.epsilon, confidence)
    if allowed is None:
        return Calibrated(path, 0, len(path) - 1.0, path[-1])
    if case.plant:
        step = least_step(replace(case, wind=wind), path, allowed)
    else:
        step = float(np.sort(_first_steps(path, wind + case.capacity))[-1 - allowed])
    lowered = np.array([np.interp(step, np.arange(len(path)), hour) for hour in path.T])
    return Calibrated(path, allowed, step, lowered)


def _allowed_failures(count: int, epsilon: float, confidence: float) -> int | None:
    """The largest r with P(Binomial(count, ε) ≤ r) ≤ 1 − confidence, if there is one."""
    from scipy.special import bdtr

    unlikely = int((bdtr(np.arange(count), count, epsilon) <= (1 - confidence) * (1 + 1e-12)).sum())
    return unlikely - 1 if unlikely else None


def _first_steps(path: Floats, reach: Floats) -> Floats:
    """(scenarios,): the least step at which no hour's promise is above w + Δ."""
    steps = np.zeros(len(reach))
    for promises, limits in zip(path.T, reach.T, strict=True):
        short = limits < promises[0]
        after = np.searchsorted(-promises, -limits[short])
        above, below = promises[after - 1], promises[after]
        steps[short] = np.maximum(steps[short], after - (limits[short] - below) / (above - below))
    return steps
