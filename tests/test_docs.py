"""The manual is current, its links lead somewhere, and its commands run."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from quantsheet.templates.studies import study_slugs
from support.generated import ROOT, STALE, WORKBOOKS, pages
from support.manual import blocks, console_steps, write_shown_file
from support.workbooks import require_libreoffice

WRITTEN = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_generated_pages_are_current():
    expected = pages()
    assert [path.name for path, text in expected.items() if path.read_text(encoding="utf-8") != text] == [], STALE
    assert set((ROOT / "docs" / "functions").iterdir()) <= expected.keys()


def test_the_gallery_has_a_workbook_per_study():
    assert sorted(path.stem for path in WORKBOOKS.iterdir()) == study_slugs()


@pytest.mark.parametrize("page", WRITTEN, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", [page for page in WRITTEN if blocks(page, "console")], ids=lambda page: page.name)
def test_commands_run_and_print_what_is_shown(page, tmp_path):
    write_shown_file(page, tmp_path)
    require_libreoffice()
    environment = os.environ | {"PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])}
    for command, *shown in console_steps(page):
        run = subprocess.run(command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert run.returncode == 0, (command, run.stderr)
        assert run.stdout.splitlines()[: len(shown)] == shown, command


@pytest.mark.parametrize("page", [page for page in WRITTEN if blocks(page, "pycon")], ids=lambda page: page.name)
def test_python_examples_run_and_print_what_is_shown(page):
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS).run(session)
    assert outcome.attempted and not outcome.failed
