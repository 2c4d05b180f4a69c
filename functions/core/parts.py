"""One part of a result may fail while the others go on."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from quantsheet.functions.core.errors import ErrorValue, QuantsheetError
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.notes import note

Part = TypeVar("Part")
Outcome = TypeVar("Outcome")


def each_part(
    parts: Mapping[Any, Part | QuantsheetError], step: Callable[[Part], Outcome]
) -> dict[Any, Outcome | QuantsheetError]:
    """Each label's outcome or failure; if all fail, the first failure is raised."""
    outcomes: dict[Any, Outcome | QuantsheetError] = {}
    for label, part in parts.items():
        try:
            outcomes[label] = part if isinstance(part, QuantsheetError) else step(part)
        except QuantsheetError as error:
            outcomes[label] = error
    failures = [outcome for outcome in outcomes.values() if isinstance(outcome, QuantsheetError)]
    if failures and len(failures) == len(outcomes):
        raise failures[0]
    return outcomes


def failed_part(label: Any, error: QuantsheetError) -> ErrorValue:
    """The value that marks a part's entries. The reason also goes to the top-left cell, where it can be read."""
    note(f"no result for {label_text(label)}: {str(error).rstrip('.')}")
    return error.as_value()
