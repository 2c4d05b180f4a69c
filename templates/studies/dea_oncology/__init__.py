from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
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
    When,
)
from quantsheet.templates.kit.phrases import labelled
from quantsheet.templates.studies.dea_oncology.paper import PAPER

MODEL = 'TABLE_COLUMNS(out_model,"1;2;3"),TABLE_COLUMNS(out_model,4)'
FROM_COUNTS = 'in_source="counts"'
SUPPLY = {"Score": DECIMAL_4, "*": AMOUNT}


def dea(view: str) -> str:
    return f'DEA({MODEL},in_returns_to_scale,"input","{view}")'


def resources(method: str) -> str:
    counted, listed = (
        f'DEA_RESOURCES({MODEL},{amounts},"1;2;2",in_returns_to_scale,"{method}")'
        for amounts in (f'TABLE_COLUMNS({labelled("in_counts", "Region")},"4;5")', labelled("in_resources", "Region"))
    )
    return f"IF({FROM_COUNTS},{counted},{listed})"


def counts_ratio(above: int, below: int) -> str:
    """Blank where a count is missing, which DEA refuses; a ratio of 0 would pass for the best."""
    numerator, denominator = f"in_counts[{above}]", f"in_counts[{below}]"
    return f'IF(COUNT(in_counts)>0,IF(({numerator}="")+({denominator}=""),"",{numerator}/{denominator}),"")'


DATA = [
    Sheet(
        "Ratios",
        "The load on each region's resources",
        [
            Options(
                "Options",
                [
                    Option(
                        "source",
                        "Take the data from",
                        "ratios",
                        choices=("ratios", "counts"),
                        blank_means='IF(COUNT(in_counts)>0,"counts","ratios")',
                        goes_with="counts",
                        note="Blank: counts, if there are any",
                    ),
                    Option("returns_to_scale", "Returns to scale", "crs", choices=("crs", "vrs", "nirs", "ndrs")),
                ],
            ),
            Input(
                "ratios",
                "Three loads and one outcome (rebuilt, not official statistics)",
                "standin-ratios.csv",
                note="One load per bed, two per doctor, then an outcome in which more is better.",
            ),
            Input(
                "resources",
                "Current resources",
                "resources.csv",
                goes_with="ratios",
                note="Beds, then doctors.",
            ),
        ],
        note="The returns to scale govern the slacks, the projection and the resources. Ratios sit badly with constant "
        "returns, which the paper uses, so try vrs too.",
    ),
    Sheet(
        "Counts",
        "Or start from counts",
        [
            Input("counts", "Counts by region (invented)", "standin-counts.csv", goes_with="ratios"),
            Columns(
                "count_ratios",
                "Their ratios",
                {
                    "Region": 'IF(COUNT(in_counts)>0,in_counts[1],"")',
                    "Patients per bed": counts_ratio(2, 5),
                    "Patients per doctor": counts_ratio(2, 6),
                    "New cases per doctor": counts_ratio(3, 6),
                    "Patients per death": counts_ratio(2, 4),
                },
                formats={"*": DECIMAL_2},
            ),
        ],
        note="Region, patients, new cases, deaths, beds and doctors, in that order. To use them, choose counts on the "
        "Ratios sheet.",
    ),
]

RESULTS = [
    Sheet(
        "Efficiency",
        "How each region compares with the best",
        [
            Cells(
                "returns",
                "Regions by returns to scale",
                [
                    ["Returns", "Regions"],
                    *(
                        [kind, f'=SUMPRODUCT(--(out_scale[Returns to scale]="{kind}"))']
                        for kind in ("constant", "increasing", "decreasing")
                    ),
                ],
            ),
            Chart("Efficiency", "bar", ["out_sorted[CRS]", "out_sorted[VRS]"], "Region", "Score", y_range=(0, 1)),
            Result(
                "scale", "Table 1. Scores and returns to scale", f"DEA_SCALE({MODEL})", "rows", formats={"*": DECIMAL_4}
            ),
            Result("slacks", "Table 1. Slacks", dea("slacks"), "rows", formats={"*": DECIMAL_2}),
        ],
        note="A score of 0.8 says that the best regions reach the same outcome with 80% of each load.",
    ),
    Sheet(
        "Projection",
        "How far each load would have to fall",
        [
            Options(
                "Options",
                [
                    Option(
                        "ratio",
                        "Load to chart",
                        choices="out_model[#headings]",
                        blank_means="INDEX(out_model,1,4)",
                        note="Blank: the third",
                    )
                ],
            ),
            Chart(
                "The cut in the chosen load",
                "stacked_bar",
                ["out_charted[Radial change]", "out_charted[Slack]"],
                "Region",
                "Cut",
            ),
            Result(
                "targets",
                "Table 2. Targets",
                dea("targets"),
                "rows",
                formats={"Relative change": PERCENT, "*": DECIMAL_2},
            ),
        ],
        note="The radial change cuts all loads by the same share; slack is what can be cut beyond that.",
    ),
    Sheet(
        "Peers",
        "Which regions set each target",
        [
            Result(
                "peers", "Weights of the peers", dea("peers"), "both", formats={"*": DECIMAL_4}, shades=[ColourScale()]
            )
        ],
    ),
    Sheet(
        "Resources",
        "The beds and doctors that the targets require",
        [
            Chart(
                "Beds",
                "bar",
                [Series("out_first[3]", name="Current"), Series("out_first[4]", name="Required")],
                "Region",
                "Beds",
            ),
            Chart(
                "Doctors",
                "bar",
                [Series("out_first[6]", name="Current"), Series("out_first[7]", name="Required")],
                "Region",
                "Doctors",
            ),
            Result(
                "first",
                "Table 3. Doctors from the first of their ratios, as in the paper",
                resources("first"),
                "rows",
                formats=SUPPLY,
            ),
            Result("largest", "Doctors enough for both of their ratios", resources("largest"), "rows", formats=SUPPLY),
        ],
        note="Patients and new cases are held fixed.",
        when=When(f"OR({FROM_COUNTS},COUNTA(in_resources)>0)", 'Off: the input "resources" is empty.'),
    ),
    Sheet(
        "Workings",
        "The tables behind the model and the charts",
        [
            Result(
                "model",
                "The ratios in use",
                f"IF({FROM_COUNTS},out_count_ratios,{labelled('in_ratios', 'Region')})",
                "rows",
            ),
            Result("sorted", "Best first", 'TABLE_SORT(TABLE_COLUMNS(out_scale,"CRS;VRS"),"CRS")', "rows"),
            Result("charted", "Targets for the chosen load", 'TABLE_ROWS(out_targets,"Variable",in_ratio)', "rows"),
        ],
    ),
]

STUDY = Study(
    title="Access to cancer treatment by region",
    field="efficiency",
    question="Which regions overload their beds and doctors, and how many more would each need to match the best?",
    citation='Justyna Kujawska, "Ocena dostępności do lecznictwa onkologicznego w polskich województwach".',
    data="The beds and doctors of 2013 are the paper's. It does not print its ratios, so these were rebuilt from its "
    "results and are not official statistics; Benchmarks A and B stand for its two efficient provinces. The counts "
    "are invented.",
    sheets=[*DATA, *RESULTS],
    paper=PAPER,
    checks=[
        Check(
            "There are at least three regions for each of the four variables.",
            "ROWS(out_model)-1>=12",
        ),
    ],
)
