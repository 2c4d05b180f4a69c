"""A function's docstring examples as calls."""

from quantsheet.addin.workbook.formula import evaluate_formula
from quantsheet.addin.workbook.syntax import Call, parse


def example_arguments(function):
    """The cells that the first example passes to the function."""
    [call] = parse(function.doc.examples[0].formula[1:])
    assert call.name == function.name, "the first example must be a plain call of the function"
    grids = [evaluate_formula(_text(argument) or '""').rows for argument in call.arguments]
    return [rows[0][0] if len(rows) == len(rows[0]) == 1 else rows for rows in grids]


def _text(expression):
    return "".join(
        f"{node.name}({','.join(map(_text, node.arguments))})" if isinstance(node, Call) else node.text
        for node in expression
    )
