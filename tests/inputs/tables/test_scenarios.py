import pytest

from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.options.tables import TableOptions

VALUES = [[40.5, 7, 1200], [3, 0, 9.25]]
HEADER = "scenario,t1,t2,t3\n"
BODY = "a,40.5,7,1200\nb,3,0,9.25\n"
LONG = "scenario,hour,value\n"
SAME = {
    "clean": HEADER + BODY,
    "no header": BODY,
    "spaces": "t1   t2 t3\n 40.5  7  1200\n 3  0  9.25\n",
    "savetxt": "# t1 t2 t3\n4.05e+01 7.0e+00 1.2e+03\n3.0e+00 0.0e+00 9.25e+00\n",
    "commented header": "# t1,t2,t3\n40.5,7,1200\n# the second\n3,0,9.25\n",
    "R": '"V1" "V2" "V3"\n"1" 40.5 7 1200\n"2" 3 0 9.25\n',
    "pandas twice": ",Unnamed: 0,0,1,2\n0,0,40.5,7,1200\n1,1,3,0,9.25\n",
    "Markdown": "```\n| id | t1 | t2 | t3 |\n|---|---|---|---|\n|a|40.5|7|1200|\n|b|3|0|9.25|\n```",
    "declared": "sep=;\n" + (HEADER + BODY).replace(",", ";"),
    "columns in any order": "t3,t1,t2,\n1200,40.5,7,a\n9.25,3,0,b\n",
    "unknown corner": "Lauf,1,2,3\n1,40.5,7,1200\n2,3,0,9.25\n",
    "hour as corner": "Hour,1,2,3\ns1,40.5,7,1200\ns2,3,0,9.25\n",
    "groups": "Details,Day 1,,\n" + HEADER + BODY,
    "units": HEADER + ",MW,MW,MW\n" + BODY,
    "kilowatts": HEADER + ",kW,kW,kW\na,40500,7000,1200000\nb,3000,0,9250\n",
    "totals": HEADER + BODY + "Total,43.5,7,1209.25\n\nSource: our model\n",
    "statistics": HEADER + "s1,40.5,7,1200\ns2,3,0,9.25\nMean,21.75,3.5,604\n",
    "a scenario called max": HEADER + "min,40.5,7,1200\nmax,3,0,9.25\n",
    "other columns": "year,day,t1,t2,t3,sum,note\n2020,1,40.5,7,1200,9,x\n2020,2,3,0,9.25,9,\n",
    "dates as labels": "date,1,2,3\n01/02/2024,40.5,7,1200\n02/02/2024,3,0,9.25\n",
    "joined files": HEADER + "a,40.5,7,1200\n" + HEADER + "b,3,0,9.25\n",
    "named hours": "name,night,noon,evening\n" + BODY,
    "past midnight": "id,23:00,00:00,01:00\n" + BODY,
    "days and hours": "id,d1h23,d1h24,d2h1\n" + BODY,
    "typed oddly": HEADER + "a,４０.５,+7,1 200\nb,'3,-0,9.25 MW\n",
    "turned": "hour,low,high\n2,7,0\n1,40.5,3\n3,1200,9.25\n",
    "turned clock": "00:00,40.5,3\n01:00,7,0\n02:00,1200,9.25\n",
    "turned without hours": "Scenario 1,Scenario 2\n40.5,3\n7,0\n1200,9.25\n",
    "labels that could head a column": HEADER + "case,40.5,7,1200\nrun,3,0,9.25\n",
    "long over midnight": "wind_scenario,date,hour,mw\n1,2024-01-01,24,40.5\n1,2024-01-02,1,7\n"
    "1,2024-01-02,2,1200\n2,2023-05-05,24,3\n2,2023-05-06,1,0\n2,2023-05-06,2,9.25\n",
    "natural order": LONG + "s10,1,3\ns2,3,1200\ns2,1,40.5\ns10,3,9.25\ns2,2,7\ns10,2,0\n",
    "long by dates": "Day,Hour,MW\n1/13/24,0,3\n1/13/24,1,0\n1/13/24,2,9.25\n"
    "12/31/23,0,40.5\n12/31/23,1,7\n12/31/23,2,1200\n",
    "long with an index": ",t,scenario_id,wind\n0,0,0,40.5\n1,1,0,7\n2,2,0,1200\n"
    "3,0,1,3\n4,1,1,0\n5,2,1,9.25\n",
    "long savetxt": "1e+00 1e+00 40.5\n1e+00 2e+00 7\n1e+00 3e+00 1200\n"
    "2e+00 1e+00 3\n2e+00 2e+00 0\n2e+00 3e+00 9.25\n",
}


