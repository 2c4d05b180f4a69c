from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    WHOLE,
    Cells,
    Chart,
    Check,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.formats import DATE_OR_NUMBER
from quantsheet.templates.studies.etf_substitution.paper import PAPER
from quantsheet.templates.studies.etf_substitution.summary import (
    FACTS,
    FITTED_ODDS,
    FITTED_SHARE,
    METHOD,
    ODDS,
    SHARE,
    SUMMARY,
    share_chart,
)

FIGURES = {1: "Figures 3 to 5", 2: "Figure 6", 3: "Figure 7", 4: "Figure 8"}  # by market
PARAMETERS = (
    *("Midpoint", "Midpoint standard error", "Midpoint date", "Duration", "Duration standard error"),
    *("R²", "Durbin-Watson", "Last actual share", "Last fitted share", "Warnings"),
)
# Numbers under a heading that names no time would be taken for the first product's assets.
HAS_PERIODS = When("COLUMNS(out_pair_1)=3", "Off: head the first column Date, Year or Period.")
GROWTH = {"Compound growth": "Compound growth per step"}
DATE_OR_TIME = "[>=10000]yyyy-mm-dd;0.0"
FIT_FORMATS = {
    "*date": DATE_OR_TIME,
    "Date*": DATE_OR_TIME,
    "*share": "0.0%",
    "n": WHOLE,
    "R²": DECIMAL_4,
    "Durbin*": DECIMAL_2,
    "*": "0.0",
}


def pair(market: int) -> Result:
    columns = f"TABLE_COLUMNS(in_assets,{{{2 * market - 1},{2 * market}}})"
    return Result(f"pair_{market}", f"Market {market}", or_absent(market, columns), "rows", quiet=True)


def or_absent(market: int, formula: str) -> str:
    return f'IF({exists(market).condition},{formula},"There is no such market.")'


def newcomer(market: int) -> str:
    return f"INDEX(in_assets,1,{2 * market + 1})"


def exists(market: int) -> When:
    return When(f"COLUMNS(in_assets)>{2 * market}", f"Off: the data have no market {market}.")


def if_exists(market: int, formula: str) -> str:
    return f'=IF({exists(market).condition},{formula},"")'


def fit(market: int, view: str, horizon: str = "0", method: str = "in_method") -> str:
    return f'SUBSTITUTION_FIT(out_pair_{market},{horizon},{method},in_first,in_last,in_ceiling,"{view}")'


def curves(market: int, method: str) -> Result:
    formula = or_absent(market, fit(market, "summary", method=f'"{method}"'))
    return Result(
        f"{method}_{market}", f"Market {market} by the {method} method", formula, formats=FIT_FORMATS, quiet=True
    )


def whole_path(market: int) -> Result:
    formula = or_absent(market, fit(market, "path", "MAX(in_horizon,in_short_horizon)"))
    formats = {"*share": PERCENT, "*odds": DECIMAL_4}
    return Result(f"path_{market}", f"Path of market {market}", formula, "rows", formats=formats, reported=False)


def parameters(method: str) -> Cells:
    def row(market: int) -> list[str]:
        figures = (f"INDEX(out_{method}_{market}[{heading}],2,1)" for heading in PARAMETERS)
        return [if_exists(market, formula) for formula in (newcomer(market), *figures)]

    return Cells(
        f"parameters_{method}",
        f"Table 3. The curves by the {method} method",
        [["Newcomer", *PARAMETERS], *map(row, FIGURES)],
        formats=FIT_FORMATS,
    )


def projected_shares(market: int) -> list[str]:
    def last(column: int, horizon: str) -> str:
        return f"INDEX(out_path_{market},ROWS(out_shares)+{horizon},{column})"

    ahead = (last(FITTED_SHARE, horizon) for horizon in ("0", "in_short_horizon", "in_horizon"))
    return [if_exists(market, formula) for formula in (newcomer(market), last(SHARE, "0"), *ahead)]


