import gzip
import subprocess
import sys

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.prices import read_prices
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.inputs.text import read_text
from chancegrid.options.tables import TableOptions

DETECT = TableOptions()
WIND = [["t1", "t2"], [1.234, 7], [5.678, 0]]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_sheets(tmp_path):
    prices = [["hour", "revenue", "backup_cost"], [1, 20, 50]]
    path = workbook(tmp_path / "a.xlsx", Notes=[["Read me"]], Wind=WIND, Prices=prices)
    assert read_scenarios(path, DETECT).values.tolist() == WIND[1:]
    assert read_prices(path, TableOptions(sheet="Wind")).revenue.tolist() == [20]

    path = workbook(tmp_path / "b.xlsx", North=WIND, South=[["t1"], [4], ["x"]])
    with pytest.raises(InputError, match=r"'North', 'South'.*--sheet"):
        read_scenarios(path, DETECT)
    with pytest.raises(InputError, match="has no sheet 'East'"):
        read_scenarios(path, TableOptions(sheet="East"))
    with pytest.raises(InputError, match=r"sheet 'South': row 3, column 1 \(t1\): 'x'"):
        read_scenarios(path, TableOptions(sheet="south"))


def test_numbers_typed_as_text_among_stored_ones(tmp_path):
    path = workbook(tmp_path / "a.xlsx", Wind=[["t1", "t2"], [1.234, "１２３４５６.５"]])
    assert read_scenarios(path, DETECT).values.tolist() == [[1.234, 123456.5]]


def test_parquet_from_pandas(tmp_path):
    wide = pd.DataFrame([[40.04, 7], [3, 0], [1, 2]], index=[4, 9, 11], dtype="float32")
    wide.columns = ["0", "1"]
    long = wide.rename_axis("scenario").reset_index().melt("scenario", var_name="hour")
    for frame in (wide, long, long.astype({"hour": "category"})):
        frame.to_parquet(tmp_path / "a.parquet", row_group_size=2)
        values = read_scenarios(tmp_path / "a.parquet", DETECT).values
        assert values.tolist() == [[40.04, 7], [3, 0], [1, 2]]


@pytest.mark.parametrize(
    ("column", "message"),
    [([1.0, None], r"row 2, column 1 \(t1\): the cell is empty"), ([[1.0], [2.0]], "holds list")],
)
def test_parquet_faults(tmp_path, column, message):
    pq.write_table(pa.table({"t1": column}), tmp_path / "a.parquet")
    with pytest.raises(InputError, match=message):
        read_scenarios(tmp_path / "a.parquet", DETECT)


def test_parquet_is_written_and_read_without_pandas(tmp_path):
    code = """
import sys, pathlib, numpy
from chancegrid.options.tables import TableOptions
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.scenarios.stages import write_scenarios
write_scenarios(numpy.ones((3, 2)), pathlib.Path("a.parquet"))
assert read_scenarios(pathlib.Path("a.parquet"), TableOptions()).values.shape == (3, 2)
assert not {"pandas", "statsmodels"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)


def test_the_content_tells_the_format(write):
    assert read_scenarios(write(gzip.compress(b"t1\n5\n"), "a.xlsx"), DETECT).values == [[5]]


@pytest.mark.parametrize("start", [b"PAR1", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b"])
def test_damaged_files(write, start):
    with pytest.raises(InputError, match=r"damaged|cannot be opened"):
        read_scenarios(write(start + b"cut short"), DETECT)


def test_text(write, tmp_path):
    assert read_text(write("Ветер\r\n".encode("cp1251")), "cp1251") == "Ветер\n"
    assert read_text(write("é".encode("utf-16")), "cp1251") == "é"
    for path, encoding, message in (
        (write(b"a\n\xff"), "utf-8", "line 2: byte 0xff is not utf-8"),
        (write(b"a", "b.csv"), "klingon", "not a known text encoding"),
        (tmp_path / "absent", None, "no such file"),
        (tmp_path, None, "is a folder"),
    ):
        with pytest.raises(InputError, match=message):
            read_text(path, encoding)


def test_limits(write, tmp_path):
    huge = write("")
    with huge.open("r+b") as handle:
        handle.truncate(limits.MAX_FILE_BYTES + 1)
    far = openpyxl.Workbook()
    far.active["A1"] = far.active["XFD1000000"] = 1
    far.save(tmp_path / "far.xlsx")
    for path, what in (
        (huge, "bytes"),
        (tmp_path / "far.xlsx", "cells"),
        (write(("5," * 12 + "5\n") * 1_100_000, "tall.csv"), "scenarios"),
        (write("5," * 30_000 + "5\n", "wide.csv"), "columns"),
        (write("5," * limits.MAX_HOURS + "5\n", "just.csv"), "hours"),
    ):
        with pytest.raises(InputError, match=f"{what} are past the limit"):
            read_scenarios(path, DETECT)


def test_a_year_of_hours(write):
    header = ",".join(f"t{t}" for t in range(8784))
    table = read_scenarios(write(f"{header}\n" + ",".join(map(str, range(8784)))), DETECT)
    assert np.array_equal(table.values, [np.arange(8784)])
