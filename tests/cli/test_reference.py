"""Optima of real cases, as separately written models found them."""

import shlex

import pytest

RTS = "uc {0}/rts-2020-07-10/case.json --wind {0}/rts-2020-07-10/wind.csv --scenarios 2 --hours 12"
WECC = "uc {0}/wecc240-2013-05-11 --scenarios 2 --hours 12"
FULL_RTS = "uc {0}/rts-2020-07-10/case.json --wind {0}/rts-2020-07-10/wind.csv --scenarios 16"
FULL_WECC = "uc {0}/wecc240-2013-05-11"


@pytest.mark.parametrize(
    ("line", "low", "high"),
    [
        (RTS, 509_428, 509_433),
        (f"{RTS} --epsilon 0.05", 486_024.54, 486_024.54),
        (f"{RTS} --epsilon 0.05 --limited", 491_154.80, 491_154.80),
        (f"{RTS} --epsilon 0.05 --no-nuclear", 491_982.87, 491_982.87),
        (WECC, 16_651.63, 16_651.63),
        (f"{WECC} --method extensive", 16_651.63, 16_651.63),
        (f"{WECC} --epsilon 0.05", 16_327.49, 16_327.57),
        (FULL_RTS, 3_910_462, 3_911_660),
        (f"{FULL_RTS} --epsilon 0.01", 3_851_626, 3_853_881),
        (f"{FULL_RTS} --epsilon 0.05", 3_816_034, 3_818_962),
        (f"{FULL_WECC} --scenarios 1", 59_652.25, 59_652.25),
        (f"{FULL_WECC} --scenarios 50", 63_741.4, 63_787.2),
        (f"{FULL_WECC} --scenarios 50 --epsilon 0.05", 62_676.0, 62_723.1),
    ],
)
def test_unit_commitment(cli, solve, reference_data, line, low, high):
    result = solve(line.format(shlex.quote(str(reference_data))), "--out", "uc.json")
    assert result["status"] == "optimal"
    assert result["bound"] <= high + 0.01
    assert result["objective"] >= low - 0.01
    assert cli("verify uc.json").status == 0
