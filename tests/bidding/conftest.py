import numpy as np
import pandas as pd
import pytest
from tests.scenarios.weather import history

PRICES = {"revenue": 40 + np.arange(24.0), "backup_cost": 90}
SMALL = {"capacity": 5, "epsilon": 0.2, "scenarios": 20, "threads": 1}


def frame(past):
    columns = {"time": past.timeline.labels(), "wind": past.wind, "forecast": past.forecast}
    return pd.DataFrame(columns)


def dated_prices(table, revenue=50.0):
    return pd.DataFrame({"time": table["time"], "revenue": revenue, "backup_cost": 90.0})


@pytest.fixture(autouse=True)
def _own_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def table():
    """14 days from 1 March 2023. The first that can be bid for is the 9th."""
    return frame(history(14))
