"""Any bytes give a result or an InputError. CHANCEGRID_FUZZ_ROUNDS makes the search longer."""

import contextlib
import functools
import gzip
import io
import os
import random
import re
import zipfile

import numpy as np
import pandas as pd
import pytest
from tests.inputs.tables.test_downloads import PRICES, REPORT, WIND, download

from chancegrid.domain.errors import InputError
from chancegrid.files import MemoryFile
from chancegrid.inputs.tables.history import read_history
from chancegrid.inputs.tables.kind import kind_of
from chancegrid.inputs.tables.prices import read_prices
from chancegrid.inputs.tables.producer import read_producer
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.options.tables import TableOptions

ROUNDS = int(os.environ.get("CHANCEGRID_FUZZ_ROUNDS", "80"))
TABLES = [
    REPORT,
    "scenario,t1,t2,t3,probability\na,1,2.5,3,0.25\nb,4,5,6,0.75\n",
    "scenario,date,hour,wind\na,2024-01-13,24,1\na,2024-01-14,1,2\nb,2024-01-13,24,3\nb,2024-01-14,1,4",
    "time,s1,s2\n2024-10-27 01:30,1,2\n2024-10-27 02:00,3,4\n2024-10-27 02:30,5,6\n",
    "id;00:00;00:15;00:30\na;1,5;2;3\nb;4;5;6\n",
    "Prices of 14.02.2024\nhour,revenue,backup_cost\n1,20,50\n2,-3,50\n3,22,50\nTotal,39,150\n",
    "hour,1,2\nrevenue,5,6\nbackup_cost,7,8\n",
    "hour,item,value\n1,revenue,2\n1,backup_cost,5\n2,revenue,2\n2,backup_cost,5\n",
    "Site,4,Data Timezone,0\nYear,Month,Day,Hour,Minute,power (kW)\n2012,1,5,0,0,6\n2012,1,5,0,5,7",
    "time,wind,forecast,p10,p90\n2024-01-13T00:00+01:00,1,2,1,3\n2024-01-13T01:00+01:00,,3,2,4\n",
]
CELLS = [
    *["", "0", "1", "-1", "25", "96", "2400", "1e400", "9" * 15, "9" * 99, "1,5", "²", "n/a"],
    *['"', "#", "\n", "\n\n", "\t", "(", "00:00", "24:00", "999:00", "23 - 00", "02:00 DST"],
    *["hour", "date", "time", "end", "minute", "wind", "price", "scenario", "p50", "MWh", "UTC+19"],
    *["2024-02-30", "01/02/2024", "1801-01-01 00:00", "2999-12-31 24:00", "2025-03-30 02:00"],
    *["2024-01-01 00:00:01", "2024-01-01 00:00+99:99", "(CET)", "Europe/Nowhere", "Time Zone"],
    *["inf", "45000"],
]  # fmt: skip
FRAME = pd.DataFrame({"wind": [1.5, 2], "price": 3}, pd.date_range("2024", periods=2, freq="h"))
SHEET = "xl/worksheets/sheet1.xml"
OPTIONS = {
    "timezone": ["Europe/Berlin", "Australia/Lord_Howe", "Asia/Kathmandu"],
    "dates": ["day-first", "month-first"],
    "wind_column": ["2", ["2", "3"]],
    "forecast_column": ["3"],
    "price_column": ["2"],
    "unit": ["kW", "per-unit"],
    "header": [True, False],
    "labels": [True, False],
}


def samples():
    """Small files that are read without fault, each with the options that it needs."""
    found = [(text.encode(), {}) for text in TABLES]
    for layout in (*PRICES.values(), *WIND.values()):
        lines = download(layout, "2025-10-26")[0].split("\n")[:12]
        found.append(("\n".join(lines).encode(), layout[-1]))
    packed = [FRAME.to_parquet(), zipped(workbook()), zipped({"a.csv": found[1][0]})]
    return found + [(content, {}) for content in (*packed, gzip.compress(found[1][0], mtime=0))]


@functools.cache
def workbook():
    """Its parts, but for the one that tells when it was made."""
    FRAME.to_excel(book := io.BytesIO())
    with zipfile.ZipFile(book) as archive:
        return {name: archive.read(name) for name in archive.namelist() if "core" not in name}


def zipped(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def spoiled(content, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        way = rng.randrange(5) if content.isascii() else 0
        pattern = rb"(?s)." if way == 0 else rb"[^\n]+\n?" if way == 1 else rb'[^,;\t\n<>"]+'
        if not (pieces := list(re.finditer(pattern, content))):
            break
        piece, other = rng.choice(pieces), rng.choice(pieces)[0]
        new = rng.choice([b"", other, rng.randbytes(1) if way == 0 else piece[0] * 2])
        new = rng.choice(CELLS).encode() if way > 2 else new
        if way == 4:
            content = content.replace(piece[0], new)
        else:
            content = content[: piece.start()] + new + content[piece.end() :]
    return content


def trials(seed, rounds):
    rng, known = random.Random(seed), samples()
    for _ in range(rounds):
        content, options = rng.choice(known)
        more = {name: rng.choice(values) for name, values in OPTIONS.items() if rng.random() < 0.1}
        if rng.random() < 0.1:
            yield zipped({**workbook(), SHEET: spoiled(workbook()[SHEET], rng)}), more
        else:
            yield spoiled(content, rng), {**options, **more}


def read_in_every_way(content, options):
    """What the readers return must be fit for use."""
    path, options = MemoryFile.holding("any.csv", content), TableOptions(**options)
    refused = contextlib.suppress(InputError)
    with refused:
        kind_of(path, options)
    for own_step in (False, True):
        with refused:
            history = read_history(path, options, own_step=own_step)
            assert not (history.wind < 0).any()
            assert history.timeline.span()
    with refused:
        assert not np.isinf(read_prices(path, options).revenue).any()
    with refused:
        assert (read_scenarios(path, options, plants=None).values >= 0).all()
        wind, prices = read_producer(path, path, options)
        assert np.isfinite(wind.values @ prices.revenue).all()


@pytest.mark.parametrize("seed", range(2))
def test_spoiled_files(seed):
    for content, options in trials(seed, ROUNDS):
        try:
            read_in_every_way(content, options)
        except Exception as error:
            error.add_note(f"reading {content!r} with {options}")
            raise


def test_a_far_cell_that_the_sheet_does_not_declare(write):
    sheet = workbook()[SHEET].replace(b'r="C3"', b'r="XFD1048576"')
    with pytest.raises(InputError, match="past the limit"):
        read_prices(write(zipped({**workbook(), SHEET: sheet})), TableOptions())


@pytest.mark.parametrize(
    "rows",
    [
        ["1801-01-01 00:00", "1801-01-01 01:00", "1801-01-01 02:00", "2999-01-01 00:00"],
        ["2000-01-01 00:00:00", "2000-01-01 00:00:01", "2000-01-01 00:00:02", "2024-01-01 00:00"],
    ],
)
def test_a_few_rows_cannot_ask_for_a_huge_timeline(write, rows):
    path = write("time,value\n" + "".join(f"{row},1\n" for row in rows))
    with pytest.raises(InputError, match="past the limit"):
        read_history(path, TableOptions(), own_step=True)
