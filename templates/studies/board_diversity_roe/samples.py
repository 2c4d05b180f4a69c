"""The measures and samples made from the panel, and Tables 7 and 8, which compare groups of it."""

from quantsheet.templates.kit import DECIMAL_4, PERCENT, WHOLE, Cells, Columns, Result, Sheet

_SEATS = "in_panel[4]+in_panel[5]+in_panel[6]+in_panel[7]"
_SHARE, _HIGHEST = "out_data[Share]", "out_samples[Highest share]"


def _at_least(share: str, threshold: str) -> str:
    return f"ISNUMBER({share})*({share}>={threshold})"


def _transformed(method: str) -> str:
    return f'TABLE_VALUES(PANEL_TRANSFORM(out_data,"Share","{method}"),1)'


def _high_or_none(kept: str) -> str:
    """1 at the upper threshold or over and 2 with no woman, so that the statistic has the paper's sign."""
    return f'IF({kept},IF(out_samples[High]=1,1,IF(ISNUMBER({_SHARE})*({_SHARE}=0),2,"")),"")'


_KEPT = "IFERROR(in_panel[9]<>1,TRUE)"  # the last column is optional
_TABLE_7 = {
    "All": "out_samples[Focus]>=0",
    "All, less the excluded": _KEPT,
    "Other sectors": "out_samples[Other]=1",
    "Other sectors, less the excluded": f"out_samples[Other]*{_KEPT}",
}
_SAMPLES = {
    "Company": "in_panel[1]",
    "Year": "in_panel[2]",
    "Share a year before": _transformed("lag"),
    "Highest share": _transformed("max"),
    "Focus": "1*(in_panel[3]=in_focus)",
    "Other": "1-out_samples[Focus]",
    "Ever above": f"ISNUMBER({_HIGHEST})*({_HIGHEST}>in_lower)",
    "High": _at_least(_SHARE, "in_upper"),
    "High before": _at_least("out_samples[Share a year before]", "in_upper"),
    **{name: _high_or_none(kept) for name, kept in _TABLE_7.items()},
}


def sample(heading: str) -> str:
    """A column of the samples with its heading, which keeps blanks at its ends in step with the panel."""
    return f"INDEX(out_samples,0,{list(_SAMPLES).index(heading) + 1})"


def _compared(label: str, values: str, groups: str) -> list[str]:
    test = f'GROUP_TEST({values},{groups},"cochran_cox",in_alpha,in_tails)'
    formulas = [
        f'TABLE_VALUES(GROUP_STATS({values},{groups},"{statistic}"),2,{group})'
        for group in (1, 2)
        for statistic in ("mean", "count")
    ]
    formulas += [f'TABLE_VALUES({test},"{heading}")' for heading in ("Statistic", "Critical value", "p-value")]
    return [label, *(f'=IFERROR({formula},"too few")' for formula in formulas)]


def _header(first: str, second: str) -> list[str]:
    return [
        "Sample",
        f"ROE, {first}",
        f"n, {first}",
        f"ROE, {second}",
        f"n, {second}",
        "C",
        "Critical value",
        "p-value",
    ]


_FORMATS = {"ROE*": PERCENT, "n,*": WHOLE, "*": DECIMAL_4}
GROUP_SHEET = Sheet(
    "Tables 7 and 8",
    "Mean ROE with more and with fewer women",
    [
        Cells(
            "table_7",
            "Table 7. Company-years at the upper threshold or over, against those with no woman",
            [_header("high", "none"), *(_compared(name, "INDEX(out_data,0,4)", sample(name)) for name in _TABLE_7)],
            formats=_FORMATS,
        ),
        Cells(
            "table_8",
            "Table 8. Companies that ever reached a threshold, against the rest",
            [
                _header("reached", "never"),
                _compared("Lower threshold", "INDEX(out_companies,0,2)", "INDEX(out_companies,0,4)"),
                _compared("Upper threshold", "INDEX(out_companies,0,2)", "INDEX(out_companies,0,5)"),
            ],
            formats=_FORMATS,
        ),
    ],
    note="Cochran and Cox's test. The means differ significantly where the size of C passes the critical value.",
)


def _per_company(column: int, statistic: str) -> str:
    return f'GROUP_STATS(INDEX(out_data,0,{column}),INDEX(out_data,0,1),"{statistic}")'


def _plotted(heading: str) -> str:
    return f'TABLE_VALUES(TABLE_ROWS(out_data,"Plotted",1),"{heading}")'


_POINTS = "out_points[ROE],out_points[Share]"
WORKINGS = Sheet(
    "Workings",
    "Measures and samples",
    [
        Columns(
            "seats",
            "Seats on both boards",
            {
                # A label keeps a last row without seats in the result.
                "Row": '"Row "&ROW(in_panel[#labels])',
                "Women": f'IFERROR(IF({_SEATS}>0,in_panel[4]+in_panel[6],""),"")',
                "Men": f'IFERROR(IF({_SEATS}>0,in_panel[5]+in_panel[7],""),"")',
            },
        ),
        Columns(
            "data",
            "The panel that is analysed",
            {
                "Company": "in_panel[1]",
                "Year": "in_panel[2]",
                "Sector": "in_panel[3]",
                "ROE": "in_panel[8]",
                "Share": 'IFERROR(out_seats[Women]/(out_seats[Women]+out_seats[Men]),"")',
                "Blau": "TABLE_VALUES(DIVERSITY_INDEX(out_seats),2)",
                "Plotted": f"(in_panel[3]=in_focus)*ISNUMBER(in_panel[8])*ISNUMBER({_SHARE})",
            },
            formats={"ROE": PERCENT, "Share": PERCENT},
        ),
        Columns(
            "samples",
            "Samples",
            _SAMPLES,
            formats={"*hare*": PERCENT},
            note="The last four are the groups of Table 7: 1 is high, 2 has no woman.",
        ),
        Columns(
            "companies",
            "Companies, for Table 8",
            {
                "Company": f"TABLE_VALUES({_per_company(4, 'count')},1)",
                "Mean ROE": f'IFERROR(TABLE_VALUES({_per_company(4, "mean")},2),"")',
                "Highest share": f'IFERROR(TABLE_VALUES({_per_company(5, "max")},2),"")',
                **{
                    f"Group, {threshold}": f'IF(out_companies[Highest share]="","",'
                    f"IF(out_companies[Highest share]>=in_{threshold},1,2))"
                    for threshold in ("lower", "upper")
                },
            },
            formats={"Mean ROE": PERCENT, "Highest share": PERCENT},
        ),
        Columns(
            "points",
            "The chart of Table 4",
            {
                "Share": _plotted("Share"),
                "ROE": _plotted("ROE"),
                "Fitted": f"INTERCEPT({_POINTS})+SLOPE({_POINTS})*out_points[Share]",
            },
            formats={"*": PERCENT},
        ),
        Result(
            "years",
            "Mean seats per company",
            'GROUP_STATS(INDEX(in_panel,0,4):INDEX(in_panel,0,7),INDEX(in_panel,0,2),"mean")',
            "rows",
        ),
        Result("sectors", "Rows with an ROE", 'GROUP_STATS(INDEX(in_panel,0,8),INDEX(in_panel,0,3),"count")', "rows"),
    ],
)
