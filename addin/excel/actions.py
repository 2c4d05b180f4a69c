"""What each button and ribbon control does, by the name that its macro sends."""

from collections.abc import Callable

from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel import data_actions, file_actions, finding_actions, formula_actions
from quantsheet.addin.excel.session import CancelledError, Session
from quantsheet.templates.kit.buttons import own_buttons

ACTIONS: dict[str, Callable[..., None]] = {
    "LoadData": data_actions.load_data,
    "ClearData": data_actions.clear_data,
    "Recalculate": data_actions.recalculate,
    "RestoreExample": data_actions.restore_example,
    "ExportValues": file_actions.export_values,
    "ExportPdf": file_actions.export_pdf,
    "MakeReport": file_actions.write_report,
    "NewFromTemplate": file_actions.new_from_template,
    "Find": finding_actions.find,
    "AnalyseSelection": finding_actions.analyse_selection,
    "Help": file_actions.show_help,
    "InsertFunction": formula_actions.insert_function,
    "ExplainError": formula_actions.explain_error,
    "RepairFormulas": formula_actions.repair_formulas,
}


def perform(session: Session, request: str) -> None:
    action, *argument = request.split(":", 1)
    try:
        if action in ACTIONS:
            ACTIONS[action](session, *argument)
        else:
            _perform_own(session, action)
    except CancelledError:
        pass
    except CommandError as error:
        session.warn(str(error))
    except Exception as error:
        # Excel's own refusals, such as that of a protected sheet, arrive as COM errors with their text inside.
        details = getattr(error, "excepinfo", None)
        session.warn(f"This did not work: {details[2] if details else f'{type(error).__name__}: {error}'}")


def _perform_own(session: Session, macro: str) -> None:
    study = session.study
    buttons = dict(zip(own_buttons(study).values(), study.buttons, strict=True))
    if macro not in buttons:
        raise CommandError(f"This version of Quantsheet has no button {macro}.")
    data_actions.study_button(session, buttons[macro])
