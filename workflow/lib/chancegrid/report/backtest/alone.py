"""The page of one backtest, outside the workflow."""

from pathlib import Path
from tempfile import TemporaryDirectory

import yaml

from chancegrid.bidding.records import read_backtest
from chancegrid.report.backtest.figures.write import drawings
from chancegrid.report.backtest.outputs import figures
from chancegrid.report.figures import style
from chancegrid.report.page.write import write_page
from chancegrid.report.study import CaseFiles, Sample, Study


def write_backtest_page(backtest: Path, scores: Path | None, out: Path) -> None:
    record = read_backtest(backtest)
    files = CaseFiles("backtest", record.parameters, backtest, scores)
    sample = Sample(Path(record.inputs["history"].path).name, "history", (files,))
    study = Study("Backtest", "backtest", "backtest", (sample,))
    asked = record.model_dump(mode="json", include={"parameters", "solver"}, exclude_none=True)
    with TemporaryDirectory() as folder, style.house_style():
        drawn = drawings(study)
        for stem in figures(study):
            style.save(drawn[stem](), [Path(folder, study.key, f"{stem}.png")])
        write_page([study], Path(folder), yaml.safe_dump(asked, sort_keys=False), out)
