"""Each change reruns exactly the jobs that depend on it."""

import pytest
from tests.workflow.folder import BIDS, jobs_in

PAGE = {"aggregate/page"}
LIBRARY = "workflow/lib/chancegrid"


def summaries(*studies):
    return PAGE | {f"aggregate/{kind}_{s}" for s in studies for kind in ("tables", "figures")}


def downstream(folder, problem, stages=("build", "solve", "evaluate")):
    """Those stages of all cases of one problem, and what sums them up."""
    jobs = folder.jobs(*(f"{stage}/{problem}/*/*" for stage in stages))
    return jobs | summaries(*(job.split("/")[2] for job in jobs))


def test_a_second_run_does_nothing_even_after_a_new_comment(folder):
    folder.append("config/config.yaml", "# a comment\n")
    assert "Nothing to be done" in folder.run()


def test_a_new_epsilon_solves_only_the_new_case(folder):
    config = folder.config()
    config["studies"]["my-farm"]["cases"]["epsilon"].insert(0, 0.02)
    folder.write_config(config)
    new = {f"{stage}/jcc/my-farm/exact_n100_eps0.02" for stage in ("build", "solve", "evaluate")}
    assert jobs_in(folder.run()) == new | summaries("my-farm")


def test_a_new_sample_size_keeps_the_old_sample(folder):
    config = folder.config()
    config["studies"]["my-fleet"]["cases"]["scenarios"] = [5, 8]
    folder.write_config(config)
    new = {job.replace("n5_", "n8_") for job in folder.jobs("*/uc/my-fleet/*")}
    assert folder.planned() == new | {"sample/my-fleet_forecast_n8"} | summaries("my-fleet")


def test_a_changed_price_file_reruns_no_unit_commitment(folder):
    prices = folder / "config/examples/prices.csv"
    prices.write_text(prices.read_text().replace("1,24,", "1,25,"))
    assert folder.planned() == downstream(folder, "jcc")


def test_a_changed_time_limit_resamples_and_rebuilds_nothing(folder):
    stages = ("solve", "evaluate")
    expected = downstream(folder, "jcc", stages) | downstream(folder, "uc", stages)
    assert folder.planned("--config", "solver={time_limit: 77}") == expected


def test_a_changed_seed_keeps_the_fits_and_the_given_scenarios(folder):
    drawn = folder.jobs("sample/*", f"*/jcc/{BIDS}/*", "*/uc/my-fleet/*")
    assert folder.planned("--config", "seed=1") == drawn | summaries(BIDS, "my-fleet")


def test_a_change_to_plotting_code_solves_nothing(folder):
    folder.append(f"{LIBRARY}/report/figures/style.py", "CHANGED = True\n")
    assert folder.planned() == folder.jobs("aggregate/figures_*") | PAGE


def test_a_change_to_a_case_reader_leaves_the_producer_alone(folder):
    folder.append(f"{LIBRARY}/inputs/cases/read.py", "CHANGED = True\n")
    assert folder.planned() == downstream(folder, "uc")


def test_a_change_to_an_evaluation_solves_nothing(folder):
    folder.append(f"{LIBRARY}/problems/uc/trial.py", "CHANGED = True\n")
    assert folder.planned() == downstream(folder, "uc", ["evaluate"])


@pytest.mark.parametrize(
    ("module", "problem"),
    [("problems/jcc/methods/fast.py", "jcc"), ("problems/uc/benders/solve.py", "uc")],
)
def test_a_change_to_a_solver_solves_only_its_cases_again(folder, module, problem):
    folder.append(f"{LIBRARY}/{module}", "CHANGED = True\n")
    assert folder.planned() == downstream(folder, problem)


def test_jobs_import_the_library_beside_the_rules(folder):
    folder.append(f"{LIBRARY}/problems/jcc/reading.py", "raise SystemExit('the edited copy')\n")
    output = folder.run("results/models/jcc/my-farm/exact_n100_eps0.1.mps", status=1)
    assert "the edited copy" in output
