from quantsheet.templates.kit import (
    DECIMAL_4,
    Button,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
    Text,
    When,
)
from quantsheet.templates.studies.systemic_risk_simulation.paper import PAPER, SCENARIOS, WORKED_EXAMPLE

BANKS = ("A", "B", "C")
INDICES = ("R_E", "R_Var")
HEADINGS = [f"{index} {measure}" for index in INDICES for measure in ("minimum", "maximum", "range")]
MOMENTS = {"Probability": DECIMAL_4, "Mean": DECIMAL_4, "Variance": "0.0000000"}
SAMPLER = "SIMULATE_CORRELATED(in_marginals,in_correlations,in_method,in_sampling,in_draws,in_seed"


def scenarios(bank: str, view: str) -> str:
    return f'RISK_SCENARIOS(in_bank_{bank},in_intervals,in_horizon,in_method,in_moments,in_reps,in_seed,"{view}")'


def has_intervals(bank: str) -> When:
    found = f"ISNUMBER(TABLE_VALUES(in_intervals,2,in_bank_{bank}[#headings]))"
    return When(f"SUMPRODUCT(1*{found})=COLUMNS(in_bank_{bank})-1", "Off: an indicator has no intervals on Settings.")


def near_edge(own: int, other: int) -> str:
    """The end of one interval that faces the other; `own` and `other` are the columns of their low ends."""
    low, high, rival = (f"TABLE_VALUES(in_intervals,{column},in_indicator)" for column in (own, own + 1, other))
    return f"IF({low}>{rival},{low},{high})"


def history_sheet(name: str) -> Sheet:
    bank = name.lower()
    history = Input(
        f"bank_{bank}",
        f"Indicators of bank {name}",
        f"standin-bank-{bank}.csv",
        "both",
        goes_with=None if bank == "a" else "bank_a",
    )
    return Sheet(
        f"History {name}",
        f"The history of bank {name}",
        [history],
        note="Periods, then a column per indicator, named and scaled as in the intervals. The example is simulated.",
    )


def scenario_sheet(number: int, name: str) -> Sheet:
    bank = name.lower()
    path = f"TABLE_ROWS(out_paths_{bank},INDEX(out_paths_{bank},1,1),in_indicator)"
    lines = [
        *(Series(f"out_path_{bank}[{scenario}]") for scenario in SCENARIOS),
        *(Series(f"out_path_{bank}[{edge}]", look="dashed") for edge in ("Desired from", "Danger from")),
    ]
    return Sheet(
        f"Bank {name}",
        f"Scenarios for bank {name}",
        [
            Result(f"ranges_{bank}", "How far the indices move", scenarios(bank, "ranges")),
            Chart(f"Figure {number}. The chosen indicator", "line", lines, "Period", "Value"),
            *(
                Chart(
                    f"Figure {number + 3}. {index}",
                    "line",
                    [f"out_indices_{bank}[{index} {scenario.lower()}]" for scenario in SCENARIOS],
                    "Period",
                    f"{index}; high is safe",
                    y_range=(0, 1),
                )
                for index in INDICES
            ),
            Result(f"indices_{bank}", "Simulated indices", scenarios(bank, "summary"), "rows"),
            Result(f"observed_{bank}", "Indices of the history", scenarios(bank, "observed"), "rows"),
            Columns(
                f"path_{bank}",
                "The chosen indicator's path",
                {
                    **{heading: f'TABLE_VALUES({path},"{heading}")' for heading in ("Period", *SCENARIOS)},
                    "Desired from": f"0*out_path_{bank}[Period]+{near_edge(2, 4)}",
                    "Danger from": f"0*out_path_{bank}[Period]+{near_edge(4, 2)}",
                },
            ),
        ],
        note="Every period is drawn from the same law, so the paths show sampling noise and are no forecast.",
        needs=[f"bank_{bank}"],
        when=has_intervals(bank),
    )


def workings_sheet(name: str) -> Sheet:
    bank = name.lower()
    law = ",".join(f'TABLE_COLUMNS(out_law_{bank},"{heading}")' for heading in ("Mean", "Standard deviation"))

    def ends(low: int) -> str:
        return ",".join(f"TABLE_VALUES(in_intervals,{end},out_law_{bank}[#labels])" for end in (low, low + 1))

    return Sheet(
        f"Workings {name}",
        f"The steps for bank {name}",
        [
            Result(
                f"law_{bank}", "Marginals", f'TABLE_COLUMNS(DESCRIBE(in_bank_{bank}),"Mean,Standard deviation")', "rows"
            ),
            *(
                Result(
                    f"{interval}_{bank}",
                    f"In the {interval} interval",
                    f"INTERVAL_MOMENTS({ends(low)},{law},in_moments)",
                    "rows",
                    formats=MOMENTS,
                )
                for interval, low in (("desired", 2), ("danger", 4))
            ),
            Result(f"paths_{bank}", "All paths", scenarios(bank, "paths"), "rows"),
            Result(f"r_{bank}", "Correlations", f"CORRELATIONS(in_bank_{bank})", "both", shades=[ColourScale(0)]),
        ],
        needs=[f"bank_{bank}"],
        when=has_intervals(bank),
    )


