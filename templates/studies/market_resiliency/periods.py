"""Tables 1 to 4: the daily measures by company, size group and period."""

from quantsheet.templates.kit import (
    DECIMAL_4,
    P_VALUE,
    PERCENT,
    WHOLE,
    Cells,
    Chart,
    ColourScale,
    Columns,
    Option,
    Options,
    Result,
    Sheet,
    When,
)

FINE_PERCENT = "0.000%"
# The measures by their places among the daily panel's variables, since a pasted panel has its own headings.
MEASURES = {"spread": ("realised spread", 3), "ratio": ("liquidity ratio", 4)}
BOTH = '"3;4"'
GROUPS = 'TABLE_ROWS(TABLE_COLUMNS(out_sizes,"Group"),"Company",out_spread[#labels])'


def by_period(columns: int | str, statistic: str) -> str:
    return f'PERIOD_STATS(out_daily,{columns},in_periods,"{statistic}")'


def table_1(name: str) -> list[Sheet]:
    measure, place = MEASURES[name]
    formats = {"*": FINE_PERCENT}
    return [
        Sheet(
            name.capitalize(),
            f"The {measure} by company and period",
            [
                Result(
                    name,
                    "Table 1. Mean of the daily values",
                    by_period(place, "mean"),
                    "both",
                    formats=formats,
                    shades=[ColourScale()],
                )
            ],
            needs=["periods"],
        ),
        Sheet(
            f"{name.capitalize()} by size",
            f"The {measure} by size group and period",
            [
                Chart(f"Mean {measure}", "column", f"out_{name}_means", "Size group", measure.capitalize()),
                Result(
                    f"{name}_means",
                    "Table 1. Mean of the companies",
                    f'GROUP_STATS(out_{name},{GROUPS},"mean")',
                    "both",
                    formats=formats,
                ),
            ],
        ),
    ]


def period_option(name: str, label: str, number: int) -> Option:
    """While blank, the periods before, in and after the crisis are the last three."""
    fallback = f"INDEX(in_periods,MAX(2,ROWS(in_periods)-{4 - number}),1)"
    return Option(name, label, f"P{number}", choices="in_periods[1]", blank_means=fallback, goes_with="periods")


def against_crisis(period: str) -> list[str]:
    pair = ("in_crisis", f"in_{period}")
    correlations = [f'IFERROR(TABLE_COLUMNS(out_correlations,{each}),"")' for each in pair]
    days = [f"MAX(TABLE_VALUES({by_period(3, 'count')},{each}))" for each in pair]

    def tested(statistic: str, alpha: float = 0.05) -> str:
        return (
            f'=TABLE_VALUES(CORRELATION_EQUALITY_TEST({",".join(correlations + days)},{alpha}),"Value","{statistic}")'
        )

    return [
        f'=in_crisis&" against "&in_{period}',
        *map(tested, ("T", "Correlations", "Critical value")),
        tested("Critical value", 0.01),
        *map(tested, ("p-value", "Largest gap")),
    ]


RELATION = [
    Sheet(
        "Correlations",
        "How the two measures move together",
        [
            Result(
                "correlations",
                "Pearson's r of the daily values",
                by_period(BOTH, "correlation"),
                "both",
                formats={"*": DECIMAL_4},
                shades=[ColourScale(0)],
            )
        ],
        needs=["periods"],
    ),
    Sheet(
        "Table 2",
        "Did the correlations change in the crisis?",
        [
            Options(
                "Periods",
                [
                    period_option("before", "Before", 2),
                    period_option("crisis", "Crisis", 3),
                    period_option("after", "After", 4),
                ],
                note="Blank: the last three periods. They should not overlap.",
            ),
            Cells(
                "table_2",
                "Table 2. Larntz and Perlman's test",
                [
                    ["Periods", "T", "Companies", "Critical at 5%", "Critical at 1%", "p-value", "Largest gap"],
                    *map(against_crisis, ("before", "after")),
                ],
                formats={"Companies": WHOLE, "p-value": P_VALUE, "*": DECIMAL_4},
                when=When(
                    "AND(in_crisis<>in_before,in_crisis<>in_after)",
                    "Off: choose a crisis that differs from the periods before and after it.",
                ),
            ),
        ],
        note="The test takes days as independent. Daily values are autocorrelated, so it rejects somewhat too readily.",
        needs=["periods"],
    ),
    Sheet(
        "Tables 3 and 4",
        "The correlations by size group",
        [
            Result(
                "table_3",
                "Table 3. Fisher's z",
                f'GROUP_STATS(IFERROR({by_period(BOTH, "fisher_z")},""),{GROUPS})',
                "rows",
                formats={"n": WHOLE, "*": DECIMAL_4},
            ),
            Result(
                "table_4",
                "Table 4. Share significant at 5%",
                'GROUP_STATS(INDEX(out_significant,0,2),INDEX(out_significant,0,1),"mean")',
                "rows",
                formats={"*": PERCENT},
            ),
        ],
        needs=["periods"],
    ),
]

GROUP_OF = 'IFERROR(TABLE_VALUES(out_sizes,"Group",out_tests[#labels]),"")'
WORKINGS = Sheet(
    "Workings",
    "The tests behind Table 4",
    [
        Result(
            "tests",
            "Each correlation against 0",
            f'CORRELATION_TEST(IFERROR(out_correlations,""),{by_period(3, "count")})',
            "rows",
        ),
        Columns(
            "significant",
            "By group and period",
            {"Sample": f'IF({GROUP_OF}="","",{GROUP_OF}&", "&out_tests[2])', "Significant": "1*out_tests[Significant]"},
        ),
    ],
)
