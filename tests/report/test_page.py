import html
import json
import os
import re
import shutil
import subprocess
from dataclasses import replace

import pytest
from tests.report.studies import AWKWARD

from chancegrid.report.jcc import chapter as jcc
from chancegrid.report.jcc.instances import trials
from chancegrid.report.jcc.runs import jcc_runs
from chancegrid.report.page.provenance import provenance
from chancegrid.report.uc import chapter as uc
from chancegrid.results import store
from chancegrid.runner.stored import read_evaluation, read_result

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
]
# A headless window cannot be as narrow as a phone, so the page is measured in frames.
HARNESS = """<!DOCTYPE html><meta charset="utf-8">{frames}<pre id="measured"></pre><script>
onload = () => measured.textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(
  ({{contentDocument: page, contentWindow: view}}) => {{
    page.querySelectorAll("details").forEach(details => details.open = true);
    return {{
      overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
      drawn: [...page.images].map(image => image.naturalWidth > 0 && image.clientWidth > 250),
      fetched: view.performance.getEntriesByType("resource").length,
      injected: page.querySelectorAll("script, b").length,
      deadLinks: [...page.links].filter(link => !page.querySelector(link.hash)).length,
      studies: [...page.querySelectorAll("article > h2")].map(heading => heading.textContent),
    }};
  }}));
</script>"""


@pytest.mark.skipif(BROWSER is None, reason="needs Chromium")
def test_the_page_renders_in_chromium_at_desktop_and_phone_widths(page, tmp_path):
    source = html.escape(page.read_text())
    frames = "".join(f'<iframe width="{w}" srcdoc="{source}"></iframe>' for w in (1280, 360))
    harness = tmp_path / "harness.html"
    harness.write_text(HARNESS.format(frames=frames))
    command = [
        BROWSER,
        *FLAGS,
        f"--user-data-dir={tmp_path}/profile",
        "--dump-dom",
        harness.as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    desktop, phone = json.loads(html.unescape(re.search('<pre id="measured">(.*)</pre>', dom)[1]))
    assert (
        desktop
        == phone
        == {
            "overflow": 0,
            "drawn": [True] * 12,
            "fetched": 0,
            "injected": 0,
            "deadLinks": 0,
            "studies": [AWKWARD, AWKWARD, "Provenance"],
        }
    )


def test_the_page_stands_alone_and_escapes_names(page):
    text = page.read_text()
    assert {link[:5] for link in re.findall(r'(?:src|href)="([^"]*)', text)} == {"data:", "#stud"}
    assert "<b>" not in text
    assert "<script" not in text
    assert AWKWARD in html.unescape(text)


def test_the_page_has_each_checksum_and_version(page, uc_study):
    result, text = read_result(uc_study.samples[0].cases[0].result), page.read_text()
    assert all(source.sha256 in text for source in result.inputs.values())
    assert f"highspy&nbsp;{result.versions['highspy']}" in text


def test_the_findings_give_the_best_saving(uc_study):
    nominal, best = (read_result(case.result) for case in uc_study.samples[0].cases[:2])
    first, variants, fresh = uc.chapter(uc_study).findings
    assert f"up to {1 - best.objective / nominal.objective:.2%} " in first
    assert first.endswith("at ε = 0.5, β = 0.1, γ = 0.1.")
    assert "for “Limited”" in variants
    assert fresh == (
        "On 20 fresh scenarios the best commitment saves 1.23% (95% interval: 1.00% to 1.50%), "
        "and leaves unserved or surplus energy in 15.00% of them."
    )


def test_the_findings_say_when_a_saving_is_avoided_shortfall(uc_study, tmp_path):
    [sample] = uc_study.samples
    nominal, *others = sample.cases
    short = {"expected_cost": 9e5, "shortfall_rate": 0.2, "unserved_energy": 2.5}
    store.write(read_evaluation(nominal.evaluation).model_copy(update=short), tmp_path / "e.json")
    cases = (replace(nominal, evaluation=tmp_path / "e.json"), *others)
    last = uc.chapter(replace(uc_study, samples=(replace(sample, cases=cases),))).findings[-1]
    assert last.startswith("Most of that saving is the $10,000 per MWh")
    assert "in 20.00% of them" in last


def test_the_findings_set_observed_against_promised_failures(wind_study):
    seen = read_evaluation(wind_study.samples[0].cases[0].evaluation)
    assert seen.failure_interval[0] > 0.1
    assert f"{seen.failure_rate:.2%} against a promised 10%" in jcc.chapter(wind_study).findings[1]


@pytest.mark.parametrize(
    ("interval", "verdict"),
    [((0.08, 0.1), "kept"), ((0.1, 0.12), "undecided"), ((0.101, 0.12), "broken")],
)
def test_a_promise_is_judged_by_its_whole_interval(wind_study, interval, verdict):
    trial = trials(jcc_runs(wind_study))[0]
    assert replace(trial, failure_interval=interval).verdict == verdict


def test_a_warning_is_listed_once_and_without_the_working_folder(wind_study, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = jcc_runs(wind_study)[0]
    run = replace(
        run,
        result=run.result.model_copy(update={"warnings": ("a.csv: odd",)}),
        evaluation=run.evaluation.model_copy(update={"warnings": (f"{tmp_path}/a.csv: odd",)}),
    )
    assert provenance([run], tmp_path / "report.html").warnings == ["a.csv: odd"]
