"""The Quantsheet tab. Every control calls one macro, with the action in its tag."""

from itertools import groupby

from lxml import etree

from quantsheet.addin.workbook.package import Element
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.templates.kit import Study

RELATION = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"

_NAMESPACE = "http://schemas.microsoft.com/office/2009/07/customui"
_CALLBACK = "QuantsheetRibbon"
_BUTTONS = (
    (
        "AnalyseSelection",
        "Analyse selection",
        "ChartInsert",
        "Open the template that suits the selected table, filled.",
    ),
    ("Find", "Find", "FindDialog", "Find a function or a template by ordinary words."),
    ("ExplainError", "Explain error", "ErrorChecking", "Why the active cell shows an error, and what was inferred."),
    ("RepairFormulas", "Repair formulas", "Refresh", "Bind formulas that show #NAME? to this add-in."),
    ("MakeReport", "Report", "FileSaveAsPdfOrXps", "Typeset this template's results as a PDF or for Word."),
    ("ExportValues", "Export values", "FileSaveAs", "Save a copy with values that needs no add-in."),
    ("Help", "Help", "Help", "Open the reference of all functions."),
)


def ribbon_xml(functions: list[WorksheetFunction], studies: list[Study]) -> bytes:
    root = etree.Element(f"{{{_NAMESPACE}}}customUI", nsmap={None: _NAMESPACE})
    tab = _add(_add(_add(root, "ribbon"), "tabs"), "tab", id="quantsheet", label="Quantsheet")
    group = _add(tab, "group", id="quantsheet_tools", label="Quantsheet")
    templates = [(study.field, study.slug, study.title, study.question) for study in studies]
    _menu(group, "NewFromTemplate", "New from template", "FileNew", templates)
    entries = [(each.field, each.name, each.name, f"{each.doc.summary}\n\n{each.signature}") for each in functions]
    _menu(group, "InsertFunction", "Insert function", "FunctionWizard", entries)
    for action, label, image, tip in _BUTTONS:
        _add(
            group,
            "button",
            id=action,
            label=label,
            imageMso=image,
            size="large",
            supertip=tip,
            tag=action,
            onAction=_CALLBACK,
        )
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def _menu(group: Element, action: str, label: str, image: str, entries: list[tuple[str, str, str, str]]) -> None:
    menu = _add(group, "menu", id=action, label=label, imageMso=image, size="large")
    for field, members in groupby(sorted(entries), key=lambda entry: entry[0]):
        submenu = _add(menu, "menu", id=f"{action}_{field}", label=field.capitalize())
        for _, key, caption, tip in members:
            names = {"id": f"{action}_{field}_{key.replace('-', '_')}", "label": caption.replace("&", "&&")}
            _add(submenu, "button", **names, supertip=tip[:1024], tag=f"{action}:{key}", onAction=_CALLBACK)


def _add(parent: Element, element: str, **attributes: str) -> Element:
    return etree.SubElement(parent, f"{{{_NAMESPACE}}}{element}", attributes)
