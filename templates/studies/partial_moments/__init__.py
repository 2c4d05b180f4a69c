from quantsheet.templates.kit import (
    DECIMAL_2,
    P_VALUE,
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
from quantsheet.templates.kit.phrases import at_first, bound_of
from quantsheet.templates.studies.fund_blocks import (
    COMMON_PERIOD,
    FRACTIONS,
    GROWTH_CHARTS,
    GROWTH_WORKINGS,
    MISSING,
    covered,
    fund_option,
    history_sheet,
)
from quantsheet.templates.studies.partial_moments.paper import DISTINCT, PAPER
from quantsheet.templates.studies.partial_moments.summary import FACTS, LEADER, LEAGUE, SUMMARY

SHORT_WINDOWS = range(1, 7)
ALL_WINDOWS = range(1, 16)
RANKINGS = 8
DOWNSIDE = ("Omega", "Omega-Sharpe", "Gain-loss", "Sortino", "Ziemba", "M2-Sortino", "UPR", "d")
Q_ROW = 4  # of FRIEDMAN_TEST's summary
TARGETS = [step / 10 for step in range(-4, 7)]  # in standard deviations, so that they suit any frequency


def ratios(view: str, first: str, last: str) -> str:
    inputs = "in_returns,in_benchmark,in_rf,in_target,in_periods_per_year"
    return f'FUND_RATIOS({inputs},{first},{last},in_ddof,"{view}","returns",{MISSING})'


def window(number: int, column: int = 1) -> str:
    return f"INDEX(in_windows,{number + 1},{column})"


def in_window(view: str, number: int) -> str:
    return ratios(view, window(number, 2), window(number, 3))


def in_chosen_window(view: str) -> str:
    first, last = (f'IF(in_window="","",{bound_of("in_windows", "in_window", column)})' for column in (2, 3))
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


def enough_ranked(ranks: str) -> When:
    return When(f"COUNT({ranks}[Omega])>2", "Off: fewer than three funds have a rank.")


def friedman_row(number: int) -> list[str]:
    ranks = f"out_ranks_{number}" if number in SHORT_WINDOWS else in_window("ranks_largest_first", number)
    formulas = (
        f"INDEX(FRIEDMAN_TEST({ranks}),{Q_ROW},2)",
        f"CHISQ.DIST.RT(out_friedman[@, Q],{RANKINGS - 1})",
        'IF(out_friedman[@, p-value]<in_alpha,"they differ","no difference shown")',
    )
    return [window_name(number), *("=" + if_exists(number, formula) for formula in formulas)]


def window_ranks(number: int) -> Result:
    ranks, title = in_window("ranks_largest_first", number), f"Table 1. {{window_{number}:label}}"
    return Result(
        f"ranks_{number}", title, ranks, "rows", formats={"*": WHOLE}, when=exists(number), reported=False, quiet=True
    )


def window_workings(number: int) -> list[Result]:
    ranks = f"out_ranks_{number}"
    return [
        Result(
            f"downside_{number}",
            f"Ratios, window {number}",
            in_window("downside", number),
            "rows",
            when=exists(number),
            quiet=True,
        ),
        Result(
            f"distinct_{number}",
            f"Rankings, window {number}",
            distinct(ranks),
            "rows",
            when=enough_ranked(ranks),
            quiet=True,
        ),
    ]


def window_agreement(number: int) -> list[Result]:
    def agreement(view: str) -> str:
        return f'RANK_AGREEMENT(out_distinct_{number},"kendall","min","{view}")'

    name, insignificant = f"{{window_{number}:label}}", Highlight(f"N(out_p_{number}[@])>in_alpha", "bad")
    return [
        Result(
            f"tau_{number}",
            f"Table 3. Kendall's tau, {name}",
            agreement("matrix"),
            formats={"*": DECIMAL_2},
            shades=[insignificant],
            quiet=True,
        ),
        Result(
            f"p_{number}",
            f"Its p-values, {name}",
            agreement("p_values"),
            formats={"*": P_VALUE},
            reported=False,
            quiet=True,
        ),
    ]


def of_the_fund(heading: str) -> str:
    return at_first(f"out_whole[{heading}]", "out_whole[Fund]=INDEX(out_fund,1,2)")


def omega_at(target: str) -> str:
    gaps = f"IF(ISNUMBER(out_fund[2]),out_fund[2]-{target},0)"
    gains, losses = (f"SUMPRODUCT(ABS({gaps}){sign}{gaps})" for sign in "+-")
    return f'=IFERROR({gains}/{losses},"no losses")'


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
                    COMMON_PERIOD,
                ],
            ),
            Input("returns", "Simple returns, as fractions", "standin-returns.csv", "both"),
        ],
        note="Dates, then a column per fund.{example_returns: The example is a stand-in: US share portfolios, not the "
        "paper's funds.|}",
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
            LEAGUE,
            Result(
                "concordance",
                "Agreement of the rankings",
                f'RANK_AGREEMENT({distinct("out_ranks")},"kendall","min","concordance")',
                headings={"df": "Degrees of freedom"},
                when=enough_ranked("out_ranks"),
                note="Omega-Sharpe and gain-loss rank as Omega does at a target of 0, and are left out.",
            ),
            Columns(
                "downside",
                "Ratios {span}",
                {heading: f"out_all[{heading}]" for heading in ("Fund", "n", *DOWNSIDE)},
                formats={"n": WHOLE, "M2*": PERCENT, "*": "0.000"},
                note="Sortino, Ziemba and M2-Sortino are {basis}. UPR is the upside potential ratio. For d, the "
                "weighted losses over the weighted gains, lower is better.",
            ),
            Result(
                "ranks",
                "Ranks, best first",
                in_chosen_window("ranks"),
                "rows",
                formats={"*": WHOLE},
                shades=[Highlight("@=1")],
                quiet=True,
            ),
        ],
    ),
    Sheet(
        "One fund",
        "One fund over all its dates",
        [
            fund_option(LEADER),
            *GROWTH_CHARTS,
            Cells(
                "fund_ratios",
                "Ratios of {shown_fund:label}",
                [
                    ["Measure", "Value"],
                    *(
                        [label, f'=IFERROR({of_the_fund(heading)},"no losses")']
                        for label, heading in (
                            ("Sortino ratio", "Sortino"),
                            ("Omega ratio", "Omega"),
                            ("Upside potential ratio", "UPR"),
                        )
                    ),
                ],
                reported=False,
            ),
            Cells(
                "omega_curve",
                "Omega by target",
                [
                    ["Target", "Omega"],
                    *(
                        [f"=ROUND({step}*STDEV.S(out_fund[2]),5)", omega_at("out_omega_curve[@, Target]")]
                        for step in TARGETS
                    ),
                ],
                formats={"Target": PERCENT},
                reported=False,
            ),
            Chart(
                "The Omega curve of {shown_fund:label}",
                "line",
                [Series("out_omega_curve[Omega]", look="both")],
                "Target per period",
                "Omega",
            ),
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
                    "Fund": "out_all[Fund]",
                    **{window_name(n): f"out_downside_{n}[Sortino]" for n in SHORT_WINDOWS},
                },
                formats={"*": DECIMAL_2},
                shades=[ColourScale(0)],
            ),
            Chart(
                "Figure 1. Sortino ratios by window",
                "column",
                "out_sortino",
                "Fund",
                "Sortino ratio {basis}",
                reported=False,
            ),
        ],
        note="For the first six windows, {basis}.",
        needs=["windows"],
    ),
]

