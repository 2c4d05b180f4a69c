from support import grid, rows


def test_text_and_gaps_pass_through_in_the_order_of_the_roles():
    data = grid("Shop, Spare, Sales / A, 1, 5 / B, 2, _ / _, 3, 7")
    roles = grid("Role, Column, Kind, Count / y, Sales, number, one / group, Shop, group, one")
    assert rows("TABLE_ROLES", data, roles, "table") == [["Sales", "Shop"], [5, "A"], ["", "B"], [7, ""]]
