"""A template's own VBA: a stub per function and button that forwards to the add-in by its name alone.

A formula that called the add-in directly would be saved with the add-in's path, and break on another computer.
"""

from collections.abc import Iterable

from quantsheet.addin.excel.vba import ADDIN_FILE, literal, macro_file
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.registry import find_function
from quantsheet.templates.kit import Study
from quantsheet.templates.kit.about import ABOUT_SHEET
from quantsheet.templates.kit.buttons import COMMON_BUTTONS, own_buttons

_FORWARDING = f"""Option Explicit

Private Const NOT_INSTALLED As String = "This needs the Quantsheet add-in: install Quantsheet, " & _
    "run ""quantsheet install excel"" and start Excel again."

Private Function HasAddIn() As Boolean
    On Error Resume Next
    HasAddIn = Len(Workbooks("{ADDIN_FILE}").Name) > 0
End Function

Private Function Forward(ByVal functionName As String, ByVal arguments As Variant, ByVal isTable As Boolean) As Variant
    If HasAddIn() Then
        Forward = Application.Run("'{ADDIN_FILE}'!QuantsheetCall", functionName, arguments)
    ElseIf isTable Then
        Forward = Array(CVErr(xlErrName), NOT_INSTALLED)
    Else
        Forward = CVErr(xlErrName)
    End If
End Function

Private Sub Press(ByVal action As String)
    If HasAddIn() Then
        Application.Run "'{ADDIN_FILE}'!QuantsheetButton", action, ThisWorkbook
    Else
        MsgBox NOT_INSTALLED, vbExclamation, "Quantsheet"
    End If
End Sub

' Excel recalculates a template as it opens, and leaves #NAME? behind if macros are enabled only afterwards.
Public Sub Auto_Open()
    Dim cell As Range

    If Not HasAddIn() Then Exit Sub
    On Error GoTo done
    For Each cell In ThisWorkbook.Worksheets("{ABOUT_SHEET}").UsedRange.Cells
        If IsError(cell.Value2) Then
            Application.CalculateFull
            Exit Sub
        End If
    Next cell
done:
End Sub
"""


def template_project(study: Study, function_names: Iterable[str]) -> bytes:
    functions = [_stub(function) for name in sorted(function_names) if (function := find_function(name))]
    macros = [*COMMON_BUTTONS.values(), *own_buttons(study).values()]
    buttons = [f'Public Sub {macro}()\n    Press "{macro}"\nEnd Sub\n' for macro in macros]
    source = "\n".join([_FORWARDING, *functions, *buttons])
    return macro_file(".xlsm", {"QuantsheetStubs": source}).parts["xl/vbaProject.bin"]


def _stub(function: WorksheetFunction) -> str:
    # A ParamArray, so that arguments added in later releases pass through workbooks saved today.
    name = function.name
    return f"""Public Function {name}(ParamArray arguments() As Variant) As Variant
Attribute {name}.VB_Description = {literal(function.signature)}
    Dim passed As Variant
    passed = arguments
    {name} = Forward("{name}", passed, {function.is_table()})
End Function
"""
