"""The project's targets, each judged on the measurements that have finished."""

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
    yield Target("Limited: 0.1% in 90 s", limited, in_time(90))
    yield Target("Limited: none above 0.25% by then", limited, gap_below(2.5e-3))
    for problem in dict.fromkeys(
        task.problem for task in (*suites["uc-peers"], *suites["uc-chance"])
    ):
        tasks = [t for t in (*suites["uc-peers"], *suites["uc-chance"]) if t.problem == problem]
        yield Target(f"{problem}: 10 times faster than the fastest peer", tasks, faster(10))
    large = pick("uc-scaling", scenarios=1000)
    yield Target("RTS-GMLC, 1,000 scenarios: 0.1% in 300 s and 2 GB", large, in_time(300, 2000))
    yield Target("Time and memory grow no faster than the scenarios", suites["uc-scaling"], _linear)
    yield Target("pglib-uc: consistent with Egret in each family", suites["pglib"], _consistent)

    for instance, seconds in (("arma", 1), ("rts", 60)):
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


def _consistent(found: Found) -> Finding:
    pairs, conflicts = cross_check(found)
    met = False if conflicts else True if pairs == len(found) else None
    widest = max((m.gap for m in found if m.gap is not None), default=float("inf"))
    figures = f"{pairs} of {len(found)} bounds had a plan to meet, and {len(conflicts)} passed it"
    return met, f"{figures}; widest gap {widest:.3%}"


def _evaluated_in(seconds: float) -> Callable[[Found], Finding]:
    def judge(found: Found) -> Finding:
        taken = found[0].final.figures.get("evaluation_seconds")
        return (False, "did not finish") if taken is None else (taken < seconds, f"{taken:.3g} s")

    return judge


def _keeps(share: float) -> Callable[[Found], Finding]:
    def judge(found: Found) -> Finding:
        figures = [m.final.figures for m in found if "calibrated_gain" in m.final.figures]
        if len(figures) < len(found):
            return None, f"{len(found) - len(figures)} did not finish"
        kept = fmean(f["calibrated_gain"] for f in figures) / fmean(f["gain"] for f in figures)
        return kept >= share, f"{kept:.0%} over {len(found)} samples"

    return judge
