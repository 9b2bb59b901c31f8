"""Damaged cases give a system or a clear error. CHANCEGRID_FUZZ_ROUNDS makes the run longer."""

import datetime
import gzip
import json
import os
import random
import re

import pytest
import yaml
from tests.inputs.cases import samples

from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.inputs.cases.read import case_files, read_system
from chancegrid.inputs.cases.write import case_text
from chancegrid.inputs.plant import read_plant

ROUNDS = int(os.environ.get("CHANCEGRID_FUZZ_ROUNDS", 60))
BOTH = {"network": True, "storage": True}
VALUES = [None, True, 0, -1, 0.5, 1e-300, 1e-9, 1e11, 10**400, float("nan"), float("inf"), "", "A"]
VALUES += ["\ud800", [], {}, [[]], [0, 0, 0], [[0, 0]], {"values": []}, {"values": 1}, {"a": None}]
WORDS = ["", "0", "-1", "1e11", "1e-300", "1e999", "nan", "NA", "x", "*", "[", '"', ";", ":=", "\n"]
WORDS += ["default", "(tr)", "/*", "..", "1,2", "&a", "*a", "\0", "²", "9" * 5000]


def damaged_value(content, rng):
    places, pending = [], [content]
    while pending:
        node = pending.pop()
        for key in list(node) if isinstance(node, dict) else range(len(node)):
            places.append((node, key))
            if isinstance(node[key], dict | list):
                pending.append(node[key])
    node, key = rng.choice(places)
    if rng.random() < 0.2:
        del node[key]
    else:
        node[key] = rng.choice(VALUES)
    return content


def damaged(data, suffix, rng):
    if suffix == ".json" and rng.random() < 0.8:
        return json.dumps(damaged_value(json.loads(data), rng)).encode()
    if rng.random() < 0.3:
        start = rng.randrange(len(data))
        end = start + rng.choice([0, 1, 30, len(data)])
        return data[:start] + rng.randbytes(rng.randrange(3)) + data[end:]
    parts = re.split(rb"([\s,;]+)", data)
    for _ in range(rng.randint(1, 2)):
        parts[rng.randrange(len(parts))] = rng.choice(
            [rng.choice(WORDS).encode(), rng.choice(parts)]
        )
    return b"".join(parts)


def write(kind, folder):
    """The case or plant to damage."""
    if kind == "rts":
        (samples.write_rts_grid(folder) / "SourceData/initial_status.csv").write_text("Coal\n5\n60")
        return folder
    if kind == "pysp":
        root = samples.write_pysp(folder, (1, 2), True, {1: 0.5, 2: 0.5}) / "RootNode.dat"
        root.write_text(root.read_text() + samples.PYSP_GRID)
        return folder
    case = {"egret": samples.egret_case, "ucjl": samples.ucjl_case}.get(kind, samples.grid_case)()
    path = samples.write_json(folder / "case.json", case)
    if kind == "saved":
        path.write_text(case_text(read_system(path, **BOTH)))
    elif kind == "gzip":
        path = folder / "case.gz"
        path.write_bytes(gzip.compress(json.dumps(case).encode(), mtime=0))
    elif kind == "plant":
        path = folder / "plant.yaml"
        path.write_text(yaml.dump({key: case[key] for key in ("storage", "thermal_generators")}))
    return path


@pytest.mark.parametrize("kind", ["case", "gzip", "saved", "egret", "ucjl", "plant", "pysp", "rts"])
def test_damage_gives_a_result_or_names_the_file(tmp_path, kind):
    rng, path = random.Random(kind), write(kind, tmp_path)
    files, refused = {file: file.read_bytes() for file in case_files(path)}, 0
    for _ in range(ROUNDS):
        file = rng.choice(list(files))
        file.write_bytes(damaged(files[file], file.suffix, rng))
        try:
            if kind == "plant":
                read_plant(path, Periods(), 3)
            else:
                date = datetime.date(2020, 2, 28) if kind == "rts" else None
                case_text(read_system(path, date=date, **rng.choice([BOTH, {}]))).encode()
        except InputError as error:
            assert str(error).startswith(str(tmp_path))
            refused += 1
        file.write_bytes(files[file])
    assert refused
