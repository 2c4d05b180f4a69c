from support import grid, rows


def test_text_and_gaps_pass_through_in_the_order_of_the_roles():
    data = grid("Shop, Spare, Sales / A, 1, 5 / B, 2, _ / _, 3, 7")
    roles = grid("Role, Column, Kind, Count / y, Sales, number, one / group, Shop, group, one")
    assert rows("TABLE_ROLES", data, roles, "table") == [["Sales", "Shop"], [5, "A"], ["", "B"], [7, ""]]


def test_a_role_for_the_rest_takes_what_is_left_of_its_kind_and_may_take_nothing():
    roles = grid("Role, Named, Kind, Count / peers, _, number, rest / fund, B, number, one")
    assert rows("TABLE_ROLES", grid("A, B, Note, C / 1.5, 2.5, x, 3.5 / 2.5, 1.5, y, 0.5"), roles)[1][1] == "A, C"
    assert rows("TABLE_ROLES", grid("B, Note / 1.5, x / 2.5, y"), roles)[1][3] == 0
