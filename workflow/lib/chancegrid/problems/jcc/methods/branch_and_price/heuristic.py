"""From a mixture to a plan: round, restore the count constraint, then move single marks."""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.producer import JccSolution
from chancegrid.problems.jcc.formulations.counts import is_exact, is_quadratic, spare_squares
from chancegrid.problems.jcc.methods.branch_and_price import tuning
from chancegrid.problems.jcc.newsvendor import Newsvendor


def rounded(newsvendor: Newsvendor, shares: Floats) -> JccSolution:
    """A feasible plan near a mixture's marks (B, N, T)."""
    heavy = shares[-1].max(axis=1)
    ranked = np.argsort(-heavy, kind="stable")
    if not is_exact(newsvendor.case):
        marks = shares.sum(axis=0) > 0.5
        if is_quadratic(newsvendor.case):
            # Heavy scenarios make room for marks, so their number is rounded, not each one.
            chosen = ranked[: round(heavy.sum())]
            marks[chosen] |= shares[-1, chosen] > heavy[chosen, None] / 2
        if plan := _improved(newsvendor, marks):
            return plan
    return _whole_scenarios(newsvendor, ranked)


def _whole_scenarios(newsvendor: Newsvendor, ranked: Ints) -> JccSolution:
    """Mark the first K whole, which every model allows; then the K that its promise prefers."""
    case = newsvendor.case
    for _ in range(tuning.ALTERNATIONS):
        marks = np.zeros(case.wind.shape, dtype=bool)
        marks[ranked[: case.allowed_failures]] = True
        plan = newsvendor.plan(marks)
        ranked = np.argsort(-newsvendor.worth(plan.promise).sum(axis=1), kind="stable")
    return plan


def _improved(newsvendor: Newsvendor, marks: Bools) -> JccSolution | None:
    best, best_profit = None, -np.inf
    for _ in range(tuning.MOST_MOVES):
        plan = newsvendor.plan(marks)
        profits, counts = newsvendor.profits(plan), marks.sum(axis=1)
        feasible = _spare(newsvendor, counts, 0, np.array(0)) >= 0
        if feasible:
            if profits.sum() <= best_profit:
                break
            best, best_profit = plan, profits.sum()
        cells = _move(newsvendor, counts, *_marginals(newsvendor, plan, profits))
        if not cells:
            break
        marks = marks.copy()
        for cell in cells:
            marks[cell] = not marks[cell]
    return best


def _marginals(newsvendor: Newsvendor, plan: JccSolution, profits: Floats) -> tuple[Floats, Floats]:
    """(N, T) each: the change in profit from marking a cell, and from unmarking one.

    Only the two cells of an hour that are nearest to its limit Δ are seen to move the promise.
    """
    marks, costs = plan.marks, newsvendor.backup_costs(plan.promise)
    short = newsvendor.case.wind + newsvendor.case.capacity < plan.promise
    adding, removing = np.where(marks, -np.inf, costs), np.where(marks & ~short, -costs, -np.inf)
    lowest_kept = marks[newsvendor.order, newsvendor.index].argmin(axis=0)
    for changes, rank, state in (
        (adding, lowest_kept, False),
        (removing, short.sum(axis=0) - 1, True),
    ):
        cells = newsvendor.order[rank, newsvendor.index], newsvendor.index
        changed = marks.copy()
        changed[cells] = not state
        change = newsvendor.profits(newsvendor.plan(changed)) - profits
        changes[cells] = np.where(marks[cells] == state, change, -np.inf)
    return adding, removing


def _spare(newsvendor: Newsvendor, counts: Ints, more_marks: int, more_squares: Ints) -> Floats:
    case = newsvendor.case
    spare = spare_squares(case, int(counts.sum()) + more_marks, int(counts @ counts))
    return np.asarray(float(spare) + (more_squares if is_quadratic(case) else -more_squares))


def _move(
    newsvendor: Newsvendor, counts: Ints, adding: Floats, removing: Floats
) -> list[tuple[int, int]]:
    """The cells to flip: one to mark, one to unmark, or one of each."""
    (to, gain), (away, loss) = _best_per_count(counts, adding), _best_per_count(counts, removing)
    up, down = 2 * counts[to[:, 0]] + 1, 1 - 2 * counts[away[:, 0]]
    # The last row and the last column stand for no cell.
    change = np.append(gain, 0.0)[:, None] + np.append(loss, 0.0)
    change[:-1, :-1][to[:, :1] == away[:, 0]] = -np.inf
    spare = _spare(newsvendor, counts, 0, np.append(up, 0)[:, None] + np.append(down, 0))
    spare[:-1, -1], spare[-1, :-1] = (
        _spare(newsvendor, counts, 1, up),
        _spare(newsvendor, counts, -1, down),
    )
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
