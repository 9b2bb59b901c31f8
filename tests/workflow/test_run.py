"""The whole workflow on tiny configs."""

import html
import zipfile

import pytest
from tests.workflow.folder import BIDS, ODD_NAME, Folder, assert_same_answers, jobs_in

import chancegrid
from chancegrid.pipeline.names import study_key

ODD = study_key(ODD_NAME)


def test_every_case_is_solved_and_passes_the_verifier_after_the_folder_moves(folder):
    statuses = {key: result["status"] for key, result in folder.records("solutions").items()}
    assert statuses == {
        "jcc/my-farm/exact_n100_eps0.05": "optimal",
        "jcc/my-farm/exact_n100_eps0.1": "optimal",
        f"jcc/{BIDS}/arma_exact_n60_eps0.05": "optimal",
        f"jcc/{BIDS}/arma_2a_n60_eps0.05": "optimal",
        "uc/my-fleet/n5_eps0": "optimal",
        "uc/my-fleet/n5_eps0.1_beta0.1_gamma0.1": "optimal",
        f"uc/{ODD}/nall_eps0": "infeasible",
        f"uc/{ODD}/nall_eps0.2_beta0.1_gamma0.1": "optimal",
    }
    for key in statuses:
        path = folder / f"results/solutions/{key}.json"
        assert chancegrid.verify(path).status == statuses[key]


def test_plans_are_evaluated_on_scenarios_they_have_not_seen(finished):
    evaluations = finished.records("evaluations")
    assert evaluations["jcc/my-farm/exact_n100_eps0.05"]["scenarios"] == 50
    drawn = evaluations[f"jcc/{BIDS}/arma_exact_n60_eps0.05"]
    assert drawn["scenarios"] == 2000
    assert drawn["inputs"]["scenarios"]["path"].endswith("arma_fresh2000.parquet")
    fleet = evaluations["uc/my-fleet/n5_eps0.1_beta0.1_gamma0.1"]
    assert (fleet["scenarios"], fleet["shortfall_cost"]) == (50, 3000)
    assert fleet["saving_interval"][0] <= fleet["saving"] <= fleet["saving_interval"][1]


def test_the_tables_mark_an_infeasible_case(finished):
    for suffix in ("csv", "md", "tex"):
        assert "infeasible" in (finished / f"results/tables/{ODD}/costs.{suffix}").read_text()
    assert "infeasible" not in (finished / "results/tables/my-fleet/costs.csv").read_text()


def test_an_odd_study_name_reaches_the_page_as_text(finished):
    page = (finished / "results/report.html").read_text()
    assert ODD_NAME in html.unescape(page)
    assert "Nörd <b>" not in page


def test_one_core_gives_the_same_bytes_and_plans_as_eight(finished, tmp_path):
    again = Folder.fresh(tmp_path)
    again.run(
        f"results/solutions/jcc/{BIDS}/arma_exact_n60_eps0.05.json",
        "results/solutions/uc/my-fleet/n5_eps0.1_beta0.1_gamma0.1.json",
        cores=1,
    )
    assert_same_answers(again, finished)


def test_a_configfile_replaces_the_default_studies_and_shares_their_solves(folder):
    page = (folder / "results/report.html").read_bytes()
    output = folder.run("--configfile", "config/examples/own-scenarios.yaml")
    assert jobs_in(output) == {
        f"aggregate/own-scenarios/{job}" for job in ("tables_my-farm", "figures_my-farm", "page")
    }
    assert "my-fleet" not in (folder / "results/own-scenarios/report.html").read_text()
    assert (folder / "results/report.html").read_bytes() == page
    assert folder.planned() == set()


def test_the_example_on_another_rts_date(tmp_path):
    folder = Folder.fresh(tmp_path)
    folder.run("--configfile", "config/examples/rts-winter.yaml", cores=2)
    results = folder.records("solutions")
    assert len(results) == 2
    for result in results.values():
        assert result["status"] == "optimal"
        assert len(result["commitment"]) == 73
        assert result["parameters"]["date"] == "2020-01-27"
        assert result["parameters"]["replace_wind"]
    assert (folder / "results/rts-winter/report.html").exists()


def test_lp_files_and_the_extensive_form_by_config(folder):
    switches = ("--config", "model_format=lp", "export_extensive=true")
    case = "uc/my-fleet/n5_eps0.1_beta0.1_gamma0.1"
    assert {f"build/{case}_extensive", f"solve/{case}"} <= folder.planned(*switches)
    before = folder.records("solutions")[case]["objective"]
    folder.run(f"results/solutions/{case}.json", f"results/models/{case}_extensive.lp", *switches)
    assert folder.records("solutions")[case]["objective"] == pytest.approx(before, rel=1e-3)
    assert (folder / f"results/models/{case}.lp").exists()


def test_snakemakes_own_report_has_the_figures(folder):
    folder.run("--report", "report.zip")
    names = zipfile.ZipFile(folder / "report.zip").namelist()
    assert any(name.endswith("correlation.png") for name in names)


def test_a_bad_config_stops_the_run_before_any_job(tmp_path):
    folder = Folder.fresh(tmp_path)
    output = folder.run("--config", "solver={gap: -1}", status=2)
    assert "--config: solver.gap: '-1' is not allowed" in output
    assert "Traceback" not in output
    assert not (folder / "results").exists()


@pytest.mark.parametrize("prefix", ["", "wind/"])
def test_as_a_module(finished, tmp_path, prefix):
    folder = Folder.fresh(tmp_path)
    (folder / "Snakefile").write_text(f"""
configfile: "config/examples/own-scenarios.yaml"
config["studies"]["my-farm"]["cases"]["epsilon"] = 0.05

module chancegrid:
    snakefile: "workflow/Snakefile"
    config: config
    prefix: {prefix or None!r}

use rule * from chancegrid as grid_*
""")
    if prefix:
        folder.run()
        assert (folder / f"{prefix}results/own-scenarios/report.html").exists()
        assert not (folder / "results").exists()
        assert_same_answers(Folder(folder / prefix), finished)
    else:
        assert "solve/jcc/my-farm/exact_n100_eps0.05" in folder.planned()
