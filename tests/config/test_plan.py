import re
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chancegrid.config.read import read_config
from chancegrid.domain.errors import InputError
from chancegrid.pipeline import requests
from chancegrid.pipeline.index import JobIndex
from chancegrid.pipeline.names import KEY_PATTERN, study_key
from chancegrid.pipeline.sources import reached, source_hash

REPOSITORY = Path(__file__).resolve().parents[2]
FLEET = {"problem": "uc", "case": "config/examples/fleet.json"}


@pytest.fixture(autouse=True)
def _in_the_repository(monkeypatch):
    monkeypatch.chdir(REPOSITORY)


def shipped(name):
    return JobIndex(read_config([Path(f"config/{name}.yaml")]))


def planned(study, **top):
    return JobIndex(read_config([], {"studies": {"s": study}, **top})).cases


def test_the_paper_study_has_every_row_of_the_talk():
    cases = shipped("paper").cases.values()
    sample_optima = [c for c in cases if c.problem == "jcc" and not c.parameters.confidence]
    models = Counter(case.parameters.model for case in sample_optima)
    assert models == dict.fromkeys(["exact", "2a", "2b", "3a", "3b", "4a", "4b"], 8)
    assert Counter(
        (case.study, case.parameters.limited, case.parameters.no_nuclear)
        for case in cases
        if case.problem == "uc"
    ) == {
        ("wecc240", False, False): 9,
        ("rts-gmlc", False, False): 9,
        ("rts-gmlc", True, False): 8,
        ("rts-gmlc", False, True): 8,
    }
    held_out = {(c.trial.scenarios, c.trial.skip) for c in cases if c.study == "wecc240"}
    assert held_out == {("resources/wecc240-2013-05-11", 50)}


def test_the_default_and_the_paper_study_share_their_cases_and_not_their_reports():
    default, paper = shipped("config"), shipped("paper")
    shared = {key: case for key, case in default.cases.items() if key in paper.cases}
    assert len(shared) == 35  # all but the two cases of the plant and the two of the network
    assert len(default.cases) == 39
    assert {key: paper.cases[key] for key in shared} == shared
    assert default.report_folder != paper.report_folder


def test_each_grid_gets_one_baseline_and_values_name_the_files():
    block = {"epsilon": [1e-5, 0.5], "gamma": 1, "limited": [False, True]}
    cases = planned(FLEET | {"cases": [block, {"epsilon": 0, "beta": [0.2, 0.3]}]})
    assert list(cases) == [
        "s/nall_eps1e-05_beta0.1_gamma1",
        "s/nall_eps1e-05_beta0.1_gamma1_limited",
        "s/nall_eps0.5_beta0.1_gamma1",
        "s/nall_eps0.5_beta0.1_gamma1_limited",
        "s/nall_eps0",
    ]
    assert [case.baseline for case in cases.values()] == ["nall_eps0"] * 4 + [None]


def test_solver_settings_fall_back_key_by_key():
    study = FLEET | {"solver": {"gap": 0.1}, "cases": {"epsilon": 0.1, "solver": {"threads": 2}}}
    asked, baseline = planned(study, solver={"gap": 0.2, "time_limit": 9}).values()
    assert dict(asked.solver) == {"gap": 0.1, "time_limit": 9, "threads": 2}
    assert dict(baseline.solver) == {"gap": 0.1, "time_limit": 9, "threads": 1}


def test_what_a_commitment_is_evaluated_on():
    table, other = "config/examples/wind.csv", "config/prices.csv"

    def trial(**keys):
        (case,) = planned(FLEET | {"cases": {"scenarios": 3}} | keys).values()
        return case.trial and (
            case.trial.scenarios,
            case.trial.skip,
            case.trial.files.get("demand"),
        )

    assert trial() is None
    assert trial(wind=table, evaluate=False) is None
    assert trial(wind=table, cases={}) is None
    assert trial(wind=table, demand=other) == trial(demand=table) == (Path(table), 3, None)
    assert trial(case="config", demand=table) == (Path("config"), 3, None)
    assert trial(evaluation={"wind": table, "demand": other}) == (Path(table), 0, Path(other))


def test_a_missing_file_is_named_with_its_key():
    with pytest.raises(InputError, match=r"studies\.s\.demand: nowhere\.csv: no such file"):
        planned(FLEET | {"demand": "nowhere.csv"})


def test_requests_grow_with_the_case_and_the_time_limit():
    blocks = [{"scenarios": 16}, {"scenarios": 1000, "solver": {"time_limit": 3600}}]
    small, large = planned(FLEET | {"cases": blocks}, solver={"time_limit": 60}).values()
    assert requests.case_mb(large, 1) > 2000 > requests.case_mb(small, 1)
    assert requests.solve_minutes(large, 1) > 60 > requests.solve_minutes(small, 1) > 1


@given(st.text(min_size=1))
def test_any_name_has_a_safe_key_of_its_own(name):
    names = {name, name.upper(), name + " ", study_key(name)}
    keys = {study_key(one) for one in names}
    assert len(keys) == len(names)
    assert all(re.fullmatch(KEY_PATTERN, key) and len(key) < 50 for key in keys)


def test_the_source_hash_follows_imports_at_any_depth(tmp_path):
    files = {
        "script.py": "from lib.a import one",
        "lib/__init__.py": "from lib import unused",
        "lib/a.py": "def one():\n  from lib.sub import b\nif TYPE_CHECKING:\n  import lib.unused",
        "lib/sub/__init__.py": "",
        "lib/sub/b.py": "import lib.a",
        "lib/sub/templates/page.html": "<p>",
        "lib/unused.py": "",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    scripts, package = [tmp_path / "script.py"], tmp_path / "lib"
    assert reached(scripts, package=package) == {
        package / name
        for name in ("a.py", "sub/__init__.py", "sub/b.py", "sub/templates/page.html")
    }
    before = source_hash(scripts, package=package)
    (package / "sub/templates/page.html").write_text("<div>")
    assert source_hash(scripts, package=package) != before
