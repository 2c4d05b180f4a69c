"""Picks a template's sheets by their roles, and takes the others out of a copy that holds values."""

import re
from collections.abc import Collection
from typing import get_args

from quantsheet.addin.errors import CommandError, did_you_mean
from quantsheet.addin.workbook.addresses import Area, split_sheet
from quantsheet.addin.workbook.chart_values import CHART, chart_sources
from quantsheet.addin.workbook.dependence import needs_of, present_ranges
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.package import MAIN, RELATION_ID, Element, Package, remove
from quantsheet.addin.workbook.reader import read_book, workbook_part
from quantsheet.addin.workbook.sheet_editor import SheetEditor
from quantsheet.functions.tables.texts import period_text
from quantsheet.templates.kit import names
from quantsheet.templates.kit.noting import quoted
from quantsheet.templates.kit.study import SheetRole
from quantsheet.templates.studies import find_study

ROLES = get_args(SheetRole)

_FORMAT_1_ROLES = {"About": "about", "Paper": "paper", "Paper workings": "paper", "Example": "paper"}
_WORD = re.compile(r"[\w.]+")


def roles_in(text: str) -> set[str]:
    spellings = {f"{role}s": role for role in ROLES} | {role: role for role in ROLES}
    words = [word.strip().lower() for word in text.split(",")]
    for word in words:
        if word not in spellings:
            advice = did_you_mean(word, ROLES) or f"the roles are {', '.join(ROLES)}."
            raise CommandError(f'No sheet can have the role "{word}"; {advice}')
    return {spellings[word] for word in words}


def sheets_with(book: Book, roles: Collection[str]) -> list[str]:
    """The names of the sheets that have one of the roles and are not wholly switched off."""
    if book.definition(names.STUDY_NAME) is None:
        raise CommandError("Only the sheets of a Quantsheet template have roles; export this workbook without --only.")
    results = [text for (_, name), text in book.names.items() if name.startswith(names.RESULT.upper())]
    states: dict[Sheet, list[bool]] = {}
    for cells in filter(None, present_ranges(book, [(text, book.sheets[0]) for text in results])):
        states.setdefault(cells.sheet, []).append(_is_off(cells.sheet, cells.area))
    found = {sheet: _role_of(book, sheet, sheet in states) for sheet in book.sheets if not sheet.hidden}
    chosen = [
        sheet.name
        for sheet, role in found.items()
        if role in roles and (role == "input" or not all(states.get(sheet, [False])))
    ]
    if not chosen:
        present = [role for role in ROLES if role in found.values() and role not in roles]
        wanted = " or ".join(sorted(roles))
        raise CommandError(f"No sheet in use has the role {wanted}; this workbook has {', '.join(present)}.")
    return chosen


def keep_only(copy: bytes, kept: Collection[str]) -> bytes:
    """The other sheets are removed. Hidden ones could still be read, and LibreOffice prints some."""
    package = Package(copy)
    book = read_book(package)
    root = package.edit(workbook_part(package))
    entries = dict(zip(book.sheets, root.findall(f"{MAIN}sheets/{MAIN}sheet"), strict=True))
    staying = [sheet for sheet in book.sheets if sheet.name in kept]
    leaving = [sheet for sheet in book.sheets if sheet.name not in kept]
    _open_on_first(package, root, staying)
    lost = _drop_names(root, book, staying)
    for sheet in (sheet for sheet in staying if sheet.part):
        _cut_ties(package, sheet, lost, {each.name for each in leaving})
    _embed_chart_values(package, kept)
    package.cut(workbook_part(package), {entries[sheet].get(RELATION_ID) for sheet in leaving})
    for sheet in leaving:
        remove(entries[sheet])
    _unlist_sheets(package)
    _blank_unused_strings(package, staying)
    package.drop_unreachable()
    return package.to_bytes()


def _role_of(book: Book, sheet: Sheet, has_results: bool) -> str:
    if stored := book.names.get((sheet, names.ROLE_NAME.upper())):
        return stored.strip('="')
    # Format 1 stores no roles, and nor does a sheet that the user has added.
    study = find_study((book.definition(names.STUDY_NAME) or "").strip('"'))
    by_name = {each.name: each.role for each in (study.all_sheets if study else ())} | _FORMAT_1_ROLES
    if sheet.name in by_name:
        return by_name[sheet.name]
    if "workings" in sheet.name.lower():
        return "workings"
    prefixes = (names.AREA.upper(),) if has_results else (names.AREA.upper(), names.INPUT.upper())
    homes = {split_sheet(text)[0] for (_, name), text in book.names.items() if name.startswith(prefixes)}
    return "input" if sheet.name in homes else "result"


def _is_off(sheet: Sheet, area: Area) -> bool:
    """Whether each formula of a block shows the text that its guard puts in place of a result."""
    shown = [(sheet.values.get(at, ""), formula.text) for at, formula in sheet.formulas.items() if area.holds(at)]
    return bool(shown) and all(
        isinstance(value, str)
        and (value in ("", "off") or " " in value)
        and formula.startswith("IF(")
        and f",{quoted(value)})" in formula
        for value, formula in shown
    )


