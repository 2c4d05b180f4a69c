"""The defined names by which a template's formulas, its charts and the add-in's buttons find things.

Saved workbooks carry these, so they never change. docs/architecture.md describes the format.
"""

STUDY_NAME = "quantsheet_study"
FORMAT_NAME = "quantsheet_format"
FORMAT_VERSION = 2
ROLE_NAME = "quantsheet_role"  # of each sheet

INPUT = "in_"  # an option's cell, or the filled part of a table
AREA = "area_"  # all the room that a table may fill
RESULT = "out_"
NOTES = "notes_"  # the cell in which a result starts: its notes, or its failure
FACT = "fact_"  # one value that sentences, titles and checks use
DEFAULT = "if_blank_"  # fact_if_blank_x is what stands in for the option x while it is blank
APPLIES = "applies_"  # fact_applies_x is 0 while the option x has no effect
TEXTS = "quantsheet_texts"  # the live texts: as declared, whether shown, and filled in
SUMMARY = "summary_"  # and title, answer, figures, assumed or data
COLUMN = "column"  # without spills: column2_out_x is the second column of a Columns block
PRINTED = "paper_"  # a table from the paper, which no button touches
CHECKS = "quantsheet_checks"  # the checks on About: text in the first column, state in the last
CHART = "plot_"  # a chart and its ranges; SERIES formulas refuse names that begin with R or C
FORMAT_1_CHART = "chart_"
SERIES = "series_"  # for a chart with a series per column: the header cells that name its series
MOST_SERIES = 16
