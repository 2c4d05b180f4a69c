"""Any input to a parser gives a result or a clear refusal. The inputs are seeded mutations of ordinary ones."""

import random
import re

import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from quantsheet.addin.errors import CommandError
from quantsheet.addin.workbook.package import Package, zipped
from quantsheet.addin.workbook.syntax import copied, parse, written
from quantsheet.functions.reading import numbers
from support import parsers
from support.workbooks import calculated, typed_workbook, with_part_changed

FORMULAS = [
    'IF(SUM(x)>1,"a""b",-2%)',
    "INDEX(x,1,1):INDEX(x,2,2)*{1,2;3,4}",
    "'Input 0'!$A$1#+@x&TRUE",
    'IFERROR(VLOOKUP(1,x,2,),COUNTIFS(x,"<5%",x,))',
    "LET(a,ROW(x),XLOOKUP(a,x,x,,-1))",
    "T[[#This Row],[a]]+[1]S!A1+INDIRECT(A2)+#N/A",
    "OMEGA_RATIO({1;-1},)+MATCH(1,x)+SUMIF(x,1,x)",
]
TABLES = [
    'sep=;\nDate;"a;b"\n31.01.2024;1 234,5\n',
    'a,b\r\n2024Q1,5%\r\n"x""",(1.5)\r\n',
    "t\tu\n1/2/24\t$1e3\n.\tNA\n",
]
PERIODS = ["2024-01-31\n2024-02-29", "Q1 2024\n2024Q2", "Apr-20\nmarzec 2024", "FY2024\n2023/24", "2024-W03\n2024M3",
           "1/16/24 10:30\n20240116", "2024-01-31T10:00+01:00", "2024-S1\n03.2024"]  # fmt: skip
NUMBERS = ["1,234.5", "1 234,5 zł", "(12%)", "-1.5e-3", "$1.2 p", "1'000", "−5‰"]
ODD = [*"\"'()[]{},;:!#@$%&.-+/\\ \t\n\0eE09ż٣²", "", "9" * 20, "1e999", "0000", "-1", "XFE", "nan"]


def mutations(samples, count):
    chance = random.Random(1)
    for _ in range(count):
        pieces = re.findall(r"[^\W\d]+|\d+|.", chance.choice(samples), re.DOTALL)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(pieces) + 1)
            pieces[at : at + chance.randint(0, 2)] = [chance.choice(chance.choice([ODD, pieces or ODD]))]
        yield "".join(pieces)


def rich_workbook():
    def prepare(book):
        book.active.add_table(Table(displayName="T", ref="A1:A3"))
        book.active.merge_cells("F1:G1")
        book.active.column_dimensions["D"].width = 20
        book.defined_names["n"] = DefinedName("n", attr_text="S!$A$2")

    cells = {"A1": [["a"], [1], [True]], "B1": "=SUM(T[a])+n", "C1": ArrayFormula("C1:C2", "=A2:A3*2")}
    return typed_workbook({**cells, "D1": "=_xlfn.SEQUENCE(4)"}, prepare)


def holds_for_all(check, inputs):
    for each in inputs:
        try:
            check(each)
        except Exception as error:
            pytest.fail(f"{error!r} for {each!r}")


def test_formulas():
    holds_for_all(parsers.check_formula, mutations(FORMULAS, 300))


@pytest.mark.parametrize("formula", FORMULAS)
def test_a_formula_survives_being_written_out_and_copied_there_and_back(formula):
    assert parse(written(parse(formula))) == parse(formula)
    assert copied(copied(formula, 7, 3), -7, -3) == formula


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1250"])
def test_text_files(encoding):
    holds_for_all(parsers.check_csv, (text.encode(encoding, "replace") for text in mutations(TABLES, 300)))


def test_periods():
    holds_for_all(parsers.check_periods, mutations(PERIODS, 1500))


def test_numbers_in_text():
    holds_for_all(parsers.check_number, mutations(NUMBERS, 3000))


def test_a_number_is_read_back_in_either_notation():
    chance = random.Random(2)
    for _ in range(300):
        value = round(chance.uniform(-1, 1) * 10 ** chance.randint(0, 9), 2)
        text = f"{value:,.2f}"
        assert numbers.readings(text)["point"] == value
        assert numbers.readings(text.replace(",", " ").replace(".", ","))["comma"] == value


def test_damaged_archives():
    chance, content = random.Random(3), rich_workbook()
    places = [chance.randrange(len(content)) for _ in range(300)]
    holds_for_all(parsers.check_package, (content[:at] + chance.randbytes(1) + content[at + 1 :] for at in places))
    holds_for_all(parsers.check_package, (content[:at] for at in places[:20]))


def test_parts_with_odd_attributes_and_missing_elements():
    parts, chance = Package(rich_workbook()).parts, random.Random(4)
    for part in (part for part in parts if re.search("sheet|workbook|table|Types", part)):
        text = parts[part].decode()
        spots = list(re.finditer(r'(?<==")[^"]*|(?<=>)[^<]+| \w+="[^"]*"|<\w+[^<>]*/>', text))
        texts = [
            text[: spot.start()] + chance.choice(["", "", "0", "-1", "x", "9" * 20, "A0", "B9:A1"]) + text[spot.end() :]
            for spot in chance.choices(spots, k=25)
        ]
        holds_for_all(lambda each, part=part: parsers.check_part(parts, part, each.encode()), texts)


@pytest.mark.parametrize(("old", "new"), [('<row r="1"', '<row r="0"'), ('r="A1"', 'r="1"'), ('r="A1"', 'r="XFE1"')])
def test_a_cell_off_the_sheet_is_refused(old, new):
    with pytest.raises(CommandError, match="off its sheet"):
        calculated(with_part_changed(rich_workbook(), "xl/worksheets/sheet1.xml", old, new))


def test_an_archive_with_a_name_that_is_no_text_is_refused():
    content = zipped({"ż": b""}).replace("ż".encode(), b"\xff\xff")
    with pytest.raises(CommandError, match="damaged"):
        Package(content)


def test_a_number_too_large_for_a_cell_is_text():
    assert numbers.readings("1e999") == numbers.readings("9" * 400) == {}
