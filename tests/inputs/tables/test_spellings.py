"""Any mix of the ways to save a scenario table gives the numbers that were saved."""

import csv
import datetime
import io

import numpy as np
import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st

from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.options.tables import TableOptions

START = datetime.datetime(2024, 3, 13)
HOURS = [
    lambda t: t,
    lambda t: t + 1,
    lambda t: f"t{t + 1}",
    lambda t: f"Hour {t:02}",
    lambda t: f"HE{t + 1} (MW)",
    lambda t: datetime.time(t),
    lambda t: f"{t + 1}:00",
    lambda t: f"{t:02}:00-{t + 1:02}:00",
    lambda t: f"{(t - 1) % 12 + 1}:00 {'AM' if t < 12 else 'PM'}",
    lambda t: START + datetime.timedelta(hours=t),
    lambda t: f"13.03.2024 {t:02}:00",
    lambda t: f"3/13/2024 {t}:00",
]
LABELS = [
    lambda n: n + 1,
    lambda n: f"s{n}",
    lambda n: f"Scénario d'été, très venteux n° {n + 1}",
]
# Separator, decimal mark, thousands separator.
DIALECTS = [",.", ",.,", ",,", ";.", ";,", ";,.", ";, ", ";,\u00a0", ";.'", "\t.", "\t,", "|."]
TITLES = [[], [["Wind, north; 2024"], []], [["Exported", "2024-05-08"], ["Source", "météo"], []]]


@st.composite
def tables(draw):
    count, hours = draw(st.integers(6, 12)), draw(st.sampled_from([6, 7, 24]))
    rng = np.random.default_rng(draw(st.integers(0, 99)))
    values = rng.uniform(0, 2500, (count, hours)).round(draw(st.sampled_from([1, 2])))
    hour, label = draw(st.sampled_from(HOURS)), draw(st.sampled_from(LABELS))
    case = draw(st.sampled_from([str, str.upper, str.title, " {} ".format]))
    layout, headed = draw(st.sampled_from(["wide", "bare", "turned", "long"])), draw(st.booleans())
    if layout == "long":
        header = [case("scenario"), case("hour"), case("value")]
        rows = [[label(n), hour(t), values[n, t]] for n in range(count) for t in range(hours)]
        rng.shuffle(rows)
    elif layout == "turned":
        header, headed = [case("hour"), *(f"s{n}" for n in range(count))], True
        rows = [[hour(t), *values[:, t]] for t in range(hours)]
    else:
        corner = draw(st.sampled_from(["", case("scenario")]))
        header = [corner, *map(hour, range(hours))][layout == "bare" :]
        rows = [[label(n), *values[n]][layout == "bare" :] for n in range(count)]
    if draw(st.booleans()):
        rows.insert(2, [])
    rows = draw(st.sampled_from(TITLES)) + [header] * headed + rows
    width = max(map(len, rows)) + draw(st.integers(0, 2))
    if draw(st.booleans()):
        rows = [row + [""] * (width - len(row)) for row in rows]
    return values, rows


@settings(max_examples=120)
@given(
    table=tables(),
    dialect=st.sampled_from(DIALECTS),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_text(tmp_path_factory, table, dialect, encoding, line_end, quoting):
    values, rows = table
    marks = str.maketrans({".": dialect[1], ",": dialect[2:]})
    text = io.StringIO()
    csv.writer(text, delimiter=dialect[0], lineterminator=line_end, quoting=quoting).writerows(
        [f"{cell:,}".translate(marks) if isinstance(cell, float) else cell for cell in row]
        for row in rows
    )
    path = tmp_path_factory.getbasetemp() / "spelled.csv"
    path.write_bytes(text.getvalue().encode(encoding))
    assert read_scenarios(path, TableOptions()).values.tolist() == values.tolist()


@settings(max_examples=50)
@given(table=tables())
def test_workbook(tmp_path_factory, table):
    values, rows = table
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    path = tmp_path_factory.getbasetemp() / "spelled.xlsx"
    book.save(path)
    assert read_scenarios(path, TableOptions()).values.tolist() == values.tolist()
