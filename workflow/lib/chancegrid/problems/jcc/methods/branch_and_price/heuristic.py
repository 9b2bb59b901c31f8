"""From a mixture to a plan: round, restore the count constraint, then move single marks."""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.producer import JccSolution
from chancegrid.problems.jcc.formulations.counts import is_exact, is_quadratic, spare_squares
from chancegrid.problems.jcc.newsvendor import Newsvendor

MOST_MOVES = 100
ALTERNATIONS = 3


def rounded(hours: Newsvendor, shares: Floats) -> JccSolution:
    """A feasible plan near a mixture's marks (B, N, T)."""
    heavy = shares[-1].max(axis=1)
    ranked = np.argsort(-heavy, kind="stable")
    if not is_exact(hours.problem):
        marks = shares.sum(axis=0) > 0.5
        if is_quadratic(hours.problem):
            # Heavy scenarios make room for marks, so their number is rounded, not each one.
            chosen = ranked[: round(heavy.sum())]
            marks[chosen] |= shares[-1, chosen] > heavy[chosen, None] / 2
        if plan := _improved(hours, marks):
            return plan
    return _whole_scenarios(hours, ranked)


def _whole_scenarios(hours: Newsvendor, ranked: Ints) -> JccSolution:
    """Mark the first K whole, which every model allows; then the K that its promise prefers."""
    problem = hours.problem
    for _ in range(ALTERNATIONS):
        marks = np.zeros(problem.wind.shape, dtype=bool)
        marks[ranked[: problem.allowed_failures]] = True
        plan = hours.plan(marks)
        ranked = np.argsort(-hours.worth(plan.promise).sum(axis=1), kind="stable")
    return plan


def _improved(hours: Newsvendor, marks: Bools) -> JccSolution | None:
    best, best_profit = None, -np.inf
    for _ in range(MOST_MOVES):
        plan = hours.plan(marks)
        profits, counts = hours.profits(plan), marks.sum(axis=1)
        feasible = _spare(hours, counts, 0, np.array(0)) >= 0
        if feasible:
            if profits.sum() <= best_profit:
                break
            best, best_profit = plan, profits.sum()
        cells = _move(hours, counts, *_marginals(hours, plan, profits))
        if not cells:
            break
        marks = marks.copy()
        for cell in cells:
            marks[cell] = not marks[cell]
    return best


def _marginals(hours: Newsvendor, plan: JccSolution, profits: Floats) -> tuple[Floats, Floats]:
    """(N, T) each: the change in profit from marking a cell, and from unmarking one.

    Only the two cells of an hour that are nearest to its limit Δ are seen to move the promise.
    """
    marks, costs = plan.marks, hours.backup_costs(plan.promise)
    short = hours.problem.wind + hours.problem.capacity < plan.promise
    adding, removing = np.where(marks, -np.inf, costs), np.where(marks & ~short, -costs, -np.inf)
    lowest_kept = marks[hours.order, hours.index].argmin(axis=0)
    for changes, rank, state in (
        (adding, lowest_kept, False),
        (removing, short.sum(axis=0) - 1, True),
    ):
        cells = hours.order[rank, hours.index], hours.index
        changed = marks.copy()
        changed[cells] = not state
        change = hours.profits(hours.plan(changed)) - profits
        changes[cells] = np.where(marks[cells] == state, change, -np.inf)
    return adding, removing


def _spare(hours: Newsvendor, counts: Ints, more_marks: int, more_squares: Ints) -> Floats:
    problem = hours.problem
    spare = spare_squares(problem, int(counts.sum()) + more_marks, int(counts @ counts))
    return np.asarray(float(spare) + (more_squares if is_quadratic(problem) else -more_squares))


def _move(
    hours: Newsvendor, counts: Ints, adding: Floats, removing: Floats
) -> list[tuple[int, int]]:
    """The cells to flip: one to mark, one to unmark, or one of each."""
    (to, gain), (away, loss) = _best_per_count(counts, adding), _best_per_count(counts, removing)
    up, down = 2 * counts[to[:, 0]] + 1, 1 - 2 * counts[away[:, 0]]
    # The last row and the last column stand for no cell.
    change = np.append(gain, 0.0)[:, None] + np.append(loss, 0.0)
    change[:-1, :-1][to[:, :1] == away[:, 0]] = -np.inf
    spare = _spare(hours, counts, 0, np.append(up, 0)[:, None] + np.append(down, 0))
    spare[:-1, -1], spare[-1, :-1] = _spare(hours, counts, 1, up), _spare(hours, counts, -1, down)
    now = spare[-1, -1]
    if now >= 0:
        score = np.where((spare >= 0) & (change > 1e-9), change, -np.inf)
    else:
        mended = np.minimum(spare, 0) - now
        score = np.divide(change, mended, out=np.full(change.shape, -np.inf), where=mended > 0)
    i, j = np.unravel_index(score.argmax(), score.shape)
    if np.isinf(score[i, j]):
        return []
    return [(w, t) for w, t in [*to[i : i + 1].tolist(), *away[j : j + 1].tolist()]]


def _best_per_count(counts: Ints, changes: Floats) -> tuple[Ints, Floats]:
    """For each k that occurs, the best cell [scenario, hour] and its change in profit."""
    best = changes.max(axis=1)
    order = np.argsort(-best, kind="stable")
    scenarios = order[np.unique(counts[order], return_index=True)[1]]
    return np.column_stack([scenarios, changes[scenarios].argmax(axis=1)]), best[scenarios]
