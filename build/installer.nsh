# electron-builder's uninstaller removes its whole folder, so that folder must never hold a registry.
!include LogicLib.nsh

!macro refuse MESSAGE
  MessageBox MB_OK|MB_ICONSTOP "${MESSAGE}" /SD IDOK
  SetErrorLevel 2
  Quit
!macroend

# VARIABLE names the folder in which Sitecode makes a data folder.
!macro refuseDataFolder VARIABLE
  ReadEnvStr $0 ${VARIABLE}
  StrLen $1 "$INSTDIR\"
  StrCpy $0 "$0\Sitecode\" $1
  ${If} $0 == "$INSTDIR\"
    !insertmacro refuse "Sitecode keeps its registry under $INSTDIR, and uninstalling would delete it. Run this again and choose another folder."
  ${EndIf}
!macroend

# A section here runs before the one that installs, and in a silent install too.
!macro customHeader
  !ifndef BUILD_UNINSTALLER
    Section "-Check the folder"
      !insertmacro refuseDataFolder LOCALAPPDATA
      !insertmacro refuseDataFolder PUBLIC
      ${If} ${FileExists} "$INSTDIR\*.sitecode"
        !insertmacro refuse "$INSTDIR holds a registry, and uninstalling would delete it. Move the registry, or choose another folder."
      ${EndIf}
    SectionEnd
  !endif
!macroend

# electron-builder leaves the program's path unquoted, and it may have spaces.
!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\Sitecode registry\shell\open\command" "" '"$appExe" "%1"'
!macroend

!macro customUnInstall
  ${If} ${FileExists} "$INSTDIR\*.sitecode"
    !insertmacro refuse "$INSTDIR holds a registry, which uninstalling would delete. Move it and its backups, then try again."
  ${EndIf}
!macroend
