"""Templates in a real Calc, whose own engine also checks ours."""

import pytest

from quantsheet.addin.cli.main import main
from quantsheet.addin.libreoffice.documents import with_calc_formulas
from quantsheet.addin.studies import new_workbook
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.kit.texts import TEXTS_SHEET
from quantsheet.templates.studies import find_study, study_slugs
from support.calc import as_in_calc
from support.studies import on_example

ALWAYS = ("claims-reserving", "pension-transfers", "regression", "road-topsis")


def differences(calc, book):
    found = []
    for name, rows in calc.sheets().items():
        shown = {
            (r, c): cell for r, row in enumerate(rows, 1) for c, cell in enumerate(row, 1) if cell not in ("", " ")
        }
        sheet = book.sheet(name)
        if name == TEXTS_SHEET:  # its rows follow About's checks, of which an .ods has one more
            continue
        if name == "About":
            found += [f"A check fails: {row[1]}" for row in rows if "FAILS" in row]
            continue
        for position in sorted(shown.keys() | sheet.values.keys()):
            [[expected]] = as_in_calc([[sheet.values.get(position)]])
            actual = shown.get(position, "")
            if actual != (pytest.approx(expected, rel=1e-7, abs=1e-9) if isinstance(expected, float) else expected):
                found.append(f"{sheet.cell_name(position)}: {actual!r} in Calc, {expected!r} here")
    return found


@pytest.mark.parametrize(
    "slug",
    [
        pytest.param(slug, marks=[pytest.mark.xdist_group(slug)] if slug in ALWAYS else [pytest.mark.thorough])
        for slug in study_slugs()
    ],
)
def test_calc_gives_the_values_that_our_engine_gives(calc, slug, tmp_path):
    study, file = find_study(slug), tmp_path / "study.xlsx"
    workbook = new_workbook(study, macros=False, spills=False)
    assert not workbook.problems and not workbook.notices
    file.write_bytes(with_calc_formulas(workbook.content))
    calc.open(file.as_uri())
    calc.recalculate()
    assert differences(calc, read_book(Package(on_example(slug).content)))[:10] == []


def test_an_ods_file_is_sized_to_its_data_and_follows_them(calc, tmp_path):
    data, file = tmp_path / "transfers.csv", tmp_path / "study.ods"
    data.write_text("To,A,B,C,D\nA,0,10,20,5\nB,30,0,5,5\nC,10,10,0,20\nD,5,15,10,0\n")
    assert main(["new", "transfer-structure", "-o", str(file), "--input", f"transfers={data}"]) == 0
    calc.open(file.as_uri())
    assert "cannot spill" in str(calc.sheets()["About"])
    sheet, corner = calc.corner("area_transfers")
    before = calc.charts()

    calc.put(f"{sheet}!{Area.at((corner[0] + 1, corner[1] + 2)).text()}", [[75]])
    assert calc.sheets()["Table 4"][6][1:6] == ["A", 0, 0.75, 0.2, 0.05]
    assert "All checks pass" in str(calc.sheets()["About"])
    assert calc.charts() != before

    calc.put(f"{sheet}!{Area.at((corner[0] + 1, corner[1] + 1), 1, 4).text()}", [[0, 0, 0, 0]])
    undefined, defined = calc.sheets()["Table 4"][6:8]
    assert undefined[3] == ["#VALUE!"] and defined[2] == 0.75, "one undefined entry leaves the others standing"

    three = [["To", "A", "B", "C", ""], ["A", 0, 1, 3, ""], ["B", 1, 0, 1, ""], ["C", 2, 2, 0, ""], [""] * 5]
    calc.put(f"{sheet}!{Area.at(corner, 5, 5).text()}", three)
    assert calc.sheets()["Table 4"][6][1:5] == ["A", 0, 0.25, 0.75]
    calc.type("About!G1", '=ROWS(out_table_4)*10+COUNTIF(out_table_4,"A")')
    assert calc.read("About!G1") == [[42]], "a result that shrinks has its true size, and its text can be matched"

    five = [
        ["To", *"ABCDE"],
        *([name, *(float(row != column) for column in range(5))] for row, name in enumerate("ABCDE")),
    ]
    calc.put(f"{sheet}!{Area.at(corner, 6, 6).text()}", five)
    error, reason = calc.sheets()["Table 4"][5][1:3]
    assert error == ["#REF!"] and "found 6 x 7 cells" in reason
    assert "All checks pass" not in str(calc.sheets()["About"])
