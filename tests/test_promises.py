"""What was released keeps working: the public interface, and saved workbooks."""

from pathlib import Path

import pytest

import quantsheet.functions
from quantsheet.functions.core.registry import all_functions
from quantsheet.templates.kit.names import FORMAT_VERSION
from support.generated import INTERFACE, STALE, as_json, broken_promises, public_interface
from support.released import reopened
from support.validity import assert_valid

# Saved by the release that introduced each format, and never rebuilt.
RELEASED = Path(__file__).parent / "released"


def test_the_public_interface_has_only_grown_and_is_pinned():
    interface = public_interface()
    assert broken_promises(interface) == []
    assert as_json(interface) == INTERFACE.read_text(encoding="utf-8"), STALE


def test_a_renamed_argument_or_a_lost_option_word_is_noticed():
    broken = broken_promises({"SORTINO arguments": ["values"], "CHAINLADDER average words": ["volume"]})
    assert {"SORTINO arguments", "CHAINLADDER average words"} <= {line.partition(":")[0] for line in broken}


def test_every_function_imports_by_its_python_name():
    for function in all_functions():
        assert getattr(quantsheet.functions, function.python.__name__).__wrapped__ is function.python


def test_each_format_has_a_saved_workbook():
    assert all((RELEASED / f"format-{version}.xlsm").exists() for version in range(1, FORMAT_VERSION + 1))


@pytest.mark.parametrize("path", sorted(RELEASED.glob("*.xlsm")), ids=lambda path: path.stem)
def test_a_released_workbook_recalculates_to_the_same_cells_and_exports(path):
    faults, changed, exported = reopened(path.read_bytes())
    assert (faults, changed) == ([], {})
    assert_valid(exported)
