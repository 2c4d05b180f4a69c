from quantsheet.templates.kit import (
    DECIMAL_4,
    Button,
    Cells,
    Chart,
    Check,
    Columns,
    Grows,
    Input,
    MatrixShades,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
    Text,
    When,
)
from quantsheet.templates.kit.phrases import column_span
from quantsheet.templates.studies.systemic_risk_simulation.paper import PAPER, SCENARIOS, WORKED_EXAMPLE
from quantsheet.templates.studies.systemic_risk_simulation.summary import (
    FACTS,
    INDICES,
    MEANS,
    SUMMARY,
    VARIANCES,
    history_chart,
    interval_end,
)

BANKS = ("A", "B", "C")
WORDS = INDICES | {
    f"{index} {part}": f"{words}: {part}"
    for index, words in INDICES.items()
    for part in ("minimum", "maximum", "range", *map(str.lower, SCENARIOS))
}
COLOURS = {"Optimistic": 3, "Neutral": 1, "Pessimistic": 2, "Desired from": 3, "Danger from": 4}
THREE_DECIMALS = {"*": "0.000"}
MOMENTS = {"Probability": DECIMAL_4, "Mean": DECIMAL_4, "Variance": "0.0000000"}
SAMPLER = "SIMULATE_CORRELATED(in_marginals,in_correlations,in_method,in_sampling,in_draws,in_seed"


def scenarios(bank: str, view: str) -> str:
    return f'RISK_SCENARIOS(in_bank_{bank},in_intervals,in_horizon,in_method,in_moments,in_reps,in_seed,"{view}")'


def has_intervals(bank: str) -> When:
    found = f"ISNUMBER(MATCH(in_bank_{bank}[#headings],INDEX(in_intervals,0,1),0))"
    return When(f"SUMPRODUCT(1*{found})=COLUMNS(in_bank_{bank})-1", "Off: an indicator has no intervals on Settings.")


def near_edge(own: int, other: int) -> str:
    """The end of one interval that faces the other; `own` and `other` are the columns of their low ends."""
    low, high, rival = (f"VLOOKUP(in_indicator,in_intervals,{column},FALSE)" for column in (own, own + 1, other))
    return f"IF({low}>{rival},{low},{high})"


def history_sheet(name: str) -> Sheet:
    bank = name.lower()
    history = Input(
        f"bank_{bank}",
        f"Indicators of {{name_{bank}:label}}",
        f"standin-bank-{bank}.csv",
        "both",
        goes_with=None if bank == "a" else "bank_a",
    )
    return Sheet(
        f"History {name}",
        f"The history of {{name_{bank}:label}}",
        [history],
        note="Periods, then a column per indicator, named and scaled as in the intervals."
        f"{{example_bank_{bank}: The example is simulated.|}}",
    )


def scenario_sheet(number: int, name: str) -> Sheet:
    bank = name.lower()
    lines = [
        *(Series(f"out_path_{bank}[{scenario}]", colour=COLOURS[scenario]) for scenario in SCENARIOS),
        *(
            Series(f"out_path_{bank}[{edge}]", look="dashed", colour=COLOURS[edge])
            for edge in ("Desired from", "Danger from")
        ),
    ]

    def indices(view: str, title: str, block: str, grows: Grows = "rows") -> Result:
        """The history's notes tell how it was read; the others' only repeat them."""
        return Result(
            f"{block}_{bank}",
            f"{title} of {{name_{bank}:label}}",
            scenarios(bank, view),
            grows,
            headings=WORDS,
            formats=THREE_DECIMALS,
            quiet=view != "observed",
            reported=view == "ranges",
        )

    return Sheet(
        f"Bank {name}",
        f"Scenarios for {{name_{bank}:label}}",
        [
            indices("ranges", "The range of the simulated indices", "ranges", "fixed"),
            history_chart(bank),
            *(
                Chart(
                    f"Figure {number + 3}. {index} of {{name_{bank}:label}}, simulated",
                    "line",
                    [
                        Series(f"out_indices_{bank}[{index}: {each.lower()}]", name=each, colour=COLOURS[each])
                        for each in SCENARIOS
                    ],
                    "Simulated period",
                    f"{index}; high is safe",
                    y_range=(0, 1),
                    reported=index == MEANS,
                )
                for index in INDICES.values()
            ),
            Chart(
                f"Figure {number}. {{indicator:label}} of {{name_{bank}:label}}, simulated",
                "line",
                lines,
                "Simulated period",
                "{indicator:label}",
            ),
            indices("summary", "Simulated indices", "indices"),
            indices("observed", "Historical indices", "observed"),
            Columns(
                f"path_{bank}",
                "The path of {indicator:label}",
                {
                    **{heading: f"out_chosen_{bank}[{heading}]" for heading in ("Period", *SCENARIOS)},
                    "Desired from": f"0*out_path_{bank}[Period]+{near_edge(2, 4)}",
                    "Danger from": f"0*out_path_{bank}[Period]+{near_edge(4, 2)}",
                },
                reported=False,
            ),
        ],
        note="Every period is drawn from the same distribution, so the paths show sampling noise and are no forecast.",
        needs=[f"bank_{bank}"],
        when=has_intervals(bank),
    )


