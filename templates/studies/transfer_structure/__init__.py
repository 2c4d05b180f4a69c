from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    Chart,
    Check,
    ColourScale,
    Comparison,
    Figure,
    Figures,
    Input,
    Option,
    Options,
    Paper,
    Printed,
    Result,
    Sheet,
    Study,
)

MATRIX = "transfers-2002q4.csv"
SHARES = {"K_*": DECIMAL_2, "R_*": DECIMAL_2, "*": PERCENT}
RATIO_ROW = "The last row holds ratios, not shares: read 100% there as 1."


def shares(view: str, matrix: str = "in_transfers,in_rows") -> str:
    return f'TRANSFER_SHARES({matrix},"show={view}")'


def fit(view: str) -> str:
    return f'TRANSFER_FIT(in_transfers,"mle",in_rows,in_alpha,"{view}")'


def in_per_cent(table: str) -> str:
    """The table times 100, but for the rows and columns K_in, K_out, R_in and R_out, which are no shares."""
    is_ratio = f'(MID(INDEX({table},1,0),2,1)="_")+(MID(INDEX({table},0,1),2,1)="_")'
    return f"IF(ISNUMBER({table}),{table}*IF({is_ratio},1,100),{table})"


def matrix_sheet(number: int, title: str, formula: str, note: str, code: str, centre: float | None = None) -> Sheet:
    formats = SHARES if code == PERCENT else {"*": code}
    table = Result(
        f"table_{number}", f"Table {number}. {title}", formula, "both", formats=formats, shades=[ColourScale(centre)]
    )
    return Sheet(f"Table {number}", title, [table], note=note)


DATA = Sheet(
    "Data",
    "Transfers between funds",
    [
        Options(
            "Options",
            [
                Option("rows", "Rows are the funds moved", "to", choices=("to", "from")),
                Option("alpha", "Significance level", 0.05),
            ],
        ),
        Input("transfers", "Table 3. Members who changed funds", MATRIX, "both"),
    ],
    note="A square table with the same funds in its rows and columns. A blank is none; the diagonal is left out.",
)

SHARE_SHEETS = [
    Sheet(
        "Shares",
        "Who wins members from whom",
        [
            Result(
                "summary",
                "Flows, concentration and preference",
                shares("summary"),
                "rows",
                formats={"Inflow": AMOUNT, "Outflow": AMOUNT, "Net": AMOUNT, **SHARES},
                shades=[ColourScale(0, ["Net"]), ColourScale(1, ["R_*"])],
                note="K is 1 for a single partner. R above 1: the fund deals mostly with funds whose flows are small.",
            ),
            Chart("Net flow", "bar", ["out_summary[Net]"], "Fund", "Members joined less members left"),
            Chart("Concentration", "bar", ["out_summary[K_in]", "out_summary[K_out]"], "Fund", "Concentration K"),
        ],
    ),
    matrix_sheet(
        4,
        "Where each fund's inflow came from",
        shares("inflow"),
        f"Each receiver's shares add up to 100%. {RATIO_ROW}",
        PERCENT,
    ),
    matrix_sheet(
        5,
        "Where each fund's outflow went",
        shares("outflow"),
        f"Each giver's shares add up to 100%. {RATIO_ROW}",
        PERCENT,
    ),
    matrix_sheet(6, "Shares of all transfers", shares("total"), "All routes together add up to 100%.", PERCENT),
]

FIT_SHEETS = [
    Sheet(
        "Fit",
        "What the funds' sizes alone would explain",
        [
            Result(
                "fit",
                "Test of quasi-independence",
                fit("summary"),
                formats={"p-value": DECIMAL_4, "Largest*": DECIMAL_4},
            ),
            Result("parameters", "Pull P and push Q", fit("parameters"), "rows", formats={"*": PERCENT}),
            Result(
                "routes",
                "Routes, the most surprising first",
                fit("routes"),
                "rows",
                formats={"Observed": AMOUNT, "Expected": AMOUNT, "Ratio": DECIMAL_2, "Residual": DECIMAL_2},
                shades=[ColourScale(0, ["Residual"])],
            ),
        ],
        note="A maximum-likelihood fit. A p-value below the significance level says that some routes are favoured.",
    ),
    matrix_sheet(7, "Expected shares of all transfers", fit("shares"), "The margins are totals, not P and Q.", PERCENT),
    matrix_sheet(8, "Expected transfers", fit("expected"), "The totals equal the observed ones.", AMOUNT),
    matrix_sheet(9, "Observed over expected", fit("ratios"), "Above 1, something favours the route.", DECIMAL_2, 1),
]

