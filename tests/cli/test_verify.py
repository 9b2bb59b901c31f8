import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from tests.cli.files import JCC, UC, WIND, write_table

from chancegrid.files import sha256

BOTH = pytest.mark.parametrize("line", [JCC, UC], ids=["jcc", "uc"])


def edited(result, changes):
    """A copy with the changes, whose keys are paths like `solver.gap`."""
    result = json.loads(json.dumps(result))
    for path, value in changes.items():
        *parents, last = path.split(".")
        place = result
        for key in parents:
            place = place[key]
        place[last] = value
    return result


def assert_caught(cli, result, cases):
    for changes, message in cases:
        Path("edited.json").write_text(json.dumps(edited(result, changes)))
        ending = cli("verify edited.json")
        assert (ending.status, ending.out) == (1, ""), changes
        assert message in ending.err, changes


@BOTH
def test_edited_figures_are_caught(cli, solve, line):
    result = solve(line)
    value, sign = result["objective"], 1 if line == JCC else -1
    looser = {"bound": value * (1 + sign * 0.5), "gap": 0.5}
    assert_caught(
        cli,
        result,
        [
            ({"objective": value + 0.01}, "`objective`"),
            ({"objective": None}, "`objective`"),
            ({"bound": value - sign}, "beats the `bound`"),
            ({"bound": value + sign}, "`gap`"),
            ({"bound": None}, "`gap`"),
            ({"gap": 0.0001}, "`gap`"),
            ({"verified": False}, "`verified`"),
            *(({"status": s}, "`status`") for s in ("time_limit", "infeasible", "calibrated")),
            (looser, "`status`"),
            ({**looser, "status": "stalled"}, "`seal`"),
            ({"parameters.epsilon": 0.3}, "`seal`"),
            ({"seal": None}, "`seal`"),
            ({"inputs": {}}, "`inputs` has no"),
            ({"dispatch.sha256": "0"}, ""),
        ],
    )


def test_an_edited_promise_is_caught(cli, solve):
    edits = [{"promise": [8, 8, 9]}, {"promise": [7, 8]}, {"failures": []}, {"failures": [[5, 1]]}]
    assert_caught(cli, solve(JCC), [(edit, "Error") for edit in edits])


def test_an_edited_commitment_is_caught(cli, solve):
    result = solve(UC)
    assert_caught(
        cli,
        result,
        [
            ({"commitment.coal": [1, 0, 1]}, "unit 'coal', scenario 1, hour 2"),
            ({"commitment.gas": [1, 0, 0]}, "(10) the balance"),
            ({"commitment.gas": [2, 0, 0]}, "not 3 times 0 or 1"),
            ({"commitment.gas": [0, 0]}, "not 3 times 0 or 1"),
            ({"commitment.oil": [0, 0, 0]}, "differ in the unit 'oil'"),
            ({"commitment": None}, "differ in the unit"),
            ({"commitment": None, "non_nominal": None}, "differ in the unit"),
            ({"non_nominal": []}, "(9d)"),
            ({"non_nominal": [*result["non_nominal"], ["coal", 4, 1]]}, "(11)"),
            ({"non_nominal": [["coal", 0, 2]]}, "not in the case"),
            ({"parameters.beta": 0.01}, "(9d)"),
            ({"parameters.scenarios": 3}, "shape"),
        ],
    )


@BOTH
def test_an_edited_dispatch_is_caught_also_with_a_new_checksum(cli, solve, line):
    result = solve(line)
    path = Path(result["dispatch"]["path"])
    table = pd.read_parquet(path)
    tables = [table.iloc[1:], table.iloc[:0], table.drop(columns="hour")]
    tables += [table.assign(**{name: table[name] + 1}) for name in table.select_dtypes("number")]
    for changed in tables:
        changed.to_parquet(path)
        assert_caught(cli, result, [({}, "has changed"), ({"dispatch.sha256": sha256(path)}, "")])
    path.write_text("not Parquet")
    assert_caught(cli, result, [({"dispatch.sha256": sha256(path)}, "")])


@BOTH
def test_a_result_can_be_moved(cli, solve, line, tmp_path, monkeypatch):
    solve(line, "--out", "out/plan.json")
    monkeypatch.chdir(tmp_path)
    assert cli("verify study/out/plan.json").status == 0
    Path("far/away").mkdir(parents=True)
    for suffix in (".json", ".parquet"):
        shutil.copy(f"study/out/plan{suffix}", f"far/away/copy{suffix}")
    write_table("far/wind.csv", [1, 2, 3])  # a namesake of the input, in its relative place
    Path("study/out").rename("study/kept")
    assert cli("verify far/away/copy.json").status == 0
    Path("study").rename("moved")
    assert cli("verify moved/kept/plan.json").status == 0


@BOTH
def test_an_input_that_changed_or_moved(cli, solve, line):
    result = solve(line, "--out", "plan.json")
    Path("wind.csv").rename("renamed.csv")
    ending = cli("verify plan.json")
    assert (ending.status, "'wind' file is no longer at" in ending.err) == (2, True)
    write_table("wind.csv", WIND[::-1])
    ending = cli("verify plan.json")
    assert (ending.status, "wind.csv has changed" in ending.err) == (1, True)
    Path("plan.json").write_text(json.dumps(edited(result, {"inputs.wind.path": "renamed.csv"})))
    assert cli("verify plan.json").status == 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"format_version": 2}, "reads format 1"), ({"objective": "high"}, "field objective")],
)
def test_a_result_that_cannot_be_read(cli, solve, changes, message):
    Path("edited.json").write_text(json.dumps(edited(solve(JCC), changes)))
    ending = cli("verify edited.json")
    assert (ending.status, message in ending.err) == (2, True)
