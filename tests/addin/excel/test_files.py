"""The add-in and the templates' macros as files, and their installation."""

import re
from pathlib import Path

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba import ExcelFile, check_file
from pyvbaanalysis import analyze_workbook

from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel import installation
from quantsheet.addin.excel.actions import ACTIONS
from quantsheet.addin.excel.addin_file import bridge_source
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
        assert len(helps[function.name]) == len(function.parameters) <= 60
        assert all(0 < len(text) <= 255 for text in helps[function.name])


def test_the_bridge_keeps_its_licence_and_reads_only_our_settings(addin):
    bridge = modules(addin)["xlwings"]
    assert "BSD 3-clause" in bridge and 'PROJECT_NAME As String = "quantsheet"' in bridge
    assert "Function sql" not in bridge and "SheetExists(ActiveWorkbook" not in bridge


def test_ribbon_callbacks_and_button_macros_exist(addin, template):
    controls = list(Package.open(addin).xml("customUI/customUI14.xml").iter("{*}button"))
    assert len({control.get("id") for control in controls}) == len(controls)
    assert "Public Sub QuantsheetRibbon(" in modules(addin)["QuantsheetRuntime"]
    assert {control.get("onAction") for control in controls} == {"QuantsheetRibbon"}
    assert {control.get("tag").partition(":")[0] for control in controls} <= set(ACTIONS)
    assert len(controls) == len(all_functions()) + len(study_slugs()) + 4
    parts = Package.open(template).parts
    macros = re.findall(
        r"FmlaMacro>\[0\]!(\w+)<", "".join(parts[part].decode() for part in parts if part.endswith(".vml"))
    )
    stubs = modules(template)["QuantsheetStubs"]
    assert len(set(macros)) == 7 and all(f"Sub {macro}()" in stubs for macro in macros)
    assert ":\\" not in stubs and not any("externalLink" in part for part in parts)


@pytest.fixture
def machine(tmp_path, addin, monkeypatch):
    monkeypatch.setattr(installation, "build_addin", addin.read_bytes)
    home = tmp_path / "Łukasz Żak"
    interpreter = home / "my env" / "Scripts" / "python.exe"
    interpreter.parent.mkdir(parents=True)
    interpreter.touch()
    (home / "my env" / re.search(r"xlwings64-[\d.]+dll", bridge_source())[0]).touch()
    return installation.Machine(home / "AppData", home, interpreter, "cp1250")


def faults(machine):
    return [finding.text for finding in installation.examine(machine) if finding.mend]


def test_installing_twice_is_harmless_and_uninstalling_removes_only_ours(machine):
    for _ in range(2):
        installation.install(machine)
    assert machine.settings.read_text("cp1250") == f'"INTERPRETER_WIN","{machine.interpreter}"\n'
    assert faults(machine) == [] and [path.name for path in machine.addin.parent.iterdir()] == ["quantsheet.xlam"]
    (machine.addin.parent / "PERSONAL.XLSB").touch()
    assert installation.uninstall(machine) == [machine.addin, machine.settings]
    assert [path.name for path in machine.addin.parent.iterdir()] == [
        "PERSONAL.XLSB"
    ] and not machine.settings.parent.exists()
    assert installation.uninstall(machine) == []


def test_the_users_own_settings_stay(machine):
    machine.settings.parent.mkdir()
    machine.settings.write_bytes(b'"SHOW CONSOLE","True"\r\n')
    installation.install(machine)
    installation.uninstall(machine)
    assert machine.settings.read_bytes() == b'"SHOW CONSOLE","True"\r\n'


def test_letters_outside_the_code_page_need_the_short_path(machine):
    western = installation.Machine(machine.app_data, machine.home, machine.interpreter, "cp1252")
    with pytest.raises(CommandError, match="code page"):
        installation.install(western)
    installation.install(
        installation.Machine(machine.app_data, machine.home, machine.interpreter, "cp1252", lambda _: Path("UKASZ~1"))
    )
    assert b"UKASZ~1" in machine.settings.read_bytes()


def test_a_locked_addin_asks_to_close_excel(machine, monkeypatch):
    installation.install(machine)
    opened = Path.open

    def locked(path, mode="r", *rest, **named):
        if path == machine.addin and "+" in mode:
            raise PermissionError
        return opened(path, mode, *rest, **named)

    monkeypatch.setattr(Path, "open", locked)
    for step in (installation.install, installation.uninstall):
        with pytest.raises(CommandError, match="close Excel"):
            step(machine)


def test_doctor_finds_each_fault(machine, monkeypatch):
    assert faults(machine) == [f"The add-in is not at {machine.addin}."]
    installation.install(machine)
    monkeypatch.setattr(installation, "__version__", "99")
    monkeypatch.setattr(installation, "bridge_source", lambda: 'Const XLWINGS_VERSION As String = "1.0"')
    machine.settings.write_text('"INTERPRETER_WIN","/gone/Scripts/python.exe"')
    expected = ("package's 99", "start /gone", "1.0 is installed", "is not beside")
    assert all(part in fault for part, fault in zip(expected, faults(machine), strict=True))
    machine.addin.write_bytes(b"nonsense")
    assert "cannot be read" in faults(machine)[0]
