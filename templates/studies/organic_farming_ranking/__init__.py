from dataclasses import replace

from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    WHOLE,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Highlight,
    Input,
    MatrixShades,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.phrases import column_headed, first, inner_cells
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.organic_farming_ranking.paper import PAPER
from quantsheet.templates.studies.organic_farming_ranking.summary import FACTS, SCORES, SUMMARY

COUNTRIES = "standin-countries.csv"
VARIABLES = ["Life expectancy", "Birth rate", "Internet users", "Infant mortality", "Maternal mortality"]
DESCRIBED = "Maximum,Minimum,Mean,Median,Standard deviation,CV,Max/min,Skewness"
SERIES = {"First": 2, "Second": 3}

SEVERAL = When("COLUMNS(out_ranks)>2", "Off: there is only one method.")

# Pearson's r of every variable with the comparison at once: the mean product of their z-scores.
COMPARED = "out_beside_data[Comparison]"
PEARSON = (
    f"MMULT(TRANSPOSE({inner_cells('out_z_scores')}),({COMPARED}-AVERAGE({COMPARED}))/STDEV.P({COMPARED}))"
    f"/ROWS({COMPARED})"
)
CRITICAL_T = "T.INV.2T(in_alpha,ROWS(out_compared)-3)"


def methods(view: str) -> str:
    return f'RANK_METHODS(in_data,in_methods,in_directions,in_weights,"{view}")'


def by_method(name: str, title: str, view: str, code: str, *, reported: bool = True, shaded: bool = True) -> Result:
    """Its headings name the methods in words."""
    shades = [MatrixShades() if view == "similarity" else ColourScale()] * shaded
    return Result(
        name,
        title,
        methods(view),
        "both",
        formats={"*": code},
        shades=shades,
        headings=shared.METHOD_NAMES,
        reported=reported,
    )


def trend(function: str, place: str) -> str:
    return f"{function}(out_trend_lines[{place}],out_trend_lines[t])"


DATA = [
    Sheet(
        "Data",
        "Countries and their indicators",
        [Input("data", "Countries in rows, variables in columns", COUNTRIES, "both", columns=["Country", *VARIABLES])],
        note="{example_data:The example is a stand-in: the paper's 27 countries, but their health and living "
        "standards, not farming.|}",
    ),
    shared.criteria_sheet(
        [
            Option("methods", "Methods", "hellwig,topsis_zscore,positional,mean_zscore,mean_minmax,mean_max"),
            shared.ALPHA,
        ],
        shared.DIRECTIONS,
        shared.WEIGHTS,
        Input(
            "comparison",
            "To compare with",
            COUNTRIES,
            columns=["Country", "GDP per head"],
            goes_with="data",
            note="Name and value. It may be left empty.",
        ),
        note="Methods: hellwig, topsis, positional or mean, each with its usual scaling or one appended.",
    ),
]

STATISTICS = [
    Sheet(
        "Statistics",
        "The variables described",
        [
            Result(
                "statistics",
                "Table 1. Statistics",
                f'TABLE_COLUMNS(SCREEN_VARIABLES(in_data,0),"{DESCRIBED}")',
                "rows",
                formats=shared.STATISTICS_FORMATS,
            ),
            Result("weber", "Table 1. The Weber median", "WEBER_MEDIAN(in_data)", "rows", formats={"*": DECIMAL_2}),
        ],
        note="The Weber median is taken on the raw variables, so it and the positional method depend on their units.",
    ),
    Sheet(
        "Scaled",
        "The variables on one scale",
        [
            Options(
                "Options", [Option("norm", "Scaling shown", "zscore", choices=("zscore", "weber", "minmax", "max"))]
            ),
            shared.scaled(
                "scaled", "Scaled so that more is better", "NORMALIZE(in_data,in_directions,in_norm)", centre=0
            ),
        ],
    ),
]