def workings_sheet(name: str) -> Sheet:
    bank = name.lower()
    law = f"{column_span(f'out_law_{bank}', 1, 2)},out_law_{bank}[Standard deviation]"
    return Sheet(
        f"Workings {name}",
        f"The steps for {{name_{bank}:label}}",
        [
            Result(f"described_{bank}", "The history described", f"DESCRIBE(in_bank_{bank})", "rows", quiet=True),
            Columns(
                f"law_{bank}",
                "Marginals",
                {each: f"out_described_{bank}[{each}]" for each in ("Variable", "Mean", "Standard deviation")},
            ),
            *(
                Result(
                    f"{interval}_{bank}",
                    f"In the {interval} interval",
                    f"INTERVAL_MOMENTS({interval_end(bank, low)},{interval_end(bank, low + 1)},{law},in_moments)",
                    "rows",
                    formats=MOMENTS,
                    quiet=True,
                )
                for interval, low in (("desired", 2), ("danger", 4))
            ),
            Result(f"paths_{bank}", "All paths", scenarios(bank, "paths"), "rows", quiet=True),
            Result(
                f"chosen_{bank}",
                "The chosen indicator's path",
                f"TABLE_ROWS(out_paths_{bank},INDEX(out_paths_{bank},1,1),in_indicator)",
                "rows",
                quiet=True,
                when=When(
                    f"ISNUMBER(MATCH(in_indicator,INDEX(in_bank_{bank},1,0),0))",
                    "Off: this bank lacks the chosen indicator.",
                ),
            ),
            Result(
                f"r_{bank}",
                "Correlations",
                f"CORRELATIONS(in_bank_{bank})",
                "both",
                shades=[MatrixShades(0)],
                quiet=True,
                when=When(f"COLUMNS(in_bank_{bank})>2", "Off: there is one indicator."),
            ),
        ],
        needs=[f"bank_{bank}"],
        when=has_intervals(bank),
        workings=True,
    )


def bank_row(bank: str) -> list[str]:
    means = [f"=AVERAGE(out_indices_{bank}[{MEANS}: {each.lower()}])" for each in SCENARIOS]
    ranges = [f"=out_ranges_{bank}[All, {index}: range]" for index in INDICES.values()]
    return [f'=IF(COUNTA(in_bank_{bank})>0,in_name_{bank},"")', *means, *ranges]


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
                *(
                    Option(f"name_{each.lower()}", f"Name of bank {each}", blank_means=f'"Bank {each}"')
                    for each in BANKS
                ),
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
                "The index of means is the paper's R_E, and that of variances its R_Var. Both are 0 at the danger "
                "profile and 1 at the desired one.",
                "A bank that is better than the desired profile scores below 1 again.",
                "The index of variances changes with the units, and shows a displacement but not its direction.",
                "The paper does not print its integrals or how it forms a period, so both are reconstructed.",
            ],
        ),
        Input("intervals", "Desired and danger intervals", "benchmarks.csv", note="A row for each indicator in use."),
    ],
)

