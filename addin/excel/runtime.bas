Attribute VB_Name = "QuantsheetRuntime"
' Carries calls from cells, buttons and the ribbon to Python, and results back.
Option Explicit

Private Const DISPATCHER As String = "quantsheet.addin.excel.dispatcher"
Private Const ADDIN_VERSION As String = "{version}"
Private Const GENEROUS_ROWS As Long = 5000
Private Const GENEROUS_COLUMNS As Long = 200

' Python's reason if it cannot be reached, for Explain error.
Private lastFailure As String

Public Function QuantsheetCall(ByVal functionName As String, ByVal arguments As Variant, Optional ByVal costly As Boolean = False) As Variant
Attribute QuantsheetCall.VB_Description = "Used by Quantsheet's own functions; not for formulas."
    Dim passed() As Variant
    Dim place As Long

    If costly Then
        If InFunctionDialog() Then
            QuantsheetCall = "(calculated when you press OK)"
            Exit Function
        End If
    End If

    On Error GoTo failed
    ReDim passed(0 To 3 + UBound(arguments) - LBound(arguments))
    passed(0) = ADDIN_VERSION
    passed(1) = functionName
    passed(2) = CountsFrom1904()
    For place = LBound(arguments) To UBound(arguments)
        passed(3 + place - LBound(arguments)) = PlainValue(arguments(place))
    Next place
    ' The add-in names itself as the caller, so that xlwings never looks into the user's workbook for code.
    QuantsheetCall = WithErrorValues(XLPy.CallUDF(DISPATCHER, "dispatch", passed, ThisWorkbook))
    lastFailure = ""
    Exit Function

failed:
    lastFailure = Err.Description
    QuantsheetCall = CVErr(xlErrValue)
End Function

Public Sub QuantsheetButton(ByVal action As String, ByVal book As Workbook)
    On Error GoTo failed
    XLPy.CallUDF DISPATCHER, "load", Array(ADDIN_VERSION), ThisWorkbook
    XLPy.CallUDF DISPATCHER, "press", Array(ADDIN_VERSION, action, lastFailure), book
    Exit Sub

failed:
    MsgBox "Quantsheet could not reach Python. Run ""quantsheet doctor"" in a terminal." & vbCrLf & vbCrLf & Err.Description, vbExclamation, "Quantsheet"
End Sub

Public Sub QuantsheetRibbon(ByVal control As Object)
    If ActiveWorkbook Is Nothing Then
        QuantsheetButton control.Tag, ThisWorkbook
    Else
        QuantsheetButton control.Tag, ActiveWorkbook
    End If
End Sub

' Value2 keeps dates and currency as plain numbers.
Private Function PlainValue(Optional ByVal argument As Variant) As Variant
    If IsMissing(argument) Then
        PlainValue = Empty
    ElseIf TypeName(argument) <> "Range" Then
        PlainValue = argument
    ElseIf argument.Areas.Count > 1 Then
        PlainValue = CVErr(xlErrRef)
    Else
        PlainValue = UsedPart(argument).Value2
    End If
End Function

' A large range is cut at the bottom and the right only, so that ranges side by side stay in step.
Private Function UsedPart(ByVal selected As Range) As Range
    Dim used As Range
    Dim height As Long
    Dim breadth As Long

    height = selected.Rows.Count
    breadth = selected.Columns.Count
    If height > GENEROUS_ROWS Or breadth > GENEROUS_COLUMNS Then
        Set used = selected.Worksheet.UsedRange
        height = Clamped(used.Row + used.Rows.Count - selected.Row, height)
        breadth = Clamped(used.Column + used.Columns.Count - selected.Column, breadth)
    End If
    Set UsedPart = selected.Resize(height, breadth)
End Function

Private Function Clamped(ByVal wanted As Long, ByVal most As Long) As Long
    Clamped = wanted
    If wanted > most Then Clamped = most
    If wanted < 1 Then Clamped = 1
End Function

' Python sends every number as a Double, and an error as the Long that is its number.
Private Function WithErrorValues(ByVal result As Variant) As Variant
    Dim across As Long
    Dim down As Long

    If Not IsArray(result) Then
        If VarType(result) = vbLong Then result = CVErr(result)
    ElseIf IsOneRow(result) Then
        For across = LBound(result) To UBound(result)
            If VarType(result(across)) = vbLong Then result(across) = CVErr(result(across))
        Next across
    Else
        For across = LBound(result, 2) To UBound(result, 2)
            For down = LBound(result, 1) To UBound(result, 1)
                If VarType(result(down, across)) = vbLong Then result(down, across) = CVErr(result(down, across))
            Next down
        Next across
    End If
    WithErrorValues = result
End Function

Private Function IsOneRow(ByRef values As Variant) As Boolean
    IsOneRow = True
    On Error Resume Next
    IsOneRow = UBound(values, 2) < LBound(values, 2)
End Function

Private Function CountsFrom1904() As Boolean
    On Error Resume Next
    CountsFrom1904 = ActiveWorkbook.Date1904
    CountsFrom1904 = Application.Caller.Worksheet.Parent.Date1904
End Function

' Excel disables its standard commands while the dialog is open.
Private Function InFunctionDialog() As Boolean
    On Error Resume Next
    InFunctionDialog = Not Application.CommandBars("Standard").Controls(1).Enabled
End Function
