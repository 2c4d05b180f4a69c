"""Every function has a source and an outside reference."""

from quantsheet.functions.core.registry import all_functions, function_names
from support.references import references


def test_every_function_is_checked_against_something_outside():
    assert set(references()) == set(function_names()), "mark the test that compares it with @checked"


def test_every_method_names_its_source():
    methods = [function for function in all_functions() if function.field != "tables"]
    unsourced = [each.name for each in methods if not any(text.startswith("Source: ") for text in each.doc.details)]
    assert unsourced == [], 'add a paragraph "Source: author, title." to its docstring'


def test_only_a_mark_on_a_test_counts(tmp_path):
    (tmp_path / "test_some.py").write_text(
        '@checked("A", "B", against="scipy")\ndef test_both(): ...\n'
        '@checked("C", against="scipy")\ndef helper(): ...\n'
        '# @checked("D", against="scipy")\ndef test_other(): ...\n'
    )
    assert references(tmp_path) == {"A": ["scipy"], "B": ["scipy"]}
