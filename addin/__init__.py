"""Carries cells to the functions and back, for Excel, LibreOffice and the command line."""

__version__ = "0.2.0"
