from dataclasses import replace

from quantsheet.templates.kit import (
    WHOLE,
    ColourScale,
    Columns,
    Input,
    KeyFigure,
    Option,
    Result,
    Sentence,
    Sheet,
    Study,
    Summary,
    When,
)
from quantsheet.templates.kit.phrases import at_largest, column_span, count_where
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.labour_market_ranking.paper import PAPER

COUNTIES = "standin-counties.csv"
INDICATORS = ["Income per head", "Household income", "High school", "Illiteracy", "Population"]

# Which cells of the scaled table are values, since labels and headings may be numbers too.
BELOW_HEADER = "(ROW(out_scaled)>MIN(ROW(out_scaled)))"
IS_VALUE = f"{BELOW_HEADER}*(COLUMN(out_scaled)>MIN(COLUMN(out_scaled)))"
COLUMN_MEANS = f"MMULT(TRANSPOSE(1*{BELOW_HEADER}),IF({IS_VALUE},out_scaled,0))/(ROWS(out_scaled)-1)"


def index(view: str) -> str:
    return f'SYNTHETIC_INDEX(out_kept,in_directions,in_weights,"minmax","mean","show={view}")'


def groups(scores: str, direction: str, view: str = "summary") -> str:
    return f'RANK_GROUPS({scores},"equal_width",in_groups,{direction},"show={view}")'


def by_score(view: str) -> str:
    return groups(shared.score_column("out_scores"), '"max"', view)


def by_benchmark(view: str) -> str:
    return groups(column_span("out_compared", 1, 2), "in_benchmark_direction", view)


def variable_in_place(place: str) -> str:
    """For each listed district, the variable at this place when its profile is sorted from strongest to weakest."""
    return f'TABLE_VALUES(out_by_strength,{place},"Object by "&out_misjudged[Object])'


DATA = [
    Sheet(
        "Data",
        "Districts and their indicators",
        [Input("data", "Districts in rows, variables in columns", COUNTIES, "both", columns=["County", *INDICATORS])],
        note="{example_data:The example is a stand-in: the 46 counties of South Carolina, not the paper's Mazovian "
        "districts.|}",
    ),
    shared.criteria_sheet(
        [
            *shared.screening_options(min_ratio=2, max_corr=None, keep="High school"),
            Option("groups", "Number of groups", 4),
            Option("benchmark_direction", "Best benchmark", "min", choices=("min", "max"), blank_means='"min"'),
            Option(
                "shift",
                "Least shift to list",
                11,
                note="In places; blank: a quarter of the objects",
                blank_means="ROUNDUP((ROWS(out_scores)-1)/4,0)",
                goes_with="data",
            ),
        ],
        shared.DIRECTIONS,
        shared.WEIGHTS,
        Input(
            "benchmark",
            "Benchmark",
            COUNTIES,
            columns=["County", "Unemployment"],
            goes_with="data",
            note="Name and value of the usual yardstick. It may be left empty.",
        ),
    ),
]

SCORES = Sheet(
    "Scores",
    "Zero unitarisation",
    [
        shared.ranked("scores", "The score Q, best first", index("ranking"), reported=False),
        shared.scaled("scaled", "Scaled values", index("normalized")),
    ],
)

SCORE_CHART, SCORE_BARS = shared.group_bars("bars", "Figure 1. Scores", "out_ends", 4, "Score Q")
BENCHMARK_CHART, BENCHMARK_BARS = shared.group_bars(
    "benchmark_bars", "Figure 2. {yardstick:label}", "out_benchmark_ends", 4, "{yardstick:label}"
)

