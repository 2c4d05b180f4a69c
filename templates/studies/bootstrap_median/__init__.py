from quantsheet.templates.kit import (
    DECIMAL_4,
    PERCENT,
    WHOLE,
    Button,
    Chart,
    Check,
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
from quantsheet.templates.studies.bootstrap_median.paper import PAPER
from quantsheet.templates.studies.bootstrap_median.summary import DISTRIBUTION, FACTS, METHOD, SUMMARY

COVERAGE = {"Coverage": PERCENT}
EXACT = "BOOTSTRAP_QUANTILE(in_sample,in_level,in_method,in_confidence"
CORNER = {"Column": "Statistic"}
STATISTICS = {"n": WHOLE, "*position": WHOLE, **COVERAGE, "*": "#,##0.0000"}


def study_sheet(name: str, title: str, view: str, note: str, *more: Chart, code: str = DECIMAL_4) -> Sheet:
    table = f"out_{view}"
    row, column = f"ROW(@)-ROW(INDEX({table},1,1))+1", f"COLUMN(@)-COLUMN(INDEX({table},1,1))"
    smaller = Highlight(f"AND({column}>0,@<INDEX({table},{row},{column}+2*MOD({column},2)))")
    result = Result(
        view,
        title,
        f'BOOTSTRAP_STUDY(in_populations,in_sizes,in_method,in_confidence,in_reps,in_seed,"{view}")',
        "both",
        formats={"*": code},
        shades=[smaller] if view in ("bias", "rmse") else [],
        reported=view not in ("std_errors", "gap", "width"),
    )
    return Sheet(name, title, [*more, result], note=note, needs=["populations", "sizes"])


DATA = Sheet(
    "Data",
    "The sample",
    [
        Options(
            "Options",
            [
                Option("level", "Quantile", 0.5, note="0.5 is the median"),
                Option("method", "Interval", "percentile", choices=("percentile", "mirror", "binomial")),
                Option("confidence", "Confidence", 0.95, choices=(0.9, 0.95, 0.99)),
                Option("resamples", "Resamples, for comparison", 2000),
                Option("seed", "Random seed", 0),
            ],
        ),
        Input("sample", "Values", "standin-incomes.csv"),
    ],
    note="One column under a heading, of odd or even length. Only the binomial interval always reaches its confidence.",
)

ESTIMATE = Sheet(
    "Estimate",
    "The quantile and its uncertainty",
    [
        Result("exact", "From all possible resamples", "TRANSPOSE(out_exact_row)", formats=STATISTICS),
        Result(
            "resampled",
            "From random resamples, for comparison",
            "TRANSPOSE(out_resampled_row)",
            formats=STATISTICS,
        ),
        DISTRIBUTION,
        Result(
            "distribution",
            "Its values and weights",
            f'{EXACT},"distribution")',
            "rows",
            formats={"*eight": "0.000000"},
            reported=False,
        ),
    ],
    note="The exact figures involve no random numbers. Coverage is the interval's true confidence.",
)

POSITIONS = Sheet(
    "Positions",
    "Which sorted values bound the median's interval",
    [
        Options("Options", [Option("size", "Sample size to chart", 21)]),
        Chart(
            "Chance that a resample's median is the value in each position",
            "column",
            [Series("out_weights[Weight]", "out_weights[Position]")],
            "Position in the sorted sample",
            "Probability",
            reported=False,
        ),
        Input("sizes", "Sizes", "sample-sizes.csv", goes_with="sample"),
        Result(
            "mirror",
            "Table 2. As printed: mirror, 90%",
            'BOOTSTRAP_POSITIONS(in_sizes,0.5,"mirror",0.9)',
            "rows",
            reported=False,
            formats=COVERAGE,
            needs=["sizes"],
        ),
        Result(
            "described",
            "As described: percentile, 95%",
            'BOOTSTRAP_POSITIONS(in_sizes,0.5,"percentile",0.95)',
            "rows",
            reported=False,
            formats=COVERAGE,
            needs=["sizes"],
        ),
        Result("weights", "The chart's data", 'BOOTSTRAP_POSITIONS(in_size,"show=weights")', "rows", reported=False),
    ],
    note="The positions depend on the size alone. The simulation uses the same sizes.",
)

SIMULATION = [
    Sheet(
        "Simulation",
        "Populations to sample from",
        [
            Options("Options", [Option("reps", "Samples of each size", 100, note="The paper's number")]),
            Input(
                "populations",
                "Populations",
                "populations.csv",
                note="A name, a family and its parameters, as in DIST_VALUE.",
                goes_with="sample",
            ),
        ],
        note="The interval, the confidence and the seed are those of the Data sheet.",
    ),
    study_sheet(
        "Table 1",
        "Table 1. Simulation: distance of each estimator's average from the true median",
        "bias",
        "The smaller of each pair is marked. With few samples most of a distance is noise; the Noise sheet has its "
        "size.",
    ),
    study_sheet("Noise", "Monte Carlo errors of Table 1", "std_errors", "Four times the samples halve them."),
    study_sheet(
        "Accuracy",
        "Simulation: root mean square errors",
        "rmse",
        "The smaller of each pair is marked. By this measure the bootstrap mean often beats the median.",
    ),
    study_sheet(
        "Figures 1-3",
        "Simulation: distance between the two estimators",
        "gap",
        "Skewness moves the bootstrap mean away from the median.",
        Chart(
            "Figures 1 to 3. Average median against average bootstrap mean",
            "line",
            "out_gap",
            "Sample size",
            "Distance",
        ),
    ),
    study_sheet(
        "Figure 4",
        "Simulation: width of the interval",
        "width",
        "From the lower to the upper limit, averaged over the samples.",
        Chart("Figure 4. Mean width", "line", "out_width", "Sample size", "Width"),
    ),
    study_sheet(
        "Coverage",
        "Simulation: intervals that hold the true median",
        "coverage",
        "All populations get the same random numbers, so they agree. The Positions sheet has exact figures.",
        code="0.0%",
    ),
]

WORKINGS = Sheet(
    "Workings",
    "The estimates as the functions give them",
    [
        Result("exact_row", "Exact", f"{EXACT})", headings=CORNER, formats=STATISTICS, reported=False),
        Result(
            "resampled_row",
            "Resampled",
            'BOOTSTRAP(in_sample,"median","percentile",in_confidence,in_resamples,in_seed)',
            headings=CORNER,
            formats=STATISTICS,
            when=When("in_level=0.5", "Off: only the median is resampled."),
            quiet=True,
        ),
    ],
)

STUDY = Study(
    title="The exact bootstrap of a median",
    field="distributions",
    question="How uncertain is the median of a modest sample, and which of its values bound the interval?",
    citation='Joanna Kisielińska, "Bootstrapowy estymator mediany dla próby o nieparzystej liczbie elementów".',
    data="The populations and sample sizes are the paper's, with the 4 of N(5,4) read as a standard deviation; the "
    "samples from them are simulated afresh. The paper has no real sample, so the example is Ernst Engel's 235 Belgian "
    "household incomes (1857, public domain).",
    errata=[
        "Table 2 is headed 95%, but its positions are those of a symmetric 90% interval. For 31 values they cover "
        "92.9%; the paper's formulas 8 and 9 give positions 10 and 21."
    ],
    sheets=[DATA, ESTIMATE, POSITIONS, *SIMULATION, WORKINGS],
    unit="Belgian francs",
    paper=PAPER,
    checks=[
        Check(
            "The interval's true coverage is within 5 points of its confidence, or above.",
            "out_exact[Coverage, 2]>=in_confidence-0.05",
            "No interval is given, or it covers far less than its confidence. Lower the option confidence, or set "
            "method to binomial.",
        ),
        Check(
            "Resampling comes within a tenth of the exact standard error.",
            "ABS(out_resampled[Standard error, 2]-out_exact[Standard error, 2])<=0.1*out_exact[Standard error, 2]",
            "The resampled standard error is over a tenth off the exact one. Raise the option resamples.",
        ),
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
    summary=SUMMARY,
    facts=FACTS,
    method=METHOD,
    synonyms=[
        "confidence interval for a median",
        "quantile",
        "percentile",
        "order statistics",
        "mediana",
        "przedział ufności",
    ],
)
