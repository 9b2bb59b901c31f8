import pytest
from bench import plan
from bench.compare import cross_check, ratio
from bench.figures import write_figures
from bench.records import Point
from bench.summary import summary
from bench.targets import targets
from tests.bench.made_up import measured

SUITES = plan.suites(full=False)
FAST, *PEERS = SUITES["uc-peers"][:5]


def verdict(claim, found):
    (target,) = (each for each in targets(SUITES) if claim in each.claim)
    return target.verdict({m.task.name: m for m in found})[0]


def timed_out(task):
    return measured(task, task.time_limit + 5, gap=0.02)


def test_the_plan_has_the_talks_rows():
    assert len({task.name for task in SUITES["jcc-fast"]}) == 56
    assert len({task.name for task in SUITES["uc-fast"]}) == 34
    assert sum(task.parameters.limited for task in SUITES["uc-fast"]) == 8


@pytest.mark.parametrize("full", [False, True])
def test_every_target_has_tasks_and_a_name_means_one_task(full):
    suites = plan.suites(full)
    assert all(target.tasks for target in targets(suites))
    tasks = {task for suite in suites.values() for task in suite}
    assert len({task.name for task in tasks}) == len(tasks)


def test_a_time_out_counts_as_its_limit_and_reads_at_least():
    assert str(ratio(measured(FAST, 7), [timed_out(PEERS[0])])) == "at least 85.7× to 0.1%"
    peers = [timed_out(PEERS[0]), measured(PEERS[1], 70)]
    assert str(ratio(measured(FAST, 7), peers)) == "10.0× to 0.1%"


@pytest.mark.parametrize("status", ["failed", "stalled"])
def test_a_broken_peer_is_no_win(status):
    assert ratio(measured(FAST), [measured(PEERS[0], gap=0.5, status=status)]) is None


def test_sides_meet_at_a_looser_gap_where_ours_stops_short():
    fast = measured(FAST, 90, gap=0.002)
    fast = fast.model_copy(update={"trace": (Point(seconds=3, objective=1000, bound=996),)})
    assert str(ratio(fast, [timed_out(PEERS[0])])) == "at least 200× to 0.5%"
    assert ratio(measured(FAST, 90, gap=0.01), [timed_out(PEERS[0])]) is None


def test_a_speed_target_needs_every_peer():
    claim, peers = "rts scenarios=16: 10 times", [timed_out(task) for task in PEERS]
    assert verdict(claim, []) == "not run"
    assert verdict(claim, [measured(FAST, 20), *peers]) == "met"
    assert verdict(claim, [measured(FAST, 20), *peers[1:]]) == "incomplete"
    assert verdict(claim, [measured(FAST, 80), *peers]) == "not shown"
    assert verdict(claim, [measured(FAST, 20), measured(PEERS[0], 150)]) == "missed"


def test_a_time_target_needs_the_gap_the_time_and_the_memory():
    claim, task = "RTS-GMLC, 1,000 scenarios", SUITES["uc-scaling"][-2]
    assert verdict(claim, [measured(task, 299, peak_mb=1999)]) == "met"
    assert verdict(claim, [measured(task, 301)]) == "missed"
    assert verdict(claim, [measured(task, 10, gap=0.002)]) == "missed"
    assert verdict(claim, [measured(task, 10, peak_mb=2001)]) == "missed"


def test_growth_is_judged_against_the_smallest_size():
    def curve(power):
        return [measured(t, t.parameters.scenarios**power) for t in SUITES["uc-scaling"]]

    assert verdict("grow no faster", curve(0.9)) == "met"
    assert verdict("grow no faster", curve(1.1)) == "missed"


@pytest.mark.parametrize(("suite", "better"), [("uc-peers", 990), ("jcc-peers", 1010)])
def test_a_bound_that_passes_another_plan_is_found(suite, better):
    first, second = SUITES[suite][:2]
    assert cross_check([measured(first, gap=0.02), measured(second, 1, better)]) == (2, [])
    pairs, conflicts = cross_check([measured(first), measured(second, 1, better, gap=0.02)])
    assert (pairs, len(conflicts)) == (2, 1)
    assert "bound 1,000.00 of fast" in conflicts[0]


def test_agreement_with_egret_needs_both_bounds_and_both_plans():
    found = [measured(task) for task in SUITES["pglib"]]
    last = found[-1].task
    assert verdict("consistent with Egret", found) == "met"
    assert verdict("consistent with Egret", [*found[:-1], measured(last, gap=None)]) == "not shown"
    assert (
        verdict("consistent with Egret", [*found[:-1], measured(last, objective=1001)]) == "missed"
    )


def test_the_summary_says_what_was_not_run(tmp_path):
    found = [measured(FAST), timed_out(PEERS[0]), measured(SUITES["uc-scaling"][0])]
    measurements = {m.task.name: m for m in found}
    figures = write_figures(SUITES, measurements, tmp_path)
    text = summary(SUITES, measurements, figures)
    assert [path.name for path in tmp_path.iterdir()] == figures == ["uc-scaling.png"]
    assert "at least 600×" in text
    assert f"Not run: `{PEERS[1].name}`" in text
    assert "## jcc-fast\n\nNot run (56 measurements)." in text


def test_a_peers_building_is_no_part_of_a_ratio():
    assert (
        str(ratio(measured(FAST, 5), [measured(PEERS[0], 150, build_seconds=100)]))
        == "10.0× to 0.1%"
    )
    slow = measured(PEERS[0], 600, gap=0.5, build_seconds=500)
    assert str(ratio(measured(FAST, 5), [slow])) == "at least 20.0× to 0.1%"


def test_threads_are_judged_on_each_kind_of_work():
    times = {"solving_on_1": 30, "solving_on_2": 21, "evaluating_on_1": 15, "evaluating_on_2": 10}
    found = [measured(SUITES["uc-threads"][0], **times)]
    assert verdict("fast in solving", found) == "missed"
    assert verdict("fast in evaluating", found) == "met"
    assert verdict("fast in solving", [measured(SUITES["uc-threads"][0])]) == "missed"


@pytest.mark.parametrize(
    ("over", "status", "expected"),
    [(1.9, None, "met"), (2.1, None, "missed"), (0, "killed", "missed")],
)
def test_a_time_limit_has_a_tenth_and_two_seconds_to_spare(over, status, expected):
    tasks = SUITES["uc-time-limit"]
    found = [measured(t, 1.1 * t.time_limit + over, gap=0.01, status=status) for t in tasks]
    assert verdict("A time limit holds", found) == expected


@pytest.mark.parametrize(
    ("seconds", "gap", "expected"), [(4, 0, "met"), (4.1, 0, "missed"), (1, 0.01, "missed")]
)
def test_the_default_meets_the_extensive_form_with_its_building(seconds, gap, expected):
    found = [
        measured(t, seconds, gap=gap) if t.contender == "fast" else measured(t, 2, build_seconds=1)
        for t in SUITES["uc-small"]
    ]
    assert verdict("Small cases: the default", found) == expected
