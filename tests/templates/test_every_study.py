"""What holds for every study. A new one joins by existing, and by saying in resizing/ how its data may differ."""

import re
from pathlib import Path

from quantsheet.addin.cells import ErrorValue
from quantsheet.addin.studies import failing_checks
from quantsheet.addin.template_book import TemplateBook
from quantsheet.addin.workbook.addresses import Area, split_sheet
from quantsheet.addin.workbook.dependence import needs_of, present_ranges
from quantsheet.addin.workbook.export import values_copy
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.kit import Chart
from quantsheet.templates.kit.blocks import Calculated, Columns
from quantsheet.templates.kit.formulas import formulas_of, references
from quantsheet.templates.kit.study import PAPER_SHEET, WORKINGS_SHEET
from quantsheet.templates.studies import find_study
from support.studies import examples_of, for_every_study, on_example, other_data, with_companions_cleared
from support.summaries import assert_reads_well
from support.validity import assert_charts_are_sound, assert_valid
from support.workbooks import calculated, named_area, pasted

pytestmark = for_every_study


def error_cells(book):
    return [
        f"{sheet.cell_name(position)} {cell}"
        for sheet in book.sheets
        for position, cell in sheet.values.items()
        if isinstance(cell, ErrorValue)
    ]


def uneven_columns(study, book):
    """The Columns blocks in which one formula gives more rows than another, which would shift labels."""
    found = []
    for block in (block for block in study.blocks() if isinstance(block, Columns)):
        name, cells = split_sheet(re.match(r"INDEX\((.*?),1,1\)", book.definition(f"out_{block.name}"))[1])
        sheet, area = book.sheet(name), Area.parse(cells)
        anchors = [(area.top + 1, column) for column in range(area.left, area.right + 1)]
        heights = {
            sheet.formulas[at].area.height
            for at in anchors
            if sheet.formulas[at].area.height > 1 or sheet.values[at] != ""
        }
        found += [block.name] * (len(heights) > 1)
    return found


def constants(sheet):
    spilled = {at for anchor, each in sheet.formulas.items() for at in (each.area or Area.at(anchor)).positions()}
    return {position: cell for position, cell in sheet.values.items() if position not in spilled}


def test_it_builds_exports_and_takes_data_of_other_sizes(slug):
    study = find_study(slug)
    workbook = on_example(slug)
    assert not workbook.problems, "\n".join(map(str, workbook.problems))
    book = read_book(Package(workbook.content))
    assert not error_cells(book)
    assert not failing_checks(book)
    assert not uneven_columns(study, book)
    assert workbook.summary.is_example
    assert_reads_well(workbook.summary)
    assert_valid(workbook.content)
    assert_charts_are_sound(workbook.content)
    assert_exports_cleanly(workbook.content, book)

    for size in ("larger", "smaller"):
        examples = examples_of(study)
        changes = other_data(slug)[size](dict(examples))
        growth = [len(changes[name]) - len(examples[name]) for name in changes if name in examples]
        assert max(growth) > 0 if size == "larger" else min(growth) < 0
        assert_takes(study, workbook.content, book, changes, blank_corner=size == "smaller")


def assert_exports_cleanly(content, book):
    copy = values_copy(Package(content))
    assert_valid(copy, with_openpyxl=False)
    exported = read_book(Package(copy))
    for before, after in zip(book.sheets, exported.sheets, strict=True):
        assert after.values == {position: cell for position, cell in before.values.items() if cell != ""}
        assert not any(needs_of(exported, formula.text, after) for formula in after.formulas.values())


def assert_takes(study, content, before, changes, blank_corner):
    """Paste as About says to: the inputs that belong to the old example are cleared."""
    changes = with_companions_cleared(study, changes)
    tables = {name: rows or [] for name, rows in changes.items() if name in study.inputs}
    for name, rows in tables.items():
        if blank_corner and rows and study.inputs[name].grows == "both" and isinstance(rows[0][0], str):
            tables[name] = [[None, *rows[0][1:]], *rows[1:]]
    settings = {f"in_{name}": [[changes[name]]] for name in changes if name not in tables}
    content, results = calculated(pasted(content, {f"area_{name}": rows for name, rows in tables.items()} | settings))
    assert not results.problems, "\n".join(map(str, results.problems))
    after = read_book(Package(content))
    assert not error_cells(after)
    assert not uneven_columns(study, after)
    summary = TemplateBook(after).summary
    assert not summary.is_example
    assert_reads_well(summary)

    filled = {name: rows for name, rows in tables.items() if rows}
    read = present_ranges(after, [(f"in_{name}", after.sheets[0]) for name in filled])
    assert [cells.area.height for cells in read] == list(map(len, filled.values())), "a row was lost"
    changed = [named_area(after, name) for name in [*(f"area_{name}" for name in tables), *settings]]
    for old, new in zip(before.sheets, after.sheets, strict=True):
        stale = constants(new).keys() - constants(old).keys()
        assert all(any(sheet is new and area.holds(at) for sheet, area in changed) for at in stale), new.name
        if new.name == PAPER_SHEET:
            assert new.values == old.values


def test_its_results_are_live_and_its_paper_sheet_is_not(slug):
    study = find_study(slug)
    blocks = {f"out_{block.name}": block for block in study.blocks() if isinstance(block, Calculated)}

    def inputs_of(name, seen):
        used = {each for formula in formulas_of(blocks[name]) for each, _ in references(formula)} - seen
        seen |= used
        return any(each.startswith("in_") or (each in blocks and inputs_of(each, seen)) for each in used)

    for sheet in study.all_sheets:
        for block in (block for block in sheet.blocks if isinstance(block, Calculated)):
            if sheet.name in (PAPER_SHEET, WORKINGS_SHEET):
                assert not inputs_of(f"out_{block.name}", set()), block.name
            else:
                assert formulas_of(block), block.name
    assert any(inputs_of(name, set()) for name in blocks)


def test_it_has_what_every_template_has(slug):
    study = find_study(slug)
    charts = [block for block in study.blocks() if isinstance(block, Chart)]
    assert charts and all(chart.x_title and chart.y_title for chart in charts)
    assert bool(study.paper) == (study.folder.parent.name == "studies") and study.question.endswith("?")
    assert (Path(__file__).parents[2] / "functions" / study.field).is_dir()
    for button in study.buttons:
        assert button.action == "new_sheet" or button.target in (*study.inputs, *study.options)


def test_its_folder_holds_no_unused_file(slug):
    study = find_study(slug)
    used = {getattr(block, "file", None) for block in study.blocks()}
    source = "".join(path.read_text(encoding="utf-8") for path in study.folder.glob("*.py"))
    assert [path.name for path in study.folder.glob("*.csv") if path.name not in used and path.name not in source] == []
