"""The promises that a plan is measured against: the riskless one, and the one of hindsight."""

from dataclasses import replace
from functools import partial

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.methods.choice import solve
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.problems.jcc.verify.promise import verify
from chancegrid.solver.search import Search

# A plant's riskless promise is a yardstick, and riskless however roughly it is fitted.
RISKLESS_SCENARIOS = 200
RISKLESS_COMMITMENTS = 10  # scenarios, where each has generators to commit
RISKLESS_GAP = 0.01


def riskless_promise(case: JccCase) -> Floats | None:
    """(T,) MW: the best promise for these scenarios that is kept even with no wind at all.

    There is none if a battery needs wind to reach its final level.
    """
    if case.plant is None:
        return Newsvendor(case).riskless
    some = case.wind[: RISKLESS_COMMITMENTS if case.units else RISKLESS_SCENARIOS]
    return _best(replace(case, wind=np.vstack([some, 0 * some[0]]), epsilon=0.0), RISKLESS_GAP)


def hindsight_promise(case: JccCase, wind: Floats) -> Floats | None:
    """(T,) MW: the best promise for a day whose wind (T,) is known, if the plant can run on it."""
    return _best(replace(case, wind=wind[None], epsilon=0.0, model="exact"), 1e-6)


def _best(case: JccCase, gap: float) -> Floats | None:
    search = Search(partial(verify, case), maximise=True, gap=gap)
    solve(case, search, method="fast")
    return None if search.plan is None else search.plan.promise
