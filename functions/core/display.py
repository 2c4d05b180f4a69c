"""Makes a result print as its first view, in a console and in a notebook."""

import html
from typing import Any

import pandas as pd

from quantsheet.functions.core.errors import QuantsheetError
from quantsheet.functions.core.notes import collect_notes


def make_printable(result: Any, views: tuple[str, ...]) -> None:
    """The views go with the result, since functions that share a class of results may offer different ones."""
    object.__setattr__(result, "_offered_views", views)
    # Set here, so that a result needs no base class and no `repr=False`.
    type(result).__repr__ = _as_text  # type: ignore[assignment]
    type(result)._repr_html_ = _as_html


def _as_text(result: Any) -> str:
    shown, footer = _first_view(result)
    return f"{shown}\n\n{footer}"


def _as_html(result: Any) -> str:
    shown, footer = _first_view(result)
    table = shown._repr_html_() if isinstance(shown, pd.DataFrame) else None
    return f"{table or f'<pre>{html.escape(str(shown))}</pre>'}<p>{html.escape(footer)}</p>"


def _first_view(result: Any) -> tuple[Any, str]:
    views = getattr(result, "_offered_views", ())
    if not views:  # made inside a calculation, not returned by a function
        return type(result).__name__, ""
    with collect_notes() as notes:
        try:
            shown = getattr(result, views[0])()
        except QuantsheetError as error:
            shown = str(error)
    remarks = "".join(f"Note: {remark}. " for remark in notes)
    return shown, f"{remarks}Views: {', '.join(f'{view}()' for view in views)}"
