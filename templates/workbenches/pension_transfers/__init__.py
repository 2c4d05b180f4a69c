from dataclasses import replace

from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    P_VALUE,
    SIGNED,
    Chart,
    ColourScale,
    Input,
    MatrixShades,
    Option,
    Options,
    Result,
    Role,
    Roles,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.formats import DATE_OR_NUMBER
from quantsheet.templates.studies.transfer_blocks import errors_table, flows_table, tuning_options
from quantsheet.templates.workbenches.pension_transfers.summary import CUMULATIVE, FACTS, SUMMARY

ROLES = Roles(
    [
        Role(
            "period", "Period", "Quarter", "period", usual_headings="Period Quarter Year Date Okres Kwartał Rok".split()
        ),
        Role(
            "to",
            "Fund joined",
            "To",
            "name",
            usual_headings=["To", "To fund", "Joined", "Destination", "Do", "Do funduszu", "Row fund"],
        ),
        Role(
            "from",
            "Fund left",
            "From",
            "name",
            usual_headings=["From", "From fund", "Left", "Origin", "Z", "Z funduszu", "Column fund"],
        ),
        Role("count", "Members who moved", "Members", usual_headings=["Count", "Members", "Liczba", "Liczba osób"]),
    ]
)
HISTORY, MERGERS = ROLES.columns("period", "count"), 'IF(ROWS(in_mergers)>1,in_mergers,"")'
THREE_FUNDS = When("ROWS(out_matrix)>3", "Off: this needs at least three funds in the period shown.")
ROUTE_FORMATS = {"Observed": AMOUNT, "Expected": AMOUNT, "Ratio": DECIMAL_2, "Residual": "0.0"}


def trends(view: str) -> str:
    return f'TRANSFER_TRENDS({HISTORY},{MERGERS},in_shown_period,in_merged_funds="combined","{view}")'


def forecast(view: str) -> str:
    return f'TRANSFER_FORECAST({HISTORY},"cells",in_lags,in_holdout,"mergers=",{MERGERS},"show={view}")'


DATA = Sheet(
    "Data",
    "Transfers between funds",
    [
        ROLES.options,
        Options(
            "Options",
            [
                Option(
                    "shown_period",
                    "Period shown in detail",
                    choices="out_trend[#labels]",
                    note="Blank: the last",
                    format=DATE_OR_NUMBER,
                    goes_with="data",
                ),
                Option(
                    "merged_funds",
                    "Before their merger, funds are",
                    "combined",
                    choices=("combined", "separate"),
                    note="The forecast always combines them",
                    applies="ROWS(in_mergers)>1",
                ),
                Option("alpha", "Significance level", 0.05),
                *tuning_options("(ROWS(out_trend)-1)"),
            ],
        ),
        Input("mergers", "Mergers (optional)", "simulated-mergers.csv", goes_with="data"),
        Input("data", "Members who changed funds", "simulated-transfers.csv", "both", by_period=True),
    ],
    note="A row per period and route; a missing route is 0. Load data also takes a workbook with a sheet per period, "
    "and quantsheet new a folder with a file per period.",
)

OVER_TIME = [
    Sheet(
        "Funds",
        "Who won and who lost members",
        [
            Result(
                "funds",
                "Flows of each fund, {first_period:period} to {final_period:period}",
                trends("funds"),
                "rows",
                formats={"Net": SIGNED, "*": AMOUNT},
                shades=[ColourScale(0, ["Net"])],
            ),
            CUMULATIVE,
        ],
    ),
    Sheet(
        "Net flow",
        "Net flow by period",
        [
            Result(
                "net",
                "Members joined less members left",
                trends("net"),
                "both",
                formats={"*": SIGNED},
                shades=[ColourScale(0)],
            )
        ],
    ),
    Sheet(
        "Market",
        "The market over time",
        [
            Result(
                "trend",
                "Transfers and their concentration by period",
                trends("summary"),
                "rows",
                headings={
                    "Concentration of inflow": "Herfindahl index of inflow",
                    "Concentration of outflow": "Herfindahl index of outflow",
                },
                formats={"Largest*": SIGNED, "Herfindahl*": "0.000", "*": AMOUNT},
                note="The Herfindahl index is 1 / n if n funds share a flow evenly, and 1 if one fund has it all.",
            ),
            Chart("Transfers by period", "column", ["out_trend[Transfers]"], "Period", "Members who moved"),
            Chart(
                "Concentration by period",
                "line",
                ["out_trend[Herfindahl index of inflow]", "out_trend[Herfindahl index of outflow]"],
                "Period",
                "Herfindahl index",
            ),
        ],
    ),
    Sheet(
        "Routes",
        "Routes that carry more than the funds' sizes explain",
        [
            Result(
                "favoured",
                "The most favoured route of each period",
                trends("favoured"),
                "rows",
                headings={"Dissimilarity": "Not explained by size"},
                formats={"Not*": "0.0%", "p-value": P_VALUE, **ROUTE_FORMATS},
                note="The p-value tests whether the funds' sizes explain all of the period's flows.",
            ),
            Result(
                "routes",
                "Routes over all periods, the most favoured first",
                trends("routes"),
                "rows",
                formats=ROUTE_FORMATS,
                shades=[ColourScale(0, ["Residual"])],
                note="The residual is the excess over the expected number, divided by that number's square root.",
            ),
        ],
        when=When("MAX(out_trend[Funds])>2", "Off: favoured routes need at least three funds."),
    ),
]

