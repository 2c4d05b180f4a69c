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
    KeyFigure,
    Option,
    Options,
    Result,
    Sentence,
    Series,
    Sheet,
    Study,
    Summary,
    When,
)
from quantsheet.templates.kit.phrases import at_largest, below_heading, column_span, heading, labelled, largest
from quantsheet.templates.studies import efficiency_blocks as shared
from quantsheet.templates.studies.dea_oncology.paper import PAPER

MODEL = f"{column_span('out_model', 1, 4)},{column_span('out_model', 5, 5)}"
FROM_COUNTS = 'in_source="counts"'
SUPPLY = {"Score": DECIMAL_4, "*": AMOUNT}


def dea(view: str) -> str:
    return f'DEA({MODEL},in_returns_to_scale,"input","{view}")'


def resources(method: str) -> str:
    return f'DEA_RESOURCES({MODEL},out_amounts,"1;2;2",in_returns_to_scale,"{method}")'


def counts_ratio(above: int, below: int) -> str:
    """Blank where a count is missing, which DEA refuses; a ratio of 0 would pass for the best."""
    numerator, denominator = below_heading("in_counts", above), below_heading("in_counts", below)
    return f'IF(COUNT(in_counts)>0,IF(({numerator}="")+({denominator}=""),"",{numerator}/{denominator}),"")'


SCORES_CHART = Chart(
    "Efficiency scores{is_cut:: the highest and the lowest|}",
    "bar",
    ["out_ends[Score]"],
    "Region",
    "Score (1 is the frontier)",
    y_range=(0, 1),
)
HAS_RESOURCES = When(f"OR({FROM_COUNTS},COUNTA(in_resources)>0)", 'Off: the input "resources" is empty.')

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
                "Three loads and one outcome{example_ratios: (rebuilt, not official statistics)|}",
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
            Input(
                "counts",
                "Counts by region{example_counts: (invented)|}",
                "standin-counts.csv",
                is_data=True,
                goes_with="ratios",
            ),
            Columns(
                "count_ratios",
                "Their ratios",
                {
                    "Region": f'IF(COUNT(in_counts)>0,{below_heading("in_counts", 1)},"")',
                    "Patients per bed": counts_ratio(2, 5),
                    "Patients per doctor": counts_ratio(2, 6),
                    "New cases per doctor": counts_ratio(3, 6),
                    "Patients per death": counts_ratio(2, 4),
                },
                formats={"*": DECIMAL_2},
                reported=False,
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
                reported=False,
            ),
            SCORES_CHART,
            Result(
                "scale",
                "Table 1. Scores and returns to scale",
                f"DEA_SCALE({MODEL})",
                "rows",
                formats={"*": DECIMAL_4},
                note="Scores under constant (CRS), variable (VRS) and non-increasing (NIRS) returns to scale.",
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
                "The cut in {ratio:label}",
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
                reported=False,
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
        "The resources that the targets require",
        [
            Chart(
                "{first_name:label}, current and required",
                "bar",
                [Series("out_first[3]", name="Current"), Series("out_first[4]", name="Required")],
                "Region",
                "{first_name:label}",
            ),
            Chart(
                "{second_name:label}, current and required",
                "bar",
                [Series("out_first[6]", name="Current"), Series("out_first[7]", name="Required")],
                "Region",
                "{second_name:label}",
            ),
            Result(
                "first",
                "Table 3. Resources, with {second_name:label} set by {load_2:label} alone, as in the paper",
                resources("first"),
                "rows",
                formats=SUPPLY,
            ),
            Result(
                "largest",
                "Resources that meet the targets of all three loads",
                resources("largest"),
                "rows",
                formats=SUPPLY,
            ),
        ],
        note="The demand on the resources is held fixed.",
        when=HAS_RESOURCES,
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
            Result(
                "amounts",
                "The resources in use",
                f'IF({FROM_COUNTS},TABLE_COLUMNS({labelled("in_counts", "Region")},"4;5"),'
                f"{labelled('in_resources', 'Region')})",
                "rows",
                when=HAS_RESOURCES,
            ),
            Result("scores", "Scores", dea("summary"), "rows"),
            shared.ends_table(),
            Result("charted", "Targets for the chosen load", 'TABLE_ROWS(out_targets,"Variable",in_ratio)', "rows"),
        ],
    ),
]

