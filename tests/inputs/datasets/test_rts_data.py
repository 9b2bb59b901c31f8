import datetime

import numpy as np
import pyarrow.parquet as pq
import pytest
from tests.inputs.cases.samples import write_rts

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.read import read_system
from chancegrid.inputs.datasets import rts

DAY = datetime.date(2020, 7, 10)


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rts")
    rts.copy_tables(folder)
    return folder


def test_the_copy_is_a_case_and_its_wind_is_the_forecast(copy):
    whole = read_system(copy, date=DAY)
    without = read_system(rts.package_folder(), date=DAY, replace_wind=True)
    assert whole.units == without.units
    assert (whole.demand == without.demand).all()
    forecast = rts.wind_forecast(copy, DAY, 48)
    assert whole.renewable_max[0] - without.renewable_max[0] == pytest.approx(forecast)
    assert forecast[:3].tolist() == [1356.6, 1566.3, 1521.3]
    assert rts.wind_capacity(copy) == 2507.9
    assert (copy / "LICENSE.md").is_file()


def test_the_repeated_week_is_dropped(copy, tmp_path):
    (note,) = rts.write_wind_history(copy, tmp_path / "history.parquet")
    history = pq.read_table(tmp_path / "history.parquet")
    kept = set(history["time"].to_numpy().astype("datetime64[D]").astype(str))
    year = set(np.arange("2020-01-01", "2021-01-01", dtype="datetime64[D]").astype(str))
    assert sorted(year - kept) == [f"2020-03-0{day}" for day in range(1, 8)]
    assert len(history) == 24 * len(kept) and note.endswith("2020-03-07")


def test_history_is_the_hourly_mean_and_the_same_twice(tmp_path):
    folder = write_rts(tmp_path / "rts")
    first, second = tmp_path / "first.parquet", tmp_path / "second.parquet"
    assert rts.write_wind_history(folder, first) == rts.write_wind_history(folder, second) == []
    assert first.read_bytes() == second.read_bytes()
    assert pq.read_table(first).to_pylist()[25] == {
        "time": datetime.datetime(2020, 2, 29, 1),
        "wind": 50.5,
        "forecast": 25.0,
    }


def test_calm_days_are_not_repeats():
    windy = np.arange(24.0)
    days = np.concatenate([windy, np.zeros(24), np.zeros(24), windy + 0.1, windy])
    assert rts.repeated_days(days).tolist() == [False, False, False, False, True]


@pytest.mark.parametrize(("name", "value"), [("PACKAGE", "absent-package"), ("VERSION", "0.1")])
def test_a_missing_or_other_package_is_explained(monkeypatch, tmp_path, name, value):
    monkeypatch.setattr(rts, name, value)
    with pytest.raises(InputError, match="pip install"):
        rts.copy_tables(tmp_path)