def read(path, scenarios=None, hours=None, **options):
    return read_scenarios(path, TableOptions(**options), scenarios=scenarios, hours=hours)


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_same_values(write, text):
    assert read(write(text)).values.tolist() == VALUES


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("5\n", [[5]]),
        ("5,6\n", [[5, 6]]),
        ("t1\n5.5\n6\n", [[5.5], [6]]),
        ("scenario,1\na,5\nb,6\n", [[5], [6]]),
        ("s1,1,2,3\ns2,4,5,6\n", [[1, 2, 3], [4, 5, 6]]),
        ("t1,t2\n1,5\n2,5\n3,5\n", [[1, 5], [2, 5], [3, 5]]),
        ("t1,t2,t3\n1,1,5\n1,2,6\n2,1,7\n2,2,8\n", [[1, 1, 5], [1, 2, 6], [2, 1, 7], [2, 2, 8]]),
        ("hour,demand\n1,900\n2,950\n", [[900, 950]]),
        (LONG + "a,1,5\n", [[5]]),
        ("t1,t2\n1.234,5.678\n", [[1.234, 5.678]]),
        ("t1;t2\n1.234;0.678\n", [[1.234, 0.678]]),
        ("t1;t2\n1.234;5,5\n", [[1234, 5.5]]),
    ],
)
def test_small_tables(write, text, values):
    assert read(write(text)).values.tolist() == values


def test_a_clean_table_has_no_warnings(write):
    for name in ("clean", "no header", "natural order"):
        assert read(write(SAME[name])).warnings == ()


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (SAME["totals"], "row 4 ('Total')"),
        (SAME["kilowatts"], "kW were converted to MW"),
        (SAME["other columns"], "column 6 (sum)"),
        (SAME["turned"], "2 columns were read as scenarios"),
        (SAME["long savetxt"], "--no-labels"),
        ("A title\n" + BODY, "above row 2 was skipped"),
        ("t1;t2\n1.234;5,5\n", "'1.234' was read with a thousands separator"),
        ("0,1,2,3,4,5\n9,9,9,9,9,9\n", "--no-header"),
        ("".join(f"{n},9.5\n" for n in range(6)), "--no-labels"),
        ((HEADER + "é,1,2,3").encode("cp1252"), "--encoding"),
    ],
)
def test_says_what_it_did(write, text, warning):
    assert warning in "\n".join(read(write(text)).warnings)


@pytest.mark.parametrize(
    ("text", "option", "readings"),
    [
        ("t1;t2\n1.234;5\n", "decimal", {".": [[1.234, 5]], ",": [[1234, 5]]}),
        ('t1,t2\n"1,234",5\n', "decimal", {".": [[1234, 5]], ",": [[1.234, 5]]}),
        ("wind\n7,5\n3,5\n", "decimal", {".": [[7, 5], [3, 5]], ",": [[7.5], [3.5]]}),
        ("1,2\n9,8\n7,6\n", "header", {True: [[9, 8], [7, 6]], False: [[1, 2], [9, 8], [7, 6]]}),
        ("1,9\n2,8\n", "labels", {True: [[9], [8]], False: [[1, 9], [2, 8]]}),
    ],
)
def test_an_option_settles_each_ambiguity(write, text, option, readings):
    with pytest.raises(InputError, match=f"--{option}"):
        read(write(text))
    for choice, values in readings.items():
        assert read(write(text), **{option: choice}).values.tolist() == values


def test_labels_below_a_numbered_header(write):
    table = read(write("0,1,2,3\n7,40.5,7,1200\n9,3,0,9.25\n"), header=True, labels=True)
    assert table.values.tolist() == VALUES