def market_sheet(market: int) -> Sheet:
    whole = f"out_path_{market}"
    seen, fitted = f"{whole}[{SHARE}]", f"{whole}[{FITTED_SHARE}]"
    is_past = f"{whole}[2]<=INDEX({whole},ROWS(out_shares),2)"

    def path(name: str, title: str, horizon: str, share: int, odds: int) -> Columns:
        places = {"Period": 1, "t": 2, "Share": share, "Odds": odds}
        columns = {
            heading: f"INDEX({whole},2,{place}):INDEX({whole},ROWS(out_shares)+{horizon},{place})"
            for heading, place in places.items()
        }
        return Columns(
            f"{name}_{market}", title, columns, formats={"Share": PERCENT, "Odds": DECIMAL_4}, reported=False
        )

    odds = [
        Series(f"out_actual_{market}[Odds]", f"out_actual_{market}[t]", name="Actual"),
        Series(f"out_fitted_{market}[Odds]", f"out_fitted_{market}[t]", name="Fitted", look="line"),
    ]

    return Sheet(
        f"Market {market}",
        f"Market {market}",
        [
            share_chart(market),
            # Calc cannot choose the range of a logarithmic axis when some odds are 0.
            Chart(
                f"{FIGURES[market]}. Odds of {{new_{market}:label}}",
                "scatter",
                odds,
                "Time, in {time_unit}",
                "Share / (1 - share)",
                log_y=True,
                y_range=(0.001, 100),
            ),
            Columns(
                f"drawn_{market}",
                "The first chart's data",
                {
                    "Period": f"{whole}[1]",
                    "Actual": f'IF(ISNUMBER({seen}),{seen},IF({is_past},{fitted},""))',
                    "Fitted and projected": fitted,
                },
                formats={"Period": DATE_OR_NUMBER, "*": PERCENT},
                note="A chart would draw a blank as 0, so the fitted share stands in for it.",
                reported=False,
            ),
            path("actual", "Actual", "0", SHARE, ODDS),
            path("fitted", "Fitted and projected", "in_horizon", FITTED_SHARE, FITTED_ODDS),
        ],
        note="Under the model, and with a ceiling of 1, the odds lie on a straight line.",
        when=exists(market),
    )


DATA = Sheet(
    "Data",
    "Net assets or sales of the old product and the new",
    [
        Options(
            "Options",
            [
                Option("method", "Method", "nonlinear", choices=("nonlinear", "logit")),
                Option(
                    "horizon",
                    "Periods to project",
                    60,
                    note="Blank: 30% of the rows",
                    blank_means="ROUNDUP(0.3*(ROWS(in_assets)-1),0)",
                    goes_with="assets",
                ),
                Option(
                    "short_horizon",
                    "A shorter horizon",
                    36,
                    note="Blank: 60% of that",
                    blank_means="ROUND(0.6*in_horizon,0)",
                    goes_with="assets",
                ),
                Option("ceiling", "Highest possible share", 1, format="0%"),
                Option("first", "Fit from", note="Blank: the start", goes_with="assets"),
                Option("last", "Fit to", note="Blank: the end", goes_with="assets"),
            ],
        ),
        Input("assets", "Amounts", "standin-monthly.csv", "both"),
    ],
    note="The period, then two columns for each of up to four markets: the old product and the new. The whole market "
    "comes first.{example: The example is simulated.|}",
)