RANKINGS = [
    Sheet(
        "Ranking",
        "Ranks and groups by the score Q",
        [
            shared.grouped("ranking", "Scores, best first", "out_groups"),
            SCORE_CHART,
            shared.limits("limits", "Table 1. Groups of equal width", by_score("groups")),
        ],
        note="Each variable runs from 0 in the worst district to 1 in the best, and Q is their weighted mean. A score "
        "on a limit joins the worse group.",
    ),
    Sheet(
        "Benchmark",
        "Ranks and groups by {yardstick:label}",
        [
            Result(
                "benchmark_ranking",
                "Best first",
                f'TABLE_SORT({column_span("out_benchmark_groups", 1, 4)},"Rank","min")',
                "rows",
                headings={"Score": "Benchmark"},
                reported=False,
            ),
            BENCHMARK_CHART,
            shared.limits("benchmark_limits", "Groups by {yardstick:label}", by_benchmark("groups"), "Mean"),
        ],
        needs=["benchmark"],
    ),
]

SHIFT = "out_benchmark_groups[Rank]-out_scores[Rank]"

COMPARISON = [
    Sheet(
        "Comparison",
        "The score against {yardstick:label}",
        [
            shared.pair_statistics("Agreement of the score with {yardstick:label}"),
            shared.rank_against_rank(
                "Rank against rank",
                "out_shifts[Rank by benchmark]",
                "out_shifts[Rank by Q]",
                "Rank by {yardstick:label}",
                "Rank by the score Q",
            ),
            Columns(
                "shifts",
                "Ranks",
                {
                    "Object": "out_benchmark_groups[Object]",
                    "Rank by benchmark": "out_benchmark_groups[Rank]",
                    "Rank by Q": "out_scores[Rank]",
                    "Shift": SHIFT,
                    "Listed": f'IF(ABS({SHIFT})>=in_shift,"yes","no")',
                },
                shades=[ColourScale(0, ["Shift"])],
                reported=False,
            ),
        ],
        note="Rank correlations compare best with best. Pearson's takes the values, so its sign turns for a cost.",
        needs=["benchmark"],
    ),
    Sheet(
        "Table 3",
        "Where the two rankings differ most",
        [
            Columns(
                "reasons",
                "Table 3. Shifts of {least_shift:# place} or more",
                {
                    **{
                        heading: f"out_misjudged[{heading}]"
                        for heading in ("Object", "Rank by benchmark", "Rank by Q", "Shift")
                    },
                    "Strongest": variable_in_place("1"),
                    "Weakest": variable_in_place("COLUMNS(out_profile)-1"),
                },
                shades=[ColourScale(0, ["Shift"])],
            ),
        ],
        note="A positive shift: the district stands better by the score Q than by {yardstick:label}. Its strongest "
        "variable is the one whose scaled value is furthest above the mean.",
    ),
    Sheet(
        "Profiles",
        "Strengths and weaknesses",
        [
            shared.scaled(
                "profile",
                "Scaled values less their means",
                f"IF({IS_VALUE},out_scaled-{COLUMN_MEANS},out_scaled)",
                centre=0,
            )
        ],
    ),
    shared.group_moves_sheet("out_benchmark_groups[Group],out_groups[Group]", "the benchmark", "Q"),
]

WORKINGS = shared.workings_sheet(
    shared.pairs("out_compared", directions='in_benchmark_direction&",max"'),
    shared.screening(),
    shared.working("groups", "Groups by Q", by_score("summary")),
    shared.ends("out_groups"),
    SCORE_BARS,
    Columns(
        "compared",
        "Values",
        {
            "Object": "out_scores[Object]",
            "Benchmark": shared.compared_with("in_benchmark", "out_scores[Object]"),
            "Q": "out_scores[Score]",
        },
        needs=["benchmark"],
    ),
    shared.working("benchmark_groups", "Groups by the benchmark", by_benchmark("summary")),
    shared.ends("out_benchmark_groups", "benchmark_ends"),
    BENCHMARK_BARS,
    replace(
        shared.working("misjudged", "The largest shifts", 'TABLE_SORT(TABLE_ROWS(out_shifts,"Listed","yes"),"Shift")'),
        when=When("MAX(ABS(out_shifts[Shift]))>=in_shift", "Off: no district shifts that far."),
    ),
    shared.working(
        "by_strength",
        "Each profile, sorted",
        'TRANSPOSE(RANK_SCORES(TRANSPOSE(out_profile),"show=ranking"))',
        "both",
    ),
)

