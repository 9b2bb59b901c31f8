import gc

import pytest

from chancegrid.domain.collector import seldom_collecting


@pytest.mark.parametrize(("own", "within"), [(700, 50_000), (0, 0), (10**6, 10**6)])
def test_the_callers_threshold_is_back_after_an_error(own, within, request):
    before = gc.get_threshold()
    request.addfinalizer(lambda: gc.set_threshold(*before))
    gc.set_threshold(own)
    with pytest.raises(KeyError), seldom_collecting(), seldom_collecting():
        raise KeyError(inside := gc.get_threshold()[0])
    assert (inside, gc.get_threshold()[0]) == (within, own)
