"""Builds quantsheet.xlam from the registry and from the xlwings that is installed."""

import importlib.util
import re
from pathlib import Path

from lxml import etree

from quantsheet.addin import __version__
from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel import ribbon
from quantsheet.addin.excel.vba import literal, macro_file, short_help
from quantsheet.addin.workbook.package import MAIN, Element
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.registry import all_functions
from quantsheet.templates.studies import all_studies

# What Excel itself saves after Application.MacroOptions, which cannot be called from a hidden add-in.
_BUILT_IN_CATEGORIES = 19
_ARGUMENT_HELP = "{8193D73E-4604-4355-AFF4-8A2333D13BE4}"
_X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"


def build_addin() -> bytes:
    functions = all_functions()
    fields = sorted({function.field for function in functions})
    runtime = Path(__file__).with_name("runtime.bas").read_text(encoding="ascii").replace("{version}", __version__)
    wrappers = [_wrapper(function, _BUILT_IN_CATEGORIES + 1 + fields.index(function.field)) for function in functions]
    modules = {
        "xlwings": _bridge(),
        "QuantsheetRuntime": runtime,
        "QuantsheetFunctions": "\n".join(["Option Explicit\n", *wrappers]),
    }
    package = macro_file(".xlam", modules)
    workbook = package.edit("xl/workbook.xml")
    _add_categories(workbook, fields)
    _add_argument_help(workbook, functions)
    package.add("", "customUI/customUI14.xml", ribbon.ribbon_xml(functions, all_studies()), ribbon.RELATION)
    for person in package.edit("docProps/core.xml").iter("{*}creator", "{*}lastModifiedBy"):
        person.text = "Quantsheet"
    return package.to_bytes()


def bridge_source() -> str:
    """The standalone module of xlwings. Its add-in module would take settings from whichever workbook is active."""
    spec = importlib.util.find_spec("xlwings")
    if spec is None or spec.origin is None:
        raise CommandError("xlwings is not installed; install Quantsheet again.")
    return Path(spec.origin).with_name("xlwings.bas").read_text(encoding="cp1252")


def _bridge() -> str:
    """The module with its licence notice, under our name, without sql() and hidden from the function list."""
    source = bridge_source()
    for pattern, replacement in (
        (r'(PROJECT_NAME As String = )"xlwings"', r'\1"quantsheet"'),
        (r"(?m)^ *Dim d As Dictionary\n *Set d = New Dictionary\n", ""),  # for the Mac, with a class that we omit
        (r"(?ms)^Function sql\(.*?^End Function\n", ""),
        (r'(?m)\A(Attribute VB_Name = "xlwings"\n)', r"\1Option Private Module\n"),
    ):
        source, count = re.subn(pattern, replacement, source)
        if count != 1:
            raise CommandError("This version of xlwings has a VBA module that Quantsheet does not know; install 0.37.")
    return source


def _wrapper(function: WorksheetFunction, category: int) -> str:
    # The underscore keeps names such as "type" and "end" clear of VBA's reserved words.
    name, parameters = function.name, function.parameters.values()
    declared = ", ".join(f"{'' if each.required else 'Optional '}{each.name}_" for each in parameters)
    passed = ", ".join(f"{each.name}_" for each in parameters)
    return f"""Public Function {name}({declared}) As Variant
Attribute {name}.VB_Description = {literal(function.doc.summary)}
Attribute {name}.VB_ProcData.VB_Invoke_Func = " \\n{category}"
    {name} = QuantsheetCall("{name}", Array({passed}), {function.costly})
End Function
"""


def _add_categories(workbook: Element, fields: list[str]) -> None:
    groups = etree.Element(f"{MAIN}functionGroups", builtInGroupCount=str(_BUILT_IN_CATEGORIES))
    for field in fields:
        etree.SubElement(groups, f"{MAIN}functionGroup", name=f"Quantsheet {field}")
    workbook.find(f"{MAIN}sheets").addnext(groups)


def _add_argument_help(workbook: Element, functions: list[WorksheetFunction]) -> None:
    extension = etree.Element(f"{MAIN}ext", uri=_ARGUMENT_HELP, nsmap={"x14": _X14})
    workbook.find(f"{MAIN}extLst").insert(0, extension)
    names = etree.SubElement(extension, f"{{{_X14}}}definedNames")
    for function in functions:
        name = etree.SubElement(names, f"{{{_X14}}}definedName", name=function.name)
        texts = etree.SubElement(name, f"{{{_X14}}}argumentDescriptions", count=str(len(function.parameters)))
        for index, parameter in enumerate(function.parameters.values()):
            etree.SubElement(texts, f"{{{_X14}}}argumentDescription", index=str(index)).text = short_help(
                parameter.help
            )
