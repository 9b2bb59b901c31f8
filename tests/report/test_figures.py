import tomllib
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from matplotlib.text import Text

from chancegrid.problems.uc.table import from_table
from chancegrid.report import page as page_package
from chancegrid.report import parts
from chancegrid.report.figures import style
from chancegrid.report.figures.write import write_figures
from chancegrid.report.jcc.figures.wind import correlation
from chancegrid.report.uc.family import families
from chancegrid.report.uc.figures.dispatch import notable_units, stack
from chancegrid.report.uc.runs import uc_runs
from chancegrid.runner.stored import stored_dispatch

CAPTIONS = Path(__file__).parents[2] / "workflow" / "report"


@pytest.fixture(scope="module")
def redrawn(tmp_path_factory, wind_study, uc_study):
    """The folder and the figures of a second run, with other Matplotlib settings."""
    folder, figures, save = tmp_path_factory.mktemp("again"), {}, style.save

    def keep(figure, paths):
        figures[paths[0]] = figure
        save(figure, paths)

    with pytest.MonkeyPatch.context() as patch, matplotlib.rc_context({"lines.linewidth": 9}):
        patch.setattr(style, "save", keep)
        for study in (wind_study, uc_study):
            write_figures(study, folder / study.key)
    return folder, figures


def test_exactly_the_announced_files_are_written(page, wind_study, uc_study):
    for study in (wind_study, uc_study):
        for kind in ("tables", "figures"):
            outputs = parts.outputs(study, kind)
            folder = page.parent / kind / study.key
            assert set(folder.iterdir()) == {p for output in outputs for p in output.paths(folder)}


def test_every_output_has_one_caption_for_the_page_and_for_snakemake(wind_study, uc_study):
    on_page = tomllib.loads(Path(page_package.__file__).with_name("captions.toml").read_text())
    for study in (wind_study, uc_study):
        for output in parts.outputs(study, "tables"):
            assert (CAPTIONS / f"{output.caption}.rst").read_text().strip()
        for output in parts.outputs(study, "figures"):
            words = (CAPTIONS / f"{output.caption}.rst").read_text().split()
            assert words == on_page[output.caption].split()


def test_the_same_results_give_the_same_bytes(page, redrawn):
    folder, _ = redrawn
    files = sorted(folder.glob("*/*"))
    assert {file.suffix for file in files} == {".png", ".pdf"}
    for file in files:
        first = page.parent / "figures" / file.relative_to(folder)
        assert file.read_bytes() == first.read_bytes(), file


def test_axes_are_labelled(redrawn):
    for path, figure in redrawn[1].items():
        assert any(axes.get_xlabel() for axes in figure.axes), path
        assert any(axes.get_ylabel() for axes in figure.axes), path


def test_names_are_drawn_as_text(redrawn):
    for path, figure in redrawn[1].items():
        named = [text for text in figure.findobj(Text) if "Été" in text.get_text()]
        assert named, path
        assert not any(text.get_parse_math() for text in named), path


def test_the_stack_meets_demand_and_the_map_starts_with_the_units_past_their_limits(uc_study):
    [family] = families(uc_runs(uc_study))
    system = family.system
    for run in family.runs:
        plan = from_table(stored_dispatch(run.result))
        assert sum(stack(system, plan).values()) == pytest.approx(system.demand.mean(axis=0))
        excess = (plan.above + plan.below).sum(axis=(0, 2))[notable_units(system, plan)]
        assert (np.diff(excess) <= 1e-5).all()


def test_correlation_is_numpys_and_undefined_for_a_constant_hour():
    wind = np.random.default_rng(0).uniform(size=(30, 4))
    wind[:, 3] = 0.1
    matrix = correlation(wind)
    assert matrix[:3, :3] == pytest.approx(np.corrcoef(wind[:, :3].T))
    assert np.isnan(matrix[3]).all()
