"""Recalculates and exports workbook files with no spreadsheet program."""
