from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    WHOLE,
    Button,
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
)
from quantsheet.templates.kit.phrases import below_heading
from quantsheet.templates.studies.test_power.paper import ALPHAS, PAPER, RIVALS
from quantsheet.templates.studies.test_power.summary import FACTS, FAMILIES, HISTOGRAM, METHOD, SUMMARY

INCOMES, SIZES = below_heading("in_incomes", 1), below_heading("in_sizes", 1)
RATE = "0.0%"
CLASSES = 30
FIT_FORMATS = {"Log-*": DECIMAL_2, "?IC": DECIMAL_2}
WIDTH = f"PERCENTILE.INC({INCOMES},0.995)/{CLASSES}"
IN_CLASS = "*".join(
    f"(TRANSPOSE({INCOMES}){side}{WIDTH}/2)" for side in (">out_histogram[Middle]-", "<=out_histogram[Middle]+")
)


def parameters(family: str) -> str:
    """The cells of a fit that follow its label, n and three measures."""
    return f"INDEX(out_{family},2,6):INDEX(out_{family},2,COLUMNS(out_{family}))"


def fitted_shares(family: str) -> str:
    return f'TABLE_VALUES(DIST_VALUE("{family}",{parameters(family)},out_histogram[Middle],"pdf"),2)*{WIDTH}'


def simulated(rival: str, truth: str) -> str:
    levels = "{" + ";".join(ALPHAS) + "}"
    return (
        f'TEST_POWER("cox","dagum","{truth}",{parameters(truth)},in_sizes,"{rival}",{levels},in_reps,in_seed,"detail")'
    )


def rate(details: str, alpha: str) -> str:
    return f"SUMIFS(INDEX({details},0,3),INDEX({details},0,1),{SIZES},INDEX({details},0,2),{alpha})"


def fit_row(family: str, name: str) -> list[str]:
    measures = (f"=INDEX(out_{family},2,{column})" for column in (3, 4, 5))
    third = f'=IF(COLUMNS(out_{family})>7,INDEX(out_{family},2,8),"")'
    names = f'=TEXTJOIN(", ",TRUE,INDEX(out_{family},1,6):INDEX(out_{family},1,COLUMNS(out_{family})))'
    return [name, *measures, names, f"=INDEX(out_{family},2,6)", f"=INDEX(out_{family},2,7)", third]


def in_words(column: str) -> str:
    for family, name in FAMILIES.items():
        column = f'SUBSTITUTE({column},"{family}","{name}")'
    return column


def simulation_sheets(number: int, name: str, title: str, note: str, truth: str | None) -> list[Sheet]:
    """The samples come from the fit of the family `truth`, or else from each rival's."""
    table = name.lower()
    rates = {
        f"{heading} {alpha}": rate(f"out_{table}_{rival}", alpha)
        for rival, heading in RIVALS.items()
        for alpha in ALPHAS
    }
    lines = [Series(f"out_{table}[{heading} {ALPHAS[0]}]", name=heading) for heading in RIVALS.values()]
    details = [
        Result(
            f"{table}_{rival}",
            f"Against {heading}",
            simulated(rival, truth or rival),
            "rows",
            formats={"Alpha": DECIMAL_2, "Fits*": WHOLE, "Undefined*": WHOLE, "*": RATE},
        )
        for rival, heading in RIVALS.items()
    ]
    return [
        Sheet(
            name,
            title,
            [
                Chart(
                    f"{name} at the 5% level",
                    "scatter",
                    lines,
                    "Sample size",
                    "Share rejected",
                    look="both",
                    y_range=(0, None if truth else 1),
                ),
                Columns(
                    table, f"Table {number}. {name}, by rival and level", {"n": SIZES, **rates}, formats={"*": RATE}
                ),
            ],
            note=note,
            needs=["sizes"],
        ),
        Sheet(
            f"{name} detail",
            f"How rough Table {number} is",
            details,
            note="Monte Carlo errors and 95% Wilson limits. Undefined tests are left out of the rates.",
            workings=True,
            needs=["sizes"],
        ),
    ]


DATA = Sheet(
    "Data",
    "Incomes, and the design of the simulation",
    [
        Options(
            "Options",
            [
                Option("alpha", "Significance level on your data", 0.05, choices=(0.1, 0.05, 0.01)),
                Option("reps", "Simulated samples of each size", 50, note="Enough for a first look"),
                Option("seed", "Random seed", 0),
            ],
        ),
        Input("sizes", "Sizes", "sample-sizes.csv"),
        Input("incomes", "Values", "standin-incomes.csv", formats={"*": AMOUNT}),
    ],
    note="Incomes or claims must be positive. The paper's ten sizes with 1,000 samples take several minutes; clear the "
    "sizes to switch the simulation off.",
)