def _open_on_first(package: Package, root: Element, sheets: list[Sheet]) -> None:
    for view in root.iter(f"{MAIN}workbookView"):
        view.attrib.pop("activeTab", None)
        view.attrib.pop("firstSheet", None)
    for sheet in (sheet for sheet in sheets if sheet.part):
        for view in package.edit(sheet.part).iter(f"{MAIN}sheetView"):
            view.set("tabSelected", str(int(sheet is sheets[0])))


def _drop_names(root: Element, book: Book, staying: list[Sheet]) -> set[str]:
    """An option that leaves becomes a constant, since highlights compare with it. The other names are lost."""
    lost = set()
    for element in root.findall(f"{MAIN}definedNames/{MAIN}definedName"):
        scope = book.sheets[int(element.get("localSheetId"))] if element.get("localSheetId") else None
        target = next(iter(needs_of(book, element.text or "", scope or staying[0]).sheets), None)
        area = Area.parse(split_sheet(element.text or "")[1])
        value = target.values.get(area[:2]) if target and area and area.size == 1 else None
        if scope is not None and scope not in staying:
            remove(element)
        elif target is None or target in staying:
            element.attrib.update({"localSheetId": str(staying.index(scope))} if scope else {})
        elif scope is None and element.get("name").startswith(names.INPUT) and isinstance(value, int | float):
            element.text = str(value).upper()
        else:
            lost.add(element.get("name"))
            remove(element)
    for empty in [each for each in root.iterfind(f"{MAIN}definedNames") if not len(each)]:
        remove(empty)
    return lost


def _cut_ties(package: Package, sheet: Sheet, lost: set[str], leaving: set[str]) -> None:
    """Every formula becomes its value, and rules and links that lead to what has left are removed."""
    root = package.edit(sheet.part)
    editor = SheetEditor(root)
    for position in sheet.formulas:
        editor.drop_formula(position)
        if isinstance(value := sheet.values.get(position), str):
            editor.write(position, value, inline=True)
    editor.finish()
    for rule in list(root.iter(f"{MAIN}cfRule", f"{MAIN}dataValidation", f"{MAIN}hyperlink")):
        text = " ".join([*rule.itertext(), rule.get("location", "")])
        if lost & set(_WORD.findall(text)) or any(f"{name}!" in text or f"'{name}'!" in text for name in leaving):
            holder = rule.getparent()
            remove(rule)
            holder.attrib.pop("count", None)
            if not len(holder):
                remove(holder)


def _embed_chart_values(package: Package, kept: Collection[str]) -> None:
    """A series whose cells leave keeps the values that its chart has stored."""
    for part, source in list(chart_sources(package)):
        if split_sheet(source.findtext(f"{CHART}f"))[0] in kept:
            continue
        package.edit(part)
        if source.getparent().tag == f"{CHART}tx":
            name = source.findtext(f".//{CHART}v") or ""
            source.clear()
            source.tag, source.text = f"{CHART}v", name
        elif source.tag == f"{CHART}numRef" and _is_on_axis_of_dates(source):
            _spell_dates(source)
        else:
            source[:] = [child for cache in source[1:2] for child in cache]
            source.tag = source.tag.replace("Ref", "Lit")


def _is_on_axis_of_dates(source: Element) -> bool:
    axis = source.getroottree().find(f".//{CHART}catAx/{CHART}numFmt")
    return source.getparent().tag == f"{CHART}cat" and axis is not None and "yyyy" in axis.get("formatCode")


def _spell_dates(source: Element) -> None:
    """LibreOffice gives no number format to categories that come from no cells."""
    source[:] = source.findall(f"*/{CHART}ptCount") + source.findall(f"*/{CHART}pt")
    source.tag = f"{CHART}strLit"
    for value in source.iter(f"{CHART}v"):
        value.text = period_text(float(value.text))


def _unlist_sheets(package: Package) -> None:
    """The rest of the part stays: by the program that it names, LibreOffice draws lines straight and gaps as gaps."""
    for part in package.linked("", "extended-properties"):
        for listing in package.edit(part).xpath("*[local-name()='HeadingPairs' or local-name()='TitlesOfParts']"):
            remove(listing)


def _blank_unused_strings(package: Package, staying: list[Sheet]) -> None:
    """The text of all sheets lies in one part, where that of the ones left out could still be read."""
    cells = (cell for sheet in staying if sheet.part for cell in package.xml(sheet.part).iter(f"{MAIN}c"))
    used = {int(cell.findtext(f"{MAIN}v")) for cell in cells if cell.get("t") == "s" and cell.findtext(f"{MAIN}v")}
    for part in package.linked(workbook_part(package), "sharedStrings"):
        strings = package.edit(part)
        strings.attrib.pop("count", None)
        for place, item in enumerate(strings):
            if place not in used:
                item[:] = [item.makeelement(f"{MAIN}t")]