SETTINGS = Sheet(
    "Settings",
    "Options, and what counts as safe",
    [
        Options(
            "Options",
            [
                Option("horizon", "Periods to simulate", 11),
                Option("reps", "Draws per period", 11, note="More draws flatten the paths"),
                Option(
                    "method", "Correlations by", "rank", choices=("rank", "linear"), note="The paper's wording: linear"
                ),
                Option(
                    "moments",
                    "Moments of an interval",
                    "truncated",
                    choices=("truncated", "partial", "uniform"),
                    note="The paper's wording: partial",
                ),
                Option("seed", "Random seed", 0),
                Option(
                    "indicator",
                    "Indicator to chart",
                    "CET1 ratio",
                    choices="in_bank_a[#headings]",
                    blank_means="INDEX(in_bank_a,1,2)",
                    goes_with="bank_a",
                ),
            ],
        ),
        Text(
            "Reading the indices",
            [
                "R_E compares means and R_Var variances. Both are 0 at the danger profile and 1 at the desired one.",
                "A bank that is better than the desired profile scores below 1 again.",
                "R_Var changes with the indicators' units, and shows a displacement but not its direction.",
                "The paper does not print its integrals or how it forms a period, so both are reconstructed.",
            ],
        ),
        Input("intervals", "Desired and danger intervals", "benchmarks.csv", note="A row for each indicator in use."),
    ],
)

SUMMARY = Sheet(
    "Summary",
    "The banks side by side",
    [
        Cells(
            "banks",
            "Over all scenarios and periods",
            [
                ["Bank", *HEADINGS],
                *([name, *(f"=out_ranges_{name.lower()}[All, {heading}]" for heading in HEADINGS)] for name in BANKS),
            ],
            note="The paper's hypothesis is that R_E has the wider range.",
        ),
        Chart(
            "Risk vectors in the neutral scenario",
            "scatter",
            [
                Series(
                    f"out_indices_{name.lower()}[R_Var neutral]",
                    f"out_indices_{name.lower()}[R_E neutral]",
                    name=f"Bank {name}",
                )
                for name in BANKS
            ],
            "R_E",
            "R_Var",
            x_range=(0, 1),
            y_range=(0, 1),
        ),
    ],
)

SAMPLER_SHEETS = [
    Sheet(
        "Sampler",
        "Correlated draws for any risk simulation",
        [
            Options(
                "Options",
                [
                    Option("sampling", "Sampling", "latin_hypercube", choices=("random", "latin_hypercube")),
                    Option("draws", "Rows to draw", 500),
                ],
            ),
            Input(
                "marginals",
                "Marginal distributions",
                "standin-marginals.csv",
                note="A name, a family and its parameters, as in DIST_VALUE.",
            ),
            Input("correlations", "Target correlations", "standin-correlations.csv", "both", goes_with="marginals"),
        ],
        note="These inputs are apart from the banks', and the example's are invented.",
    ),
    Sheet(
        "Draws",
        "The correlated sample",
        [
            Chart(
                "The first two variables",
                "scatter",
                [Series("out_sample[#2]", "out_sample[#1]")],
                "First variable",
                "Second variable",
            ),
            Result("achieved", "Correlations achieved", f'{SAMPLER},"check")', "rows"),
            Result("sample", "Draws", f"{SAMPLER})", "both", formats={"*": DECIMAL_4}),
        ],
        needs=["marginals", "correlations"],
    ),
]

STUDY = Study(
    title="Bank safety by correlated simulation",
    field="risk",
    question="How near is a bank to its desired prudential ratios, and how far from the dangerous ones, in good, "
    "neutral and bad scenarios?",
    citation='"Zastosowanie symulacji Monte Carlo z korektą Imana-Conovera w pomiarze ryzyka systemowego", Department '
    "of Econometrics, University of Gdańsk. The copy that was used names no author.",
    data="The desired and danger intervals are the paper's. It prints no bank data, so the three banks are simulated, "
    "and the sampler's marginals and correlations are invented.",
    sheets=[
        SETTINGS,
        *map(history_sheet, BANKS),
        *(scenario_sheet(number, name) for number, name in enumerate(BANKS, 1)),
        SUMMARY,
        *SAMPLER_SHEETS,
        WORKED_EXAMPLE,
        *map(workings_sheet, BANKS),
    ],
    paper=PAPER,
    checks=[
        Check("Every indicator of bank A has its intervals.", has_intervals("a").condition),
        *(
            Check(
                f"Bank {name} gives no warning about its units or its moments.",
                f"NOT(out_indices_{name.lower()}[#has warning])",
            )
            for name in BANKS
        ),
        Check("The sampler's correlations are within 0.1 of their targets.", "MAX(ABS(out_achieved[Difference]))<0.1"),
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
)
