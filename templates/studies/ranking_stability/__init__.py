from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    WHOLE,
    Chart,
    Check,
    ColourScale,
    Columns,
    Input,
    Option,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.ranking_stability.example import EXAMPLE
from quantsheet.templates.studies.ranking_stability.paper import PAPER

RECOMMENDED = "out_summary[Most central by ar_max, Capped]"
CAPPED_SCORES = 'TABLE_COLUMNS(out_scores,IF(RIGHT(out_scores[#headings],6)="capped",out_scores[#headings],""))'
SHIFTS = 'RANK_AGREEMENT(out_ranks,"spearman","min","shifts")'


def capping(view: str) -> str:
    return f'CAP_OUTLIERS(in_data,1.5,in_step,in_quartiles,"{view}")'


def stability(view: str) -> str:
    return f'RANK_STABILITY(in_data,in_directions,in_weightings,in_step,in_quartiles,in_exclude,"{view}")'


DATA = [
    Sheet(
        "Data",
        "Regions and their indicators",
        [Input("data", "Table 5. Regions in rows, variables in columns", "pollution.csv", "both")],
        note="In the example every direction is max, so rank 1 is the most polluted region.",
    ),
    shared.criteria_sheet(
        [
            Option("weightings", "Weightings", "equal,cv,corr,cv_corr", note="Also cv_raw and iterated"),
            Option("step", "Step between outliers", 5, note="In the variables' units", goes_with="data"),
            Option("quartiles", "Quartiles", "inclusive", choices=("inclusive", "exclusive")),
            Option("exclude", "Object to leave out", "śląskie", choices="in_data[#labels]", goes_with="data"),
        ],
        shared.DIRECTIONS,
    ),
]

OUTLIERS = [
    Sheet(
        "Outliers",
        "Values beyond the fences",
        [
            Result("fences", "Table 5. Fences", capping("fences"), "rows", formats={"Capped": WHOLE, "*": DECIMAL_2}),
            Result(
                "variation",
                "Table 5. Variation",
                'TABLE_COLUMNS(SCREEN_VARIABLES(in_data,0),"CV")',
                "rows",
                formats={"*": DECIMAL_2},
            ),
            Result("outliers", "Values capped", capping("outliers"), "rows", formats={"*": DECIMAL_2}),
        ],
    ),
    Sheet(
        "Capped",
        "The data with outliers pulled in",
        [Result("capped", "Capped values", capping("data"), "both", formats={"*": DECIMAL_2})],
    ),
]

VARIANTS = [
    Sheet(
        "Weights",
        "Weights under each weighting",
        [Result("weights", "Weights", stability("weights"), "both", formats={"*": "0.000"}, shades=[ColourScale()])],
    ),
    Sheet(
        "Table 6",
        "The index under each weighting",
        [Result("scores", "Table 6. Scores", stability("scores"), "both", formats={"*": "0.000"})],
        note="The paper calls the raw variants W1 to W4, and the capped ones WN1 to WN4.",
    ),
    Sheet(
        "Table 7",
        "Ranks under each weighting",
        [Result("ranks", "Table 7. Ranks", stability("ranks"), "both", formats={"*": WHOLE}, shades=[ColourScale()])],
    ),
]

STABILITY = [
    Sheet(
        "Stability",
        "Does the ranking hold?",
        [
            Result(
                "summary",
                "Disagreement between the weightings",
                stability("summary"),
                formats={"Tau": DECIMAL_4, "Mean mu": DECIMAL_4},
                note="Tau below 0.1 counts as stable.",
            ),
            Result(
                "centrality",
                "Mean ar_max to the others",
                f'RANK_AGREEMENT({CAPPED_SCORES},"armax")',
                "rows",
                formats={"Mean agreement": DECIMAL_4},
            ),
            Result(
                "exclusion",
                "Without the chosen object",
                stability("exclusion"),
                "rows",
                formats={"*": "0.000"},
                when=When('in_exclude<>""', "Off: no object is left out."),
                note="Rank correlation of the ranking made without it with the raw and the capped one.",
            ),
        ],
    ),
    Sheet(
        "Ranking",
        "The ranking to publish",
        [
            shared.ranked(
                "ranking", "Best first", f'SYNTHETIC_INDEX(out_capped,in_directions,{RECOMMENDED},"show=ranking")'
            ),
            Chart(
                "From the best to the worst rank",
                "line",
                [
                    Series("out_range[Best]", look="points"),
                    Series("out_range[Worst]", look="points"),
                    Series("out_range[Capped]", name="To publish"),
                ],
                "Object",
                "Rank",
            ),
            shared.rank_against_rank(
                "What capping changes", "out_range[Raw]", "out_range[Capped]", "Rank on raw data", "Rank on capped data"
            ),
            Columns(
                "range",
                "Ranks",
                {
                    "Object": "out_ranking[Object]",
                    "Capped": "out_ranking[Rank]",
                    "Raw": f'TABLE_VALUES(out_ranks,{RECOMMENDED}&" raw",out_ranking[Object])',
                    **{end: f'TABLE_VALUES({SHIFTS},"{end}",out_ranking[Object])' for end in ("Best", "Worst")},
                },
                note="Under the chosen weighting, and the extremes over all variants.",
            ),
        ],
        note="It uses the capped data and the weighting that is the most central by ar_max.",
    ),
]

STUDY = Study(
    title="Stability of a ranking",
    field="ranking",
    question="Does a ranking survive other reasonable weights and the taming of outliers, and which variant should be "
    "published?",
    citation='Grzegorz Koszela and Wiesław Szczesny, "Wykorzystanie narzędzi WAP do oceny poziomu zanieczyszczania '
    'środowiska w ujęciu przestrzennym", SGGW Warsaw.',
    data="The paper's own, for 16 voivodeships: untreated sewage (X1), dust (X2), gases (X3), degraded land (X4), lead "
    "(X5), mercury (X6) and unsecured waste (X7). The Example sheet holds the paper's artificial table.",
    errata=["In the example, the mean mu after capping is 0.062; the printed 0.62 has lost a zero."],
    sheets=[*DATA, *OUTLIERS, *VARIANTS, *STABILITY, EXAMPLE],
    paper=PAPER,
    checks=[
        shared.DIRECTIONS_GIVEN,
        shared.objects_named("out_fences[#labels]"),
        Check("After capping, the ranking is stable: tau is below 0.1.", "out_summary[Tau, Capped]<0.1"),
    ],
)