SIMILARITY = [
    Sheet(
        "Table 1",
        "Ranks by window",
        list(map(window_ranks, SHORT_WINDOWS)),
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
        "the reversed d. Kendall's tau and W are the measures to go by.",
        needs=["windows", "benchmark"],
    ),
    Sheet(
        "Table 3",
        "Kendall's tau between the rankings",
        [block for n in SHORT_WINDOWS for block in window_agreement(n)],
        note="Coefficients that are not significant are red. As in the paper, d is ranked largest first, so it runs "
        "backwards. Funds with no returns or no losses are left out.",
    ),
]

WORKINGS = Sheet(
    "Workings",
    "The ratios behind the tables",
    [
        Result("all", "In the chosen window", in_chosen_window("summary"), "rows", reported=False),
        Result(
            "league", "For the chart", 'TABLE_SORT(out_all,"Sortino","max",10)', "rows", formats={"Sortino": DECIMAL_2}
        ),
        Result(
            "whole",
            "Over all dates",
            "FUND_RATIOS(in_returns,in_benchmark,in_rf,in_target,in_periods_per_year,,,in_ddof)",
            "rows",
            quiet=True,
        ),
        *(block for number in SHORT_WINDOWS for block in window_workings(number)),
    ],
)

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
    sheets=[*DATA, *RATIOS, *SIMILARITY, WORKINGS, GROWTH_WORKINGS, history_sheet('"each"')],
    paper=PAPER,
    checks=[
        FRACTIONS,
        Check(
            "Friedman's test has room for every window.",
            f"ROWS(in_windows)-1<={len(ALL_WINDOWS)}",
            f"Only the first {len(ALL_WINDOWS)} windows are tested. Shorten the input windows.",
        ),
        covered("out_whole"),
    ],
    summary=SUMMARY,
    facts=FACTS | {f"window_{n}": f'IF({exists(n).condition},{window(n)},"Window {n}")' for n in SHORT_WINDOWS},
    method="A lower partial moment averages, over all periods, a power of the shortfalls below the target. Sortino's "
    "ratio is the mean return above the target over the root of the second such moment, and Omega is the gains above "
    "the target over the shortfalls; the other ratios are their relatives. The funds are ranked by each, and the "
    "rankings are compared by Kendall's tau and W, and by Friedman's test.",
    synonyms=["Sortino", "Omega", "downside risk", "lower partial moment", "fund league table", "momenty cząstkowe"],
)
