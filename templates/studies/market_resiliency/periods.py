"""Tables 1 to 4: the daily measures by company, size group and period."""

from quantsheet.templates.kit import (
    DECIMAL_4,
    P_VALUE,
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
from quantsheet.templates.kit.phrases import column_headed, count_where

FINE_PERCENT = "0.000%"
# The measures by their places among the daily panel's variables, since a pasted panel has its own headings.
MEASURES = {"spread": ("realised spread", 3), "ratio": ("liquidity ratio", 4)}
BOTH = '"3;4"'
GROUPS = "out_groups"
APART = When(
    "AND(in_crisis<>in_before,in_crisis<>in_after)",
    "Off: choose a crisis that differs from the periods before and after it.",
)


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
                    f"Table 1. Mean {measure} of each company",
                    by_period(place, "mean"),
                    "both",
                    formats=formats,
                    shades=[ColourScale()],
                    quiet=True,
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
                    f"Table 1. Mean {measure} of each size group",
                    f'GROUP_STATS(IFERROR(out_{name},""),{GROUPS},"mean")',
                    "both",
                    quiet=name == "ratio",
                    formats=formats,
                ),
            ],
        ),
    ]


def period_option(name: str, label: str, number: int) -> Option:
    """While blank, the periods before, in and after the crisis are the last three."""
    fallback = f"INDEX(in_periods,MAX(2,ROWS(in_periods)-{4 - number}),1)"
    return Option(name, label, f"P{number}", choices="in_periods[1]", blank_means=fallback, goes_with="periods")


def change_in_crisis(name: str) -> list[str]:
    """Over the companies that have a mean in both periods."""
    before, crisis = (column_headed(f"out_{name}", f"in_{period}") for period in ("before", "crisis"))
    both = f"ISNUMBER({before})*ISNUMBER({crisis})"
    means = [f'=IFERROR(AVERAGE(IF({both},{each},"")),"")' for each in (before, crisis)]
    gap, count = "ABS(out_crisis[@, Crisis]-out_crisis[@, Before])", "out_crisis[@, Companies]"
    t = f'{gap}*SQRT({count})/STDEV.S(IF({both},{crisis}-{before},""))'
    counts = [f"={count_where(each)}" for each in (both, f"{both}*({crisis}>{before})")]
    return [MEASURES[name][0].capitalize(), *means, *counts, f'=IFERROR(T.DIST.2T({t},{count}-1),"")']


def equality_test(period: str) -> Result:
    pair = ("in_crisis", f"in_{period}")
    correlations = [f'IFERROR(TABLE_COLUMNS(out_correlations,{each}),"")' for each in pair]
    days = [f"MAX({column_headed('out_days', each)})" for each in pair]
    formula = f"CORRELATION_EQUALITY_TEST({','.join(correlations + days)})"
    return Result(f"against_{period}", f"The crisis against the period {period}", formula, when=APART, reported=False)


def against_crisis(period: str) -> list[str]:
    def tested(statistic: str) -> str:
        return f"=out_against_{period}[{statistic}, Value]"

    return [
        f'=in_crisis&" against "&in_{period}',
        *map(tested, ("T", "Correlations", "Critical value")),
        f"=NORM.S.INV((1+0.99^(1/out_against_{period}[Correlations, Value]))/2)",
        *map(tested, ("p-value", "Largest gap")),
    ]


CRISIS = Sheet(
    "Crisis",
    "Did the measures change in the crisis?",
    [
        Options(
            "Periods",
            [
                period_option("before", "Before the crisis", 2),
                period_option("crisis", "The crisis", 3),
                period_option("after", "After the crisis", 4),
            ],
            note="Blank: the last three periods. They should not overlap.",
        ),
        Cells(
            "crisis",
            "The companies' means in {crisis:label} against {before:label}",
            [
                ["Measure", "Before", "Crisis", "Companies", "Companies higher", "p-value"],
                *map(change_in_crisis, MEASURES),
            ],
            formats={"Companies*": WHOLE, "p-value": P_VALUE, "*": FINE_PERCENT},
            note="The p-value is that of a two-sided paired t-test, which the paper does not make.",
            when=APART,
        ),
    ],
    needs=["periods"],
)

RELATION = [
    Sheet(
        "Correlations",
        "How the two measures move together",
        [
            Result(
                "correlations",
                "Pearson's r of the two daily measures",
                by_period(BOTH, "correlation"),
                "both",
                formats={"*": DECIMAL_4},
                shades=[ColourScale(0)],
                quiet=True,
            )
        ],
        needs=["periods"],
    ),
    Sheet(
        "Table 2",
        "Did the correlations change in the crisis?",
        [
            Cells(
                "table_2",
                "Table 2. Larntz and Perlman's test",
                [
                    ["Periods", "T", "Companies", "Critical at 5%", "Critical at 1%", "p-value", "Largest gap"],
                    *map(against_crisis, ("before", "after")),
                ],
                formats={"Companies": WHOLE, "p-value": P_VALUE, "*": DECIMAL_4},
                when=APART,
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
                "Table 3. Fisher's z of the correlations",
                f'GROUP_STATS(IFERROR({by_period(BOTH, "fisher_z")},""),{GROUPS})',
                "rows",
                formats={"n": WHOLE, "*": DECIMAL_4},
                headings={"Variable": "Period"},
                quiet=True,
            ),
            Result(
                "table_4",
                "Table 4. Share of the correlations that are significant at 5%",
                'GROUP_STATS(INDEX(out_significant,0,2),INDEX(out_significant,0,1),"mean")',
                "rows",
                formats={"*": "0%"},
                headings={"Group": "Group and period"},
                quiet=True,
            ),
        ],
        needs=["periods"],
    ),
]

GROUP_OF = "VLOOKUP(out_tests[#labels],out_groups,2,FALSE)"
WORKINGS = Sheet(
    "Workings",
    "The groups, the days and the tests",
    [
        *map(equality_test, ("before", "after")),
        Columns(
            "groups",
            "Size groups",
            {
                "Company": "out_spread[#labels]",
                "Group": 'IFERROR(TABLE_VALUES(out_sizes,"Group",out_spread[#labels]),"")',
            },
            needs=["values"],
        ),
        Result(
            "tests",
            "Each correlation against 0",
            'CORRELATION_TEST(IFERROR(out_correlations,""),out_days)',
            "rows",
            quiet=True,
        ),
        Columns(
            "significant",
            "By group and period",
            {"Sample": f'IF({GROUP_OF}="","",{GROUP_OF}&", "&out_tests[2])', "Significant": "1*out_tests[Significant]"},
        ),
        Result("days", "Days in each period", by_period(3, "count"), "both", quiet=True),
    ],
    needs=["periods"],
)
