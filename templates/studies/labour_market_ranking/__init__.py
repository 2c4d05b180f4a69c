from quantsheet.templates.kit import (
    WHOLE,
    ColourScale,
    Columns,
    Input,
    Option,
    Result,
    Sheet,
    Study,
    When,
)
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
    return groups('TABLE_COLUMNS(out_compared,"Benchmark")', "in_benchmark_direction", view)


def variable_in_place(place: str) -> str:
    """For each listed district, the variable at this place when its profile is sorted from strongest to weakest."""
    by_strength = 'TRANSPOSE(RANK_SCORES(TRANSPOSE(out_profile),"show=ranking"))'
    return f'TABLE_VALUES({by_strength},{place},"Object by "&out_misjudged[Object])'


DATA = [
    Sheet(
        "Data",
        "Districts and their indicators",
        [Input("data", "Districts in rows, variables in columns", COUNTIES, "both", columns=["County", *INDICATORS])],
        note="The example is a stand-in: the 46 counties of South Carolina, not the paper's Mazovian districts.",
    ),
    shared.criteria_sheet(
        [
            *shared.screening_options(min_ratio=2, max_corr=None, keep="High school"),
            Option("groups", "Number of groups", 4),
            Option("benchmark_direction", "Best benchmark", "min", choices=("min", "max"), blank_means='"min"'),
            Option("shift", "Least shift to list", 11, note="In places"),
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
        shared.ranked(
            "scores",
            "The score Q, best first",
            index("ranking"),
        ),
        shared.scaled("scaled", "Scaled values", index("normalized")),
    ],
    note="Each variable runs from 0 in the worst district to 1 in the best, and Q is their weighted mean.",
)

SCORE_CHART, SCORE_BARS = shared.group_bars("bars", "Figure 1. Q by group", "out_ranking", 4, "Q", "stacked_column")
BENCHMARK_CHART, BENCHMARK_BARS = shared.group_bars(
    "benchmark_bars", "Figure 2. The benchmark by group", "out_benchmark_ranking", 4, "Benchmark", "stacked_column"
)

RANKINGS = [
    Sheet(
        "Ranking",
        "Ranks and groups by Q",
        [
            shared.ranked("ranking", "Best first", by_score("summary")),
            SCORE_CHART,
            SCORE_BARS,
        ],
    ),
    Sheet(
        "Groups",
        "Groups of equal width",
        [shared.ranked("limits", "Table 1. Groups by Q", by_score("groups"))],
        note="A score on a limit joins the worse group.",
    ),
    Sheet(
        "Benchmark",
        "Ranks and groups by the benchmark",
        [
            Result("benchmark_ranking", "Best first", f'TABLE_SORT({by_benchmark("summary")},"Rank","min")', "rows"),
            BENCHMARK_CHART,
            Result(
                "benchmark_limits", "Groups", f'TABLE_COLUMNS({by_benchmark("groups")},"Lower,Upper,Count")', "rows"
            ),
            BENCHMARK_BARS,
        ],
        needs=["benchmark"],
    ),
]

COMPARISON = [
    Sheet(
        "Comparison",
        "Q against the benchmark",
        [
            shared.pair_statistics("agreement", "Agreement", "out_compared", 'in_benchmark_direction&",max"'),
            shared.rank_against_rank(
                "Rank against rank",
                "out_shifts[Rank by benchmark]",
                "out_shifts[Rank by Q]",
                "Rank by the benchmark",
                "Rank by Q",
            ),
            Columns(
                "compared",
                "Values",
                {"Object": "out_scores[Object]", "Benchmark": "in_benchmark[2]", "Q": "out_scores[Score]"},
                lookup=True,
            ),
            Columns(
                "shifts",
                "Ranks",
                {
                    "Object": "out_scores[Object]",
                    "Rank by benchmark": "out_benchmark_ranking[Rank]",
                    "Rank by Q": "out_scores[Rank]",
                    "Shift": "out_benchmark_ranking[Rank]-out_scores[Rank]",
                    "Listed": 'IF(ABS(out_benchmark_ranking[Rank]-out_scores[Rank])>=in_shift,"yes","no")',
                },
                lookup=True,
                shades=[ColourScale(0, ["Shift"])],
            ),
        ],
        note="Rank correlations compare best with best. Pearson's takes the values, so it is negative for a cost.",
        needs=["benchmark"],
    ),
    Sheet(
        "Table 3",
        "Districts that the benchmark misjudges",
        [
            Result(
                "misjudged",
                "Table 3. The largest shifts",
                'TABLE_SORT(TABLE_COLUMNS(TABLE_ROWS(out_shifts,"Listed","yes"),'
                '"Rank by benchmark,Rank by Q,Shift"),"Shift")',
                "rows",
                formats={"*": WHOLE},
                shades=[ColourScale(0, ["Shift"])],
                when=When("MAX(ABS(out_shifts[Shift]))>=in_shift", "Off: no district shifts that far."),
            ),
            Columns(
                "reasons",
                "Why, from the Profiles sheet",
                {
                    "Object": "out_misjudged[Object]",
                    "Strongest": variable_in_place("1"),
                    "Weakest": variable_in_place("COLUMNS(out_profile)-1"),
                },
            ),
        ],
        note="A positive shift: the district stands better by Q than by the benchmark.",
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
    shared.group_moves_sheet(
        'TABLE_COLUMNS(out_benchmark_ranking,"Group"),TABLE_COLUMNS(out_ranking,"Group")', "the benchmark", "Q"
    ),
]

STUDY = Study(
    title="Local labour markets beyond the unemployment rate",
    field="ranking",
    question="How do districts rank on several indicators at once, and which of them does the unemployment rate alone "
    "misjudge?",
    citation='Piotr Adamczyk, "Ocena sytuacji na lokalnym rynku pracy z wykorzystaniem metod wielowymiarowej analizy '
    'porównawczej", SGGW Warsaw.',
    data="The paper does not print its five variables: wages, employment, unemployed per job offer, long-term "
    "unemployment and businesses per head. The stand-in is real: the 46 counties of South Carolina, from the data set "
    "SCP16 of the R package stevedata, with unemployment in January 2016 and estimates of literacy for 2003.",
    sheets=[
        *DATA,
        *shared.screening_sheets(),
        SCORES,
        *RANKINGS,
        *COMPARISON,
        shared.methods_sheet('"mean_minmax,mean_zscore,hellwig,topsis_zscore"'),
    ],
    paper=PAPER,
    checks=[shared.DIRECTIONS_GIVEN, shared.objects_named("out_screening[#labels]"), shared.SEVERAL_KEPT],
)
