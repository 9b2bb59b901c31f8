import csv
import io
import shutil
import subprocess

import pytest
from tests.report.studies import AWKWARD, restated, wind_sample

from chancegrid.report.study import Study
from chancegrid.report.tables import styles
from chancegrid.report.tables.formats import to_csv, to_latex, to_markdown
from chancegrid.report.tables.model import Builder
from chancegrid.report.tables.write import write_tables
from chancegrid.runner.stored import read_evaluation, read_result


def rows_in(path):
    with path.open(encoding="utf-8-sig", newline="") as handle:
        return list(csv.DictReader(handle))


def one_row(name):
    table = Builder([name])
    table.add("name", "Name", styles.TEXT, lambda row: row)
    table.add("profit", "Profit ($)", styles.TENTHS, lambda _: -1234.5678)
    table.add("saving", "Saving (%)", styles.PERCENT_INTERVAL, lambda _: (0.012399, 0.012401))
    table.add("absent", "Absent", styles.PERCENT_INTERVAL, lambda _: None)
    return table.table("Title", ["Note."])


def test_csv_keeps_every_column_at_full_precision():
    assert to_csv(one_row("a")).splitlines() == [
        "\ufeffname,profit,saving_low,saving_high,absent_low,absent_high",
        "a,-1234.5678,0.012399,0.012401,,",
    ]


def test_markdown_rounds_intervals_outward_and_leaves_out_empty_columns():
    assert to_markdown(one_row("a")).splitlines()[2:5] == [
        r"| Name | Profit (\$) | Saving (%) |",
        "| :-- | --: | --: |",
        "| a | −1,234.6 | 1.23 to 1.25 |",
    ]
    assert styles.PERCENT_INTERVAL.show((0.07, 0.07)) == "7.00 to 7.00"


@pytest.mark.parametrize("name", ["=1+1", "+1", "-A1", "@SUM(A1)", "\t=1", " =1", AWKWARD])
def test_a_name_is_no_formula_in_csv(name):
    [_, [cell, *_]] = csv.reader(io.StringIO(to_csv(one_row(name))))
    assert cell == "'" + name


def test_a_name_is_no_markup_in_markdown_or_latex():
    table = one_row("[a]_b|<i>$c$ 5%\n*d*--é")
    assert r"| \[a\]\_b\|\<i\>\$c\$ 5% \*d\*--é |" in to_markdown(table)
    assert (
        r"{[}a{]}\_b\textbar{}\textless{}i\textgreater{}\$c\$ 5\% {*}d{*}-{}-é & $-$1,234.6 &"
        in to_latex(table)
    )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_tables_compile(page, tmp_path):
    tables = "\\clearpage\n".join(p.read_text() for p in sorted(page.parent.glob("tables/*/*.tex")))
    preamble = r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
    (tmp_path / "all.tex").write_text(f"{preamble}\n{tables}\\end{{document}}")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-2000:]


def test_the_bounds_table_divides_both_gaps_by_the_larger_value(tmp_path):
    solved = Study("Wind", "wind", "jcc", (wind_sample(tmp_path / "own", [{}], evaluated=False),))
    claims = [
        ({"model": "exact"}, {"objective": 100.0, "bound": 100.0}),
        ({"model": "2a"}, {"objective": 90.0, "bound": 90.0}),
        ({"model": "2b"}, {"objective": 400.0, "bound": 400.0}),
        ({"model": "3a"}, {"objective": 80.0, "bound": 100.0, "status": "time_limit"}),
        ({"model": "4a"}, {"objective": 75.0, "bound": 125.0, "status": "stalled"}),
        ({"model": "4b"}, {"objective": 101.0, "bound": None, "status": "time_limit"}),
    ]
    write_tables(restated(solved, tmp_path, claims), tmp_path)
    columns = ("model", "lower_bound", "upper_bound", "mip_gap", "gap_from_optimal", "note")
    assert [[row[key] for key in columns] for row in rows_in(tmp_path / "bounds-own-10.csv")] == [
        ["2a", "90", "90", "0", "0.1", ""],
        ["2b", "400", "400", "0", "0.75", ""],
        ["3a", "80", "100", "0.2", "0.2", "time limit, short of its gap"],
        ["4a", "75", "125", "0.4", "0.2", "stalled, short of its gap"],
        ["4b", "101", "", "", "", "time limit, short of its gap"],
        ["Tightest pair", "90", "125", "", "", "2a and 4a"],
        ["Exact", "100", "100", "0", "", ""],
    ]

    write_tables(restated(solved, tmp_path, claims[1:]), tmp_path)
    assert {row["gap_from_optimal"] for row in rows_in(tmp_path / "bounds-own-10.csv")} == {""}


def test_the_talks_figures_stand_beside_ours_with_the_warning(page):
    tables = page.parent / "tables" / "wind"
    bound, exact = rows_in(tables / "bounds-own-250.csv")
    assert (bound["talk_lower_bound"], exact["talk_lower_bound"]) == ("8351.3", "8634.1")
    assert "Our scenarios are not the talk's" in (tables / "bounds-own-250.md").read_text()


def test_a_calibrated_plan_is_not_passed_off_as_the_optimum(page, wind_study):
    case = wind_study.samples[0].cases[-1]
    result, evaluation = read_result(case.result), read_evaluation(case.evaluation)
    row = rows_in(page.parent / "tables/wind/profits.csv")[-1]
    assert (row["plan"], row["bound"], row["talk_optimum"]) == ("Calibrated 90%", "", "")
    assert float(row["guarantee_cost"]) == pytest.approx(result.calibration.profit_cost)
    row = rows_in(page.parent / "tables/wind/out-of-sample.csv")[-1]
    assert float(row["failure_interval_high"]) == pytest.approx(evaluation.failure_interval[1])


def test_the_variants_table_repeats_the_savings_of_the_costs_table(page):
    costs = {row["variant"]: row for row in rows_in(page.parent / "tables/grid/costs.csv")}
    [variants] = rows_in(page.parent / "tables/grid/variants.csv")
    for name, key in (("Limited", "limited"), ("No nuclear", "no_nuclear")):
        assert variants[f"{key}_saving"] == costs[name]["saving"]
        assert 0 < float(costs[name]["saving"]) < float(variants["unrestricted_saving"])
    assert f"Without {AWKWARD}" in costs


def test_rows_that_differ_only_in_their_method_say_so(tmp_path):
    grid = [{"model": m, "method": how} for m in ("exact", "2a") for how in ("fast", "textbook")]
    sample = wind_sample(tmp_path / "own", grid, evaluated=False)
    write_tables(Study("Wind", "wind", "jcc", (sample,)), tmp_path)
    assert [row["plan"] for row in rows_in(tmp_path / "profits.csv")] == [
        "Exact",
        "Exact, textbook",
    ]
    methods = [row["method"] for row in rows_in(tmp_path / "bounds-own-10.csv")]
    assert methods == ["fast", "textbook"] * 2
