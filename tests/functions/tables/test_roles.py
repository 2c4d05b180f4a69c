import pytest

from support import corner, reason, rows

DATA = [
    ["Remarks", "Sales", "FirmID", "Year", "Region", "Price", "Closed"],
    *(
        ["" if row else "estimate", 5.5 + row**2, 100 + row // 3, 2020 + row % 3, "NS"[row % 4 > 1], 2.5 * row, row % 2]
        for row in range(12)
    ),
]


def roles(*wanted):
    return [["Role", "Named", "Kind", "Count", "Usual"], *([*role, ""][:5] for role in wanted)]


def taken(*wanted, data=DATA):
    return {role: columns for role, columns, _, _ in rows("TABLE_ROLES", data, roles(*wanted))[1:]}


def test_named_columns_come_in_the_order_of_the_roles():
    wanted = roles(["y", "price", "number", "one"], ["z", "", "group", "optional"], ["x", "Sales; Year", "any", "any"])
    assert rows("TABLE_ROLES", DATA, wanted)[1:] == [["y", "Price", 1, 1], ["z", "", 2, 0], ["x", "Sales, Year", 2, 2]]
    assert rows("TABLE_ROLES", DATA, wanted, "table")[:2] == [["Price", "Sales", "Year"], [0, 5.5, 2020]]


def test_blank_roles_are_inferred_whatever_their_order_and_noted():
    wanted = [
        ["x", "", "number", "several"],
        ["object", "", "name", "one"],
        ["period", "", "period", "one"],
        ["group", "", "group", "one"],
        ["event", "", "binary", "one"],
    ]
    expected = {"x": "Sales, Price", "object": "FirmID", "period": "Year", "group": "Region", "event": "Closed"}
    assert taken(*wanted) == taken(*wanted[::-1]) == expected
    assert "period taken to be Year" in corner("TABLE_ROLES", DATA, roles(*wanted))


def test_a_usual_heading_settles_a_role():
    assert taken(["y", "", "number", "one", "Revenue; sales"]) == {"y": "Sales"}


@pytest.mark.parametrize("named", ["", "Turnover"])
def test_an_open_or_misnamed_role_lists_the_headings(named):
    assert "Sales, FirmID, Year" in reason("TABLE_ROLES", DATA, roles(["y", named, "number", "one"]))
