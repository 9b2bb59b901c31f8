"""Fill the template. Everything in it is escaped, and the pictures go inside the file."""

import base64
import io
import tomllib
from collections.abc import Sequence
from pathlib import Path

import jinja2
from PIL import Image

from chancegrid.domain.errors import InputError
from chancegrid.files import write_text
from chancegrid.report import talk
from chancegrid.report.page.chapters import Chapter
from chancegrid.report.page.provenance import provenance
from chancegrid.report.parts import part_of
from chancegrid.report.study import Study
from chancegrid.report.wording import count

_HERE = Path(__file__).parent


def write_page(studies: Sequence[Study], figures: Path, config: str, out: Path) -> list[Chapter]:
    """Each study's figures are in `figures`/<key>, and `config` is shown as it is."""
    chapters = [part_of(study, "chapter").chapter(study) for study in studies]
    runs = [run for chapter in chapters for run in chapter.runs]
    warning, credit = talk.notes()
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    said = [note for chapter in chapters for note in chapter.notes]
    environment.globals.update(count=count, said_above=(*said, credit))
    notes = [credit, warning] * any(sample.talk for study in studies for sample in study.samples)
    page = environment.get_template("page.html.j2").render(
        chapters=chapters,
        cases=len(runs),
        troubled=sum(len(chapter.troubles) for chapter in chapters),
        notes=notes,
        captions=_captions(),
        embed=lambda study, picture: _embed(figures / study.key / f"{picture.stem}.png"),
        provenance=provenance(runs, out),
        config=config,
    )
    write_text(out, page + "\n")
    return chapters


def _captions() -> dict[str, str]:
    texts = (file.read_text(encoding="utf-8") for file in sorted(_HERE.glob("captions*.toml")))
    return {name: caption for text in texts for name, caption in tomllib.loads(text).items()}


def _embed(path: Path) -> tuple[str, int, int]:
    """A picture as a data URL, with its size. With 256 colours it is a third as large."""
    buffer = io.BytesIO()
    try:
        with Image.open(path) as image:
            image.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(buffer, "png")
    except OSError as error:
        raise InputError(f"{path}: the page needs this figure: {error}") from error
    return f"data:image/png;base64,{base64.b64encode(buffer.getvalue()).decode()}", *image.size
