from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    WHOLE,
    Chart,
    Check,
    Columns,
    Input,
    Option,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.formats import DATE_OR_NUMBER
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.commune_convergence.paper import PAPER
from quantsheet.templates.studies.commune_convergence.summary import (
    COEFFICIENTS,
    FACTS,
    IN_WORDS,
    ON_ONE_SCALE,
    SUMMARY,
)

VARIABLES = "INDEX(in_data,1,3):INDEX(in_data,ROWS(in_data),COLUMNS(in_data))"
GIVEN_WEIGHTS = "IF(COUNTA(in_weights)>0,TABLE_VALUES(in_weights,2,out_screening[1]),1)"
SIGMA_FORMATS = {"n": WHOLE, "*": DECIMAL_4}
BETA_FORMATS = {"n": WHOLE, "Rows*": WHOLE, "* t": DECIMAL_2, "* p-value": P_VALUE, "Half-life": "0.0", "*": DECIMAL_4}


def index(pooled: str, view: str) -> str:
    return f'PANEL_INDEX(in_data,in_method,in_directions,out_weights,{pooled},"{view}")'


def beta(method: str, view: str = "summary") -> str:
    return f'BETA_CONVERGENCE(out_scores,in_types,"{method}",in_errors,in_alpha,"{view}")'


def over_time(title: str, block: str, headings: list[str], y_title: str) -> Chart:
    return Chart(title, "line", [f"{block}[{heading}]" for heading in headings], "Period", y_title, look="both")


def dispersion(name: str, scores: str, reported: bool) -> Result:
    formula = f"SIGMA_CONVERGENCE({scores})"
    title = "The scores in each period"
    return Result(name, title, formula, "rows", formats=SIGMA_FORMATS, headings=IN_WORDS, reported=reported)


def trend(name: str, scores: str) -> Result:
    return Result(
        name,
        "Trend of dispersion; a negative slope is convergence",
        f'SIGMA_CONVERGENCE({scores},"show=trend")',
        formats={"Slope": "0.00000", "p-value": P_VALUE},
        when=When(f"COLUMNS({scores})>3", "Off: a trend needs three periods."),
        headings=IN_WORDS,
        quiet=True,
    )


DATA = [
    Sheet(
        "Data",
        "The communes, year by year",
        [Input("data", "Commune, year and variables", "standin-panel.csv", "both")],
        note="A row per commune and year.{example_data: The example is simulated.|}",
    ),
    shared.criteria_sheet(
        [
            *shared.screening_options(min_ratio=None, max_corr=0.75, keep=None),
            Option(
                "method",
                "Score",
                "hellwig",
                choices=("hellwig", "topsis", "positional", "mean"),
                note="Blank: TOPSIS on z-scores, never negative",
                blank_means='"topsis_zscore"',
                goes_with="data",
            ),
            Option(
                "pooled",
                "One scale for all years",
                "no",
                choices=("no", "yes"),
                note="Blank: yes",
                blank_means='"yes"',
                goes_with="data",
            ),
            Option("errors", "Standard errors", "classical", choices=("classical", "hc3", "cluster")),
        ],
        shared.DIRECTIONS,
        shared.WEIGHTS,
        Input("types", "Types of commune", "standin-types.csv", goes_with="data", note="It may be left empty."),
    ),
    Sheet(
        "Screening",
        "Which variables are worth keeping",
        [shared.verdicts("The candidate variables, all years together")],
    ),
    shared.correlations_sheet(VARIABLES),
]

INDEX = [
    Sheet(
        "Scores",
        "Level of development",
        [shared.by_period(shared.scaled("scores", "Scores", index("in_pooled", "scores")))],
    ),
    Sheet(
        "Ranks",
        "Rank within each year",
        [shared.by_period(Result("ranks", "Ranks", index("in_pooled", "ranks"), "both", reported=False))],
    ),
    Sheet(
        "Pooled scores",
        "Level of development on one scale for all years",
        [shared.by_period(shared.scaled("pooled", "Scores", index("TRUE", "scores")))],
    ),
]

