"""Two aids beside the analysis: groups from printed p-values, and times from dates."""

import datetime

from quantsheet.templates.kit import DATE, DECIMAL_2, P_VALUE, PERCENT, Columns, Input, Option, Options, Result, Sheet
from quantsheet.templates.kit.phrases import below_heading

SECTIONS, OPENED, CLOSED = (below_heading("in_sections", column) for column in (1, 3, 4))
SAME_GROUP = "--(out_paired[Group]=TRANSPOSE(out_paired[Group]))"

TOOLS = [
    Sheet(
        "Pairwise p",
        "Groups from p-values that you already have",
        [
            Input(
                "pairs",
                "Pairs that do not differ",
                "table-2-pairs.csv",
                columns=["First", "Second", "p"],
                goes_with="sections",
                formats={"p": P_VALUE},
                note="A pair that is not listed counts as different.",
            ),
            Columns(
                "paired",
                "The groups, and their closures",
                {
                    "Section": SECTIONS,
                    "Group": f'TABLE_VALUES(GROUP_BY_PVALUES(in_pairs,{SECTIONS},in_alpha),"Members",{SECTIONS})',
                    "Share of the group closed": f"MMULT({SAME_GROUP},{CLOSED})/MMULT({SAME_GROUP},{OPENED})",
                },
                formats={"Share*": PERCENT},
                reported=False,
            ),
        ],
        note="{example_pairs:The example is the eight pairs that the paper prints. |}Sections and counts come from the "
        "Sections sheet.",
        needs=["pairs", "sections"],
    ),
    Sheet(
        "Dates",
        "Times from a register's dates",
        [
            Options(
                "Options",
                [
                    Option("as_of", "Observed until", datetime.datetime(2013, 12, 31), format=DATE),
                    Option("unit", "Unit", "months", choices=("days", "months", "years")),
                ],
            ),
            Input(
                "dates",
                "Dates",
                "standin-dates.csv",
                goes_with="firms",
                note="Leave the closing date of an active firm blank.",
            ),
            Result(
                "durations",
                "Time and closure",
                "SURVIVAL_TIMES(INDEX(in_dates,0,2),INDEX(in_dates,0,3),in_as_of,in_unit)",
                "rows",
                formats={"Duration": DECIMAL_2},
                note="Paste these as values into the Firms sheet.",
                reported=False,
            ),
        ],
        note="{example_dates:The example's six firms are invented.|}",
        needs=["dates"],
    ),
]
