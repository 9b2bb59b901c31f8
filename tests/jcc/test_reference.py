"""Values found on real wind by separately written models."""

import numpy as np
import pytest
from tests.jcc.cases import solved

import chancegrid

# N, ε, exact and (3a), (2a), (2b), the range of (3b), and a plan's profit under (4a) and (4b)
ROWS = [
    (250, 0.01, 8852.77, 8780.85, 20563.97, (11432.8, 11434.0), 8921.6),
    (250, 0.03, 9089.36, 8825.88, 21700.35, (13162.0, 13164.6), 9224.6),
    (500, 0.01, 8713.64, 8629.86, 20638.19, (11345.4, 11346.6), 8766.1),
    (500, 0.03, 8949.25, 8680.64, 21712.76, (13096.9, 13098.3), 9040.7),
]


def overlaps(search, low, high):
    assert search.status == "optimal"
    assert search.objective <= high + 0.01
    assert search.bound >= low - 0.01


@pytest.mark.parametrize(("n", "epsilon", "exact", "single", "pair", "sathe", "dawson"), ROWS)
def test_the_talks_sizes(reference_problem, n, epsilon, exact, single, pair, sathe, dawson):
    for model in ("exact", "3a"):
        overlaps(solved(reference_problem(n, epsilon, model), gap=1e-4), exact, exact)
    overlaps(solved(reference_problem(n, epsilon, "2a")), single, single)
    overlaps(solved(reference_problem(n, epsilon, "2b")), pair, pair)
    overlaps(solved(reference_problem(n, epsilon, "3b"), gap=1e-3), *sathe)
    for model in ("4a", "4b"):
        overlaps(solved(reference_problem(n, epsilon, model), gap=1e-3), dawson, np.inf)


def test_five_thousand_scenarios(reference_problem):
    overlaps(solved(reference_problem(5000, 0.01, "exact"), gap=1e-3), 8747.49, 8747.66)


def test_the_published_battery_has_its_published_optimum(reference_data):
    folder = reference_data / "hybrid-plant" / "battery"
    files = {"prices": folder / "prices.csv", "plant": folder / "plant.json"}
    result = chancegrid.solve_jcc(folder / "scenarios-100.csv", **files, epsilon=0.01, gap=1e-5)
    assert result.objective == pytest.approx(259.148, abs=0.004)
    assert result.status == "optimal"