FITS = [
    Sheet(
        "Fits",
        "Four families fitted to {name:label}",
        [
            Cells(
                "fits",
                "The fits compared",
                [
                    ["Family", "Log-likelihood", "AIC", "BIC", "Parameters", "First", "Second", "Third"],
                    *(fit_row(family, name) for family, name in FAMILIES.items()),
                ],
                formats={**FIT_FORMATS, "*": "#,##0.000"},
            ),
            *(
                Result(
                    family,
                    heading,
                    f'DIST_FIT(in_incomes,"{family}")',
                    formats=FIT_FORMATS,
                    reported=False,
                    quiet=family in RIVALS,
                )
                for family, heading in FAMILIES.items()
            ),
            HISTOGRAM,
            Columns(
                "histogram",
                "The chart's classes",
                {
                    "Middle": f"({{{';'.join(map(str, range(CLASSES)))}}}+0.5)*{WIDTH}",
                    "Observed": f"MMULT({IN_CLASS},1*ISNUMBER({INCOMES}))/COUNT(in_incomes)",
                    **{heading: fitted_shares(family) for family, heading in FAMILIES.items()},
                },
                "fixed",
                formats={"Middle": AMOUNT, "*": RATE},
                reported=False,
            ),
        ],
        note="By maximum likelihood. The lowest AIC marks the best fit, but does not say that any fits well.",
    ),
    Sheet(
        "Cox test",
        "Dagum against each rival, and each rival against Dagum",
        [
            Columns(
                "verdicts",
                "Cox's test of separate families, at the {alpha:%} level",
                {
                    **{column: in_words(f"out_cox[{column}]") for column in ("Null", "Rival")},
                    **{column: f"out_cox[{column}]" for column in ("z", "p-value", "Outcome")},
                    "Verdict": in_words("out_cox[Verdict]"),
                },
                "fixed",
                formats={"z": DECIMAL_2, "p-value": P_VALUE},
            ),
            Result(
                "cox",
                "The tests in full",
                f'DIST_COMPARE(in_incomes,"dagum","{",".join(RIVALS)}",in_alpha)',
                formats={"Log*": DECIMAL_2, "*p-value": P_VALUE, "*": "0.000"},
                reported=False,
                quiet=True,
            ),
        ],
        note="A significantly negative z rejects the null towards its rival. The verdict names the family of the pair "
        "that alone is kept.",
    ),
]

SURVEY = Sheet(
    "Design effect",
    "What a complex sample is worth",
    [
        Result(
            "design",
            "Kish's design effects",
            "DESIGN_EFFECT(INDEX(in_survey,0,2),INDEX(in_survey,0,1),INDEX(in_survey,0,3))",
            formats={"*effect": DECIMAL_4, "Effective n": "0.0"},
        ),
        Cells(
            "divisors",
            "To correct a test",
            [
                ["Test statistic", "Divide by"],
                ["Chi-square", "=out_design[Design effect, Value]"],
                ["z or t", "=SQRT(out_design[Design effect, Value])"],
            ],
        ),
        Input(
            "survey",
            "Survey",
            "standin-survey.csv",
            note="Cluster, weight, value.{example_survey: The example is simulated.|}",
            goes_with="incomes",
        ),
    ],
    note="The tests on the other sheets assume a simple random sample.",
    needs=["survey"],
)

STUDY = Study(
    title="Size and power of a test between distributions",
    field="distributions",
    question="Do incomes follow the Dagum distribution or a rival, and how many observations does it take to tell?",
    citation='Czesław Domański, "Ograniczenia stosowania testów statystycznych".',
    data="The paper prints neither its data nor its distributions. The example has 753 US family incomes of 1975, in "
    "dollars, from the Panel Study of Income Dynamics (Mroz 1987, by way of the R package sampleSelection). The survey "
    "is simulated. The variance of the test follows Cox (1961).",
    errata=["Table 2 is headed per cent, but its figures run to 1000: they are per thousand."],
    sheets=[
        DATA,
        *FITS,
        *simulation_sheets(
            1,
            "Size",
            "How often a true Dagum distribution is rejected",
            "Samples come from the fitted Dagum distribution, so each rate should be near its level.",
            "dagum",
        ),
        *simulation_sheets(
            2,
            "Power",
            "How often Dagum is rejected when the rival is true",
            "Samples come from each fitted rival. The nearer it lies to a Dagum distribution, the more values it "
            "takes.",
            None,
        ),
        SURVEY,
    ],
    paper=PAPER,
    checks=[
        Check(
            "The Dagum fit did not end at a bound.",
            "NOT(out_dagum[#has at_bound])",
            "The Dagum fit ended at a bound, so a limiting distribution suits the values better and its tests are "
            "unreliable.",
        ),
        Check(
            "All six of Cox's tests are defined on the incomes.",
            "SUMPRODUCT(1*ISNUMBER(out_cox[z]))=6",
            "Some of Cox's tests are undefined, so no verdict is given for that pair. More values may mend it.",
        ),
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
    summary=SUMMARY,
    facts=FACTS,
    method=METHOD,
    synonyms=[
        "income distribution",
        "Dagum",
        "Cox test",
        "non-nested models",
        "sample size",
        "design effect",
        "moc testu",
    ],
)
