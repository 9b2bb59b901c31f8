import pytest

from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.prices import read_prices
from chancegrid.options.tables import TableOptions

HEADER = "hour,revenue,backup_cost\n"


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "1,21.5,50\n2,-3,1200\n",
        HEADER + "1,-3,1200\n0,21.5,50\n",
        HEADER + '00:00,$21.50,$50.00\n01:00,($3.00),"$1,200.00"\n',
        HEADER + "h,$/MWh,$/MWh\n1,21.5,50\n2,3-,1200\nTotal,18.5,1250\n",
        "Prices\n\n Backup Cost (€/MWh) ;REVENUE;Hour;note\n50;21,5;t1;\n1.200,0;−3;t2;x\n",
        "revenue,backupCost\n21.5,50\n-3,1200\n",
        ",revenue,backup_cost\nt2,-3,1200\nt1,21.5,50\n",
        "t,price,backup\n1,21.5,50\n2,-3,1200\n",
        "date,hour,revenue,backup_cost\n2024-01-02,1,-3,1200\n2024-01-01,24,21.5,50\n",
        "1,21.5,50\n2,-3,1200\n",
        "21.5,50\n-3,1200\n",
        "hour,2,1\nrevenue,-3,21.5\nbackup_cost,1200,50\n",
        "revenue,21.5,-3\nbackup_cost,50,1200\n",
        "hour,item,value\n2,revenue,-3\n1,backup_cost,50\n1,revenue,21.5\n2,backup_cost,1200\n",
    ],
)
def test_same_prices(write, text):
    prices = read_prices(write(text), TableOptions())
    assert (prices.revenue.tolist(), prices.backup_cost.tolist()) == ([21.5, -3], [50, 1200])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hour,backup_cost\n1,20\n", "has no column revenue"),
        ("1,20\n2,21\n", "has no header and 2 column(s)"),
        (HEADER + "1,20,-5\n", "row 2, column 3 (backup_cost): '-5' is negative"),
        (HEADER + "1,,\n2,20,50\n", "row 2, column 2 (revenue): the cell is empty"),
        (HEADER + "1,20,50\n1,20,50\n", "row 3, column 1 (hour): '1' is a duplicate"),
        (HEADER + "1,20,50\n3,20,50\n", "between them are missing"),
        (HEADER + "1,20,5,50\n2,21,5,50\n", "beyond the last column"),
        ("hour,revenue (ct/kWh),backup_cost\n1,2,5\n", "must be per MWh"),
        ("hour,revenue,Revenue,backup_cost\n1,2,3,5\n", "could each be the revenue"),
        ("hour,1,2\nrevenue,5,x\nbackup_cost,5,5\n", "column 3, row 2 (revenue): 'x'"),
        ("hour,item,value\n1,revenue,2\n1,backup_cost,5\n2,revenue,2\n", "is missing"),
    ],
)
def test_errors_name_place_and_cause(write, text, message):
    with pytest.raises(InputError) as caught:
        read_prices(write(text), TableOptions())
    assert message in str(caught.value)
