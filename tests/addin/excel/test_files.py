"""The add-in and the templates' macros as files, and their installation."""

import re
from pathlib import Path

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba import ExcelFile, check_file
from pyvbaanalysis import analyze_workbook

from quantsheet.addin import __version__
from quantsheet.addin.cells.layout import host_parameters
from quantsheet.addin.excel.actions import ACTIONS
from quantsheet.addin.excel.addin_file import read_addin
from quantsheet.addin.excel.launch import Launch
from quantsheet.addin.excel.vba import exact_text, text_of
from quantsheet.addin.libreoffice.office import convert
from quantsheet.addin.studies import new_workbook, require_study
from quantsheet.addin.workbook.package import Package
from quantsheet.functions.core.registry import all_functions
from quantsheet.templates.studies import study_slugs
from support.validity import assert_valid
from support.workbooks import require_libreoffice


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "self-check.xlsm"
    path.write_bytes(new_workbook(require_study("self-check")).content)
    return path


def modules(path):
    with ExcelFile(path) as file:
        return file.vba_modules()


@pytest.mark.parametrize("fixture", ["addin", "template"])
def test_the_file_is_sound_and_its_vba_lints_and_reads_back(request, fixture):
    path = request.getfixturevalue(fixture)
    assert_valid(path.read_bytes(), with_openpyxl=fixture == "template")  # openpyxl takes no add-ins
    assert not check_file(path).issues
    findings = {
        name: [each.message for each in found if each.severity.value == "error"]
        for name, found in analyze_workbook(path).items()
    }
    assert not any(findings.values()), findings
    ours = {name: source for name, source in modules(path).items() if name.startswith("Quantsheet")}
    read_back = {Path(name).stem: source for *_, name, source in VBA_Parser(str(path)).extract_macros()}
    assert ours and ours.items() <= read_back.items()
    assert all(len(line) <= 1023 and line.isascii() for source in ours.values() for line in source.splitlines())


def test_libreoffice_opens_a_template(template):
    require_libreoffice()
    assert convert(template.read_bytes(), "pdf").startswith(b"%PDF")


def test_every_function_has_a_wrapper_a_category_and_help(addin):
    source, workbook = modules(addin)["QuantsheetFunctions"], Package.open(addin).xml("xl/workbook.xml")
    categories = [group.get("name") for group in workbook.iter("{*}functionGroup")]
    helps = {name.get("name"): [text.text for text in name[0]] for name in workbook.iter("{*}definedName")}
    for function in all_functions():
        number = re.search(rf'Attribute {function.name}\.VB_ProcData\.VB_Invoke_Func = " \\n(\d+)"', source)[1]
        assert categories[int(number) - 20] == f"Quantsheet {function.field}"
        assert len(helps[function.name]) == len(host_parameters(function)) <= 60
        assert all(0 < len(text) <= 255 for text in helps[function.name])


def test_the_addin_says_how_it_starts_python(addin):
    assert read_addin(addin) == (__version__, Launch(Path(r"C:\Łukasz\env\Scripts\python.exe")))


@pytest.mark.parametrize("text", ['say "hi"', "C:\\Łukasz Żak\\日本\\😀"])
def test_any_text_survives_as_ascii_vba(text):
    assert exact_text(text).isascii() and text_of(exact_text(text)) == text


def test_ribbon_callbacks_and_button_macros_exist(addin, template):
    controls = list(Package.open(addin).xml("customUI/customUI14.xml").iter("{*}button"))
    assert len({control.get("id") for control in controls}) == len(controls)
    assert "Public Sub QuantsheetRibbon(" in modules(addin)["QuantsheetRuntime"]
    assert {control.get("onAction") for control in controls} == {"QuantsheetRibbon"}
    assert {control.get("tag").partition(":")[0] for control in controls} <= set(ACTIONS)
    assert len(controls) == len(all_functions()) + len(study_slugs()) + 7
    parts = Package.open(template).parts
    macros = re.findall(
        r"FmlaMacro>\[0\]!(\w+)<", "".join(parts[part].decode() for part in parts if part.endswith(".vml"))
    )
    stubs = modules(template)["QuantsheetStubs"]
    assert len(set(macros)) == 8 and all(f"Sub {macro}()" in stubs for macro in macros)
    assert ":\\" not in stubs and not any("externalLink" in part for part in parts)
