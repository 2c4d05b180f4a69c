from dataclasses import replace

from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    PERCENT,
    SIGNED,
    Chart,
    Check,
    ColourScale,
    Comparison,
    Figure,
    Figures,
    Input,
    KeyFigure,
    MatrixShades,
    Option,
    Options,
    Paper,
    Printed,
    Result,
    Sentence,
    Sheet,
    Study,
    Summary,
)
from quantsheet.templates.kit.phrases import at_largest
from quantsheet.templates.studies.transfer_blocks import flows_table, net_flow_facts

MATRIX = "transfers-2002q4.csv"
SHARES = {"K_*": DECIMAL_2, "R_*": DECIMAL_2, "*": PERCENT}
MARGINS = ("Total", "Share of inflow", "Share of outflow")
STEPS_TO_THE_RATIOS = (6, 7, 8)  # tables of a page each


def shares(view: str, matrix: str = "in_transfers,in_rows") -> str:
    return f'TRANSFER_SHARES({matrix},"show={view}")'


def fit(view: str) -> str:
    return f'TRANSFER_FIT(in_transfers,"mle",in_rows,in_alpha,"{view}")'


def in_per_cent(table: str) -> str:
    """The table times 100, but for the rows and columns K_in, K_out, R_in and R_out, which are no shares."""
    is_ratio = f'(MID(INDEX({table},1,0),2,1)="_")+(MID(INDEX({table},0,1),2,1)="_")'
    return f"IF(ISNUMBER({table}),{table}*IF({is_ratio},1,100),{table})"


def matrix_sheet(number: int, title: str, formula: str, note: str, code: str, centre: float | None = None) -> Sheet:
    shades = [MatrixShades(centre, MARGINS)]
    table = Result(f"table_{number}", f"Table {number}. {title}", formula, "both", formats={"*": code}, shades=shades)
    return Sheet(f"Table {number}", title, [replace(table, reported=number not in STEPS_TO_THE_RATIOS)], note=note)


NET_FLOW = Chart("Net flow by fund", "bar", ["out_summary[Net]"], "Fund", "Members joined less members left")

DATA = Sheet(
    "Data",
    "Transfers between funds",
    [
        Options(
            "Options",
            [
                Option(
                    "rows",
                    "Rows are the funds moved",
                    "auto",
                    choices=("auto", "to", "from"),
                    note="auto: as the corner says, else to",
                ),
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
            flows_table("summary", "Flows, concentration and preference", shares("summary")),
            NET_FLOW,
            Chart(
                "Concentration of each fund's partners",
                "bar",
                ["out_summary[Concentration of inflow]", "out_summary[Concentration of outflow]"],
                "Fund",
                "Concentration (1 for a single partner)",
            ),
        ],
    ),
    matrix_sheet(
        4,
        "Where each fund's inflow came from",
        shares("inflow_shares"),
        "Each receiver's shares add up to 100%.",
        PERCENT,
    ),
    matrix_sheet(
        5, "Where each fund's outflow went", shares("outflow_shares"), "Each giver's shares add up to 100%.", PERCENT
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
                headings={"df": "Degrees of freedom", "S": "Scale of the fit, S"},
                formats={"p-value": P_VALUE, "Largest*": DECIMAL_4},
            ),
            Result(
                "parameters",
                "Pull and push of each fund",
                fit("parameters"),
                "rows",
                headings={"P": "Pull", "Q": "Push"},
                formats={"*": PERCENT},
            ),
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
    matrix_sheet(
        7, "Expected shares of all transfers", fit("shares"), "The margins are totals, not pull and push.", PERCENT
    ),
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

ROUTE_SURPRISE = "out_routes[Residual]"
FACTS = {
    "funds": "out_fit[Funds, Value]",
    "transfers": "out_fit[Transfers, Value]",
    **net_flow_facts("out_summary"),
    "chi_square": "out_fit[Chi-square, Value]",
    "df": "out_fit[Degrees of freedom, Value]",
    "p": "out_fit[p-value, Value]",
    "misplaced": "out_fit[Dissimilarity, Value]",
    "thin_routes": "out_fit[Cells expecting under 5, Value]",
    **{
        f"route_{column.lower()}": at_largest(f"out_routes[{column}]", ROUTE_SURPRISE)
        for column in ("From", "To", "Ratio", "Observed", "Expected")
    },
}

SUMMARY = Summary(
    answer=[
        Sentence(
            "Of {transfers:,.0f} transfers between {funds} funds, {winner:label} gained most members ({gain:+,.0f}) "
            "and {loser:label} lost most ({loss:+,.0f}).",
            "fact_gain>0",
            "There were {transfers:,.0f} transfers between {funds} funds, and each fund gained as many as it lost.",
        ),
        Sentence(
            "Flows depend on more than the funds' sizes at the {alpha:%} level (chi-square {chi_square} on {df} df, "
            "{p:p}): {misplaced:.1%} of the transfers took another route than size alone would send them on.",
            "fact_p<in_alpha",
            "The funds' sizes are enough to explain the flows at the {alpha:%} level (chi-square {chi_square} on "
            "{df} df, {p:p}), so no route is shown to be favoured.",
        ),
        Sentence(
            "The most clearly favoured route is {route_from:label} to {route_to:label}, at {route_ratio:.2f} times the "
            "expected number ({route_observed:,.0f} against {route_expected:,.0f}).",
            "fact_p<in_alpha",
        ),
    ],
    figures=[
        KeyFigure("Transfers", "transfers", AMOUNT, "between {funds} funds"),
        KeyFigure("Largest net gain", "gain", SIGNED, "{winner:label}"),
        KeyFigure("Largest net loss", "loss", SIGNED, "{loser:label}"),
        KeyFigure("Not explained by size", "misplaced", "0.0%", "of all transfers"),
        KeyFigure("Test of size alone", "p", P_VALUE, "p-value, {df} df"),
    ],
    chart=NET_FLOW,
    assumed=[
        Sentence(
            "The chi-square test is approximate, with under 5 transfers expected on {thin_routes:# route}.",
            "fact_thin_routes>0",
        ),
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
            "The matrix is read in the direction that its corner gives.",
            "NOT(out_summary[#has warning])",
            "Winners and losers may be reversed. Set the option rows to say what a row is: to or from.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Each fund's net flow is the members who joined it less those who left it. Concentration is the root of the "
    "sum of its partners' squared shares. The expected transfers come from the model of quasi-independence, in which "
    "a route's traffic is the pull of one fund times the push of the other; it is fitted by maximum likelihood without "
    "the diagonal and tested by Pearson's chi-square. Routes are ranked by their Pearson residuals.",
    synonyms=["switching", "churn", "migration matrix", "quasi-independence", "OFE", "transfery"],
)
