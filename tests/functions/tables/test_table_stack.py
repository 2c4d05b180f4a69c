from support import grid, reason, rows


def test_rows_are_added_under_the_matching_headings():
    stacked = rows("TABLE_STACK", grid("Hotel, Room, Food / A, G, 1"), grid("_, food, room / B, 2, _"))
    assert stacked == [["Hotel", "Room", "Food"], ["A", "G", 1], ["B", "", 2]]


def test_other_headings_are_refused():
    assert "Hotel, Room, are needed" in reason("TABLE_STACK", grid("Hotel, Room / A, 1"), grid("Hotel, Pool / B, 2"))


def test_blank_rows_and_columns_of_a_generous_range_are_dropped():
    stacked = rows("TABLE_STACK", grid("_, Hotel, Room / _, A, 1"), grid("_, _ / Hotel, Room / _, _ / B, 2"))
    assert stacked == [["Hotel", "Room"], ["A", 1], ["B", 2]]
