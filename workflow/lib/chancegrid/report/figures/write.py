"""Write a study's figures, in each format."""

from functools import partial
from pathlib import Path

from chancegrid.report.figures import style
from chancegrid.report.figures.sampler import sampler_figure
from chancegrid.report.parts import outputs, part_of
from chancegrid.report.study import Study


def write_figures(study: Study, folder: Path) -> None:
    """`folder` is the study's own, such as results/figures/<key>."""
    drawings = part_of(study, "figures").drawings(study)
    drawings.setdefault("sampler", partial(sampler_figure, study))
    with style.house_style():
        for output in outputs(study, "figures"):
            style.save(drawings[output.stem](), output.paths(folder))
