import json
from pathlib import Path

import jsonschema
import pytest
import yaml

from chancegrid.config.read import read_config, resolved_text
from chancegrid.config.schema import schema_text
from chancegrid.domain.errors import InputError

REPOSITORY = Path(__file__).resolve().parents[2]
SHIPPED = sorted([*REPOSITORY.glob("config/*.yaml"), *REPOSITORY.glob("config/examples/*.yaml")])
CLEAN = """\
solver:
  gap: 0.001
studies:
  café:
    problem: jcc
    wind: wind.csv
    prices: prices.csv
    capacity: 30
    cases:
      - epsilon: [0.01, 0.03]
        scenarios: 10
"""


@pytest.fixture
def read(tmp_path):
    def read(content, overrides=None):
        path = tmp_path / "c.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_config([path], overrides)

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", " \t\n"),
        f"---\n{CLEAN}...\n",
        CLEAN.replace(" ", "\xa0"),
        CLEAN.replace("jcc", "JCC"),
        CLEAN.replace("0.001", "1e-3"),
        CLEAN.replace("0.001", "'0.001'"),
        CLEAN.replace("0.01", ".01"),
        CLEAN.replace("scenarios: 10", "scenarios: 010"),
        CLEAN.replace("scenarios: 10", "scenarios: 1e1"),
        CLEAN.replace("scenarios: 10", "scenarios: [10.0]"),
        CLEAN.replace("scenarios: 10", "<<: {scenarios: 10, epsilon: 0.5}"),
        CLEAN.replace("- epsilon", "  epsilon"),
        json.dumps(yaml.safe_load(CLEAN), indent="\t"),
    ],
)
def test_other_spellings_give_the_same_config(read, content):
    assert read(content) == read(CLEAN)


def test_an_assumed_code_page_is_told(read, capsys):
    read(CLEAN.encode("cp1252"))
    assert "Windows-1252" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["2020", "no", "2020-07-10", "1.10", "null"])
def test_a_study_name_stays_text(read, name):
    assert list(read(CLEAN.replace("café", name)).studies) == [name]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("gap:", "gapp:", "line 2: solver.gapp: unknown key (did you mean gap?); allowed: gap, "),
        (
            "0.03",
            "1",
            "line 10: studies.café.cases[1].epsilon[2]: '1' is not allowed: it must be l",
        ),
        ("0.001", "0,001", "line 2: solver.gap: '0,001' is not allowed: it must be a valid number"),
        ("0.001", "true", "solver.gap: 'true' is not allowed"),
        ("0.001", ".nan", "solver.gap: '.nan' is not allowed"),
        (" 0.001", "", "solver.gap: an empty value is not allowed"),
        ("[0.01, 0.03]", "[]", "epsilon: has too few entries"),
        ("scenarios: 10", "model: 5a", "line 11: studies.café.cases[1].model: '5a' is not allowed"),
        ("scenarios: 10", "epsilon: 0", "line 11: epsilon is already on line 10"),
        ("    capacity: 30\n", "", "line 4: studies.café.capacity: is required"),
        ("    wind: wind.csv\n", "", "studies.café.wind: is required, unless sampling"),
        ("wind.csv", "w{1}.csv", "studies.café.wind: 'w{1}.csv' is not allowed: Snakemake takes"),
        ("jcc", "lp", "line 4: studies.café: its problem must be jcc or uc"),
        ("  gap", "\tgap", "line 2: not valid YAML: indent with spaces"),
        (
            "gap: ",
            "gap:",
            "line 1: solver: 'gap:0.001' is not allowed: it must hold indented lines",
        ),
        ("solver:", "solver: &a\n  x: *a", "nested too deeply"),
        (CLEAN, "", "must hold lines of the form"),
        (CLEAN, "seed: 1", "studies: is required. A --configfile replaces"),
        ("wind: wind.csv", "sampling: {history: h.csv, sampler: forecast}", "needs date"),
        ("wind: wind.csv", "sampling: {history: h.csv, mean: [1]}", "sampling.std: has 0 values"),
        ("wind: wind.csv", "sampling: {history: h.csv, order: [1]}", "sampling.order[2]: is req"),
        ("wind: wind.csv", "sampling: {history: h.csv, date: 1/2/2020}", "like 2020-07-10"),
        ("capacity: 30", "capacity: 30\n    reading: {decimals: ','}", "did you mean decimal?"),
    ],
)
def test_a_fault_is_named_once_with_its_place(read, old, new, message):
    with pytest.raises(InputError) as caught:
        read(CLEAN.replace(old, new))
    assert message in str(caught.value)
    assert "c.yaml" in str(caught.value)
    assert "\n" not in str(caught.value)


def test_overrides_extend_the_file(read):
    config = read(CLEAN, {"studies": {"café": {"capacity": "5"}}})
    assert (config.studies["café"].capacity, config.studies["café"].wind) == (5, "wind.csv")


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_a_shipped_config_meets_the_schema_and_its_resolved_form_reads_back(read, path):
    values = json.loads(json.dumps(yaml.safe_load(path.read_text()), default=str))
    jsonschema.validate(values, yaml.safe_load(schema_text()))
    config = read_config([path])
    assert read(resolved_text(config)) == config
