"""The buttons of a template. Each macro forwards its own name to the add-in, so these names never change."""

from quantsheet.templates.kit.study import Study

INPUT_BUTTONS = {"Load data": "LoadData", "Clear": "ClearData"}
COMMON_BUTTONS = INPUT_BUTTONS | {
    "Recalculate": "Recalculate",
    "Restore example": "RestoreExample",
    "Export values": "ExportValues",
    "Export PDF": "ExportPdf",
}


def own_buttons(study: Study) -> dict[str, str]:
    return {button.caption: "Study" + "".join(filter(str.isalnum, button.caption.title())) for button in study.buttons}
