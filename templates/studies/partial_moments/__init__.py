from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    WHOLE,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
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
from quantsheet.templates.studies.partial_moments.paper import DISTINCT, PAPER

SHORT_WINDOWS = range(1, 7)
ALL_WINDOWS = range(1, 16)
RANKINGS = 8
TARGETS = [step / 200 for step in range(-4, 7)]


def ratios(view: str, first: str, last: str) -> str:
    return f'FUND_RATIOS(in_returns,in_benchmark,in_rf,in_target,in_periods_per_year,{first},{last},in_ddof,"{view}")'


def window(number: int, column: int = 1) -> str:
    return f"INDEX(in_windows,{number + 1},{column})"


def in_window(view: str, number: int) -> str:
    return ratios(view, window(number, 2), window(number, 3))


def in_chosen_window(view: str) -> str:
    first, last = (f'IF(in_window="","",TABLE_VALUES(in_windows,{column},in_window))' for column in (2, 3))
    return ratios(view, first, last)


def exists(number: int) -> When:
    return When(f"ROWS(in_windows)>{number}", f"Off: there is no window {number}.")


def if_exists(number: int, formula: str) -> str:
    return f'IF({exists(number).condition},{formula},"")'


def window_name(number: int) -> str:
    return "=" + if_exists(number, window(number))


def distinct(ranks: str) -> str:
    """The six rankings that differ, over the funds that have a rank; M2-Sortino only where there is a benchmark."""
    ranked = f'TABLE_ROWS({ranks},"Omega",{ranks}[Omega])'
    without_m2 = DISTINCT.replace("M2-Sortino,", "")
    return f'TABLE_COLUMNS({ranked},IF(COUNTA(in_benchmark)>0,"{DISTINCT}","{without_m2}"))'


def friedman_row(number: int) -> list[str]:
    formulas = (
        f'TABLE_VALUES(FRIEDMAN_TEST({in_window("ranks_largest_first", number)}),"Value","Q")',
        f"CHISQ.DIST.RT(out_friedman[@, Q],{RANKINGS - 1})",
        'IF(out_friedman[@, p-value]<in_alpha,"they differ","no difference shown")',
    )
    return [window_name(number), *("=" + if_exists(number, formula) for formula in formulas)]


def window_key(name: str) -> Cells:
    return Cells(
        name, "Windows", [["Number", "Name"], *([n, window_name(n)] for n in SHORT_WINDOWS)], needs=["windows"]
    )


def window_ranks(number: int) -> Result:
    ranks = in_window("ranks_largest_first", number)
    return Result(
        f"ranks_{number}", f"Table 1. Window {number}", ranks, "rows", formats={"*": WHOLE}, when=exists(number)
    )


def window_agreement(number: int) -> list[Result]:
    def agreement(view: str) -> str:
        return f'RANK_AGREEMENT({distinct(f"out_ranks_{number}")},"kendall","min","{view}")'

    insignificant = Highlight(f"N(out_p_{number}[@])>in_alpha", "bad")
    return [
        Result(f"tau_{number}", f"Table 3. Window {number}", agreement("matrix"), shades=[insignificant]),
        Result(f"p_{number}", f"Its p-values, window {number}", agreement("p_values"), formats={"*": DECIMAL_4}),
    ]


DATA = [
    Sheet(
        "Returns",
        "The funds' returns",
        [
            Options(
                "Options",
                [
                    Option("target", "Target return per period", 0),
                    Option("ddof", "Subtracted from the periods", 0, choices=(0, 1)),
                    Option("periods_per_year", "Periods to annualise by", 1),
                    Option("alpha", "Significance level", 0.05),
                ],
            ),
            Input("returns", "Simple returns, as fractions", "standin-returns.csv", "both"),
        ],
        note="Dates, then a column per fund. The example is a stand-in: US share portfolios, not the paper's funds.",
    ),
    Sheet(
        "Market",
        "Benchmark, risk-free return and windows",
        [
            Input("benchmark", "Benchmark", "standin-market.csv", columns=["Date", "Market"], goes_with="returns"),
            Input("rf", "Risk-free return", "standin-market.csv", columns=["Date", "Risk-free"], goes_with="returns"),
            Input(
                "windows",
                "Windows",
                "standin-windows.csv",
                goes_with="returns",
                note="Name, first and last year or date. Tables 1 and 3 take the first six, Table 2 up to fifteen.",
            ),
        ],
        note="All three may be left empty. Returns are matched to the funds' by date.",
    ),
]

