"""Tables as people save them."""

import datetime
import zipfile

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from quantsheet.addin.cells import Serial
from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.fields import Notation
from quantsheet.addin.files.tables import load_table
from support.workbooks import typed_workbook, with_part_changed

TABLE = [["Name", "Date", "Paid"], ["Łódź", 45382, 1234.5], ["Śląsk", 45412, None]]
PLAIN = "Name,Date,Paid\nŁódź,2024-03-31,1234.5\nŚląsk,2024-04-30,\n"


@pytest.fixture
def load(tmp_path):
    def loaded(content, place="", name="data.csv", **notation):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load_table(f"{tmp_path / name}{place}", Notation(**notation)).rows

    return loaded


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250"])
def test_encodings(load, encoding):
    assert load(PLAIN.encode(encoding)) == TABLE


def test_western_letters(load):
    assert load("a,b\nIsère,1\nEspaña,2\n".encode("cp1252"))[1:] == [["Isère", 1], ["España", 2]]


@pytest.mark.parametrize(
    "text",
    [
        "Name;Date;Paid\r\nŁódź;31.03.2024;1 234,5\r\nŚląsk;30.04.2024;-\r\n",
        "Name\tDate\tPaid\rŁódź\t3/31/2024\t1,234.50\rŚląsk\t4/30/2024\tb.d.",
        "sep=|\nName|Date|Paid\nŁódź|31/03/2024|1.234,5\nŚląsk|30/04/2024|.\n",
        'Claims, in PLN\n\n"Name", "Date", "Paid"\nŁódź, 2024-03-31, "1234,5"\nŚląsk, 2024-04-30\n\nSource: GUS\n',
        ";;;\n;Name;Date;Paid;\n;Łódź;2024-03-31;123450%;\n;Śląsk;2024-04-30;;\n;;;\n",
    ],
)
def test_separators_and_notations(load, text):
    rows = load(text)
    assert rows == TABLE and isinstance(rows[1][1], Serial)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("r\n0,05\n-1,5\n", [["r"], [0.05], [-1.5]]),
        ("0,05\n-1,5\n", [[0.05], [-1.5]]),
        ("\n\n3\n\n4\n", [[None], [None], [3], [None], [4]]),
        ("a;b\n(1 200);1,234\n5;2,5\n", [["a", "b"], [-1200, 1.234], [5, 2.5]]),
        ("a,b\n2024Q1,4.113\n2024-03,007\n", [["a", "b"], ["2024Q1", 4.113], ["2024-03", "007"]]),
        ("x,y\nA,1;2;3\nB,2;3;4\n", [["x", "y"], ["A", "1;2;3"], ["B", "2;3;4"]]),
        ("a,b\n=1+1,1\n#N/A,2\n'@x,n/a\n", [["a", "b"], ["=1+1", 1], ["#N/A", 2], ["@x", "n/a"]]),
    ],
)
def test_particular_files(load, text, rows):
    assert load(text) == rows


@pytest.mark.parametrize(
    ("text", "message", "notation", "first"),
    [
        ("a;b\n1,234;5\n", 'line 2, column 1: "1,234" may be 1234 or 1.234', {"decimal": "comma"}, 1.234),
        ("a;b\n1.234;5\n", "--decimal", {"decimal": "comma"}, 1234),
        ("a,b\n03/04/2024,5\n", "03 April 2024 or 04 March 2024", {"dates": "dmy"}, 45385),
    ],
)
def test_what_a_file_cannot_settle_the_user_must(load, text, message, notation, first):
    with pytest.raises(CommandError, match=message):
        load(text)
    assert load(text, **notation)[1][0] == first


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a;b\n1,5;1\n2.5;2\n", "use one notation"),
        ("1,5\n2,5\n", "one number or two"),
        ("a,b\nP,1,5\n", "line 2: found 3 fields under 2 headings"),
        ('a,b\n"P,1\n', "quotation mark"),
        ("\n \n", "holds no data"),
        (b"\x89PNG\0\0\0\rIHDR" + bytes(range(1, 128)), "neither a text table"),
        (bytes.fromhex("d0cf11e0a1b11ae1") + bytes(100), "damaged"),
        (bytes.fromhex("d0cf11e0a1b11ae1") + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_refusals_name_the_cause(load, content, message):
    with pytest.raises(CommandError, match=message):
        load(content)


@pytest.mark.parametrize("from_1904", [False, True])
def test_sheets_and_ranges(load, from_1904):
    def prepare(book):
        book.epoch = CALENDAR_MAC_1904 if from_1904 else book.epoch

    content = typed_workbook(
        {"A1": 7, "'My data'!B2": [["Date", "x"], [datetime.date(2024, 3, 31), 5], [None, 6]]}, prepare
    )
    assert load(content, name="d.xlsx") == [[7]]
    assert load(content, ":my data", "d.xlsx") == [["Date", "x"], [45382, 5], [None, 6]]
    assert load(content, ":'My data'!C2:C3", "d.xlsx") == [["x"], [5]]
    with pytest.raises(CommandError, match="no sheet Nope; it has S, My data"):
        load(content, ":Nope", "d.xlsx")


def test_a_formula_without_a_value_is_no_blank(load):
    with pytest.raises(CommandError, match="S!A2 has no stored value"):
        load(typed_workbook({"A1": 1, "A2": "=A1"}), name="d.xlsx")


def test_xml_entities_are_refused(load):
    declaration = '<!DOCTYPE worksheet [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><worksheet'
    with pytest.raises(CommandError, match="XML entities"):
        load(
            with_part_changed(typed_workbook({"A1": 1}), "xl/worksheets/sheet1.xml", "<worksheet", declaration),
            name="d.xlsx",
        )


def test_a_small_zip_that_unpacks_to_too_much_is_refused(tmp_path):
    with (
        zipfile.ZipFile(tmp_path / "d.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("big", "w") as part,
    ):
        for _ in range(51):
            part.write(bytes(10_000_000))
    with pytest.raises(CommandError, match="unpacks to 510 MB; the limit is 500 MB"):
        load_table(str(tmp_path / "d.xlsx"))


def test_a_comma_in_the_heading_does_not_split_a_column_of_decimals(load):
    assert load("Stopa, %\r\n1,05\r\n2,5\r\n") == [["Stopa, %"], [1.05], [2.5]]
    with pytest.raises(CommandError, match="may be one number or two"):
        load("Stopa, %\r\n1,5\r\n2,5\r\n")
    assert load("a, b\n1, 5\n2, 5\n") == load("a,b\n1,5\n2,5\n") == [["a", "b"], [1, 5], [2, 5]]


def test_amounts_in_the_polish_currency_format(load):
    assert load("Rok;Kwota\r\n2021;1\xa0234,50 zł\r\n2022;-12,00 zł\r\n".encode("cp1250"))[1:] == [
        [2021, 1234.5],
        [2022, -12],
    ]
