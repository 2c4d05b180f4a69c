"""Builds quantsheet.xlam from the registry, for one interpreter and the xlwings that is installed."""

import re
import sys
from pathlib import Path

from lxml import etree
from pyopenvba import ExcelFile

from quantsheet.addin import __version__
from quantsheet.addin.cells.layout import host_parameters
from quantsheet.addin.errors import own_command
from quantsheet.addin.excel import ribbon
from quantsheet.addin.excel.launch import SERVER_ARGUMENTS, WIDTHS, Launch
from quantsheet.addin.excel.vba import exact_text, literal, macro_file, short_help, text_of
from quantsheet.addin.workbook.package import MAIN, Element
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.registry import all_functions
from quantsheet.templates.studies import all_studies

# What Excel itself saves after Application.MacroOptions, which cannot be called from a hidden add-in.
_BUILT_IN_CATEGORIES = 19
_ARGUMENT_HELP = "{8193D73E-4604-4355-AFF4-8A2333D13BE4}"
_X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"


def build_addin(interpreter: Path | None = None) -> bytes:
    functions = all_functions()
    fields = sorted({function.field for function in functions})
    launch = Launch(interpreter or Path(sys.executable))
    wrappers = [_wrapper(function, _BUILT_IN_CATEGORIES + 1 + fields.index(function.field)) for function in functions]
    modules = {
        "QuantsheetBridge": _module(
            "bridge.bas",
            interpreter=exact_text(str(launch.interpreter)),
            arguments=exact_text(SERVER_ARGUMENTS),
            **{f"library{width}": launch.library_name(width) for width in WIDTHS},
        ),
        "QuantsheetRuntime": _module("runtime.bas", version=__version__, doctor=exact_text(f"{own_command()} doctor")),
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


def read_addin(path: Path) -> tuple[str, Launch | None]:
    """A built add-in's version, and how it starts Python if it says so."""
    with ExcelFile(path) as file:
        source = "\n".join(file.vba_modules().values())
    version = re.search(r'ADDIN_VERSION As String = "(.*)"', source)
    interpreter = re.search(r"^ +Interpreter = (.*)", source, re.MULTILINE)
    library = re.search(r'Lib "xlwings64-(.*?)\.dll"', source)
    launch = Launch(Path(text_of(interpreter[1])), library[1]) if interpreter and library else None
    return version[1] if version else "unknown", launch


def _module(file: str, **values: str) -> str:
    return Path(__file__).with_name(file).read_text(encoding="ascii").format(**values)


def _wrapper(function: WorksheetFunction, category: int) -> str:
    # The underscore keeps names such as "type" and "end" clear of VBA's reserved words.
    name, parameters = function.name, host_parameters(function)
    declared = ", ".join(f"{'' if each.required else 'Optional '}{each.name}_" for each in parameters)
    passed = ", ".join(f"{each.name}_" for each in parameters)
    return f"""Public Function {name}({declared}) As Variant
Attribute {name}.VB_Description = {literal(function.doc.summary)}
Attribute {name}.VB_ProcData.VB_Invoke_Func = " \\n{category}"
    {name} = QuantsheetCall("{name}", Array({passed}))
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
        texts = etree.SubElement(name, f"{{{_X14}}}argumentDescriptions", count=str(len(host_parameters(function))))
        for index, parameter in enumerate(host_parameters(function)):
            etree.SubElement(texts, f"{{{_X14}}}argumentDescription", index=str(index)).text = short_help(
                parameter.help
            )
