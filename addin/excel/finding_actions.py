"""The ribbon's ways from a question or a selected table to the right function or template."""

from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel.file_actions import new_from_template, open_new
from quantsheet.addin.excel.formula_actions import insert_function
from quantsheet.addin.excel.session import Session
from quantsheet.addin.finder.search import search
from quantsheet.addin.finder.suggestions import recognise
from quantsheet.addin.studies import require_study
from quantsheet.functions.core.cells import is_empty

_MOST_OFFERED = 6  # Excel's box takes 255 characters


def find(session: Session) -> None:
    words = session.ask("What do you want to do? For example: t-test, IBNR, drawdown, ranking.")
    found = search(words, most=_MOST_OFFERED)
    if not found:
        raise CommandError(f'Nothing was found for "{words}". Help lists every function.')
    chosen = found[session.choose("Which one?", [f"{each.name} ({each.kind})" for each in found], always_ask=True)]
    (new_from_template if chosen.kind == "template" else insert_function)(session, chosen.name)


def analyse_selection(session: Session) -> None:
    rows = session.selected_table()
    if is_empty(rows) or len(rows) < 2:
        raise CommandError("Select a table with its header, or one cell of it.")
    finding = recognise(rows)
    templates = [each for each in finding.suggestions if each.slug]
    prompt = f"This looks like {finding.looks_like}. Which template?"
    chosen = templates[session.choose(prompt, [each.slug for each in templates], always_ask=True)]
    open_new(session, require_study(chosen.slug), {chosen.input: rows}, chosen.settings)