METHODS = [
    Sheet(
        "Ranking",
        "The chosen ranking",
        [
            Columns(
                "ranking",
                "Best first. Method: {chosen}",
                {column: f"out_chosen[{column}]" for column in ("Object", "Score", "Rank")},
                formats=shared.SCORE_FORMATS,
            ),
            SCORES,
        ],
    ),
    Sheet(
        "Choice",
        "Which ranking is closest to all the others",
        [
            Columns(
                "closeness",
                "Mean similarity to the other rankings",
                {
                    "Method": "out_choice[Method]",
                    "Mean similarity": shared.shown("out_choice[Mean similarity]"),
                    "Verdict": 'IF(out_choice[Chosen],"chosen","")',
                },
                formats={"Mean similarity": DECIMAL_4},
            ),
            by_method("similarity", "Kukuła's similarity of every two rankings", "similarity", "0.000"),
        ],
        note="The similarity is 1 for equal rankings and 0 for reversed ones. Methods that are much alike, as the "
        "means are, favour one another in this choice.",
    ),
    Sheet("Table 4", "Ranks by each method", [by_method("ranks", "Table 4. Ranks by each method", "ranks", WHOLE)]),
    Sheet(
        "Scores",
        "Scores by each method",
        [by_method("scores", "Larger is better", "scores", DECIMAL_4, reported=False, shaded=False)],
    ),
    Sheet(
        "Figure 2",
        "The two methods that agree least",
        [
            shared.rank_against_rank(
                "Figure 2. Rank against rank",
                "out_pair[First]",
                "out_pair[Second]",
                "Rank: {first_method}",
                "Rank: {second_method}",
            ),
            Columns(
                "pair",
                "Ranks by {first_method} and by {second_method}",
                {
                    "Object": "out_ranks[Object]",
                    **{place: column_headed("out_ranks", first(f"out_least_alike[{place}]")) for place in SERIES},
                },
                reported=False,
            ),
        ],
        when=SEVERAL,
    ),
]

COMPARISON = Sheet(
    "Table 5",
    "Correlations with {compared:label}",
    [
        Cells(
            "score_correlation",
            "Table 5. The chosen score",
            [
                ["Statistic", "Value"],
                ["Pearson's r", "=CORREL(out_compared[Score],out_compared[Comparison])"],
                ["p-value", "=" + shared.of_pair("Pearson p-value")],
                ["Critical r", f"={CRITICAL_T}/SQRT({CRITICAL_T}^2+ROWS(out_compared)-3)"],
                ["Significant", '=IF(out_score_correlation[p-value, Value]<in_alpha,"yes","no")'],
            ],
            formats={"p-value": P_VALUE},
        ),
        Columns(
            "correlations",
            "Table 5. The raw variables",
            {
                "Variable": "out_statistics[Variable]",
                "Pearson's r": f'IF(out_statistics[Standard deviation]>0,{PEARSON},"")',
                "Significant": "IF(ISNUMBER(out_correlations[Pearson's r]),IF(ABS(out_correlations[Pearson's r])>"
                'out_score_correlation[Critical r, Value],"yes","no"),"")',
            },
            formats={"*": "0.000"},
            shades=[Highlight('@="yes"', columns=["Significant"])],
        ),
        Columns(
            "compared",
            "Values",
            {
                "Object": "out_ranking[Object]",
                "Score": "out_ranking[Score]",
                "Comparison": shared.compared_with("in_comparison", "out_ranking[Object]"),
            },
            reported=False,
        ),
    ],
    needs=["comparison"],
)

