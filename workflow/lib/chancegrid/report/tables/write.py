"""Write a study's tables, in each format."""

from pathlib import Path

from chancegrid.files import write_text
from chancegrid.report.parts import outputs, part_of
from chancegrid.report.study import Study
from chancegrid.report.tables.formats import to_csv, to_latex, to_markdown

_WRITERS = {".csv": to_csv, ".md": to_markdown, ".tex": to_latex}


def write_tables(study: Study, folder: Path) -> None:
    """`folder` is the study's own, such as results/tables/<key>."""
    tables = part_of(study, "tables").tables(study)
    for output in outputs(study, "tables"):
        for path in output.paths(folder):
            write_text(path, _WRITERS[path.suffix](tables[output.stem]))
