"""Uncertainty, reserves from premium, the technical rate, and a triangle from single payments."""

from quantsheet.templates.kit import (
    PERCENT,
    Cells,
    Chart,
    ColourScale,
    Input,
    Option,
    Options,
    Printed,
    Result,
    Series,
    Sheet,
    When,
)
from quantsheet.templates.kit.phrases import below_heading
from quantsheet.templates.studies.ibnr_reserves.parts import AMOUNTS, NOMINAL

RETURNS, YIELDS = (below_heading("in_yields", column) for column in (2, 3))

FURTHER_SHEETS = [
    Sheet(
        "Uncertainty",
        "How uncertain the chain ladder reserve is",
        [
            Result(
                "mack",
                "Mack's standard errors",
                f"MACK_CHAINLADDER({NOMINAL})",
                "rows",
                formats=AMOUNTS,
                note="The quantile is at 99.5%.",
            ),
            Result(
                "bootstrap",
                "Over-dispersed Poisson bootstrap",
                f"ODP_BOOTSTRAP({NOMINAL})",
                "rows",
                formats=AMOUNTS,
                note="10,000 runs.",
            ),
            Cells(
                "tail",
                "Beyond the last lag",
                [["Measure", "Value"], ["Fitted tail factor", f'=IFERROR(TAIL_FACTOR({NOMINAL}),"none fits")']],
                formats={"Value": "0.0000"},
            ),
            Chart(
                "Simulated total reserve",
                "column",
                [Series("out_histogram[Count]", "out_histogram[Lower]")],
                "Reserve from",
                "Runs",
            ),
            Result(
                "histogram",
                "Its classes",
                f'ODP_BOOTSTRAP({NOMINAL},"show=histogram")',
                formats=AMOUNTS,
                reported=False,
            ),
        ],
        when=When("MIN(ROWS(out_cumulative),COLUMNS(out_cumulative))>4", "Off: four origins and lags are needed."),
    ),
    Sheet(
        "Exposure",
        "Reserves that lean on premium",
        [
            Options("Options", [Option("loss_ratio", "Prior loss ratio", 0.65, format=PERCENT)]),
            Input(
                "premiums",
                "Earned premium",
                "standin-premiums.csv",
                goes_with="triangle",
                note="{example_premiums:The example's are invented, not the insurer's.|}",
            ),
            Result(
                "bornhuetter",
                "Bornhuetter-Ferguson",
                'BORNHUETTER_FERGUSON(out_cumulative,in_premiums,in_loss_ratio,"cumulative")',
                "rows",
                formats=AMOUNTS,
            ),
            Result(
                "cape_cod", "Cape Cod", 'CAPE_COD(out_cumulative,in_premiums,"cumulative")', "rows", formats=AMOUNTS
            ),
        ],
        needs=["premiums"],
    ),
    Sheet(
        "Technical rate",
        "The statutory ceiling on the technical rate",
        [
            Input(
                "yields",
                "Returns and yields",
                "standin-yields.csv",
                goes_with="triangle",
                note="Three years, the newest first; the oldest return may be blank. "
                "{example_yields:The example's are invented.|}",
            ),
            Cells(
                "technical_rate",
                "The highest technical rate under Polish law",
                [
                    ["Measure", "Value"],
                    [
                        "Weighted return",
                        f"=SUMPRODUCT({RETURNS},IF(COUNT({RETURNS})=2,{{0.65;0.35;0}},{{0.5;0.3;0.2}}))",
                    ],
                    ["Ceiling from yields", f"=0.6*SUMPRODUCT({YIELDS},{{0.5;0.3;0.2}})"],
                    [
                        "Highest rate",
                        "=MIN(0.8*out_technical_rate[Weighted return, Value],"
                        "out_technical_rate[Ceiling from yields, Value])",
                    ],
                ],
                formats={"*": PERCENT},
            ),
            Printed(
                "technical_rates",
                "Table 1. Highest rates announced",
                "max-technical-rate.csv",
                formats={"Rate": PERCENT},
                reported=False,
            ),
        ],
        needs=["yields"],
    ),
    Sheet(
        "Claims list",
        "A triangle from single payments",
        [
            Input(
                "claims",
                "Payments",
                "standin-claims.csv",
                goes_with="triangle",
                note="Loss date, payment date, amount. {example_claims:The example's are simulated.|}",
            ),
            Result(
                "from_claims",
                "Claims paid, by year of loss and lag",
                "CLAIMS_TRIANGLE(INDEX(in_claims,0,1),INDEX(in_claims,0,2),INDEX(in_claims,0,3))",
                "both",
                formats=AMOUNTS,
                shades=[ColourScale()],
                quiet=True,
                reported=False,
            ),
        ],
        needs=["claims"],
    ),
]
