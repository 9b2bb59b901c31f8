"""A study on a network, with storage and limits on the loss of load."""

from dataclasses import replace

import numpy as np
import pytest
from tests.report.studies import AWKWARD, evaluated
from tests.uc.grids import triangle

import chancegrid
from chancegrid.domain.network import Bus, Network
from chancegrid.domain.units import Storage
from chancegrid.inputs.cases.write import case_text
from chancegrid.report.study import CaseFiles, Sample, Study
from chancegrid.report.uc.chapter import chapter
from chancegrid.report.uc.figures.network import positions
from chancegrid.report.uc.figures.write import drawings
from chancegrid.report.uc.outputs import figures
from chancegrid.report.uc.tables.write import tables


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grid")
    system = triangle([[20, 60, 88], [20, 30, 40]])
    system = replace(system, storage=(Storage(AWKWARD, 5, 8, 2, 0, bus="c"),))
    (folder / "case.json").write_text(case_text(system))
    cases = []
    for key, options in {"free": {"network": True}, "none": {"loss_of_load": 0}}.items():
        out = folder / f"{key}.json"
        result = chancegrid.solve_uc(folder / "case.json", out=out, shortfall_cost=50, **options)
        cases.append(CaseFiles(key, result.parameters, out))
    found = Study("Grid", "grid", "uc", (Sample("own", "own", tuple(cases)),))
    return evaluated(found, expected_cost=2500.0, shortfall_rate=0.3)


def test_cost_against_the_loss_of_load(study):
    own, fresh = drawings(study)["loss-of-load"]().axes
    (free,), (none,) = (line.get_xydata() for line in own.lines)
    assert (free[0], none[0]) == (50, 0)
    assert free[1] < none[1]
    assert fresh.lines[0].get_xydata().tolist() == [[30, 2500]]
    assert "loss_of_load" in [heading.key for heading in tables(study)["costs"].headings]


def test_the_map_and_the_levels(study):
    assert {"network", "loss-of-load"} <= figures(study).keys()
    [panel] = drawings(study)["network"]().axes
    assert [text.get_text() for text in panel.get_legend().get_texts()] == ["1. ac: 33.3%"]
    assert "“ac” does so in 33" in " ".join(chapter(study).findings)
    for key, mapped in (("free", False), ("none", True)):
        panels = {panel.get_title(): panel for panel in drawings(study)[f"plan-{key}"]().axes}
        levels = panels["Storage levels: mean and range"].lines[0].get_ydata()
        assert (levels[0], levels[-1]) == pytest.approx((2, 0))
        assert any(not panel.axison for panel in panels.values()) == mapped


def test_buses_stand_at_their_coordinates_or_apart():
    placed = Network((Bus("a", position=(1, 2)), Bus("b", position=(3, 4))))
    assert positions(placed, np.zeros((0, 2), dtype=int)).tolist() == [[1, 2], [3, 4]]
    for count, ends in ((1, []), (2, [[0, 1]]), (6, [[0, 1], [0, 2], [0, 3], [4, 5]])):
        network = Network(tuple(Bus(str(b)) for b in range(count)))
        place = positions(network, np.array(ends, dtype=int).reshape(-1, 2))
        assert len(np.unique(place.round(3), axis=0)) == count
