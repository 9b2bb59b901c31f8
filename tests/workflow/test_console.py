"""What `chancegrid run` shows."""

import io

from tests.workflow.folder import REPOSITORY

from chancegrid.cli.console import RunDisplay, cause, findings


def test_a_run_shows_progress_findings_and_the_page(folder):
    (folder / "results/report.html").unlink()
    lines = folder.calm().splitlines()
    found = (folder / "results/logs/aggregate/page.log").read_text().splitlines()
    assert len(found) > 3
    assert lines == [
        "[..........] 0 of 2 jobs",
        "[#####.....] 1 of 2 jobs",
        "[##########] 2 of 2 jobs",
        *found,
        "The full report is results/report.html",
    ]
    assert "rule page:" in (folder / "results/logs/snakemake.log").read_text()


def test_a_failure_shows_its_case_cause_and_log(folder):
    folder.append("config/examples/prices.csv", "x,y,z,w\n")
    case = "jcc/my-farm/exact_n100_eps0.1"
    output = folder.calm(f"results/solutions/{case}.json", status=1)
    assert f"Failed: build/{case}\n  Cause: config/examples/prices.csv" in output
    assert f"\n  Log: results/logs/build/{case}.log\n" in output
    assert len(output.splitlines()) == 5


def test_a_question_gets_snakemakes_answer(folder):
    assert "solve_uc" in folder.calm("--list-rules")
    assert "Building DAG" in folder.calm("--full-output")


def test_a_long_run_with_many_findings_stays_under_80_lines(tmp_path):
    display = RunDisplay(shown := io.StringIO())
    for done in range(1001):
        display.advance(done, 1000)
    log = tmp_path / "page.log"
    log.write_text("".join(f"[b]{study}\n" + "- so it is\n" * 40 for study in "abc"))
    display.say(*findings(log))
    lines = shown.getvalue().splitlines()
    assert len(lines) < 75
    assert {"[b]a", "[b]b", "[b]c"} < set(lines)


def test_the_cause_of_a_crash_and_of_a_kill(tmp_path):
    log = tmp_path / "job.log"
    log.write_text("Traceback (most recent call last):\n  File x\nKeyError: 'wind'\n")
    assert cause(log) == "KeyError: 'wind'"
    log.write_text("  12 s   best plan 4   bound 5\n")
    assert "memory" in cause(log)


def test_both_snakefiles_have_the_same_default_profile():
    profile = "profiles/default/profile.yaml"
    assert (REPOSITORY / profile).read_text() == (REPOSITORY / "workflow" / profile).read_text()