FACTS = {
    **shared.SCORE_FACTS,
    **{f"load_{number}": heading("out_model", number + 1) for number in (1, 2, 3)},
    "outcome": heading("out_model", 5),
    "from_counts": FROM_COUNTS,
    **{f"count_{place}": heading("in_counts", place) for place in range(2, 7)},
    "supplied": "ROWS(out_first)-2",
    "first_name": heading("out_amounts", 2),
    "second_name": heading("out_amounts", 3),
    "first_gap": "out_first[Total, 5]",
    "first_share": "fact_first_gap/out_first[Total, 3]",
    "second_gap": "out_first[Total, 8]",
    "second_share": "fact_second_gap/out_first[Total, 6]",
    "full_gap": "out_largest[Total, 8]",
    "neediest": at_largest("out_first[1]", "out_first[5]"),
    "need": largest("out_first[5]"),
}

SUMMARY = Summary(
    answer=[
        "The full score of 1 goes to {efficient} of {units:# region}: {leaders:list}.",
        Sentence(
            shared.LOWEST + "a mix of the best regions reaches its outcome with {lowest:.0%} of each load.",
            "fact_efficient<fact_units",
            "No region is shown to lag behind the others, which can also mean that they are too few to tell apart.",
        ),
        Sentence(
            "To bring the loads to their targets, {first_name:label} would have to rise by {first_gap} "
            "({first_share:.0%}) and {second_name:label} by {second_gap} ({second_share:.0%}) over {supplied:# "
            "region}. The largest shortfall of {first_name:label} is in {neediest:label} ({need}).",
            "fact_first_gap>0.000001",
        ),
        Sentence(
            "Meeting the target for {load_3:label} too would take {full_gap} more {second_name:label} in all.",
            "fact_full_gap>1.001*fact_second_gap+0.000001",
        ),
    ],
    figures=[
        *shared.SCORE_FIGURES,
        KeyFigure("Shortfall: {first_name:label}", "first_gap", AMOUNT, "{first_share:.0%} of the current"),
        KeyFigure("Shortfall: {second_name:label}", "second_gap", AMOUNT, "{second_share:.0%} of the current"),
    ],
    chart=SCORES_CHART,
    assumed=[
        Sentence(
            "The counts are read by position: {count_2:label} as patients, {count_3:label} as new cases, "
            "{count_4:label} as deaths, {count_5:label} as beds and {count_6:label} as doctors.",
            "fact_from_counts",
        ),
        Sentence(
            "The ratios are read by position: {load_1:label}, {load_2:label} and {load_3:label} as loads, where less "
            "is better, and {outcome:label} as the outcome, where more is.",
            "NOT(fact_from_counts)",
        ),
        Sentence(
            "Returns to scale are constant, as in the paper, though that sits badly with ratios; set returns_to_scale "
            "to vrs to compare.",
            'in_returns_to_scale="crs"',
        ),
        "As in the paper, the shortfall of {second_name:label} follows from {load_2:label} alone.",
        shared.RELATIVE,
    ],
    title="Loads on regional resources",
)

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
            "There are fewer than 12 regions for four variables, so many score 1 by default. Add regions.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Input-oriented data envelopment analysis takes three loads, such as patients per bed, as inputs and one "
    "outcome as the output. A region's score is the least share of its loads with which a mix of the regions reaches "
    "its outcome, and its targets also remove any slack that is left. With demand held fixed, the resource required "
    "is the current amount times the load over its target.",
    synonyms=["DEA", "health care", "hospital beds", "doctors", "access to care", "onkologia", "ochrona zdrowia"],
)
