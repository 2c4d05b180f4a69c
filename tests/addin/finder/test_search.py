"""terms.csv lists terms as textbooks' indexes give them. The terms and their right entries are model-labelled."""

import csv
import re
from pathlib import Path

import click

from quantsheet.addin.cli.main import main
from quantsheet.addin.finder.search import search
from quantsheet.functions.core.registry import all_functions, docstrings
from quantsheet.templates.studies import all_studies, study_slugs


def test_the_right_entry_is_among_the_first_five_for_95_in_100_terms():
    with Path(__file__).with_name("terms.csv").open(encoding="utf-8") as file:
        terms = dict(list(csv.reader(file))[1:])
    found = {term: [entry.name for entry in search(term, most=5)] for term in terms}
    missed = {term: names for term, names in found.items() if not set(terms[term].split()).intersection(names)}
    assert len(terms) >= 100 and len(missed) <= 0.05 * len(terms), missed


def test_the_help_that_is_searched_is_each_functions_own():
    summaries = {name: doc.summary for name, doc in docstrings().items()}
    assert summaries == {function.name: function.doc.summary for function in all_functions()}


def test_the_lists_fall_back_on_the_search(capsys):
    assert main(["functions", "t-test"]) == 0 and capsys.readouterr().out.startswith("GROUP_TEST ")
    assert main(["templates", "dea"]) == 0 and "dea-oncology" in capsys.readouterr().out
    assert main(["find", "xyzzy"]) == 2 and "Nothing was found" in capsys.readouterr().err


def test_a_terminal_gets_the_lists_by_field(capsys, monkeypatch):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    main(["templates"])
    under_pensions = click.unstyle(capsys.readouterr().out).partition("Pensions")[2].partition("\n\n")[0]
    assert "  transfer-structure " in under_pensions and "road-topsis" not in under_pensions


def test_the_guide_names_every_workbench_and_only_what_exists():
    guide = (Path(__file__).parents[3] / "docs" / "which-method.md").read_text(encoding="utf-8")
    named = {name for line in guide.splitlines() if line.startswith("|") for name in re.findall("`(.+?)`", line)}
    assert {study.slug for study in all_studies() if not study.paper} <= named <= {*study_slugs(), *docstrings()}
