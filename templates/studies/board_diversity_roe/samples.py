"""The measures and samples made from the panel, and Tables 7 and 8, which compare groups of it."""

from quantsheet.templates.kit import DECIMAL_2, P_VALUE, PERCENT, WHOLE, Cells, Columns, Result, Sheet, When
from quantsheet.templates.kit.phrases import below_heading, count_where, with_blanks

NEEDED_COLUMNS = 8
WIDE_ENOUGH = When(f"COLUMNS(in_panel)>={NEEDED_COLUMNS}", f"Off: the panel needs {NEEDED_COLUMNS} columns.")
P_HEADING = '=IF(in_tails=1,"One-sided p-value","Two-sided p-value")'

_SHARE, _HIGHEST = "out_data[Share]", "out_samples[Highest share]"


def _given(column: int) -> str:
    return below_heading("in_panel", column)


def _at_least(share: str, threshold: str) -> str:
    return f"ISNUMBER({share})*({share}>={threshold})"


def _transformed(method: str) -> str:
    return f'TABLE_VALUES(PANEL_TRANSFORM(out_data,"Share","{method}"),1)'


_KEPT = f"IF(COLUMNS(in_panel)>{NEEDED_COLUMNS},{below_heading('in_panel', 'COLUMNS(in_panel)')}<>1,TRUE)"
_TABLE_7 = {
    "All": "out_samples[Focus]>=0",
    "All, less the excluded": f"(out_samples[Focus]>=0)*{_KEPT}",
    "Other sectors": "out_samples[Other]=1",
    "Other sectors, less the excluded": f"out_samples[Other]*{_KEPT}",
}
_SAMPLES = {
    "Company": "out_data[Company]",
    "Year": "out_data[Year]",
    "Share a year before": _transformed("lag"),
    "Highest share": _transformed("max"),
    "Focus": "1*(out_data[Sector]=in_focus)",
    "Other": "1-out_samples[Focus]",
    "Ever above": f"ISNUMBER({_HIGHEST})*({_HIGHEST}>in_lower)",
    "High": _at_least(_SHARE, "in_upper"),
    "High before": _at_least("out_samples[Share a year before]", "in_upper"),
    # The high group comes first, so that the statistic has the paper's sign.
    "Group": f'IF(out_samples[High]=1,1,IF(ISNUMBER({_SHARE})*({_SHARE}=0),2,""))',
    **{name: f'IF({kept},out_data[ROE],"")' for name, kept in _TABLE_7.items()},
}


def sample(heading: str) -> str:
    """A column of the samples with its heading, which keeps blanks at its ends in step with the panel."""
    return f"INDEX(out_samples,0,{list(_SAMPLES).index(heading) + 1})"


def _tests(name: str, title: str, values: str, groups: str) -> Result:
    formula = f'IFERROR(GROUP_TEST({values},{groups},"cochran_cox",in_alpha,in_tails),"too few")'
    return Result(name, title, formula, "rows")


def _compared(label: str, values: str, groups: str, tests: str, row: int = 1) -> list[str]:
    formulas = []
    for group in (1, 2):
        member = f"ISNUMBER({values})*({groups}={group})"
        formulas += [f'AVERAGE(IF({member},{values},""))', count_where(member)]
    formulas += [f"INDEX({tests}[{heading}],{row})" for heading in ("Statistic", "Critical value", "p-value")]
    return [label, *(f'=IFERROR({formula},"too few")' for formula in formulas)]


def _header(first: str, second: str) -> list[str]:
    groups = [f"{measure}, {group}" for group in (first, second) for measure in ("ROE", "n")]
    return ["Sample", *groups, "Statistic", "Critical value", P_HEADING]


_FORMATS = {"ROE*": PERCENT, "n,*": WHOLE, "*p-value": P_VALUE, "*": DECIMAL_2}
_THRESHOLDS = ("lower", "upper")
GROUP_SHEET = Sheet(
    "Tables 7 and 8",
    "Mean ROE with more and with fewer women",
    [
        Cells(
            "table_7",
            "Table 7. Company-years with {upper:%} of women or more, against those with none",
            [
                _header("high", "none"),
                *(
                    _compared(name, f"out_samples[{name}]", "out_samples[Group]", "out_tests_7", row)
                    for row, name in enumerate(_TABLE_7, 1)
                ),
            ],
            formats=_FORMATS,
            note="The other sectors are all but {focus:label}. The excluded have a 1 in the panel's ninth column.",
            when=WIDE_ENOUGH,
        ),
        Cells(
            "table_8",
            "Table 8. Companies that ever reached a threshold, against the rest",
            [
                _header("reached", "never"),
                *(
                    _compared(
                        f"{each.capitalize()} threshold",
                        "out_companies[Mean ROE]",
                        f"out_companies[Group, {each}]",
                        f"out_tests_{each}",
                    )
                    for each in _THRESHOLDS
                ),
            ],
            formats=_FORMATS,
            note="The thresholds of women's share are {lower:%} and {upper:%}.",
            when=WIDE_ENOUGH,
        ),
    ],
    note="Cochran and Cox's test. The means differ significantly where the statistic's size passes the critical value.",
)

