"""Builds quantsheet.oxt from the registry. LibreOffice reads the interface from its source, so no SDK is needed."""

import json
import sys
from pathlib import Path
from xml.sax.saxutils import escape

from quantsheet.addin import __version__
from quantsheet.addin.cells.layout import host_parameters
from quantsheet.addin.workbook.package import zipped
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.registry import all_functions

IDENTIFIER = "org.quantsheet"
EXTENSION_FILE = "quantsheet.oxt"

_MEDIA_TYPES = {
    "functions.idl": "application/vnd.sun.star.uno-typelibrary;type=RDB",
    "CalcAddIns.xcu": "application/vnd.sun.star.configuration-data",
    "component.py": "application/vnd.sun.star.uno-component;type=Python",
}
_DESCRIPTION = f"""<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006" xmlns:xlink="http://www.w3.org/1999/xlink">
  <identifier value="{IDENTIFIER}"/>
  <version value="{__version__}"/>
  <display-name><name lang="en">Quantsheet</name></display-name>
  <extension-description><src lang="en" xlink:href="description.txt"/></extension-description>
</description>
"""


def build_extension() -> bytes:
    functions = all_functions()
    is_scalar = {function.name: function.always_scalar for function in functions}
    settings = {"version": __version__, "interpreter": sys.executable, "is_scalar": is_scalar}
    parts = {
        "META-INF/manifest.xml": _manifest(),
        "description.xml": _DESCRIPTION,
        "description.txt": interpreter_line(),
        "functions.idl": _interface(functions),
        "CalcAddIns.xcu": _wizard_entries(functions),
        "component.py": Path(__file__).with_name("component.py").read_text(encoding="utf-8"),
        "settings.json": json.dumps(settings),
    }
    return zipped({name: text.encode() for name, text in parts.items()})


def interpreter_line() -> str:
    """The extension's description, from which doctor learns which Python it runs."""
    return f"Quantsheet's worksheet functions, computed by <{Path(sys.executable).as_uri()}>."


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" manifest:media-type="{kind}"/>'
        for name, kind in _MEDIA_TYPES.items()
    )
    return f'<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">{entries}</manifest:manifest>'


def _interface(functions: list[WorksheetFunction]) -> str:
    """Calc fills in the document, and lets any argument of type `any` be omitted."""

    def method(function: WorksheetFunction) -> str:
        arguments = "".join(f", [in] any a{place:02}" for place in range(len(host_parameters(function))))
        result = "any" if function.always_scalar else "sequence< sequence< any > >"
        return f"  {result} F{function.name}([in] com::sun::star::beans::XPropertySet document{arguments});\n"

    return f"module org {{ module quantsheet {{ interface XFunctions {{\n{''.join(map(method, functions))}}}; }}; }};\n"


def _wizard_entries(functions: list[WorksheetFunction]) -> str:
    entries = "".join(map(_wizard_entry, functions))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="CalcAddIns" '
        'oor:package="org.openoffice.Office"><node oor:name="AddInInfo">'
        f'<node oor:name="{IDENTIFIER}.impl" oor:op="replace"><node oor:name="AddInFunctions">{entries}</node></node>'
        "</node></oor:component-data>\n"
    )


def _wizard_entry(function: WorksheetFunction) -> str:
    # Calc orders the arguments by the names of their nodes, which must be those of the interface.
    arguments = "".join(
        _described(f"a{place:02}", each.name, each.help) for place, each in enumerate(host_parameters(function))
    )
    summary = function.doc.summary + ("" if function.is_scalar() else " Enter it with Ctrl+Shift+Enter.")
    rest = f'<prop oor:name="Category"><value>Add-In</value></prop><node oor:name="Parameters">{arguments}</node>'
    return _described(f"F{function.name}", function.name, summary, rest)


def _described(node: str, name: str, description: str, rest: str = "") -> str:
    texts = "".join(
        f'<prop oor:name="{key}"><value xml:lang="en-US">{escape(text)}</value></prop>'
        for key, text in (("DisplayName", name), ("Description", description))
    )
    return f'<node oor:name="{node}" oor:op="replace">{texts}{rest}</node>\n'
