from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    WHOLE,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Input,
    KeyFigure,
    Option,
    Result,
    Sentence,
    Series,
    Sheet,
    Study,
    Summary,
    When,
)
from quantsheet.templates.kit.phrases import column_headed
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.ranking_stability.paper import PAPER

WEIGHTINGS = {
    "equal": "Equal",
    "cv": "Variation",
    "cv_raw": "Unscaled variation",
    "corr": "Correlation",
    "cv_corr": "Variation and correlation",
    "iterated": "Iterated",
}
VARIANT_NAMES = {f"{word} {kind}": f"{name}, {kind}" for word, name in WEIGHTINGS.items() for kind in ("raw", "capped")}
CAPPED_SCORES = 'TABLE_COLUMNS(out_scores,IF(RIGHT(out_scores[#headings],6)="capped",out_scores[#headings],""))'
RECOMMENDED = "out_verdicts[Most central by ar_max, Capped]"


def capping(view: str) -> str:
    return f'CAP_OUTLIERS(in_data,1.5,in_step,in_quartiles,"{view}")'


def stability(view: str) -> str:
    return f'RANK_STABILITY(in_data,in_directions,in_weightings,in_step,in_quartiles,in_exclude,"{view}")'


def by_variant(name: str, title: str, code: str, reported: bool = True) -> Result:
    shades = [] if name == "scores" else [ColourScale()]
    return Result(
        name,
        title,
        stability(name),
        "both",
        formats={"*": code},
        shades=shades,
        headings=VARIANT_NAMES,
        reported=reported,
    )


def verdict(label: str, kind: str) -> str:
    """An entry of the function's summary, in words."""
    cell = f"out_summary[{label}, {kind}]"
    if label.startswith("Most central"):
        return "=" + shared.in_words(cell, WEIGHTINGS, "none")
    return f'=IF({cell},"yes","no")' if label == "Stable" else f"={cell}"


def recommended(table: str, kind: str) -> str:
    return column_headed(table, f'{RECOMMENDED}&", {kind}"')


DATA = [
    Sheet(
        "Data",
        "Regions and their indicators",
        [Input("data", "Table 5. Regions in rows, variables in columns", "pollution.csv", "both")],
        note="{example_data:In the example every direction is max, so rank 1 is the most polluted region.|}",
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
                reported=False,
            ),
            Result("outliers", "Values capped", capping("outliers"), "rows", formats={"*": DECIMAL_2}),
        ],
    ),
    Sheet(
        "Capped",
        "The data with outliers pulled in",
        [Result("capped", "Capped values", capping("data"), "both", formats={"*": DECIMAL_2}, reported=False)],
    ),
]

VARIANTS = [
    Sheet("Weights", "Weights under each weighting", [by_variant("weights", "Weights under each weighting", "0.000")]),
    Sheet(
        "Table 6",
        "The index under each weighting",
        [by_variant("scores", "Table 6. Scores", "0.000", reported=False)],
        note="{example:The paper calls the raw variants W1 to W4, and the capped ones WN1 to WN4.|}",
    ),
    Sheet("Table 7", "Ranks under each weighting", [by_variant("ranks", "Table 7. Ranks under each weighting", WHOLE)]),
]

RANGES = Chart(
    "Ranks" + shared.OF_THE_ENDS + ", and their range over all variants",
    "line",
    [
        Series("out_ends[Rank]", name="To publish"),
        Series("out_ends[Best]", look="points"),
        Series("out_ends[Worst]", look="points"),
    ],
    "{kind:label}",
    "Rank",
    y_downwards=True,
)

STATISTICS = ("Tau", "Mean mu", "Stable", *(f"Most central by {each}" for each in ("ar_max", "scores", "ranks")))

STABILITY = [
    Sheet(
        "Ranking",
        "The ranking to publish",
        [
            Result(
                "ranking",
                "Scores and ranks, best first",
                'TABLE_SORT(out_range,"Rank","min")',
                "rows",
                formats={"Score": DECIMAL_4, "*": WHOLE},
                note="Best and Worst are the extremes of the rank over all weightings, raw and capped.",
            ),
            RANGES,
            shared.rank_against_rank(
                "What capping changes",
                "out_ranking[Rank on raw data]",
                "out_ranking[Rank]",
                "Rank on raw data",
                "Rank on capped data",
            ),
        ],
        note="It uses the capped data and the weighting that is closest to the others: {weighting}.",
    ),
    Sheet(
        "Stability",
        "Does the ranking hold?",
        [
            Cells(
                "verdicts",
                "Disagreement between the weightings",
                [
                    ["Statistic", "Raw", "Capped"],
                    *([label, verdict(label, "Raw"), verdict(label, "Capped")] for label in STATISTICS),
                ],
                formats={"Tau": DECIMAL_4, "Mean mu": DECIMAL_4},
                note="ar_max is a distance between two indices, 0 if they are proportional, and tau is its mean over "
                "all pairs; below 0.1 counts as stable. Mu is half of 1 less their correlation.",
            ),
            Columns(
                "distances",
                "Distance to the other weightings",
                {"Weighting": "out_centrality[Ranking]", "Mean ar_max": "out_centrality[Mean agreement]"},
                formats={"Mean ar_max": DECIMAL_4},
            ),
            Result(
                "exclusion",
                "Without {exclude:label}",
                stability("exclusion"),
                "rows",
                formats={"*": "0.000"},
                headings=WEIGHTINGS,
                when=When('in_exclude<>""', "Off: no object is left out."),
                note="Rank correlation of the ranking made without it with the raw and the capped one.",
            ),
        ],
    ),
]