def test_an_option_meant_for_another_file_does_no_harm(write):
    table = read(write(HEADER + BODY), decimal=",", header=False, labels=False, sheet="x")
    assert table.values.tolist() == VALUES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no rows of data"),
        (HEADER, "has a header but no rows"),
        (HEADER + "\na,1,,3\n", "row 3, column 3 (t2): the cell is empty"),
        (HEADER + "a,1,2\nb,1,2,3\n", "row 2, column 4 (t3): the cell is empty"),
        (HEADER + "a,1,x,3\n", "row 2, column 3 (t2): 'x' is not a number"),
        (HEADER + "a,n/a,n/a,n/a\nb,1,2,3\n", "row 2, column 2 (t1): 'n/a' is not a number"),
        (HEADER + "a,-,-,-\nb,1,2,3\n", "row 2, column 2 (t1): '-' is not a number"),
        (HEADER + "Run 1,1,2,3\nRun 2\n", "row 3, column 2 (t1): the cell is empty"),
        ("a,NA,NA\nb,4,5\nc,4,5\n", "row 1, column 2: 'NA' is not a number"),
        ("x,5.5,6\n7,8,9\n7,8,9\n", "row 1, column 1: 'x' is not a number"),
        (HEADER + "a,1,NaN,3\n", "'NaN' is not a number"),
        (HEADER + "a,1,1_0,3\n", "'1_0' is not a number"),
        (HEADER + "a,1,1e999,3\n", "'1e999' is infinite"),
        (HEADER + "a,1,-2,3\n", "row 2, column 3 (t2): '-2' is negative"),
        (HEADER + BODY + "a,1,2,3\n", "row 4, column 1 (scenario): 'a' is a duplicate of row 2"),
        (HEADER + "a,1,200.5,2,3\nb,1,2,3\n", "row 2, column 5: '3' lies beyond"),
        (HEADER + "a,1,5,2,5,3,5\nb,1,5,2,5,3,5\n", "lies beyond"),
        (HEADER + '"a,1,2,3\n' + BODY * 3, "row 2: a quote is never closed"),
        ("t1;t2;t3\n1,5;2,5;3.5\n", "'3.5' does not have the decimal mark"),
        ("id,t1,t2,t4\n" + BODY, "'t4' follows 't2', so 1 hour(s) between them are missing"),
        ("id,t1,t2,t2\n" + BODY, "header, column 4: 't2' is a duplicate"),
        ("id,t1,t2,tt3\n" + BODY, "'tt3' is not written like the other hours"),
        ("id,,2,3\n" + BODY, "header, column 2: the cell is empty"),
        ("id,0:00,0:07,0:14\n" + BODY, "7 minutes after"),
        (LONG + "a,1,5\nb,1,6\na,1,5\n", "row 4 is a duplicate of row 2: scenario 'a', hour '1'"),
        (LONG + "a,1,5\na,2,6\nb,2,7\n", "the row for scenario 'b', hour '1' is missing"),
        (LONG + "a,1,5\n,2,6\n", "row 3, column 1 (scenario): the cell is empty"),
        (LONG + "a,1,5\na,1.5,6\n", "row 3, column 2 (hour): '1.5' is not an hour"),
        ("scenario,hour\na,1\na,2\n", "none for the value"),
        ("scenario,hour,site1,site2\na,1,5,6\n", "could each be the value"),
        ('id,t1,note\na,5,"x\nb,7,y\n', "row 2: a quote is never closed"),
        ("scenario,hour,wind,demand\na,1,5,6\n", "could each be the value"),
        ("id,t1,prob\na,5,0.5\nb,6,0.4\n", "column 3 (prob): the probabilities sum to 0.9, not 1"),
        ("id,t1,prob\na,5,1.5\nb,6,-0.5\n", "row 2, column 3 (prob): '1.5' is not a probability"),
        ("scenario,hour,mw,prob\na,1,5,1\na,2,5,0.5\n", "row 3, column 4 (prob): '0.5' differs"),
        (b"\x89PNG\x00\x00\x00\rIHDR" + bytes(range(256)), "binary data"),
    ],
)
def test_errors_name_place_and_cause(write, text, message):
    path = write(text)
    with pytest.raises(InputError) as caught:
        read(path)
    assert str(caught.value).startswith(str(path))
    assert message in str(caught.value)


@pytest.mark.parametrize("label", ["s{}", '"two\nlines {}"'])
def test_rows_keep_their_numbers_in_a_long_file(write, label):
    text = HEADER + "".join(f"{label.format(n)},{n},7,1200\n" for n in range(30_000))
    assert read(write(text)).values[:, 0].tolist() == list(range(30_000))
    with pytest.raises(InputError, match=f"row {len(text.splitlines()) + 2}, column 3"):
        read(write(text + "\nlast,1,x,3\n"))


def test_first_scenarios_and_hours(write):
    path = write(HEADER + BODY)
    assert read(path, scenarios=1, hours=2).values.tolist() == [[40.5, 7]]
    with pytest.raises(InputError, match="3 scenarios were asked for, but it has only 2"):
        read(path, scenarios=3)
    with pytest.raises(InputError, match="4 hours were asked for, but it has only 3"):
        read(path, hours=4)


def test_probabilities(write):
    wide = write("id,Probability,t1\na,20%,5\nb,60%,6\nc,20%,7\n")
    assert read(wide).probability == pytest.approx([0.2, 0.6, 0.2])
    assert read(wide, scenarios=2).probability == pytest.approx([0.25, 0.75])
    long = write("scenario,hour,mw,weight\nb,1,5,0.75\na,1,5,0.25\nb,2,5,0.75\na,2,5,0.25\n")
    assert read(long).probability == pytest.approx([0.25, 0.75])
    assert read(write("id,t1,p\na,5,0.333\nb,6,0.333\nc,7,0.333\n")).probability is None
