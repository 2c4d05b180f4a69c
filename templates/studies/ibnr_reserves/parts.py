"""What the sheets of this study share."""

from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_4,
    PERCENT,
)
from quantsheet.templates.kit.phrases import column_headed

AMOUNTS = {"Share*": PERCENT, "Loss ratio": PERCENT, "CV": PERCENT, "Factor*": DECIMAL_4, "*": AMOUNT}
NOMINAL = 'out_cumulative,"cumulative"'
METHODS = {"SW": "Mean shares", "CL": "Chain ladder", "GU": "Grossing up"}


def with_total(table: str, heading: str) -> str:
    """A column of a result, its total included."""
    return column_headed(table, f'"{heading}"')


def keyed_column(name: str, place: int) -> str:
    """An input's first column and the one `place` further on, whatever the first is headed."""
    return f'TABLE_COLUMNS({name},CHOOSE({{1,2}},INDEX({name},1,1)&"",INDEX({name},1,{place + 1})&""))'