_SEATS = "+".join(map(_given, (4, 5, 6, 7)))
_ALL_GIVEN = "*".join(f"ISNUMBER({_given(column)})" for column in (4, 5, 6, 7))
_POINTS = "out_points[ROE],out_points[Share]"
_ROE_AND_SHARE = "INDEX(out_data,0,4):INDEX(out_data,0,5),INDEX(out_data,0,1)"
WORKINGS = Sheet(
    "Workings",
    "Measures and samples",
    [
        Columns(
            "data",
            "The panel that is analysed",
            {
                **{name: with_blanks(_given(column)) for column, name in enumerate(("Company", "Year", "Sector"), 1)},
                "ROE": with_blanks(_given(8)),
                "Share": f'IFERROR(IF({_ALL_GIVEN},({_given(4)}+{_given(6)})/({_SEATS}),""),"")',
                "Blau": f'IF(ISNUMBER({_SHARE}),2*{_SHARE}*(1-{_SHARE}),"")',
                "Plotted": f"(out_data[Sector]=in_focus)*ISNUMBER(out_data[ROE])*ISNUMBER({_SHARE})",
            },
            formats={"ROE": PERCENT, "Share": PERCENT},
        ),
        Columns(
            "samples",
            "Samples",
            _SAMPLES,
            formats={"*hare*": PERCENT},
            note="In Table 7, group 1 is high and 2 has no woman; the last four columns are its samples' ROE.",
        ),
        _tests("tests_7", "Table 7's tests", f"{sample('All')}:{sample(list(_TABLE_7)[-1])}", sample("Group")),
        *(
            Result(each, f"Each company's {each}", f'IFERROR(GROUP_STATS({_ROE_AND_SHARE},"{word}"),"")', "rows")
            for each, word in (("means", "mean"), ("maxima", "max"))
        ),
        Columns(
            "companies",
            "Companies, for Table 8",
            {
                "Company": "out_means[#labels]",
                "Mean ROE": "out_means[2]",
                "Highest share": "out_maxima[3]",
                **{
                    f"Group, {each}": f'IF(out_companies[Highest share]="","",'
                    f"IF(out_companies[Highest share]>=in_{each},1,2))"
                    for each in _THRESHOLDS
                },
            },
            formats={"Mean ROE": PERCENT, "Highest share": PERCENT},
        ),
        *(
            _tests(f"tests_{each}", f"Table 8, {each}", "INDEX(out_companies,0,2)", f"INDEX(out_companies,0,{column})")
            for column, each in enumerate(_THRESHOLDS, 4)
        ),
        Result(
            "plotted",
            "The rows of the sector examined apart",
            'TABLE_ROWS(out_data,"Plotted",1)',
            "rows",
            quiet=True,
            when=When("SUM(out_data[Plotted])>1", "Off: the sector examined apart has too few rows."),
        ),
        Columns(
            "points",
            "The chart of Table 4",
            {
                "Share": "out_plotted[Share]",
                "ROE": "out_plotted[ROE]",
                "Fitted": f"IFERROR(INTERCEPT({_POINTS})+SLOPE({_POINTS})*out_points[Share],"
                "AVERAGE(out_points[ROE])+0*out_points[Share])",
            },
            formats={"*": PERCENT},
        ),
        Result(
            "years",
            "Mean seats per company",
            'GROUP_STATS(INDEX(in_panel,0,4):INDEX(in_panel,0,7),INDEX(in_panel,0,2),"mean")',
            "rows",
            reported=False,
        ),
        Result(
            "sectors",
            "Rows with an ROE",
            'GROUP_STATS(INDEX(in_panel,0,8),INDEX(in_panel,0,3),"count")',
            "rows",
            reported=False,
        ),
    ],
    when=WIDE_ENOUGH,
)
