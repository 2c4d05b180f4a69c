; Installs Quantsheet for one user, without administrator's rights. __main__.py defines the capitalised settings.
; Exit code 0: done. 2: stopped, and nothing was changed. 3: the files are in place, but the add-in is not.
Target amd64-unicode
RequestExecutionLevel user
SetCompressor /SOLID ${COMPRESSOR}
Name "Quantsheet ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Quantsheet"

!include LogicLib.nsh
!include MUI2.nsh
!include WinMessages.nsh

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Quantsheet"
!define START_MENU "$SMPROGRAMS\Quantsheet"
InstallDirRegKey HKCU "${LISTING}" InstallLocation

!define MUI_FINISHPAGE_TEXT "Start Excel to find the Quantsheet tab.$\n$\nThe Start menu has the manual, and a self-check that shows whether the add-in works in your Excel."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Fail code text
  MessageBox MB_OK|MB_ICONSTOP "${text}" /SD IDOK
  SetErrorLevel ${code}
  Quit
!macroend

; Sets $9 if the file is held open.
!macro NoteIfInUse file
  ${If} ${FileExists} "${file}"
    ClearErrors
    FileOpen $0 "${file}" a
    ${If} ${Errors}
      StrCpy $9 "busy"
    ${Else}
      FileClose $0
    ${EndIf}
  ${EndIf}
!macroend

!macro AwaitExcelClosed folder
  ${Do}
    StrCpy $9 ""
    FindWindow $0 "XLMAIN"
    ${IfThen} $0 <> 0 ${|} StrCpy $9 "busy" ${|}
    !insertmacro NoteIfInUse "$APPDATA\Microsoft\Excel\XLSTART\quantsheet.xlam"
    !insertmacro NoteIfInUse "${folder}\python\python.exe"
    ${IfThen} $9 == "" ${|} ${Break} ${|}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL "Close Excel and any running quantsheet command, then choose Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

; Leaves the exit code in $0 and the output in $1.
!macro Python arguments
  nsExec::ExecToStack '"$INSTDIR\python\python.exe" -I -B -m ${arguments}'
  Pop $0
  Pop $1
!macroend

!macro ChangePath action
  !insertmacro Python 'quantsheet.addin.excel.installer.user_path ${action} "$INSTDIR\bin"'
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

Section
  ReadRegStr $8 HKCU "${LISTING}" InstallLocation
  !insertmacro AwaitExcelClosed "$8"
  ${If} $8 != $INSTDIR
  ${AndIf} ${FileExists} "$INSTDIR\python\python.exe"
  ${AndIfNot} ${FileExists} "$INSTDIR\bin\quantsheet.exe"
    !insertmacro Fail 2 "$INSTDIR holds another program's Python. Choose another folder."
  ${EndIf}
  ${If} $8 != ""
  ${AndIf} ${FileExists} "$8\Uninstall.exe"
    DetailPrint "Removing the older copy"
    ExecWait '"$8\Uninstall.exe" /S _?=$8' $0
    ${If} $0 <> 0
      !insertmacro Fail 2 "The older copy in $8 could not be removed."
    ${EndIf}
    Delete "$8\Uninstall.exe"
    RMDir "$8"
  ${EndIf}

  SetOutPath "$INSTDIR"
  File /r "${PROGRAM}/*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  WriteRegStr HKCU "${LISTING}" DisplayName "Quantsheet"
  WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTING}" NoModify 1
  WriteRegDWORD HKCU "${LISTING}" NoRepair 1
  CreateDirectory "${START_MENU}"
  CreateShortcut "${START_MENU}\Quantsheet self-check.lnk" "$INSTDIR\self-check.xlsm"
  CreateShortcut "${START_MENU}\Quantsheet manual.lnk" "$INSTDIR\manual\README.html"
  !insertmacro ChangePath add
  !insertmacro Python "quantsheet.addin.cli install excel"
  ${If} $0 != 0
    !insertmacro Fail 3 "The add-in was not installed. $1"
  ${EndIf}
SectionEnd

Section Uninstall
  !insertmacro AwaitExcelClosed "$INSTDIR"
  !insertmacro Python "quantsheet.addin.excel.installer.own_addin"
  !insertmacro ChangePath remove
  Delete "${START_MENU}\Quantsheet self-check.lnk"
  Delete "${START_MENU}\Quantsheet manual.lnk"
  RMDir "${START_MENU}"
  DeleteRegKey HKCU "${LISTING}"
  SetOutPath "$TEMP"
  !include "${REMOVAL}"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  SetErrorLevel 0
SectionEnd
