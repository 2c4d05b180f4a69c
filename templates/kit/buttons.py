"""The buttons of a template. Each macro forwards its own name to the add-in, so these names never change."""

from quantsheet.templates.kit import names
from quantsheet.templates.kit.blocks import Calculated, Input, Options
from quantsheet.templates.kit.study import Sheet, Study

INPUT_BUTTONS = {"Load data": "LoadData", "Clear": "ClearData"}
SUMMARY_BUTTONS = {"Load data": "LoadData", "Report": "MakeReport"}
COMMON_BUTTONS = INPUT_BUTTONS | {
    "Recalculate": "Recalculate",
    "Restore example": "RestoreExample",
    "Export values": "ExportValues",
    "Export PDF": "ExportPdf",
    "Report": "MakeReport",
}


def own_buttons(study: Study) -> dict[str, str]:
    return {button.caption: "Study" + "".join(filter(str.isalnum, button.caption.title())) for button in study.buttons}


def buttons_on(sheet: Sheet, study: Study) -> dict[str, str]:
    """Those for its inputs, and the study's own that change something on it or copy one of its results."""
    inputs = [block.name for block in sheet.blocks if isinstance(block, Input)]
    options = [option.name for block in sheet.blocks if isinstance(block, Options) for option in block.options]
    results = [block.name for block in sheet.blocks if isinstance(block, Calculated)]
    near = {
        button.caption
        for button in study.buttons
        if button.target in (*inputs, *options) or str(button.value).removeprefix(names.RESULT) in results
    }
    own = {caption: macro for caption, macro in own_buttons(study).items() if caption in near}
    return (INPUT_BUTTONS if inputs else {}) | own
