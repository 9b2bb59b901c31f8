from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings

from chancegrid.solver.search import Search
from chancegrid.uc.extensive import solve as extensive
from chancegrid.uc.fast import solve as fast
from chancegrid.uc.fast.relaxation import NoCommitment
from chancegrid.uc.verify import verify
from tests.uc.cases import cases


def run(method, case, gap=0.0, **arguments):
    search = Search(partial(verify, case), maximise=False, gap=gap)
    method(case, search, **arguments)
    return search


@settings(max_examples=60)
@given(cases())
def test_the_fast_method_finds_the_extensive_forms_optimum(case):
    reference, found = run(extensive.solve, case), run(fast.solve, case)
    assert found.status == reference.status
    assert found.objective == pytest.approx(reference.objective, rel=1e-6, abs=1e-5)
