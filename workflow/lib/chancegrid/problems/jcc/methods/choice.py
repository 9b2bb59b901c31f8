"""The methods: `fast` and `textbook`, for a producer with and without a plant."""

from pathlib import Path

from chancegrid.domain.limits import check_model
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.interface import Method
from chancegrid.problems.jcc.formulations import compact
from chancegrid.problems.jcc.methods import extensive, fast, mip, plant
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search


def build(case: JccCase, method: str) -> Program:
    """What the model file holds."""
    return _fitting(case, method).build(case)


def solve(
    case: JccCase, search: Search[JccSolution], model_file: Path | None = None, *, method: str
) -> None:
    _fitting(case, method).solve(case, search, model_file)


def _fitting(case: JccCase, name: str) -> Method[JccCase, JccSolution]:
    return next(m for m in METHODS if m.name == name and (m.supports or not case.plant))


def _build_textbook(case: JccCase) -> Program:
    from chancegrid.problems.jcc.formulations import textbook

    pairs = 0 if case.model in ("exact", "2a") else case.hours * (case.hours - 1) // 2
    check_model(case.scenarios * (2 * case.hours + pairs), "textbook")
    return textbook.build(case)


def _solve_textbook(case: JccCase, search: Search[JccSolution], model_file: Path | None) -> None:
    mip.solve(case, search, Program.load(model_file) if model_file else _build_textbook(case))
    search.offer(Newsvendor(case).unmarked_plan())


METHODS: list[Method[JccCase, JccSolution]] = [
    Method("fast", (), compact.build, fast.solve),
    Method("textbook", (), _build_textbook, _solve_textbook),
    Method("fast", ("plant",), extensive.tightened, plant.fast),
    Method("textbook", ("plant",), extensive.textbook, plant.textbook),
]
