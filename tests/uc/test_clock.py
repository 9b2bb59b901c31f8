import time

import pyomo.environ as pyo
import pytest

from chancegrid.problems.uc.dispatch.clock import OutOfTime, Unhurried, build_in_time


def test_a_build_that_runs_out_of_time_logs_no_error(caplog):
    def endless(model):
        while True:
            time.sleep(0.01)

    def build():
        pyo.ConcreteModel().rows = pyo.Constraint(rule=endless)

    with pytest.raises(OutOfTime):
        build_in_time(build, Unhurried(remaining=0.2))
    assert not caplog.records
