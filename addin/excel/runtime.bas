Attribute VB_Name = "QuantsheetRuntime"
' Carries calls from cells, buttons and the ribbon to Python, and results back.
Option Explicit

Private Const DISPATCHER As String = "quantsheet.addin.excel.dispatcher"
Private Const ADDIN_VERSION As String = "{version}"
Private Const GENEROUS_ROWS As Long = 5000
Private Const GENEROUS_COLUMNS As Long = 200

' Python's reason if it cannot be reached, for Explain error.
Private lastFailure As String

' The stubs in workbooks of format 1 pass a third argument.
Public Function QuantsheetCall(ByVal functionName As String, ByVal arguments As Variant, Optional ByVal unused As Boolean) As Variant
Attribute QuantsheetCall.VB_Description = "Used by Quantsheet's own functions; not for formulas."
    Dim passed() As Variant
    Dim place As Long

    QuantsheetCall = CVErr(xlErrValue)
    If HasFailedToStart() Then Exit Function

    On Error GoTo failed
    ReDim passed(0 To 3 + UBound(arguments) - LBound(arguments))
    passed(0) = ADDIN_VERSION
    passed(1) = functionName
    passed(2) = CountsFrom1904()
    For place = LBound(arguments) To UBound(arguments)
        If AwaitsCalculation(arguments(place)) Then
            QuantsheetCall = CVErr(xlErrNA)
            Exit Function
        End If
        passed(3 + place - LBound(arguments)) = PlainValue(arguments(place))
    Next place
    QuantsheetCall = WithErrorValues(FromPython("dispatch", passed))
    lastFailure = ""
    Exit Function

failed:
    lastFailure = Err.Description
    If HasFailedToStart() And Application.DisplayAlerts Then ReportFailure lastFailure
End Function

' A button is also the way to try again after Python failed to start.
Public Sub QuantsheetButton(ByVal action As String, ByVal book As Workbook)
    Dim hadFailed As Boolean
    Dim closing As Variant

    hadFailed = HasFailedToStart()
    If hadFailed Then Disconnect
    On Error GoTo failed
    FromPython "load", Array(ADDIN_VERSION)
    If hadFailed Then Application.CalculateFull
    closing = XLPy.CallUDF(DISPATCHER, "press", Array(ADDIN_VERSION, action, lastFailure), book)
    ' Shown from here, since Excel complains while a call to Python stays open.
    If closing(0) <> "" Then MsgBox closing(0), IIf(closing(1), vbExclamation, vbInformation), "Quantsheet"
    Exit Sub

failed:
    ReportFailure Err.Description
End Sub

Public Sub QuantsheetRibbon(ByVal control As Object)
    If ActiveWorkbook Is Nothing Then
        QuantsheetButton control.Tag, ThisWorkbook
    Else
        QuantsheetButton control.Tag, ActiveWorkbook
    End If
End Sub

' No workbook is passed, so xlwings neither wraps one nor looks into it for code.
' A second try replaces a Python that has ended since the last call.
Private Function FromPython(ByVal procedure As String, ByVal passed As Variant) As Variant
    On Error Resume Next
    FromPython = XLPy.CallUDF(DISPATCHER, procedure, passed)
    If Err.Number = 0 Then Exit Function
    On Error GoTo 0
    If Not HasFailedToStart() Then Disconnect
    FromPython = XLPy.CallUDF(DISPATCHER, procedure, passed)
End Function

Private Sub ReportFailure(ByVal reason As String)
    MsgBox "Quantsheet could not reach Python, so its formulas show #VALUE!." & vbCrLf & vbCrLf & reason & vbCrLf & vbCrLf & _
        "To find the cause, run this in a terminal: " & {doctor} & vbCrLf & _
        "If that fails too, install Quantsheet again. Any Quantsheet button makes another try.", vbExclamation, "Quantsheet"
End Sub

' Excel calls a function before the cells that it reads are calculated, when they read as empty, and again afterwards.
Private Function AwaitsCalculation(Optional ByVal argument As Variant) As Boolean
    If TypeName(argument) <> "Range" Then Exit Function
    AwaitsCalculation = IsPending(argument.Cells(1, 1)) Or IsPending(argument.Cells(argument.Rows.Count, argument.Columns.Count))
End Function

Private Function IsPending(ByVal cell As Range) As Boolean
    If IsEmpty(cell.Value2) Then IsPending = cell.HasFormula
End Function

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