SIDE_BY_SIDE = Sheet(
    "Banks",
    "The banks side by side",
    [
        Cells(
            "banks",
            "The mean safety index in each scenario",
            [
                ["Bank", *SCENARIOS, *(f"Range of the {index.lower()}" for index in INDICES.values())],
                *(bank_row(name.lower()) for name in BANKS),
            ],
            formats=THREE_DECIMALS,
            note="The ranges are over all scenarios and periods. The paper expects the index of means to move more.",
        ),
        Chart(
            "Both indices in the neutral scenario",
            "scatter",
            [
                Series(
                    f"out_indices_{bank}[{VARIANCES}: neutral]",
                    f"out_indices_{bank}[{MEANS}: neutral]",
                    name=f"{{name_{bank}:label}}",
                )
                for bank in map(str.lower, BANKS)
            ],
            MEANS,
            VARIANCES,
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
                goes_with="bank_a",
                note="A name, a family and its parameters, as in DIST_VALUE.",
            ),
            Input("correlations", "Target correlations", "standin-correlations.csv", "both", goes_with="marginals"),
        ],
        note="These inputs are apart from the banks'.{example_marginals: The example's are invented.|}",
    ),
    Sheet(
        "Draws",
        "The correlated sample",
        [
            Chart(
                "Draws of the first two variables",
                "scatter",
                [Series("out_sample[#2]", "out_sample[#1]")],
                "{first_drawn:label}",
                "{second_drawn:label}",
            ),
            Result("achieved", "Correlations achieved", f'{SAMPLER},"check")', "rows"),
            Result("sample", "Draws", f"{SAMPLER})", "both", formats={"*": DECIMAL_4}, quiet=True, reported=False),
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
        SIDE_BY_SIDE,
        *(scenario_sheet(number, name) for number, name in enumerate(BANKS, 1)),
        *SAMPLER_SHEETS,
        WORKED_EXAMPLE,
        *map(workings_sheet, BANKS),
    ],
    paper=PAPER,
    checks=[
        *(
            check
            for bank in map(str.lower, BANKS)
            for check in (
                Check(
                    f"Every indicator of {{name_{bank}:label}} has its intervals.",
                    f"IF(COUNTA(in_bank_{bank})=0,TRUE,{has_intervals(bank).condition})",
                    f"Some indicators of {{name_{bank}:label}} have no desired and danger intervals; add a row for "
                    "each "
                    "to the input intervals.",
                ),
                Check(
                    f"The indices of {{name_{bank}:label}} come with no warning.",
                    f"NOT(out_indices_{bank}[#has warning])",
                    f"The indices of {{name_{bank}:label}} may mean little; give its indicators in the units of the "
                    "intervals, and set the option moments to truncated.",
                ),
            )
        ),
        Check(
            "The sampler's correlations are within 0.1 of their targets.",
            "MAX(ABS(out_achieved[Difference]))<0.1",
            "The sampler misses a target correlation by 0.1 or more; raise the option draws, or see whether the "
            "marginals allow that correlation.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS | {"first_drawn": "INDEX(out_sample,1,1)", "second_drawn": "INDEX(out_sample,1,2)"},
    method="A bank's indicators are drawn from a normal distribution with their historical means and variances, and "
    "given their historical correlations by Iman and Conover's method. A scenario moves each period's mean one "
    "standard deviation towards safety, not at all, or towards danger. The safety index is the Mahalanobis distance to "
    "the danger profile over the sum of the distances to it and to the desired one. It is calculated for the means "
    "(R_E) and for the variances (R_Var) within those intervals; the latter depends on the indicators' units.",
    synonyms=[
        "Monte Carlo",
        "Iman-Conover",
        "stress scenarios",
        "prudential ratios",
        "bank soundness",
        "ryzyko systemowe",
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
)
