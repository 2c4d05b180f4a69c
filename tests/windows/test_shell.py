"""The command as cmd runs it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from support.generated import ROOT
from support.manual import console_steps, write_shown_file
from support.workbooks import typed_workbook


@pytest.fixture
def run(tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent};{os.environ['PATH']}"}

    def ran(line):
        # Now and then Wine fails to start a process, and the environment's launcher says so; nothing has run then.
        for _ in range(3):
            done = subprocess.run(line, shell=True, cwd=tmp_path, env=environment, capture_output=True, input=b"")
            if not done.stderr.startswith(b"Unable to create process"):
                break
        return done

    return ran


def test_the_first_steps_work_as_printed(run, tmp_path):
    page = ROOT / "docs" / "first-steps.md"
    write_shown_file(page, tmp_path)
    for command, *shown in console_steps(page):
        if "export" not in command or ".pdf" not in command:  # that needs Excel
            ran = run(command)
            assert ran.returncode == 0 and ran.stdout.decode().splitlines()[: len(shown)] == shown, ran


def test_a_formula_is_not_expanded_and_its_letters_are_marked_as_utf8(run):
    assert run("""quantsheet eval "='a$$b $OS Łódź'" """).stdout == "\ufeffa$$b $OS Łódź\r\n".encode()


def test_an_export_with_one_file_open_replaces_none(run, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(typed_workbook({"A1": 1, "F!A1": 2}))
    (tmp_path / "tables").mkdir()
    for name in ("S.csv", "F.csv"):
        (tmp_path / "tables" / name).write_text("old")
    with (tmp_path / "tables" / "F.csv").open():
        assert run("quantsheet export a.xlsx -o tables --force").returncode == 2
    assert [path.read_text() for path in (tmp_path / "tables").iterdir()] == ["old", "old"]