OVERVIEW = [
    Sheet(
        "Figure 1",
        "The logistic substitution curve",
        [
            Options(
                "The curve",
                [
                    Option("midpoint", "Midpoint of the ideal curve", 50),
                    Option("duration", "Its time from 10% to 90%", 50),
                ],
            ),
            Chart(
                "Figure 1. The ideal curve",
                "scatter",
                ["out_curve[Share]"],
                "Time",
                "Share",
                look="line",
                y_range=(0, 1),
                reported=False,
            ),
            Result(
                "curve",
                "Its values",
                f"SUBSTITUTION_CURVE({{{';'.join(map(str, range(0, 101, 5)))}}},in_midpoint,in_duration)",
                formats={"Share": PERCENT},
                reported=False,
            ),
        ],
    ),
    Sheet(
        "Overview",
        "The whole market",
        [
            Result(
                "share_growth",
                "Table 2. Shares",
                "GROWTH_TABLE(out_shares)",
                headings=GROWTH,
                quiet=True,
                formats={"Steps": WHOLE, "Compound*": PERCENT, "*": "0.0%"},
            ),
            Chart(
                "Figure 2. Shares of the whole market",
                "line",
                "out_shares",
                "Period",
                "Share",
                y_range=(0, 1),
                reported=False,
            ),
            Result(
                "growth",
                "Table 2. Amounts",
                "GROWTH_TABLE(out_pair_1)",
                headings=GROWTH,
                quiet=True,
                formats={"Total growth": "0.0%", "Compound*": PERCENT, "*": AMOUNT},
            ),
            Result("shares", "Shares", "ROW_SHARES(out_pair_1)", "rows", formats={"*": PERCENT}, reported=False),
        ],
        when=HAS_PERIODS,
    ),
    Sheet(
        "Parameters",
        "How fast the newcomer gains",
        [
            parameters("nonlinear"),
            parameters("logit"),
            Cells(
                "projections",
                "The newcomer's share by the chosen method",
                [
                    ["Newcomer", "Last actual", "Last fitted", "At the shorter horizon", "At the horizon"],
                    *map(projected_shares, FIGURES),
                ],
                note="The horizons are {short_horizon} and {horizon:# step} beyond the data.",
                formats={"*": "0.0%"},
            ),
        ],
        note="The midpoint is the time of half the ceiling; the duration runs from 10% to 90% of it. Both are in "
        "{time_unit}. A Durbin-Watson far below 2 means that the standard errors are too small.",
        when=HAS_PERIODS,
    ),
]

WORKINGS = [
    Sheet(
        "Fits",
        "The fits behind Table 3 and the charts",
        [
            Result(
                "chosen", "The whole market by the chosen method", fit(1, "summary"), formats=FIT_FORMATS, quiet=True
            ),
            *(curves(market, method) for method in ("nonlinear", "logit") for market in FIGURES),
            *map(whole_path, FIGURES),
        ],
        when=HAS_PERIODS,
        workings=True,
    ),
    Sheet("Pairs", "The two products of each market", list(map(pair, FIGURES)), workings=True),
]

STUDY = Study(
    title="Substitution of mutual funds by ETFs",
    field="economics",
    question="How fast is a new product taking the market from an old one, and when will they draw level?",
    citation='Adam Marszk, "Structure of the US investment company industry over 2000-2017: substitution analysis".',
    data="The paper does not print its monthly net assets. They are simulated here, around the curves of its Table 3. "
    "The Paper sheet uses the paper's own figures.",
    errata=["The text has bond ETFs above 40% by 2020. By Table 3 they reach 34% that year, and 41% in February 2022."],
    sheets=[DATA, *OVERVIEW, *map(market_sheet, FIGURES), *WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "The first column is read as the period.",
            HAS_PERIODS.condition,
            "The first column is not read as the period. Head it Date, Year or Period.",
        ),
        Check(
            "There is a sheet for every market.",
            f"COLUMNS(in_assets)<={2 * len(FIGURES) + 1}",
            "The markets after the fourth are left out. Put them in another workbook.",
        ),
        Check(
            "The columns after the period come in pairs.",
            "MOD(COLUMNS(in_assets),2)=1",
            "A column has no partner. After the period, each market needs the old product and then the new.",
        ),
        Check(
            "The whole market's fit raises no warning.",
            "NOT(out_path_1[#has warning])",
            "The whole market's curve is doubtful, as the warning says. Add periods, or try the options first or "
            "method.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method=METHOD,
    synonyms=[
        "S-curve",
        "Fisher-Pry",
        "diffusion of innovation",
        "market share",
        "technology adoption",
        "krzywa logistyczna",
    ],
)
