import sys

import pytest

from quantsheet.addin.cli import hosts
from quantsheet.addin.cli.main import main
from quantsheet.addin.libreoffice import installation, office
from quantsheet.addin.libreoffice.office import Office
from support.workbooks import require_libreoffice


@pytest.fixture
def run(capsys):
    return lambda *arguments: (main(list(arguments)), "".join(capsys.readouterr()))


def test_install_doctor_and_uninstall(run, tmp_path, monkeypatch):
    require_libreoffice()
    monkeypatch.setattr(hosts, "Office", lambda: Office(tmp_path / "Zażółć gęślą"))
    assert run("install", "libreoffice")[0] == run("install")[0] == 0
    status, report = run("doctor")
    assert status == 0 and "LibreOffice has the extension" in report
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr(sys, "executable", "/another/python")
        status, report = run("doctor")
    assert status == 1 and "another Python" in report and "quantsheet install libreoffice" in report
    assert run("uninstall", "libreoffice") == (0, "Removed the LibreOffice extension\n")
    assert run("uninstall", "libreoffice") == (0, "Nothing was installed.\n")


def test_without_libreoffice_the_message_says_so(run, tmp_path, monkeypatch):
    monkeypatch.setattr(office, "find_program", lambda name: None)
    refusal = (2, "This needs LibreOffice, which is not installed.\n")
    assert run("install", "libreoffice") == run("new", "self-check", "-o", str(tmp_path / "a.ods")) == refusal
    assert not list(tmp_path.iterdir())


def test_doctor_names_a_python_that_would_shadow_the_one_of_calc(tmp_path, monkeypatch):
    require_libreoffice()
    monkeypatch.setenv("PATH", "/usr/bin")
    assert installation._foreign_python() == []
    (tmp_path / "python3").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "python3").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:/usr/bin")
    [finding] = installation._foreign_python()
    assert str(finding).startswith(f"WARN   {tmp_path}/python3") and "Err:504" in finding.text