FACTS = {
    **shared.COSTS,
    **shared.ranking_facts(),
    **shared.SCREENING_FACTS,
    **shared.GROUP_FACTS,
    **shared.PAIR_FACTS,
    **shared.spread_facts(),
    "yardstick": shared.heading_of_values("in_benchmark", "the benchmark"),
    "less_is_better": 'in_benchmark_direction="min"',
    "least_shift": "in_shift",
    "misjudged": count_where('out_shifts[Listed]="yes"'),
    **{
        name: at_largest(f"out_shifts[{column}]", "ABS(out_shifts[Shift])")
        for name, column in (("mover", "Object"), ("by_yardstick", "Rank by benchmark"), ("by_score", "Rank by Q"))
    },
}

SUMMARY = Summary(
    answer=[
        shared.first_and_last("a score"),
        shared.IN_GROUPS,
        shared.linked_to("{yardstick:label}"),
        Sentence(
            "The two rankings are {least_shift:# place} or more apart for {misjudged:# object}; none differs more than "
            "{mover:label}, ranked {by_score} by the score and {by_yardstick} by {yardstick:label}.",
            "fact_misjudged>0",
            "The two rankings are nowhere as much as {least_shift:# place} apart.",
        ),
        shared.spread_across("four scoring methods"),
    ],
    figures=[
        *shared.extreme_figures(),
        shared.VARIABLES_USED,
        shared.spread_figure("four methods"),
        KeyFigure("Rank correlation", "rho", "0.00", "with {yardstick:label}"),
        KeyFigure("Ranked far apart", "misjudged", WHOLE, "by {least_shift:# place} or more"),
    ],
    chart=SCORE_CHART,
    assumed=[
        shared.LESS_IS_BETTER,
        *shared.SCREENED,
        Sentence(
            "A {less_is_better:low|high} value of {yardstick:label} counts as good; the option benchmark_direction "
            "changes that.",
            "COUNTA(in_benchmark)>0",
        ),
        shared.WEIGHTED,
    ],
    title="A composite ranking against a single yardstick",
)

STUDY = Study(
    title="Local labour markets beyond the unemployment rate",
    field="ranking",
    question="How do districts rank on several indicators at once, and which of them does a single yardstick, "
    "such as unemployment, misjudge?",
    citation='Piotr Adamczyk, "Ocena sytuacji na lokalnym rynku pracy z wykorzystaniem metod wielowymiarowej analizy '
    'porównawczej", SGGW Warsaw.',
    data="The paper does not print its five variables: wages, employment, unemployed per job offer, long-term "
    "unemployment and businesses per head. The stand-in is real: the 46 counties of South Carolina, from the data set "
    "SCP16 of the R package stevedata, with unemployment in January 2016 and estimates of literacy for 2003.",
    sheets=[
        *DATA,
        *shared.screening_sheets(),
        *RANKINGS,
        SCORES,
        *COMPARISON,
        shared.methods_sheet('"mean_minmax,mean_zscore,hellwig,topsis_zscore"'),
        WORKINGS,
    ],
    paper=PAPER,
    checks=[*shared.input_checks("out_screening[#labels]"), shared.SEVERAL_KEPT],
    summary=SUMMARY,
    facts=FACTS,
    method="The candidate variables are screened for too little variation. Each one used is scaled from 0 in the worst "
    "district to 1 in the best (zero unitarisation), and the score Q is their weighted mean. The range of Q is cut "
    "into groups of equal width. The ranks and groups are compared with those that a single benchmark gives.",
    synonyms=["zero unitarisation", "min-max index", "composite indicator", "unitaryzacja zerowana", "rynek pracy"],
)