CONVERGENCE = [
    Sheet(
        "Sigma, pooled",
        "Do the differences shrink on one scale?",
        [ON_ONE_SCALE, trend("pooled_trend", "out_pooled"), dispersion("pooled_sigma", "out_pooled", reported=True)],
    ),
    Sheet(
        "Sigma",
        "Do they shrink when each year has its own scale?",
        [
            over_time("Figure 1. Coefficients of variation", "out_sigma", COEFFICIENTS, "Coefficient"),
            over_time("Figures 2 and 3. Shape", "out_sigma", ["Excess kurtosis", "Skewness"], "Coefficient"),
            over_time("Figure 4. Level", "out_sigma", ["Mean", "Median"], "Score"),
            trend("trend", "out_scores"),
            dispersion("sigma", "out_scores", reported=False),
        ],
        note="This is the paper's way. Hellwig scores scaled year by year always have a coefficient of variation, "
        "V_S, of 0.5, which says nothing of convergence.",
        when=When('in_pooled="no"', "Off: all years share one scale."),
    ),
    Sheet(
        "Beta",
        "Do the weak grow faster?",
        [
            Result(
                "beta",
                "Table 1. Each period's growth on the level before",
                beta("linear"),
                "columns",
                formats=BETA_FORMATS,
            ),
            Result(
                "log_beta", "Growth from first to last, in logarithms", beta("log"), "columns", formats=BETA_FORMATS
            ),
        ],
        note="A significant negative slope is convergence. Noise in the scores alone also makes the slope negative.",
    ),
    Sheet(
        "Growth",
        "Growth against the level before",
        [
            Chart(
                "All objects and periods",
                "scatter",
                [
                    Series("out_growth[Growth]", "out_growth[Start level]"),
                    Series("out_growth[Fitted]", "out_growth[Start level]", look="line"),
                ],
                "Score in the period before",
                "Growth",
            ),
            Result(
                "growth",
                "The rows behind Table 1",
                beta("linear", "data"),
                "rows",
                formats={"Start level": "0.000", "Period": DATE_OR_NUMBER, "*": "0.0%"},
                reported=False,
            ),
        ],
    ),
]

WORKINGS = shared.workings_sheet(
    shared.screening(VARIABLES),
    Columns(
        "weights",
        "Weights used",
        {"Variable": "out_screening[1]", "Weight": f"IF(out_screening[Kept],{GIVEN_WEIGHTS},0)"},
    ),
)

STUDY = Study(
    title="Convergence in the development of communes",
    field="economics",
    question="Do differences in development between communes or other regions shrink, and do the weak ones grow "
    "faster?",
    citation='Marek Kiczek, "Convergence in the development of the communes of Podkarpackie province".',
    data="The paper does not print its data. The 160 communes are simulated here, converging within their types; the "
    "variables and their directions are the paper's, and are described on Paper workings. "
    "The Paper sheet uses the paper's own Table 1.",
    errata=["Table 1: for all communes, the printed R² and n give an adjusted R² of 0.032, not 0.033."],
    sheets=[*DATA, *INDEX, *CONVERGENCE, WORKINGS],
    paper=PAPER,
    checks=[
        shared.DIRECTIONS_GIVEN,
        shared.SEVERAL_KEPT,
        Check(
            "Every score is well above 0, so that its growth rate has a meaning.",
            "fact_sound_growth",
            "Some scores are near or below 0, so their growth rates distort the regressions. Set the option method to "
            "topsis or mean, and pooled to yes.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The variables are combined into one score per object and period. Sigma convergence is a fall in the "
    "dispersion of the scores: their coefficient of variation, on one scale for all periods, is regressed on time. "
    "Beta convergence is faster growth from a lower start: the logarithm of the last score over the first is regressed "
    "on that of the first, and, as in the paper, each period's growth on the score before. All tests are two-sided.",
    synonyms=["beta convergence", "sigma convergence", "catching up", "regional disparities", "konwergencja", "gminy"],
)
