"""Adds a folder to the user's PATH or takes it out. Setup runs this, since NSIS would cut a long PATH short."""

import ntpath
import sys


def changed(path: str, folder: str, present: bool) -> str:
    def spelling(entry: str) -> str:
        return ntpath.normcase(entry).rstrip("\\")

    others = [entry for entry in path.split(";") if spelling(entry) != spelling(folder)] if path else []
    return ";".join([*others, folder] if present else others)


if sys.platform == "win32" and __name__ == "__main__":
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            value, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            value, kind = "", winreg.REG_EXPAND_SZ
        winreg.SetValueEx(key, "Path", 0, kind, changed(value, sys.argv[2], present=sys.argv[1] == "add"))
