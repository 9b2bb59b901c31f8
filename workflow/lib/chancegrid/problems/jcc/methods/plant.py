"""The two methods for a producer with a plant."""

import math
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from chancegrid.domain.plant import Plant
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.methods import extensive, tuning
from chancegrid.problems.jcc.methods.fast import solve as without_plant
from chancegrid.problems.jcc.methods.luedtke.search import BranchAndCut
from chancegrid.problems.jcc.recourse.choice import has_spells
from chancegrid.problems.jcc.recourse.operation import why_stranded
from chancegrid.problems.jcc.recourse.plans import Planner
from chancegrid.problems.jcc.verify.promise import verify
from chancegrid.solver.search import Search


def textbook(case: JccCase, search: Search[JccSolution], model_file: Path | None = None) -> None:
    program = extensive.load(case, model_file) if model_file else extensive.textbook(case)
    if planner := _start(case, search):
        extensive.solve(planner, search, program)


def fast(case: JccCase, search: Search[JccSolution], model_file: Path | None = None) -> None:
    """Decompose. What that leaves of the gap goes to the tightened model, if it is small enough."""
    if not (planner := _start(case, search)):
        return
    size, decomposes = extensive.variables(case), not case.units or has_spells(case)
    tiny = size <= tuning.TINY_PLANT_VARIABLES
    if not case.units:
        BranchAndCut(planner, search).run()
    elif not tiny and decomposes:
        from chancegrid.problems.jcc.methods.lagrangian import search as lagrangian

        lagrangian.solve(planner, search)
    elif not tiny:
        _offer_parts(planner, search)
    if not search.done and (size <= tuning.SMALL_PLANT_VARIABLES or not decomposes):
        program = extensive.load(case, model_file) if model_file else extensive.tightened(case)
        endless = tiny or search.remaining < math.inf
        extensive.solve(planner, search, program, None if endless else tuning.PLANT_WORK // size)


def _offer_parts(planner: Planner, search: Search[JccSolution]) -> None:
    """The whole plant can keep a promise that its batteries, or its largest generator, can."""
    case = planner.case
    largest = max(case.units, key=lambda unit: unit.max_power)
    parts = [replace(case, plant=Plant(case.storage) if case.storage else None)]
    if has_spells(alone := replace(case, plant=Plant(units=(largest,)), capacity=0.0)):
        parts.append(alone)
    for part in parts:
        seconds = search.remaining / 4
        own = Search(partial(verify, part), maximise=True, gap=tuning.PART_GAP, time_limit=seconds)
        (fast if part.plant else without_plant)(part, own)
        if own.plan and search.remaining:
            search.offer(planner.plan(own.plan.promise))


def _start(case: JccCase, search: Search[JccSolution]) -> Planner | None:
    """Offer to promise nothing. If even that is impossible, so is everything."""
    planner = Planner(case)
    if planner.released.stranded.any():
        search.prove_infeasible(why_stranded(planner.released))
        return None
    nothing = np.zeros(case.wind.shape, dtype=bool)
    search.offer(planner.released.solution(np.zeros(case.hours), nothing))
    return planner
