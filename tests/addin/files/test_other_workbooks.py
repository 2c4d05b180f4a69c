"""Inputs in .xls, .xlsb and .ods. LibreOffice writes the first and last; the .xlsb is built here, after [MS-XLSB]."""

import datetime
import struct

import pytest

from quantsheet.addin.cells import Serial
from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.tables import load_table, sheet_names
from quantsheet.addin.libreoffice.office import convert
from quantsheet.addin.workbook.package import RELATION, zipped
from quantsheet.functions.core import limits
from support.workbooks import require_libreoffice, typed_workbook

TABLE = [["Name", "Date", "Paid"], ["Łódź", 45382, 1234.5], ["007", 45412.5, None]]


@pytest.fixture(scope="module", params=["xls", "ods"])
def saved(request, tmp_path_factory):
    require_libreoffice()
    rows = [TABLE[0], ["Łódź", datetime.date(2024, 3, 31), "=2469/2"], ["007", datetime.datetime(2024, 4, 30, 12)]]
    content = typed_workbook({"B2": rows, "'My data'!A1": [["x"], [1], ["=1/0"], [3]]})
    path = tmp_path_factory.mktemp("saved") / f"data.{request.param}"
    path.write_bytes(convert(content, request.param))
    return path


def xlsb(cells, dimensions):
    """A workbook with one sheet, Data, of numbers by (row, column)."""

    def record(number, body=b""):
        return (
            (bytes([number]) if number < 128 else bytes([number & 127 | 128, number >> 7])) + bytes([len(body)]) + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    rows = b"".join(
        record(0, struct.pack("<I", row) + bytes(13)) + record(5, struct.pack("<IId", column, 0, value))
        for (row, column), value in cells.items()
    )
    sheet = record(129) + record(148, struct.pack("<4I", *dimensions)) + record(145) + rows + record(146) + record(130)
    sheets = record(143) + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Data")) + record(144)
    link = '<Relationships><Relationship Id="rId1" Type="{}/{}" Target="{}"/></Relationships>'
    return zipped(
        {
            "_rels/.rels": link.format(RELATION, "officeDocument", "xl/workbook.bin").encode(),
            "xl/_rels/workbook.bin.rels": link.format(RELATION, "worksheet", "worksheets/sheet1.bin").encode(),
            "xl/workbook.bin": record(131) + sheets + record(157, bytes(26)) + record(132),
            "xl/worksheets/sheet1.bin": sheet,
        }
    )


@pytest.mark.xdist_group("other_workbooks")
def test_sheets_ranges_and_dates(saved):
    table = load_table(str(saved))
    assert table.rows == TABLE and isinstance(table.rows[1][1], Serial)
    assert "the sheet S was read" in table.notices[0]
    assert sheet_names(saved) == ["S", "My data"]
    assert load_table(f"{saved}:S!C2:D3").rows == [["Date", "Paid"], [45382, 1234.5]]
    with pytest.raises(CommandError, match="no sheet Other; it has S, My data"):
        load_table(f"{saved}:Other")


@pytest.mark.xdist_group("other_workbooks")
def test_an_error_value_does_not_pass_for_a_blank_unsaid(saved):
    table = load_table(f"{saved}:my data")
    assert table.rows == [["x"], [1], [None], [3]] and "error value" in table.notices[0]
    assert load_table(f"{saved}:S!B2:C4").notices == []


@pytest.mark.xdist_group("other_workbooks")
@pytest.mark.parametrize("limit", ["ARGUMENT_CELLS", "UNPACKED_BYTES"])
def test_the_limits_hold(saved, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 8)
    with pytest.raises(CommandError, match="limit"):
        load_table(str(saved))


def test_xlsb(tmp_path):
    path = tmp_path / "data.xlsb"
    path.write_bytes(xlsb({(0, 0): 1.5, (0, 1): 2.5, (1, 0): 3.5, (1, 1): 4.5}, (0, 1, 0, 1)))
    assert load_table(str(path)).rows == [[1.5, 2.5], [3.5, 4.5]]
    assert load_table(f"{path}:Data!B1:B2").rows == [[2.5], [4.5]]
    path.write_bytes(xlsb({(0, 0): 1.5, (999_999, 15_999): 2.5}, (0, 999_999, 0, 15_999)))
    with pytest.raises(CommandError, match="1,000,000 x 16,000 cells"):
        load_table(str(path))
