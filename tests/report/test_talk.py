"""The copy of the talk's figures, checked against the relations within the talk."""

import itertools

import pytest

from chancegrid.problems.jcc.options import JccOptions
from chancegrid.problems.uc.options import UcOptions
from chancegrid.report import talk
from chancegrid.report.jcc.instances import RELAXATIONS, RESTRICTIONS, talk_gap

PROBLEMS = list(itertools.product(("arma", "gaussian"), (250, 500), (0.01, 0.03)))
GRID = [
    UcOptions(epsilon=epsilon, beta=beta, gamma=gamma)
    for epsilon, beta, gamma in itertools.product((0.01, 0.05), (0.05, 0.1), (0.1, 0.2))
]


def row(sample, scenarios, epsilon, model):
    asked = JccOptions(capacity=30, scenarios=scenarios, epsilon=epsilon, model=model)
    return talk.bounds(sample, asked)


def test_the_48_rows_took_18_7_hours_and_31_hit_the_limit():
    times = [row(*p, model).seconds for p in PROBLEMS for model in RESTRICTIONS + RELAXATIONS]
    assert round(sum(times) / 3600, 1) == 18.7
    assert times.count(2100) == 31


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_printed_gaps_follow_from_the_printed_bounds(problem):
    optimum = row(*problem, "exact").lower
    for model in RESTRICTIONS + RELAXATIONS:
        found = row(*problem, model)
        if (*problem, model) != ("gaussian", 500, 0.01, "3a"):  # printed as 1.3%, and is 0.3%
            assert talk_gap(found.lower, found.upper) == pytest.approx(found.mip_gap, abs=0.004)
        if (*problem, model) != ("arma", 500, 0.03, "2a"):  # not given
            bound = found.upper if model in RELAXATIONS else found.lower
            assert talk_gap(bound, optimum) == pytest.approx(found.gap_from_optimal, abs=0.001)


def test_the_18_timed_commitments_took_112_minutes():
    rows = [
        talk.cost(system, asked) for system in ("wecc", "rts") for asked in [UcOptions(), *GRID]
    ]
    assert round(sum(found.seconds for found in rows) / 60) == 112
    assert [found.mip_gap for found in rows if found.mip_gap] == pytest.approx([0.0022, 0.0015])


@pytest.mark.parametrize("system", ["wecc", "rts"])
def test_the_printed_savings_follow_from_the_printed_costs(system):
    nominal = talk.cost(system, UcOptions(beta=0.3)).cost
    for asked in GRID:
        found = talk.cost(system, asked)
        assert 1 - found.cost / nominal == pytest.approx(found.saving, abs=0.011 / nominal)


def test_only_the_talks_own_settings_have_its_figures():
    def saving(system, **changes):
        return talk.cost(system, UcOptions(**{"epsilon": 0.05, **changes})).saving

    assert saving("rts", limited=True) == pytest.approx(0.0114)
    assert saving("rts", no_nuclear=True) == pytest.approx(0.0141)
    assert saving("rts", limited=True, no_nuclear=True) is None
    assert saving("rts", exclude=("a",)) is None
    assert saving("rts", epsilon=0.02) is None
    assert saving("wecc", limited=True) is None
    assert saving(None) is None
    assert row(None, 250, 0.01, "2a") == row("arma", 300, 0.01, "2a") == talk.Bounds()
