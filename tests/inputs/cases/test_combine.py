import datetime

import pytest
from tests.inputs.cases.samples import write_pglib, write_pysp

from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.read import read_system


def table(path, *rows, header="h1,h2,h3"):
    path.write_text("\n".join([header, *rows]) + "\n")
    return path


def test_wind_adds_to_what_may_be_curtailed(tmp_path):
    wind = table(tmp_path / "wind.csv", "100,200,300", "0,0,0", "9,9,9")
    system = read_system(write_pglib(tmp_path), wind=wind, scenarios=2, hours=2)
    assert system.renewable_max.tolist() == [[114, 225], [14, 25]]
    assert system.renewable_min.tolist() == [[4, 5]] * 2
    assert system.demand.tolist() == [[70, 80.5]] * 2
    assert system.reserve.tolist() == [[1, 2]] * 2
    assert system.probability.tolist() == [0.5, 0.5]


def test_demand_replaces_the_cases(tmp_path):
    demand = table(tmp_path / "demand.csv", "50,60,70", "55,65,75")
    system = read_system(write_pglib(tmp_path), demand=demand)
    assert system.demand.tolist() == [[50, 60, 70], [55, 65, 75]]


def test_a_single_row_holds_for_every_scenario(tmp_path):
    wind = table(tmp_path / "wind.csv", "7,8,9")
    folder = write_pysp(tmp_path / "case", probabilities={1: 0.1, 2: 0.3, 10: 0.6})
    system = read_system(folder, wind=wind, scenarios=2)
    assert system.renewable_max.tolist() == [[7, 8, 9]] * 2
    assert system.probability == pytest.approx([0.25, 0.75])


def test_probabilities_come_from_a_table_and_must_agree(tmp_path):
    header = "probability,h1,h2,h3"
    wind = table(tmp_path / "wind.csv", "0.1,1,1,1", "0.3,2,2,2", "0.6,3,3,3", header=header)
    system = read_system(write_pglib(tmp_path), wind=wind, scenarios=2)
    assert system.probability == pytest.approx([0.25, 0.75])
    folder = write_pysp(tmp_path / "case", probabilities={1: 0.2, 2: 0.3, 10: 0.5})
    with pytest.raises(InputError, match=r"wind\.csv: scenario \d has probability 0\.\d, but"):
        read_system(folder, wind=wind)


def test_sizes_must_agree_unless_the_first_are_taken(tmp_path):
    folder = write_pysp(tmp_path / "case")
    wind = table(tmp_path / "wind.csv", "5,6", "7,8", header="h1,h2")
    with pytest.raises(InputError, match=r"wind\.csv: has 2 hours, but .*case has 3; --hours"):
        read_system(folder, wind=wind)
    with pytest.raises(InputError, match=r"wind\.csv: has 2 scenarios, but .* 3; --scenarios"):
        read_system(folder, wind=wind, hours=2)
    with pytest.raises(InputError, match=r"wind\.csv: 3 scenarios were asked for, but it has 2"):
        read_system(folder, wind=wind, hours=2, scenarios=3)
    system = read_system(folder, wind=wind, hours=2, scenarios=2)
    assert system.renewable_max.tolist() == [[5, 6], [7, 8]]


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"scenarios": 2}, "2 scenarios were asked for, but it has 1"),
        ({"hours": 4}, "4 hours were asked for, but it has 3"),
        ({"hours": 0}, "at least 1 is needed"),
        ({"date": datetime.date(2020, 1, 1)}, "--date is for RTS-GMLC folders"),
        ({"replace_wind": True}, "--replace-wind is for RTS-GMLC folders"),
    ],
)
def test_what_a_case_cannot_give_is_refused(tmp_path, request_, message):
    with pytest.raises(InputError, match=message):
        read_system(write_pglib(tmp_path), **request_)


def test_what_is_no_case_is_refused(tmp_path):
    with pytest.raises(InputError, match="no such file or folder"):
        read_system(tmp_path / "absent")
    for path in (tmp_path, table(tmp_path / "wind.csv", "1,2,3")):
        with pytest.raises(InputError, match="is not a case"):
            read_system(path)
