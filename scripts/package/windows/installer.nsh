!include "WinMessages.nsh"

; Windows keeps this folder on each user's PATH, so the command needs no change to the PATH itself.
!define COMMAND_LINK "$LOCALAPPDATA\Microsoft\WindowsApps\sluice.cmd"

!macro customInstall
  ; The folder's name is left to cmd.exe to expand, as a user's name may be outside its code page.
  WriteRegExpandStr HKCU "Environment" "SLUICE_COMMAND" "$INSTDIR\resources\command\sluice.cmd"
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=5000
  FileOpen $0 "${COMMAND_LINK}" w
  FileWrite $0 '@"%SLUICE_COMMAND%" %*$\r$\n'
  FileClose $0

  ; electron-builder registers schemes on the other systems only.
  WriteRegStr HKCU "Software\Classes\sluice" "" "URL:Sluice link"
  WriteRegStr HKCU "Software\Classes\sluice" "URL Protocol" ""
  WriteRegStr HKCU "Software\Classes\sluice\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" -- "%1"'
!macroend

!macro customUnInstall
  Delete "${COMMAND_LINK}"
  DeleteRegValue HKCU "Environment" "SLUICE_COMMAND"
  DeleteRegKey HKCU "Software\Classes\sluice"
!macroend