WORKINGS = shared.workings_sheet(
    shared.working("summary", "Disagreement", stability("summary"), "fixed"),
    shared.working("centrality", "Mean distances", f'RANK_AGREEMENT({CAPPED_SCORES},"armax")'),
    Columns(
        "range",
        "Ranks",
        {
            "Object": "out_scores[Object]",
            "Score": recommended("out_scores", "capped"),
            "Rank": recommended("out_ranks", "capped"),
            "Rank on raw data": recommended("out_ranks", "raw"),
            **{end: f"out_shifts[{end}]" for end in ("Best", "Worst")},
        },
    ),
    shared.ends("out_range"),
    shared.working("shifts", "Ranks over all variants", 'RANK_AGREEMENT(out_ranks,"spearman","min","shifts")', "both"),
)

FACTS = {
    **shared.COSTS,
    **shared.ranking_facts(),
    **shared.spread_facts("out_ranking[Best]", "out_ranking[Worst]"),
    "weighting": f"LOWER({RECOMMENDED})",
    "variants": "COLUMNS(out_ranks)-1",
    "weighting_count": "(COLUMNS(out_ranks)-1)/2",
    "raw_tau": "out_summary[Tau, Raw]",
    "tau": "out_summary[Tau, Capped]",
    "stable": "out_summary[Tau, Capped]<0.1",
    "outliers": "SUM(out_fences[Capped])",
    "capping_shift": "MAX(ABS(out_ranking[Rank]-out_ranking[Rank on raw data]))",
}

SUMMARY = Summary(
    answer=[
        "The index is {stable:stable|not stable} under {weighting_count} weightings: with outliers capped, their mean "
        "distance tau is {tau:.3f}, {stable:below|not below} the limit of 0.1.",
        Sentence(
            "Before {outliers:# outlying value} had been capped, tau was {raw_tau:.3f}; capping moves a rank by "
            "{capping_shift:# place} at most.",
            "fact_outliers>0",
            "No value had to be capped as an outlier.",
        ),
        shared.first_and_last("a score", opening="With the most central weighting ({weighting}), "),
        shared.spread_across("all {variants} variants"),
    ],
    figures=[
        KeyFigure("Tau, capped data", "tau", "0.000", "stable below 0.1"),
        KeyFigure("Tau, raw data", "raw_tau", "0.000", "{weighting_count} weightings"),
        KeyFigure("Values capped", "outliers", WHOLE, "beyond Tukey's fences"),
        *shared.extreme_figures(),
        shared.spread_figure("{variants} variants"),
    ],
    chart=RANGES,
    assumed=[
        shared.LESS_IS_BETTER,
        Sentence(
            "Every direction is max, so first place means the most polluted.",
            "AND(fact_example_data,fact_example_directions)",
        ),
        "The limit of 0.1 is the paper's rule of thumb. Tau compares scores, so close objects may swap ranks in a "
        "stable index.",
        Sentence(
            "Capped values are kept {step} apart, in each variable's own units; the option step changes that.",
            "AND(N(in_step)>0,fact_outliers>0)",
        ),
    ],
)

STUDY = Study(
    title="Stability of a ranking",
    field="ranking",
    question="Does a ranking survive other reasonable weights and the taming of outliers, and which variant should be "
    "published?",
    citation='Grzegorz Koszela and Wiesław Szczesny, "Wykorzystanie narzędzi WAP do oceny poziomu zanieczyszczania '
    'środowiska w ujęciu przestrzennym", SGGW Warsaw.',
    data="The paper's own, for 16 voivodeships: untreated sewage (X1), dust (X2), gases (X3), degraded land (X4), lead "
    "(X5), mercury (X6) and unsecured waste (X7). Paper workings has the paper's artificial table.",
    errata=["In the example, the mean mu after capping is 0.062; the printed 0.62 has lost a zero."],
    sheets=[*DATA, *STABILITY, *OUTLIERS, *VARIANTS, WORKINGS],
    paper=PAPER,
    checks=[
        *shared.input_checks("out_fences[#labels]"),
        Check(
            "After capping, the ranking is stable: tau is below 0.1.",
            "fact_stable",
            "The index depends on the weighting, with a tau of {tau:.3f}. Publish the range of each rank, or narrow "
            "the option weightings to those that can be defended.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The index is the weighted mean of the variables, each scaled from 0 to 1. It is calculated under several "
    "weightings drawn from the variables' variation and correlations, on the raw data and again with the values beyond "
    "Tukey's fences pulled in to them. Two indices are compared by ar_max, twice the area between the diagonal and the "
    "Lorenz curve of one against the other. The weighting closest to the others on capped data is published.",
    synonyms=["sensitivity analysis", "robustness", "weights", "winsorising", "outliers", "stabilność rankingu"],
)
