from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    PERCENT,
    WHOLE,
    Cells,
    Chart,
    Check,
    Columns,
    Grows,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.studies.board_diversity_roe.paper import PAPER
from quantsheet.templates.studies.board_diversity_roe.samples import (
    GROUP_SHEET,
    NEEDED_COLUMNS,
    P_HEADING,
    WIDE_ENOUGH,
    WORKINGS,
    sample,
)
from quantsheet.templates.studies.board_diversity_roe.summary import FACTS, SCATTER, SUMMARY, of_slope

THREE_YEARS = When("ROWS(out_years)>3", "Off: the lags need at least three years.")
TWO_YEARS = When("ROWS(out_years)>2", "Off: this needs at least two years.")
COEFFICIENTS = {"n": WHOLE, "*p-value": P_VALUE, "t": DECIMAL_2, "*": DECIMAL_4}
SIGNIFICANT = Highlight("AND(ISNUMBER(@),@<in_alpha)", "bold", ["*p-value"])
SIDES = "The p-values are {sided}; bold is significant at {alpha:%}."


def correlation_sheets(number: int, title: str, x: str, lags: str, diff: int = 0) -> list[Sheet]:
    name, formula = f"table_{number}", f'PANEL_CORRELATIONS(out_data,"ROE","{x}","{lags}",{diff},"Sector",in_tails'
    bold = Highlight(f"AND(ISNUMBER(out_{name}_p[@]),out_{name}_p[@]<in_alpha)", "bold")
    correlations = Result(
        name, f"Table {number}. {title}", f"{formula})", "both", formats={"Lag": WHOLE, "*": "0.00"}, shades=[bold]
    )
    p_values = Result(
        f"{name}_p", "p-values, {sided}", f'{formula},"p_values")', "both", formats={"*": P_VALUE}, quiet=True
    )
    return [
        Sheet(
            f"Table {number}",
            title,
            [correlations],
            note="Across companies, by the year of ROE; the lag is in years. Bold is significant at {alpha:%} by a "
            "{sided} test. Among this many tests, some are so by chance.",
            when=THREE_YEARS,
        ),
        Sheet(f"Table {number} p", f"The p-values behind Table {number}", [p_values], when=THREE_YEARS, workings=True),
    ]


def model(
    name: str, title: str, rows: str = "", lag: int = 0, x: str = "Share", diff: int = 0, windows: bool = False
) -> Result:
    """One regression of ROE, on the rows that a column of the samples marks. Reports show its slope among SLOPES."""
    include, spans = sample(rows) if rows else '""', "in_windows" if windows else '""'
    grows: Grows = "rows" if windows else "fixed"
    shares = sample("Share a year before") if lag else "INDEX(out_data,0,5)"
    usable = f"AND(SUM({include})>3,MAXIFS({shares},{include},1)>MINIFS({shares},{include},1))"
    enough = When(usable, "Off: too few rows qualify, or their shares are all equal.")
    return Result(
        name,
        title,
        f'PANEL_OLS(out_data,"ROE","{x}",{lag},{diff},{spans},{include},in_effects,in_errors,in_tails)',
        grows,
        formats=COEFFICIENTS,
        shades=[SIGNIFICANT],
        note=SIDES,
        needs=["windows"] * windows,
        when=enough if rows else TWO_YEARS if lag else None,
        quiet=name != "all_4a",
        reported=windows,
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
                    note="Blank: the first",
                ),
                Option("lower", "Lower threshold of women's share", 0.15, format=PERCENT),
                Option("upper", "Upper threshold", 0.25, format=PERCENT),
                Option("alpha", "Significance level", 0.05),
                Option(
                    "tails",
                    "Tails",
                    1,
                    choices=(1, 2),
                    blank_means="2",
                    goes_with="panel",
                    note="Blank: 2. The paper's 1 halves every p-value.",
                ),
                Option("effects", "Fixed effects", "none", choices=("none", "object", "period", "both")),
                Option("errors", "Standard errors", "classical", choices=("classical", "hc3", "hac", "cluster")),
            ],
        ),
        Input("windows", "Windows of years", "windows.csv", goes_with="panel", note="Optional."),
        Input(
            "panel",
            "Companies",
            "standin-panel.csv",
            formats={"ROE": PERCENT},
            note="Keep this order of columns. 1 in the optional last one leaves a company out of half of Table 7.",
            least_columns=NEEDED_COLUMNS,
        ),
    ],
    note="Company, year, sector, women and men on the management board, the same on the supervisory board, and ROE."
    "{example_panel: The example is simulated; in its financial firms alone, ROE falls with women's share.|}",
)

