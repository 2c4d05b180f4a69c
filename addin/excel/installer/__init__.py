"""Builds Quantsheet-Setup.exe, on Linux: python -m quantsheet.addin.excel.installer"""
