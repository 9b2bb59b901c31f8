"""The project's targets, each judged on the measurements that have finished."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean, median

from bench.compare import by_problem, cross_check, ratio
from bench.plan import JCC_TARGETS, UNSEEN
from bench.records import PEERS, Measurement, Task
from bench.suites import modules

Found = Sequence[Measurement]
Finding = tuple[bool | None, str]  # met, missed or (None) not shown either way; and the figures


@dataclass(frozen=True)
class Target:
    claim: str
    tasks: Sequence[Task]
    judge: Callable[[Found], Finding]
    by_case: bool = True  # one case can miss it, whatever the others show

    def verdict(self, measurements: Mapping[str, Measurement]) -> tuple[str, str]:
        """`met` needs every measurement that the target rests on."""
        found = [measurements[task.name] for task in self.tasks if task.name in measurements]
        if not found:
            return "not run", ""
        met, figures = self.judge(found)
        if len(found) < len(self.tasks):
            verdict = "missed" if met is False and self.by_case else "incomplete"
            return verdict, f"{figures} ({len(found)} of {len(self.tasks)} measurements)"
        return {True: "met", False: "missed", None: "not shown"}[met], figures


def targets(suites: Mapping[str, Sequence[Task]]) -> Iterator[Target]:
    def pick(suite: str, **wanted: object) -> list[Task]:
        given = ((task, dict(task) | dict(task.parameters)) for task in suites[suite])
        return [task for task, fields in given if wanted.items() <= fields.items()]

    for model, (gap, seconds) in JCC_TARGETS.items():
        rows = pick("jcc-fast", model=model)
        claim = f"Wind producer, {model}: a gap of {100 * gap:g}% in {seconds:g} s"
        yield Target(claim, rows, in_time(seconds))
        if model in ("4a", "4b"):
            yield Target(f"Wind producer, {model}: no row above 0.5%", rows, gap_below(5e-3))
    for model in JCC_TARGETS:
        claim = f"Wind producer, {model}: 50 times faster where the textbook model needs over 10 s"
        rows = pick("jcc-peers", model=model)
        yield Target(claim, rows, faster(50, over_seconds=10), by_case=False)
    large = pick("jcc-scaling", scenarios=5000, contender="fast")
    yield Target("Exact model, 5,000 scenarios: 0.1% in 30 s and 1 GB", large, in_time(30, 1000))

    plain, limited = pick("uc-fast", limited=False), pick("uc-fast", limited=True)
    yield Target("Unit commitment but Limited: 0.1% in 45 s", plain, in_time(45))
    yield Target("The same: median under 20 s", plain, median_below(20), by_case=False)
    yield Target("Limited: 0.1% in 45 s", limited, in_time(45))
    yield Target("Limited: none above 0.25% after 90 s", limited, gap_below(2.5e-3))
    for problem in dict.fromkeys(
        task.problem for task in (*suites["uc-peers"], *suites["uc-chance"])
    ):
        tasks = [t for t in (*suites["uc-peers"], *suites["uc-chance"]) if t.problem == problem]
        yield Target(f"{problem}: 10 times faster than the fastest peer", tasks, faster(10))
    large = pick("uc-scaling", scenarios=1000)
    yield Target("RTS-GMLC, 1,000 scenarios: 0.1% in 300 s and 2 GB", large, in_time(300, 2000))
    yield Target("Time and memory grow no faster than the scenarios", suites["uc-scaling"], _linear)
    for work in ("solving", "evaluating"):
        claim = f"Two threads are 1.5 times as fast in {work}, on 1,000 scenarios"
        yield Target(claim, suites["uc-threads"], _threads_gain(work, 1.5))
    yield Target("A time limit holds to within 10% and 2 s", suites["uc-time-limit"], _punctual)
    claim = "Small cases: the default takes at most twice as long as the extensive form"
    yield Target(claim, suites["uc-small"], _not_slower(2))
    year, ferc = suites["uc-year"], suites["pglib-ferc"]
    yield Target("RTS-GMLC on a day of each month: 0.1% in 30 s", year, in_time(30))
    yield Target("The same: median under 5 s", year, _distribution(5), by_case=False)
    yield Target("The same: a plan in 3 s", year, first_plan_in(3))
    yield Target("pglib-uc ca: 0.1% in 15 s", suites["pglib-ca"], in_time(15))
    yield Target("pglib-uc ferc: 0.1% in 300 s and 4 GB", ferc, in_time(300, 4000))
    yield Target("The same: a plan in 30 s", ferc, first_plan_in(30))
    for seconds in (30, 120):
        claim = f"pglib-uc rts_gmlc: not behind Egret, in plan or gap, after {seconds} s of solving"
        yield Target(claim, suites["pglib-rts"], _not_behind(seconds))
    yield Target("pglib-uc: consistent with Egret on the large fleets", suites["pglib"], consistent)

    for instance, seconds in (("arma", 1), ("rts", 50)):
        claim = f"Evaluating on {UNSEEN[instance]:,} {instance} scenarios takes under {seconds} s"
        yield Target(claim, pick("evaluation", instance=instance), _evaluated_in(seconds))
    for epsilon in (0.01, 0.03):
        claim = f"Calibrated plans, ε = {epsilon}: 70% of the gain is kept on average"
        yield Target(claim, pick("calibration", epsilon=epsilon), _keeps(0.7), by_case=False)
    for module in modules():
        yield from module.targets(suites)


def in_time(seconds: float, megabytes: float | None = None) -> Callable[[Found], Finding]:
    def judge(found: Found) -> Finding:
        good = sum(m.status == "reached" and m.final.seconds <= seconds for m in found)
        peak = max(m.peak_mb for m in found)
        figures = (
            f"{good} of {len(found)} in time; longest {max(m.final.seconds for m in found):.3g} s"
        )
        met = good == len(found) and (megabytes is None or peak <= megabytes)
        return met, f"{figures}; {peak:,.0f} MB" if megabytes else figures

    return judge


def gap_below(limit: float) -> Callable[[Found], Finding]:
    def judge(found: Found) -> Finding:
        gaps = [m.gap for m in found if m.gap is not None and m.status != "failed"]
        if len(gaps) < len(found):
            return False, f"{len(found) - len(gaps)} without a gap"
        return max(gaps) <= limit, f"widest gap {max(gaps):.3%}"

    return judge


def median_below(seconds: float) -> Callable[[Found], Finding]:
    def judge(found: Found) -> Finding:
        middle = median(m.final.seconds if m.status == "reached" else float("inf") for m in found)
        return middle < seconds, f"median {middle:.3g} s"

    return judge


def first_plan_in(seconds: float) -> Callable[[Found], Finding]:
    def judge(found: Found) -> Finding:
        latest = max(m.first_plan_seconds or math.inf for m in found)
        return latest <= seconds, f"the latest after {latest:.3g} s"

    return judge


def _distribution(seconds: float) -> Callable[[Found], Finding]:
    def judge(found: Found) -> Finding:
        met, figures = median_below(seconds)(found)
        worst = max(
            found, key=lambda m: (m.status != "reached" and (m.gap or math.inf), m.final.seconds)
        )
        gap = "no gap" if worst.gap is None else f"a gap of {worst.gap:.3%}"
        ending = f"{gap} after {worst.final.seconds:.3g} s"
        return met, f"{figures}; the worst is {worst.task.problem}, with {ending}"

    return judge


def _not_behind(seconds: float) -> Callable[[Found], Finding]:
    """A solve that has reached the gap asked for has stopped, and is behind nobody."""

    def behind(fast: Measurement, peer: Measurement) -> bool:
        ours, theirs = fast.after(seconds), peer.after(seconds)
        pairs = (ours.objective, theirs.objective), (ours.gap, theirs.gap)
        worse = any(b is not None and (a is None or a > b) for a, b in pairs)
        return worse and not ours.within(fast.task.gap)

    def judge(found: Found) -> Finding:
        sound = by_problem(m for m in found if m.status != "failed")
        pairs = [group for group in sound.values() if len(group) == 2]
        lost = [fast.task.instance for fast, peer in pairs if behind(fast, peer)]
        met = False if lost else True if 2 * len(pairs) == len(found) else None
        return met, "; ".join([f"behind on {len(lost)} of {len(pairs)} days", *lost])

    return judge


def faster(factor: float, over_seconds: float = 0) -> Callable[[Found], Finding]:
    def one(group: Found) -> Finding:
        fast = next((m for m in group if m.task.contender == "fast"), None)
        peers = [m for m in group if m.task.contender in PEERS]
        if fast is None or not peers:
            return None, "one side only"
        if any(m.status == "reached" and m.final.seconds <= over_seconds for m in peers):
            return True, f"exempt, as a peer needs under {over_seconds:g} s ({ratio(fast, peers)})"
        if (speed := ratio(fast, peers)) is None:
            return None, "no ratio: a side broke down, or ours proved no gap"
        return speed.value >= factor or (None if speed.at_least else False), str(speed)

    def judge(found: Found) -> Finding:
        verdicts, figures = zip(*map(one, by_problem(found).values()), strict=True)
        worst = False if False in verdicts else None if None in verdicts else True
        return worst, "; ".join(figures)

    return judge


def _linear(found: Found) -> Finding:
    first, *larger = sorted(found, key=lambda m: m.task.parameters.scenarios or 0)
    if any(m.status != "reached" for m in found):
        return False, "not every size reached the gap"
    growth = [
        (
            (m.task.parameters.scenarios or 0) / (first.task.parameters.scenarios or 1),
            m.final.seconds / first.final.seconds,
            m.peak_mb / first.peak_mb,
        )
        for m in larger
    ]
    figures = (f"{n:.3g}× scenarios: {time:.1f}× time, {mb:.1f}× memory" for n, time, mb in growth)
    return all(max(time, mb) <= n for n, time, mb in growth), "; ".join(figures)


def _threads_gain(work: str, factor: float) -> Callable[[Found], Finding]:
    def judge(found: Found) -> Finding:
        (measured,) = found
        one, two = (measured.final.figures.get(f"{work}_on_{count}") for count in (1, 2))
        if one is None or two is None:
            return False, "did not finish"
        if measured.machine.cores < 2:
            return None, "the machine has one core"
        return one >= factor * two, f"{one / two:.2f} times: {one:.3g} s and {two:.3g} s"

    return judge


def _punctual(found: Found) -> Finding:
    if lost := sum(m.status in ("killed", "failed") for m in found):
        return False, f"{lost} did not end by themselves"
    times = [(m.final.seconds, m.task.time_limit) for m in found]
    figures = "; ".join(f"{taken:.3g} s for {limit:g} s" for taken, limit in times)
    return all(taken <= 1.1 * limit + 2 for taken, limit in times), figures


def _not_slower(factor: float) -> Callable[[Found], Finding]:
    """Building counts on both sides, since a user waits for it under either method."""

    def judge(found: Found) -> Finding:
        shares = []
        for group in by_problem(found).values():
            times = {m.task.contender: m.seconds_to(m.task.gap) for m in group}
            if len(times) == 2:
                plain = times["highs"] or group[0].task.time_limit
                shares.append((times["fast"] or math.inf) / plain)
        if not shares:
            return None, "one side only"
        return max(shares) <= factor, f"{min(shares):.2g} to {max(shares):.2g} times as long"

    return judge


def consistent(found: Found) -> Finding:
    pairs, conflicts = cross_check(found)
    met = False if conflicts else True if pairs == len(found) else None
    widest = max((m.gap for m in found if m.gap is not None), default=float("inf"))
    figures = f"{pairs} of {len(found)} bounds had a plan to meet, and {len(conflicts)} passed it"
    return met, f"{figures}; widest gap {widest:.3%}"


def _evaluated_in(seconds: float) -> Callable[[Found], Finding]:
    def judge(found: Found) -> Finding:
        taken = max(m.final.figures.get("evaluation_seconds", math.inf) for m in found)
        return taken < seconds, f"{taken:.3g} s" if taken < math.inf else "did not finish"

    return judge


def _keeps(share: float) -> Callable[[Found], Finding]:
    def judge(found: Found) -> Finding:
        figures = [m.final.figures for m in found if "calibrated_gain" in m.final.figures]
        if len(figures) < len(found):
            return None, f"{len(found) - len(figures)} did not finish"
        kept = fmean(f["calibrated_gain"] for f in figures) / fmean(f["gain"] for f in figures)
        return kept >= share, f"{kept:.0%} over {len(found)} samples"

    return judge