SHARES = Sheet(
    "Figure 1",
    "Women's share of the seats",
    [
        Chart("Figure 1. Women's share of all companies' seats", "column", "out_shares", "Year", "Share of seats"),
        Columns(
            "shares",
            "Women's share by year",
            {
                "Year": "out_years[#labels]",
                "Management board": 'IFERROR(out_years[2]/(out_years[2]+out_years[3]),"")',
                "Supervisory board": 'IFERROR(out_years[4]/(out_years[4]+out_years[5]),"")',
                "Both boards": "(out_years[2]+out_years[4])/(out_years[2]+out_years[3]+out_years[4]+out_years[5])",
            },
            formats={"*": PERCENT},
        ),
        *(
            Result(
                view, title, f'GROWTH_TABLE(out_shares,"{view}")', "rows", when=TWO_YEARS, quiet=True, reported=False
            )
            for view, title in (("chain", "Previous year = 1"), ("fixed_base", "First year = 1"))
        ),
    ],
)

MODEL_NOTE = "Model 4a explains ROE by the same year's share, and 4b by the previous year's."
REGRESSIONS = [
    Sheet(
        "Table 4",
        "Regressions in the sector {focus:label}",
        [
            SCATTER,
            model("focus_4a", "Table 4. Model 4a", "Focus"),
            model("table_4b", "Table 4. Model 4b", "Focus", 1),
            model("table_4a", "Table 4. Model 4a, by window", "Focus", windows=True),
        ],
        note=MODEL_NOTE,
    ),
    Sheet(
        "Tables 5 and 6",
        "Regressions where women hold more seats",
        [
            model("above_4a", "Table 5. Companies ever above {lower:%}: 4a", "Ever above"),
            model("table_5b", "Table 5. The same companies: 4b", "Ever above", 1),
            model("table_6a", "Table 6. Company-years at {upper:%} or over: 4a", "High"),
            model("table_6b", "Table 6. Company-years that follow such a year: 4b", "High before", 1),
            model("table_5a", "Table 5. Companies ever above {lower:%}: 4a, by window", "Ever above", windows=True),
        ],
        note=MODEL_NOTE,
    ),
]

BLAU_SAMPLES = {
    "all": ("All companies", ""),
    "focus": ("Sector examined apart", "Focus"),
    "other": ("Other sectors", "Other"),
}
BLAU = Sheet(
    "Table 10",
    "Regressions on Blau's index",
    [
        model(f"table_10_{name}_{letter}", f"Table 10. {title}: 4{letter}", rows, lag, "Blau")
        for name, (title, rows) in BLAU_SAMPLES.items()
        for lag, letter in enumerate("ab")
    ],
    note=f"{MODEL_NOTE} The sector examined apart is {{focus:label}}.",
)

ALL_COMPANIES = Sheet(
    "All companies",
    "Regressions over all companies and years",
    [
        model("all_4a", "4a. ROE on the same year's share"),
        model("all_4b", "4b. ROE on the share a year before", lag=1),
        Result(
            "within",
            "4a with company and year effects, errors clustered by company",
            'PANEL_OLS(out_data,"ROE","Share",0,0,"","","both","cluster",in_tails)',
            formats=COEFFICIENTS,
            shades=[SIGNIFICANT],
            note=f"Unlike the pooled tests, it does not treat one company's years as independent. {SIDES}",
            when=THREE_YEARS,
            quiet=True,
            reported=False,
        ),
    ],
)

FURTHER = Sheet(
    "Further models",
    "Longer lags and changes, over all companies",
    [
        model("model_4c", "4c. ROE on the share two years before", lag=2),
        model("model_5a", "5a. The change in ROE on the change in the share", diff=1),
        model("model_5b", "5b. The change in ROE on the previous change in the share", lag=1, diff=1),
    ],
    when=THREE_YEARS,
)