TREND = [
    Sheet(
        "Series",
        "Two yearly series",
        [Input("trend", "Year and two series", "standin-trend.csv", goes_with="data")],
        note="Background only; it may be left empty.{example_trend: The example is a stand-in: plain means over the 27 "
        "countries.|}",
    ),
    Sheet(
        "Trend",
        "Straight-line trends",
        [
            Cells(
                "trend",
                "Least squares on t = 1, 2, ...",
                [
                    ["Series", "Slope", "Intercept", "R²"],
                    *(
                        [
                            f"=INDEX(in_trend,1,{column})",
                            *(f"={trend(f, place)}" for f in ("SLOPE", "INTERCEPT", "RSQ")),
                        ]
                        for place, column in SERIES.items()
                    ),
                ],
            ),
            *(
                Chart(
                    f"Figure 1. {{{place.lower()}_series:label}}",
                    "scatter",
                    [
                        Series(f"out_trend_lines[{place}]", name="Observed"),
                        Series(f"out_trend_lines[{place} trend]", name="Trend", look="line"),
                    ],
                    "Year",
                    f"{{{place.lower()}_series:label}}",
                )
                for place in SERIES
            ),
            Columns(
                "trend_lines",
                "{first_series:label} (first) and {second_series:label} (second)",
                {
                    "Year": "in_trend[1]",
                    "t": "out_trend_lines[Year]-MIN(out_trend_lines[Year])+1",
                    **{place: f"in_trend[{column}]" for place, column in SERIES.items()},
                    **{
                        f"{place} trend": f"{trend('INTERCEPT', place)}+{trend('SLOPE', place)}*out_trend_lines[t]"
                        for place in SERIES
                    },
                },
                reported=False,
            ),
        ],
        needs=["trend"],
    ),
]

WORKINGS = shared.workings_sheet(
    shared.pairs("out_compared"),
    replace(shared.working("choice", "The choice", methods("choice")), headings=shared.METHOD_NAMES),
    shared.working("chosen", "The chosen scores", methods("ranking")),
    *shared.halves("out_ranking"),
    replace(
        shared.working(
            "least_alike",
            "Pairs of methods, the least alike first",
            'TABLE_SORT(RANK_AGREEMENT(out_ranks,"kukula","min","pairs"),"Kukuła","min")',
        ),
        when=SEVERAL,
    ),
    Columns(
        "beside_data",
        "The comparison in the order of the data",
        {
            "Object": "out_z_scores[#labels]",
            "Comparison": shared.compared_with("in_comparison", "out_z_scores[#labels]"),
        },
        needs=["comparison"],
    ),
    shared.working("z_scores", "Standardised values", 'NORMALIZE(in_data,"max","zscore")', "both"),
)

SPREADS = Sheet(
    "Spreads",
    "Each object's best and worst rank",
    [shared.working("methods", "Ranks", 'RANK_AGREEMENT(out_ranks,"kukula","min","shifts")', "both")],
    when=SEVERAL,
    workings=True,
)

STUDY = Study(
    title="Choosing among ranking methods",
    field="ranking",
    question="How alike are the rankings that several methods give, and which of them is closest to all the others?",
    citation='Karol Kukuła and Lidia Luty, "Ranking państw UE ze względu na wybrane wskaźniki charakteryzujące '
    'rolnictwo ekologiczne".',
    data="The paper does not print its five variables on organic area, sales and spending. The stand-in is real: the "
    "CIA World Factbook of 2014 (cia_factbook, R package openintro), with GDP per head in 2011 and the two series from "
    "gapminder (R package dslabs). The Paper sheet uses the paper's own ranks.",
    errata=[
        "The mean similarities u were divided by 7 instead of 5: they run from 0.726 to 0.895, not from 0.519 to "
        "0.639. The same method wins."
    ],
    sheets=[*DATA, *METHODS, *STATISTICS, COMPARISON, *TREND, WORKINGS, SPREADS],
    paper=PAPER,
    checks=[
        *shared.input_checks("out_statistics[#labels]"),
        Check(
            "No method and no variable had to be left out.",
            "NOT(out_ranks[#has left_out])",
            "A method or a variable is left out, as its note says. Remove it from the option methods or from the data.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The objects are ranked by several methods of linear ordering. Kukuła's similarity of two rankings is 1 "
    "less the sum of their differences in rank over the largest sum possible. The ranking with the highest mean "
    "similarity to the others is chosen. That makes it the most typical of those tried, which is no proof that it is "
    "the most accurate.",
    synonyms=[
        "comparison of rankings",
        "consensus ranking",
        "linear ordering",
        "Weber median",
        "podobieństwo rankingów",
    ],
)