ONE_PERIOD = [
    Sheet(
        "Period",
        "{shown:period} in detail",
        [
            # Its note tells how the workbook's own matrix runs, which a user would take to mean their sheets.
            replace(
                flows_table("shares", "Flows in {shown:period}", "TRANSFER_SHARES(out_matrix)", THREE_FUNDS), quiet=True
            ),
            Chart("Net flow in {shown:period}", "bar", ["out_shares[Net]"], "Fund", "Members joined less members left"),
        ],
    ),
    Sheet(
        "Period transfers",
        "Transfers in {shown:period}",
        [
            Result(
                "matrix",
                "Transfers in {shown:period}",
                trends("matrix"),
                "both",
                formats={"*": AMOUNT},
                shades=[MatrixShades()],
                note="Rows are the funds joined.",
            )
        ],
    ),
    Sheet(
        "Period routes",
        "Favoured routes in {shown:period}",
        [
            Result(
                "ratios",
                "Transfers in {shown:period} over those that size explains",
                'TRANSFER_FIT(out_matrix,"show=ratios")',
                "both",
                formats={"*": DECIMAL_2},
                shades=[MatrixShades(1)],
                note="Rows are the funds joined. Above 1, something favours the route.",
                when=THREE_FUNDS,
            )
        ],
    ),
]

FORECAST = Sheet(
    "Forecast",
    "The next period",
    [
        errors_table(forecast("fit")),
        Result(
            "forecast",
            "Transfers forecast for {next_period:period}",
            forecast("summary"),
            "both",
            formats={"*": AMOUNT},
            note="Rows are the funds joined. The totals are each fund's inflow and outflow.",
        ),
    ],
    when=When("ROWS(out_trend)>3", "Off: a forecast needs at least three periods."),
)

WORKINGS = Sheet(
    "Workings",
    "Workings",
    [
        Result("chosen", "The period shown in detail", trends("period")),
        Result("outlook", "The period that is forecast", forecast("outlook"), when=FORECAST.when),
        Result("cumulative", "Net flow since the first period", trends("cumulative"), "both", formats={"*": SIGNED}),
    ],
)

STUDY = Study(
    title="Transfers between pension funds over time",
    field="pensions",
    question="Which funds win and lose members, is the market becoming more concentrated, which routes are favoured, "
    "and what will the next period bring?",
    citation='Filip Chybalski (2005), "Analiza struktury transferów na rynku OFE", and (2006), "Prognozowanie '
    'transferów na rynku otwartych funduszy emerytalnych".',
    data="Simulated: eight funds over 16 quarters, with one merger, one rising fund and two favoured routes.",
    sheets=[DATA, *OVER_TIME, *ONE_PERIOD, FORECAST, WORKINGS, ROLES.sheet],
    summary=SUMMARY,
    facts=FACTS,
    method="A fund's net flow is the members who joined it less those who left it; members moved by a merger are not "
    "counted. The concentration of the market is the Herfindahl index of the funds' shares in all inflow or outflow. "
    "Expected transfers come from the model of quasi-independence, fitted to each period by maximum likelihood: a "
    "route's traffic is the pull of one fund times the push of the other. The forecast is each route's last count plus "
    "a weighted sum of its past changes, and is scored out of sample against repeating the last period.",
    synonyms=["switching", "churn", "net flow", "market share", "merger", "Herfindahl", "OFE", "transfery"],
)
