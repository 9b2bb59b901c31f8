import json
from pathlib import Path

import pandas as pd
import pytest


def test_a_history_is_shown_and_written_clean(cli):
    rows = ["00:00;1500;2000", "00:30;2500;", "01:30;500;1000"]
    lines = [f"13.01.2024 {row}" for row in rows]
    Path("h.csv").write_text("\n".join(["Zeit (CET);Wind (kW);Prognose (kW)", *lines]))
    ending = cli("read h.csv --out clean.csv")
    assert ending.status == 0
    for fact in ("history", "column 2 (Wind (kW))", "kW, shown in MW", "30 minutes", "1 gap(s)"):
        assert fact in ending.out
    assert "converted to MW" in ending.err
    clean = Path("clean.csv").read_text()
    assert clean.splitlines() == [
        "time,wind,forecast",
        "2024-01-13T00:00:00+01:00,1.5,2",
        "2024-01-13T00:30:00+01:00,2.5,",
        "2024-01-13T01:00:00+01:00,,",
        "2024-01-13T01:30:00+01:00,0.5,1",
    ]
    cli("read clean.csv --out again.csv")
    assert Path("again.csv").read_text() == clean


@pytest.mark.parametrize(
    ("file", "kind"), [("wind.csv", "scenarios"), ("prices.csv", "prices"), ("case.json", "case")]
)
def test_the_kind_is_detected(cli, file, kind):
    ending = cli("read", file)
    assert (ending.status, ending.out.split()[:3]) == (0, ["Read", "as", kind])


def test_a_plant(cli):
    Path("plant.yaml").write_text("storage:\n  cell: {power: 5, energy: 20, initial: 10}\n")
    ending = cli("read plant.yaml")
    assert (ending.out.split()[2], ending.out.split()[-3:]) == ("plant", ["cell", "0", "5"])
    assert "20 MWh" in ending.out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("wind.csv --as wind", "--as must be one of"),
        ("wind.csv --out wind.csv", "--out is the file to be read"),
        ("case.json --out a.csv", "--out is for tables"),
        ("prices.csv --date 2024-01-01", "has no dates"),
        ("prices.csv --scenarios 2", "--scenarios does not apply"),
        ("prices.csv --where north", "COLUMN=VALUE"),
    ],
)
def test_refusals(cli, line, message):
    ending = cli(f"read {line}")
    assert (ending.status, message in ending.err) == (2, True)


def test_files_in_public_layouts(cli, reference_data, tmp_path, monkeypatch):
    monkeypatch.chdir(reference_data / "faults" / "files")
    for case in json.loads(Path("expected.json").read_text(encoding="utf-8")):
        if case["args"][0] != "read":
            continue
        ending, expected = cli("", *case["args"], "--out", tmp_path / "clean.csv"), case["expect"]
        if "refused" in expected:
            assert (ending.status, expected["refused"] in ending.err) == (2, True), case["name"]
            continue
        assert ending.status == 0, ending.err
        clean = pd.read_csv(tmp_path / "clean.csv")
        found = {"rows": len(clean), "first": clean.time[0], "sum": clean.iloc[:, 1].sum()}
        assert found == pytest.approx(expected), case["name"]


@pytest.mark.parametrize(
    ("raw", "options", "tidy", "column"),
    [
        (
            "Winddata2021_15min.csv.gz",
            "--wind-column Measurement --forecast-column DA_1 --unit per-unit --nameplate 100",
            "history.csv",
            "wind",
        ),
        ("Market2021.csv.gz", "--price-column SM_forecast_1", "prices.csv", "revenue"),
    ],
)
def test_the_raw_files_of_a_real_farm(cli, reference_data, raw, options, tidy, column):
    folder = reference_data / "wind-farm-2021"
    assert cli(f"read {options} --out clean.csv", folder / raw).status == 0
    clean = pd.read_csv("clean.csv", index_col=0, parse_dates=True)[column].resample("h").mean()
    assert clean.to_numpy() == pytest.approx(pd.read_csv(folder / tidy)[column], abs=0.00501)
