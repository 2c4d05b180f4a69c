from quantsheet.templates.kit import (
    DECIMAL_4,
    PERCENT,
    WHOLE,
    Chart,
    Check,
    Columns,
    Grows,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.studies.board_diversity_roe.paper import PAPER
from quantsheet.templates.studies.board_diversity_roe.samples import GROUP_SHEET, WORKINGS, sample

THREE_YEARS = When("ROWS(out_years)>3", "Off: the lags need at least three years.")
COEFFICIENTS = {"n": WHOLE, "*": DECIMAL_4}
SIGNIFICANT = Highlight("AND(ISNUMBER(@),@<in_alpha)", "bold", ["p-value"])


def correlation_sheets(number: int, title: str, x: str, lags: str, diff: int = 0) -> list[Sheet]:
    name, formula = f"table_{number}", f'PANEL_CORRELATIONS(out_data,"ROE","{x}","{lags}",{diff},"Sector",in_tails'
    formats = {"*": DECIMAL_4}
    bold = Highlight(f"AND(ISNUMBER(out_{name}_p[@]),out_{name}_p[@]<in_alpha)", "bold")
    return [
        Sheet(
            f"Table {number}",
            title,
            [Result(name, f"Table {number}. Correlations", f"{formula})", "both", formats=formats, shades=[bold])],
            note="Across companies, by the year of ROE. The lag is in years. Bold is significant.",
            when=THREE_YEARS,
        ),
        Sheet(
            f"Table {number} p",
            f"The p-values behind Table {number}",
            [Result(f"{name}_p", "p-values", f'{formula},"p_values")', "both", formats=formats)],
            note="Among this many tests, some small p-values arise by chance.",
            when=THREE_YEARS,
        ),
    ]


def model(
    name: str, title: str, rows: str = "", lag: int = 0, x: str = "Share", diff: int = 0, windows: bool = False
) -> Result:
    """One regression of ROE, on the rows that a column of the samples marks."""
    include, spans = sample(rows) if rows else '""', "in_windows" if windows else '""'
    grows: Grows = "rows" if windows else "fixed"
    shares = sample("Share a year before") if lag else "INDEX(out_data,0,5)"
    usable = f"AND(SUM({include})>3,MAXIFS({shares},{include},1)>MINIFS({shares},{include},1))"
    enough = When(usable, "Off: too few rows qualify, or their shares are all equal.") if rows else None
    return Result(
        name,
        title,
        f'PANEL_OLS(out_data,"ROE","{x}",{lag},{diff},{spans},{include},in_effects,in_errors,in_tails)',
        grows,
        formats=COEFFICIENTS,
        shades=[SIGNIFICANT],
        when=enough,
    )


DATA = Sheet(
    "Panel",
    "Boards and profitability, by company and year",
    [
        Options(
            "Options",
            [
                Option(
                    "focus",
                    "Sector examined apart",
                    "financial",
                    choices="out_sectors[#labels]",
                    blank_means="INDEX(in_panel,2,3)",
                    goes_with="panel",
                ),
                Option("lower", "Lower threshold of women's share", 0.15, format=PERCENT),
                Option("upper", "Upper threshold", 0.25, format=PERCENT),
                Option("alpha", "Significance level", 0.05),
                Option("tails", "Tails", 1, choices=(1, 2), note="The paper's 1 halves every p-value."),
                Option("effects", "Fixed effects", "none", choices=("none", "object", "period", "both")),
                Option("errors", "Standard errors", "classical", choices=("classical", "hc3", "hac", "cluster")),
            ],
        ),
        Input("windows", "Windows of Tables 4 and 5", "windows.csv", goes_with="panel", note="Empty: all years."),
        Input(
            "panel",
            "Companies",
            "standin-panel.csv",
            formats={"ROE": PERCENT},
            note="Keep this order of columns. 1 in the optional last one leaves a company out of half of Table 7.",
        ),
    ],
    note="The example is simulated: in its financial firms alone, ROE falls with women's share of the seats.",
)

SHARES = Sheet(
    "Figure 1",
    "Women's share of the seats",
    [
        Chart("Figure 1. Women's share of all companies' seats", "column", "out_shares", "Year", "Share of seats"),
        Columns(
            "shares",
            "By year",
            {
                "Year": "out_years[#labels]",
                "Management board": "out_years[2]/(out_years[2]+out_years[3])",
                "Supervisory board": "out_years[4]/(out_years[4]+out_years[5])",
            },
            formats={"*": PERCENT},
        ),
        Result("chain", "Previous year = 1", 'GROWTH_TABLE(out_shares,"chain")', "rows"),
        Result("fixed_base", "First year = 1", 'GROWTH_TABLE(out_shares,"fixed_base")', "rows"),
    ],
)

MODEL_NOTE = "Model 4a explains ROE by the same year's share, and 4b by the previous year's. Bold is significant."
REGRESSIONS = [
    Sheet(
        "Table 4",
        "Regressions in the sector examined apart",
        [
            Chart(
                "ROE against women's share, all years pooled",
                "scatter",
                [Series("out_points[ROE]", name="Company-years"), Series("out_points[Fitted]", look="line")],
                "Women's share of the seats",
                "ROE",
            ),
            model("table_4b", "Table 4. Model 4b", "Focus", 1),
            model("table_4a", "Table 4. Model 4a, by window", "Focus", windows=True),
        ],
        note=MODEL_NOTE,
    ),
    Sheet(
        "Tables 5 and 6",
        "Regressions where women hold more seats",
        [
            model("table_5a", "Table 5. Companies ever above the lower threshold: 4a", "Ever above", windows=True),
            model("table_5b", "Table 5. The same companies: 4b", "Ever above", 1),
            model("table_6a", "Table 6. Company-years at the upper threshold or over: 4a", "High"),
            model("table_6b", "Table 6. Company-years that follow such a year: 4b", "High before", 1),
        ],
        note=MODEL_NOTE,
    ),
]

BLAU = Sheet(
    "Table 10",
    "Regressions on Blau's index",
    [
        model(f"table_10_{name}_{letter}", f"Table 10. {title}: 4{letter}", rows, lag, "Blau")
        for name, title, rows in (
            ("other", "The other sectors", "Other"),
            ("focus", "The sector examined apart", "Focus"),
            ("all", "All companies", ""),
        )
        for lag, letter in enumerate("ab")
    ],
    note=MODEL_NOTE,
)

FURTHER = Sheet(
    "Further models",
    "Models that the paper does not print",
    [
        model("model_4c", "4c. ROE on the share two years before", lag=2),
        model("model_5a", "5a. The change in ROE on the change in the share", diff=1),
        model("model_5b", "5b. The change in ROE on the previous change in the share", lag=1, diff=1),
        Result(
            "within",
            "4a with company and year effects, errors clustered by company",
            'PANEL_OLS(out_data,"ROE","Share",0,0,"","","both","cluster",in_tails)',
            formats=COEFFICIENTS,
            shades=[SIGNIFICANT],
            note="The pooled tests treat one company's years as independent. This one does not.",
        ),
    ],
    note="All companies, all years.",
    when=THREE_YEARS,
)

STUDY = Study(
    title="Women on boards and the return on equity",
    field="regression",
    question="Does women's share of board seats go with a company's profitability, in the same year or later?",
    citation='Krzysztof Kompa and Dorota Witkowska, "Czy obecność kobiet w kierownictwie wpływa na rentowność kapitału '
    'własnego spółek notowanych na GPW?".',
    data="The paper lists its 32 companies but prints none of their data. The panel here is simulated, with invented "
    "firms. The windows and thresholds are the paper's, and so are the one-sided tests.",
    errata=[
        "Table 3: the pooled correlations with and without a lag are the same figures, so one set is a copy.",
        "Table 7: the four means at a share of 0 contradict each other. The text counts 37 such cases, the table 33.",
        "Table 8: the text says that ROE is lower where women are fewer; the table and the conclusion say the reverse.",
        "Table 10: the non-financial R² of model 4a is 0.0173, not 0.1073.",
    ],
    sheets=[
        DATA,
        SHARES,
        *correlation_sheets(2, "ROE and women's share", "Share", "0;1;2"),
        *correlation_sheets(3, "Changes in ROE and in women's share", "Share", "0;1", diff=1),
        *REGRESSIONS,
        GROUP_SHEET,
        *correlation_sheets(9, "ROE and Blau's index of diversity", "Blau", "0;1"),
        BLAU,
        FURTHER,
        WORKINGS,
    ],
    paper=PAPER,
    checks=[
        Check("No number of seats is negative.", "MIN(INDEX(in_panel,0,4):INDEX(in_panel,0,7))>=0"),
        Check(
            "ROE is a fraction, not per cent: its median lies between -1 and 1.", "ABS(MEDIAN(INDEX(in_panel,0,8)))<1"
        ),
        Check("The sector examined apart occurs in the panel.", f"SUM({sample('Focus')})>0"),
    ],
)
