import numpy as np
import pytest

from chancegrid.domain.producer import JccCase


@pytest.fixture(scope="session")
def reference_problem(reference_data):
    """Makes a problem from the first rows of the real wind."""
    folder, layout = reference_data / "wind-producer", {"delimiter": ",", "skiprows": 1}
    wind = np.loadtxt(folder / "wind.csv", usecols=range(1, 25), **layout)
    _, revenue, backup_cost = np.loadtxt(folder / "prices.csv", **layout).T
    return lambda n, epsilon, model: JccCase(wind[:n], revenue, backup_cost, 30.0, epsilon, model)
