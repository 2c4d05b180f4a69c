import numpy as np
import pandas as pd
import pytest

from support import cells, column, grid, rows, value
from support.references import checked

RANDOM = np.random.default_rng(0)
FUNDS = pd.DataFrame(
    {
        "Fund": [f"Fund {number}" for number in range(30)],
        "Kind": RANDOM.choice(["bond", "cash", "equity"], 30),
        "Fee": RANDOM.integers(1, 6, 30) / 4,
        "Return": RANDOM.normal(size=30),
    }
)
TABLE = cells(FUNDS)


@checked("TABLE_COLUMNS", "TABLE_ROWS", "TABLE_VALUES", against="pandas")
def test_selecting():
    assert rows("TABLE_COLUMNS", TABLE, "Return, Kind") == cells(FUNDS[["Fund", "Return", "Kind"]])
    assert rows("TABLE_ROWS", TABLE, "Kind", "cash; bond") == cells(FUNDS[FUNDS.Kind.isin(["cash", "bond"])])
    assert rows("TABLE_VALUES", TABLE, "Fee") == column(FUNDS.Fee)
    assert value("TABLE_VALUES", TABLE, "Return", "Fund 17") == FUNDS.set_index("Fund").Return["Fund 17"]


@checked("TABLE_SORT", against="pandas")
@pytest.mark.parametrize("direction", ["min", "max"])
def test_sorting_is_stable(direction):
    expected = FUNDS.sort_values("Fee", ascending=direction == "min", kind="stable")
    assert rows("TABLE_SORT", TABLE, "Fee", direction) == cells(expected)


@checked("TABLE_STACK", against="pandas")
def test_stacking():
    first, second = FUNDS[:12], FUNDS[12:][["Fund", "Return", "Kind", "Fee"]]
    assert rows("TABLE_STACK", cells(first), cells(second)) == cells(pd.concat([first, second]))


@checked("TABLE_SIZE", "TABLE_FIT", against="pandas")
def test_padding_and_measuring():
    table = pd.DataFrame(TABLE)
    assert (
        rows("TABLE_FIT", TABLE, 35, 6)
        == table.reindex(range(35), columns=range(6), fill_value=" ").to_numpy().tolist()
    )
    generous = cells(table.reindex(range(35), columns=range(6)))[1:]
    assert (value("TABLE_SIZE", generous), value("TABLE_SIZE", generous, "columns")) == table.shape


@checked("TABLE_ROLES", against="pandas")
def test_columns_are_taken_by_name_and_by_type():
    roles = grid("Role, Named, Kind, Count / group, Kind, group, one / x, _, number, several")
    expected = cells(FUNDS[["Kind"]].join(FUNDS.select_dtypes("number")))
    assert rows("TABLE_ROLES", TABLE, roles, "table")[1:] == expected[1:]


@checked("TEXT_LIST", against="pandas")
def test_distinct_texts():
    texts = "Some are " + FUNDS.Kind + " funds."
    assert value("TEXT_LIST", column(texts)).splitlines() == ("• " + texts.drop_duplicates()).tolist()