PAPER = Paper(
    [
        Figures(
            "Figures in the text",
            [
                Figure("S", "1.07", "out_mle[S, Value]"),
                Figure("Chi-square", "19217", "out_mle[Chi-square, Value]", "erratum"),
                Figure("Chi-square, one step", "19217", "out_one_step[Chi-square, Value]", "erratum"),
                Figure("Degrees of freedom", "256", "out_mle[df, Value]", "erratum"),
                Figure("Critical value", "294", "out_mle[Critical value, Value]", "erratum"),
                Figure("Cramér's T", "0.12", "out_mle[Cramér's T, Value]", "erratum"),
                Figure("Least possible K", "0.24", "1/SQRT(out_mle[Funds, Value]-1)", "differs"),
            ],
            note="The printed floor of K, 1/√17, is a valid bound; with a zero diagonal the least value is 1/√16.",
        ),
        Comparison("Table 3. Totals", "table-3-totals.csv", "out_paper_summary"),
        Comparison("Table 4. Inflow, in per cent", "table-4.csv", "out_printed_4"),
        Comparison("Table 5. Outflow, in per cent", "table-5.csv", "out_printed_5"),
        Comparison(
            "Table 6. All transfers, in per cent",
            "table-6.csv",
            "100*out_paper_total",
            renamed={"e": "Share of inflow", "f": "Share of outflow"},
        ),
        Comparison(
            "Table 7. Expected shares, in per cent",
            "table-7.csv",
            "100*out_expected_mle/out_mle[Transfers, Value]",
            "erratum",
            renamed={"P": "Total", "Q": "Total"},
        ),
        Comparison(
            "Table 8 against the maximum-likelihood fit",
            "table-8.csv",
            "out_expected_mle",
            "erratum",
            renamed={"Total inflow": "Total", "Total outflow": "Total"},
            note="The printed totals are not the observed ones, as the paper's own equations require.",
        ),
        Comparison(
            "Table 8 against one step of the iteration",
            "table-8.csv",
            "out_expected_one_step",
            "differs",
            renamed={"Total inflow": "Total", "Total outflow": "Total"},
            note="Stopping after one step comes within 10 members of every route; the exact step is not known.",
        ),
        Comparison("Table 9. Observed over expected", "table-9.csv", "out_ratios_mle", "erratum"),
    ],
    workings=[
        Printed("transfers", "Table 3 as printed", MATRIX),
        Result("paper_summary", "Flows", shares("summary", "paper_transfers")),
        *(
            Result(f"paper_{view}", f"Shares: {view}", shares(view, "paper_transfers"), formats=SHARES)
            for view in ("inflow", "outflow", "total")
        ),
        *(
            Result(f"printed_{number}", f"Table {number} in the paper's units", in_per_cent(table))
            for number, table in ((4, "out_paper_inflow"), (5, "out_paper_outflow"))
        ),
        *(
            Result(method, f"Fit by {method}", f'TRANSFER_FIT(paper_transfers,"{method}")')
            for method in ("mle", "one_step")
        ),
        *(
            Result(
                f"expected_{method}",
                f"Expected transfers by {method}",
                f'TRANSFER_FIT(paper_transfers,"{method}","show=expected")',
            )
            for method in ("mle", "one_step")
        ),
        Result("ratios_mle", "Observed over expected by mle", 'TRANSFER_FIT(paper_transfers,"show=ratios")'),
    ],
)

STUDY = Study(
    title="Transfers between pension funds",
    field="pensions",
    question="Who wins members from whom, how concentrated are those flows, and which pairs of funds exchange far more "
    "or fewer members than their sizes explain?",
    citation='Filip Chybalski (2005), "Analiza struktury transferów na rynku OFE", Przegląd Statystyczny '
    "4/2005, 78-95.",
    data="The paper's own: transfers between 17 Polish open pension funds in the fourth quarter of 2002.",
    errata=[
        "Tables 7 to 9: the printed fit does not solve the paper's equations (16) and (17). It is near an iteration "
        "stopped after one step.",
        "Table 7: the margins headed P and Q are the row and column sums of the fitted shares, not the parameters.",
        "The test: chi-square is 18,290.9 on 239 degrees of freedom, not 19,217 on 256, and T is 0.1144. "
        "Quasi-independence is still rejected.",
    ],
    sheets=[DATA, *SHARE_SHEETS, *FIT_SHEETS],
    paper=PAPER,
    checks=[
        Check(
            "The matrix's corner does not contradict the option for its rows.",
            'ISERROR(SEARCH("warning",INDEX(out_summary,1,1)))',
        ),
    ],
)
