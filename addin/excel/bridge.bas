Attribute VB_Name = "QuantsheetBridge"
' Starts Python through the DLL of xlwings, and keeps the connection.
' Everything is fixed when the add-in is built, so no settings file, workbook or folder can choose what runs.
Option Explicit
Option Private Module

Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal path As LongPtr) As LongPtr
#If Win64 Then
Private Const LIBRARY As String = "{library64}"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{library64}" (ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
#Else
Private Const LIBRARY As String = "{library32}"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{library32}" (ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
#End If

Private server As Object
' Why Python did not start. While it is set, every call fails at once.
Private startFailure As String

Private Function Interpreter() As String
    Interpreter = {interpreter}
End Function

Public Function XLPyCommand() As String
    XLPyCommand = """" & Interpreter() & """ " & {arguments}
End Function

Public Function LoggedCommand(ByVal shellPath As String, ByVal logFile As String) As String
    LoggedCommand = """" & shellPath & """ /D /C """ & XLPyCommand() & " 2>""" & logFile & """"""
End Function

Public Function XLPy() As Object
    If server Is Nothing And startFailure = "" Then StartServer
    If server Is Nothing Then Err.Raise vbObjectError + 1, "Quantsheet", startFailure
    Set XLPy = server
End Function

Public Function HasFailedToStart() As Boolean
    HasFailedToStart = startFailure <> ""
End Function

' The next call connects again, and starts Python if it has ended.
Public Sub Disconnect()
    Set server = Nothing
    startFailure = ""
End Sub

Private Sub StartServer()
    Dim result As Variant

    On Error GoTo failed
    If Dir(Interpreter()) = "" Then
        startFailure = Interpreter() & " is gone."
    ElseIf Not LibraryIsLoaded() Then
        startFailure = LIBRARY & " is neither beside " & Interpreter() & " nor in the folder above."
    ElseIf XLPyDLLActivateAuto(result, XLPyCommand(), 1) = 0 Then
        Set server = result
    Else
        startFailure = result
        If InStr(startFailure, "exited") > 0 Then startFailure = "Python stopped as it started. " & LastComplaint()
    End If
    Exit Sub

failed:
    If startFailure = "" Then startFailure = Err.Description
End Sub

' A virtual environment keeps the DLL in the folder above its interpreter.
Private Function LibraryIsLoaded() As Boolean
    Dim folder As String
    Dim level As Long

    folder = Interpreter()
    For level = 1 To 2
        folder = Left(folder, InStrRev(folder, "\", Len(folder) - 1))
        If LoadLibraryW(StrPtr(folder & LIBRARY)) <> 0 Then
            LibraryIsLoaded = True
            Exit Function
        End If
    Next level
End Function

' Python's complaint goes to a hidden console, so it is started once more with its errors sent to a file.
Private Function LastComplaint() As String
    Dim logFile As String
    Dim textLine As String
    Dim channel As Integer
    Dim unused As Variant

    logFile = Environ("TEMP") & "\quantsheet-start.log"
    XLPyDLLActivateAuto unused, LoggedCommand(Environ("ComSpec"), logFile), 1
    channel = FreeFile
    Open logFile For Input As #channel
    Do While Not EOF(channel)
        Line Input #channel, textLine
        If Trim(textLine) <> "" Then LastComplaint = textLine
    Loop
    Close #channel
    Kill logFile
End Function
