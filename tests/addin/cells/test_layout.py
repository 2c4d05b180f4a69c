"""The last argument with which templates take the notes out of a table's corner."""

from quantsheet.addin.cells import ErrorValue, call

MOVES = [["", "A", "B", "C"], ["A", 0, 3, 1], ["B", 2, 0, 4], ["C", 5, 6, 0]]
PRICES = [["Price (PLN)", "A"], ["2024-03", 12.0], ["2024-02", 11.0], ["2024-01", 10.0]]


def test_the_notes_move_to_a_column_of_their_own_and_headings_are_renamed():
    plain = call("TRANSFER_SHARES", [MOVES])
    given = [MOVES, "layout=notes; K_in as Concentration", None]
    header, *body = call("TRANSFER_SHARES", given)
    assert plain[0][0] == f"{header[1]} ({header[0].partition(': ')[2]})"
    assert header[2:] == ["Concentration" if heading == "K_in" else heading for heading in plain[0][1:]]
    assert body == [["", *row] for row in plain[1:]]


def test_the_notes_of_an_inner_call_pass_on_and_a_heading_in_brackets_is_no_note():
    inner = [["#gap#: a gap", *PRICES[0]], *(["", *row] for row in PRICES[1:])]
    assert call("TABLE_SORT", [inner, "A", "layout=notes"])[0] == ["#gap#: a gap", "Price (PLN)", "A"]
    assert call("TABLE_SORT", [PRICES, "A", "layout=notes"])[0] == ["#: ", "Price (PLN)", "A"]


def test_a_failure_shows_in_both_places_and_passes_on_its_reason():
    [failed] = call("TABLE_COLUMNS", [PRICES, "B", "layout=notes"])
    assert [type(cell) for cell in failed] == [ErrorValue, ErrorValue, str]
    assert failed[2] in call("TABLE_COLUMNS", [[failed], "A", "layout=notes"])[0][2]


def test_a_malformed_layout_is_refused():
    assert "HEADING as OTHER" in call("TABLE_SORT", [PRICES, "A", "layout=notes; A"])[0][1]


def test_long_notes_and_sentences_come_in_pieces_that_excel_takes():
    note = "a long note " * 30 + "ends"
    inner = [[f"#: {note}", *PRICES[0]], *(["", *row] for row in PRICES[1:])]
    once = call("TABLE_SORT", [inner, "A", "layout=notes"])
    cells = [row[0] for row in call("TABLE_SORT", [once, "A", "layout=notes"])]
    [sentence] = call("TEXT_FILL", ["#: {x}", [["x", note]], 4])
    assert "".join(cells) == "".join(sentence) == f"#: {note}" and max(map(len, cells + sentence)) <= 255
