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
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.organic_farming_ranking.paper import PAPER

COUNTRIES = "standin-countries.csv"
VARIABLES = ["Life expectancy", "Birth rate", "Internet users", "Infant mortality", "Maternal mortality"]
DESCRIBED = "Maximum,Minimum,Mean,Median,Standard deviation,CV,Max/min,Skewness"
SERIES = {"First": 2, "Second": 3}

SEVERAL = When("COLUMNS(out_ranks)>2", "Off: there is only one method.")
LEAST_ALIKE = 'TABLE_SORT(RANK_AGREEMENT(out_ranks,"kukula","min","pairs"),"Kukuła","min")'

# Pearson's r of every variable with the comparison at once: the mean product of their z-scores.
Z_SCORES = 'NORMALIZE(in_data,"max","zscore")'
COMPARED = f"TABLE_VALUES(in_comparison,2,TABLE_VALUES({Z_SCORES},1))"
PEARSON = (
    f"MMULT(TRANSPOSE(TABLE_VALUES({Z_SCORES})),({COMPARED}-AVERAGE({COMPARED}))/STDEV.P({COMPARED}))/ROWS({COMPARED})"
)
CRITICAL_T = "T.INV.2T(in_alpha,ROWS(out_compared)-3)"


def methods(view: str) -> str:
    return f'RANK_METHODS(in_data,in_methods,in_directions,in_weights,"{view}")'


def trend(function: str, column: int) -> str:
    return f"{function}(in_trend[{column}],out_trend_lines[t])"


DATA = [
    Sheet(
        "Data",
        "Countries and their indicators",
        [Input("data", "Countries in rows, variables in columns", COUNTRIES, "both", columns=["Country", *VARIABLES])],
        note="The example is a stand-in: the paper's 27 countries, but their health and living standards, not farming.",
    ),
    shared.criteria_sheet(
        [
            Option("methods", "Methods", "hellwig,topsis_zscore,positional,mean_zscore,mean_minmax,mean_max"),
            Option("alpha", "Significance level", 0.05, blank_means="0.05"),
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
        "Scores",
        "Scores by each method",
        [Result("scores", "Larger is better", methods("scores"), "both", formats={"*": DECIMAL_4})],
    ),
    Sheet(
        "Table 4",
        "Ranks by each method",
        [Result("ranks", "Table 4. Ranks", methods("ranks"), "both", formats={"*": WHOLE}, shades=[ColourScale()])],
    ),
    Sheet(
        "Choice",
        "Which ranking is closest to all the others",
        [
            Result(
                "choice",
                "Mean similarity u",
                methods("choice"),
                "rows",
                formats={"Mean similarity": DECIMAL_4},
            ),
            Result(
                "similarity",
                "The matrix M of Kukuła's similarities",
                methods("similarity"),
                "both",
                formats={"*": "0.000"},
                shades=[ColourScale()],
            ),
        ],
        note="Methods that are much alike, as the three means are, favour one another in this choice.",
    ),
    Sheet(
        "Ranking",
        "The chosen ranking",
        [
            shared.ranked("ranking", "Best first", methods("ranking")),
            Chart("Figure 3. The chosen score", "bar", ["out_ranking[Score]"], "Object", "Score"),
        ],
    ),
    Sheet(
        "Figure 2",
        "The two methods that agree least",
        [
            Cells(
                "least_alike",
                "The pair",
                [
                    ["Place", "Method"],
                    *([place, f"=INDEX({LEAST_ALIKE},2,{column})"] for column, place in enumerate(SERIES, 1)),
                ],
            ),
            shared.rank_against_rank(
                "Figure 2. Rank against rank",
                "out_pair[First]",
                "out_pair[Second]",
                "Rank by the first method",
                "Rank by the second method",
            ),
            Columns(
                "pair",
                "Their ranks",
                {
                    "Object": "out_ranks[Object]",
                    **{place: f"TABLE_VALUES(out_ranks,out_least_alike[{place}, Method])" for place in SERIES},
                },
            ),
        ],
        when=SEVERAL,
    ),
]

COMPARISON = Sheet(
    "Table 5",
    "Correlations with the comparison",
    [
        Cells(
            "score_correlation",
            "Table 5. The chosen score",
            [
                ["Statistic", "Value"],
                ["Pearson's r", "=CORREL(out_compared[Score],out_compared[Comparison])"],
                ["p-value", "=" + shared.of_pair("out_compared", "Pearson p-value")],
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
            {"Object": "out_ranking[Object]", "Score": "out_ranking[Score]", "Comparison": "in_comparison[2]"},
            lookup=True,
        ),
    ],
    needs=["comparison"],
)

TREND = [
    Sheet(
        "Series",
        "Two yearly series",
        [Input("trend", "Year and two series", "standin-trend.csv", goes_with="data")],
        note="Background only; it may be left empty. The example is a stand-in: plain means over the 27 countries.",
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
                            *(f"={trend(f, column)}" for f in ("SLOPE", "INTERCEPT", "RSQ")),
                        ]
                        for column in SERIES.values()
                    ),
                ],
            ),
            *(
                Chart(
                    f"Figure 1. The {place.lower()} series",
                    "scatter",
                    [Series(f"out_trend_lines[{place}]"), Series(f"out_trend_lines[{place} trend]", look="line")],
                    "Year",
                    "Value",
                )
                for place in SERIES
            ),
            Columns(
                "trend_lines",
                "Values and trends",
                {
                    "Year": "in_trend[1]",
                    "t": "in_trend[1]-MIN(in_trend[1])+1",
                    **{place: f"in_trend[{column}]" for place, column in SERIES.items()},
                    **{
                        f"{place} trend": f"{trend('INTERCEPT', column)}+{trend('SLOPE', column)}*out_trend_lines[t]"
                        for place, column in SERIES.items()
                    },
                },
            ),
        ],
        needs=["trend"],
    ),
]

STUDY = Study(
    title="Choosing among ranking methods",
    field="ranking",
    question="How alike are the rankings that six methods give, and which of them is closest to all the others?",
    citation='Karol Kukuła and Lidia Luty, "Ranking państw UE ze względu na wybrane wskaźniki charakteryzujące '
    'rolnictwo ekologiczne".',
    data="The paper does not print its five variables on organic area, sales and spending. The stand-in is real: the "
    "CIA World Factbook of 2014 (cia_factbook, R package openintro), with GDP per head in 2011 and the two series from "
    "gapminder (R package dslabs). The Paper sheet uses the paper's own ranks.",
    errata=[
        "The mean similarities u were divided by 7 instead of 5: they run from 0.726 to 0.895, not from 0.519 to "
        "0.639. The same method wins."
    ],
    sheets=[*DATA, *STATISTICS, *METHODS, COMPARISON, *TREND],
    paper=PAPER,
    checks=[
        shared.DIRECTIONS_GIVEN,
        shared.objects_named("out_statistics[#labels]"),
        Check(
            "No method and no variable had to be left out.",
            "NOT(out_ranks[#has left_out])",
        ),
    ],
)