RATIOS = [
    Sheet(
        "Ratios",
        "Ratios and ranks in one window",
        [
            Options(
                "Options",
                [
                    Option(
                        "window",
                        "Window",
                        "1981-1982",
                        choices="in_windows[1]",
                        note="Blank: all dates",
                        goes_with="returns",
                    )
                ],
            ),
            Result(
                "concordance",
                "Agreement of the rankings",
                f'RANK_AGREEMENT({distinct("out_ranks")},"kendall","min","concordance")',
            ),
            Result(
                "downside",
                "Ratios",
                in_chosen_window("downside"),
                "rows",
                formats={"*": DECIMAL_4},
                note="For d, lower is better.",
            ),
            Result(
                "ranks",
                "Ranks, best first",
                in_chosen_window("ranks"),
                "rows",
                formats={"*": WHOLE},
                shades=[Highlight("@=1")],
            ),
        ],
    ),
    Sheet(
        "One fund",
        "One fund over all dates",
        [
            Options(
                "Options",
                [
                    Option(
                        "fund",
                        "Fund",
                        choices="in_returns[#headings]",
                        note="Blank: the first",
                        blank_means="1",
                        goes_with="returns",
                    )
                ],
            ),
            Cells(
                "fund_ratios",
                "Ratios",
                [
                    ["Measure", "=INDEX(out_fund,1,COLUMNS(out_fund))"],
                    ["Sortino ratio", "=SORTINO(out_fund,in_target,in_periods_per_year,in_ddof)"],
                    ["Omega ratio", "=OMEGA_RATIO(out_fund,in_target)"],
                    ["Upside potential ratio", "=UPSIDE_POTENTIAL(out_fund,in_target,in_ddof)"],
                ],
            ),
            Cells(
                "omega_curve",
                "Omega by target",
                [
                    ["Target", "Omega"],
                    *(
                        [target, '=IFERROR(OMEGA_RATIO(out_fund,out_omega_curve[@, Target]),"no losses")']
                        for target in TARGETS
                    ),
                ],
                formats={"Target": PERCENT},
            ),
            Chart(
                "The Omega curve", "line", [Series("out_omega_curve[Omega]", look="both")], "Target per period", "Omega"
            ),
            Result("fund", "Its returns", "TABLE_COLUMNS(in_returns,in_fund)", "rows", formats={"*": PERCENT}),
        ],
    ),
    Sheet(
        "Figure 1",
        "Sortino ratios through time",
        [
            Columns(
                "sortino",
                "Sortino ratio by window",
                {
                    "Fund": "out_downside[Fund]",
                    **{
                        window_name(n): if_exists(n, f'TABLE_VALUES({in_window("downside", n)},"Sortino")')
                        for n in SHORT_WINDOWS
                    },
                },
                formats={"*": DECIMAL_2},
                shades=[ColourScale(0)],
            ),
            Chart("Figure 1. Sortino ratios", "column", "out_sortino", "Fund", "Sortino ratio"),
        ],
        note="The first six windows on the Market sheet.",
        needs=["windows"],
    ),
]

SIMILARITY = [
    Sheet(
        "Table 1",
        "Ranks by window",
        [window_key("rank_windows"), *map(window_ranks, SHORT_WINDOWS)],
        note="As in the paper, rank 1 is the largest value of every ratio, so d runs backwards.",
    ),
    Sheet(
        "Table 2",
        "Friedman's test by window",
        [
            Cells(
                "friedman",
                "Table 2. Do the eight ratios rank the funds differently?",
                [["Window", "Q", "p-value", "Verdict"], *map(friedman_row, ALL_WINDOWS)],
            )
        ],
        note="Every ranking has the same mean rank by construction, so this test has next to no power: it passes even "
        "the reversed d. Kendall's tau in Table 3, and W on the Ratios sheet, are the measures to go by.",
        needs=["windows", "benchmark"],
    ),
    Sheet(
        "Table 3",
        "Kendall's tau between the rankings",
        [window_key("tau_windows"), *(block for n in SHORT_WINDOWS for block in window_agreement(n))],
        note="Coefficients that are not significant are red. Funds with no returns or no losses are left out.",
    ),
]

STUDY = Study(
    title="Fund rankings by partial moments",
    field="performance",
    question="How do funds rank when only losses count as risk, and does the choice among Sortino, Omega and their "
    "relatives change the league table?",
    citation='"Podobieństwo miar opartych na momentach cząstkowych wyznaczonych dla funduszy akcyjnych '
    'w latach 2004-2015", SGGW Warsaw.',
    data="The paper does not print its returns. The stand-in is real: monthly returns for 1981-1992 of ten US "
    "size-decile and three industry portfolios, the market and the Treasury bill, from the data sets Pricing and Capm "
    "of the R package Ecdat (Verbeek, A Guide to Modern Econometrics). The Paper sheet uses the paper's own ranks.",
    errata=[
        "Friedman's test has 7 degrees of freedom, one fewer than the ratios, not one fewer than the funds. No verdict "
        "changes.",
        "The caption of Table 2 names Fischer for Friedman.",
    ],
    sheets=[*DATA, *RATIOS, *SIMILARITY],
    paper=PAPER,
    checks=[
        Check("The returns look like fractions: none is below -1.", "MIN(in_returns)>=-1"),
        Check("Table 2 has room for every window.", f"ROWS(in_windows)-1<={len(ALL_WINDOWS)}"),
        *(
            Check(
                f"The {what} lacks no date of the funds.",
                f'ISERROR(SEARCH("{name} lacks",IF(ROWS(out_downside),notes_downside)))',
            )
            for name, what in (("benchmark", "benchmark"), ("rf", "risk-free return"))
        ),
    ],
)