def slopes(name: str, title: str, models: dict[str, str], note: str) -> Cells:
    columns = ("Estimate", "Standard error", "p-value", "R²", "n")
    header = ["Model", "Slope", "Standard error", P_HEADING, "R²", "n"]
    rows = [[label, *(f"={of_slope(each, column)}" for column in columns)] for each, label in models.items()]
    return Cells(name, title, [header, *rows], formats=COEFFICIENTS, shades=[SIGNIFICANT], note=note, when=WIDE_ENOUGH)


SLOPES = Sheet(
    "Slopes",
    "The regressions side by side",
    [
        slopes(
            "slopes",
            "ROE on women's share of the seats",
            {
                "all_4a": "All companies, same year",
                "all_4b": "All companies, a year before",
                "model_4c": "All companies, two years before",
                "within": "Company and year effects, clustered",
                "model_5a": "Changes, same year",
                "model_5b": "Changes, a year before",
                "focus_4a": "Sector examined apart, same year",
                "table_4b": "Sector examined apart, a year before",
                "above_4a": "Ever above the lower threshold, same year",
                "table_5b": "Ever above the lower threshold, a year before",
                "table_6a": "At the upper threshold or over, same year",
                "table_6b": "At the upper threshold or over, a year before",
            },
            "The thresholds are {lower:%} and {upper:%}. A model with too few rows or years is not fitted.",
        ),
        slopes(
            "blau_slopes",
            "ROE on Blau's index of diversity",
            {
                f"table_10_{name}_{letter}": f"{title}, {when}"
                for name, (title, _) in BLAU_SAMPLES.items()
                for letter, when in (("a", "same year"), ("b", "a year before"))
            },
            "The index is 0 for boards of one sex, and 0.5 for even ones.",
        ),
    ],
    note="The sector examined apart is {focus:label}. Bold is significant at {alpha:%}.",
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
        SLOPES,
        SHARES,
        *correlation_sheets(2, "Correlations of ROE and women's share", "Share", "0;1;2"),
        *correlation_sheets(3, "Correlations of the changes in ROE and in women's share", "Share", "0;1", diff=1),
        ALL_COMPANIES,
        *REGRESSIONS,
        GROUP_SHEET,
        *correlation_sheets(9, "Correlations of ROE and Blau's index", "Blau", "0;1"),
        BLAU,
        FURTHER,
        WORKINGS,
    ],
    paper=PAPER,
    checks=[
        Check(
            f"The panel has its {NEEDED_COLUMNS} columns.",
            WIDE_ENOUGH.condition,
            f"The panel needs {NEEDED_COLUMNS} columns, in the order that its sheet gives; found {{columns}}. For "
            "other "
            "variables, use the template panel-regression.",
        ),
        Check(
            "No number of seats is negative.",
            "IF(ROWS(out_data)>1,MIN(INDEX(in_panel,0,4):INDEX(in_panel,0,7))>=0,TRUE)",
            "Columns 4 to 7 must count seats, but some of their numbers are negative; check the order of the columns.",
        ),
        Check(
            "ROE is a fraction, not per cent: its median lies between -1 and 1.",
            "ABS(MEDIAN(out_data[ROE]))<1",
            "ROE seems to be in per cent, so the slopes are 100 times too large; divide column 8 by 100.",
        ),
        Check(
            "The sector examined apart occurs in the panel.",
            f"SUM({sample('Focus')})>0",
            "No company is in the sector {focus:label}; change the option focus.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Women's share is their part of the seats on the management and supervisory boards together, and Blau's "
    "index is twice that share times the men's. The return on equity (ROE) is correlated with both and regressed on "
    "each by least squares, in the same year and with lags, over all companies and in subsamples. One model adds "
    "company and year effects and clusters its errors by company. Means are compared by Cochran and Cox's test. All "
    "p-values are {sided}.",
    synonyms=["gender diversity", "corporate governance", "women on boards", "profitability", "kobiety w zarządach"],
)
