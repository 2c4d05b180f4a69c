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


X = ["x", "", "number", "several"]
PERIOD = ["period", "", "period", "one"]


@pytest.mark.parametrize("heading", [None, "Unnamed: 0", "Nr oferty", "Numer klienta", "Policy number", "Customer No."])
def test_an_index_or_a_policy_number_is_no_variable(heading):
    data = [[heading, "Age", "Claim number"], *([7 * row % 11, 30.5 + row, row] for row in range(9))]
    assert taken(X, data=data) == {"x": "Age, Claim number"}


def test_a_year_of_building_is_not_left_out_in_silence():
    data = [["Rok budowy", "Nr rooms"], [1975, 3], [2011, 2], [1998, 4]]
    assert "x taken to be Nr rooms; Rok budowy taken for periods" in corner("TABLE_ROLES", data, roles(X))
    assert "left out" not in corner("TABLE_ROLES", data, roles(PERIOD, X))


def test_unheaded_years_are_still_periods():
    data = [[None, "Sales"], *([year, year / 7] for year in (2019, 2021, 2022, 2023))]
    assert taken(PERIOD, X, data=data) == {"period": "X1", "x": "Sales"}


def test_names_are_taken_before_their_codes():
    data = [["Kod", "Powiat", "Płaca"], [201, "bolesławiecki", 6.1], [202, "dzierżoniowski", 5.9], [203, "górowski", 5]]
    assert taken(["object", "", "name", "one"], data=data) == {"object": "Powiat"}


@pytest.mark.parametrize("named", ["", "Rok"])
@pytest.mark.parametrize(
    ("heading", "parts", "expected"),
    [
        ("Quarter", [3, 4, 1], ["2023Q3", "2023Q4", "2024Q1"]),
        ("Quarter", ["Q3", "Q4", "Q1"], ["2023Q3", "2023Q4", "2024Q1"]),
        ("Kwartał", ["III", "IV", "I"], ["III kw. 2023", "IV kw. 2023", "I kw. 2024"]),
        ("Month", [11, 12, 1], ["2023-11", "2023-12", "2024-01"]),
        ("Miesiąc", ["listopad", "grudzień", "styczeń"], ["listopad 2023", "grudzień 2023", "styczeń 2024"]),
    ],
)
def test_a_year_and_its_part_make_one_period(heading, parts, expected, named):
    data = [["Rok", heading, "Sales"], *map(list, zip([2023, 2023, 2024], parts, [5.5, 6.5, 7.5], strict=True))]
    used = rows("TABLE_ROLES", data, roles(["period", named, "period", "one"], X), "table")
    assert used[1:] == [[period, sales] for period, sales in zip(expected, [5.5, 6.5, 7.5], strict=True)]


def test_a_month_is_not_joined_in_a_yearly_panel_or_beside_dates():
    panel = [["Firm", "Year", "Month"], ["A", 2023, 3], ["A", 2024, 3], ["B", 2023, 12], ["B", 2024, 12]]
    assert [row[0] for row in rows("TABLE_ROLES", panel, roles(PERIOD), "table")[1:]] == [2023, 2024, 2023, 2024]
    dated = [["Date", "Year", "Month"], ["2024-01-30", 2024, 1], ["2024-01-31", 2024, 1], ["2024-02-01", 2024, 2]]
    assert taken([*PERIOD, "date"], data=dated) == {"period": "Date"}


@pytest.mark.parametrize("footnote", ["Źródło: GUS", "Source: own data", "* provisional figures"])
def test_a_footnote_needs_no_blank_row_above_it(footnote):
    wanted = roles(["y", "Sales", "number", "one"])
    assert len(rows("TABLE_ROLES", [*DATA, [footnote, *[None] * 6]], wanted, "table")) == len(DATA)
    assert len(rows("TABLE_ROLES", [*DATA, ["not yet known", *[None] * 6]], wanted, "table")) == len(DATA) + 1
