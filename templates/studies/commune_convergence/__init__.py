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
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.commune_convergence.paper import PAPER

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


def trend(name: str, scores: str) -> Result:
    return Result(
        name,
        "Trend of dispersion; a negative slope is convergence",
        f'SIGMA_CONVERGENCE({scores},"show=trend")',
        formats={"Slope": "0.00000", "p-value": P_VALUE},
        when=When(f"COLUMNS({scores})>3", "Off: a trend needs three periods."),
    )


DATA = [
    Sheet(
        "Data",
        "The communes, year by year",
        [Input("data", "Commune, year and variables", "standin-panel.csv", "both")],
        note="A row per commune and year. The example is simulated.",
    ),
    shared.criteria_sheet(
        [
            *shared.screening_options(min_ratio=None, max_corr=0.75, keep=None),
            Option("method", "Score", "hellwig", choices=("hellwig", "topsis", "positional", "mean")),
            Option("pooled", "One scale for all years", "no", choices=("no", "yes"), blank_means='"no"'),
            Option("errors", "Standard errors", "classical", choices=("classical", "hc3", "cluster")),
        ],
        shared.DIRECTIONS,
        shared.WEIGHTS,
        Input("types", "Types of commune", "standin-types.csv", goes_with="data", note="It may be left empty."),
    ),
    Sheet(
        "Screening",
        "Which variables are worth keeping",
        [
            shared.screening("The candidate variables, all years together", VARIABLES),
            Columns(
                "weights",
                "Weights used",
                {"Variable": "out_screening[1]", "Weight": f"IF(out_screening[Kept],{GIVEN_WEIGHTS},0)"},
            ),
        ],
    ),
    shared.correlations_sheet(VARIABLES),
]

INDEX = [
    Sheet(
        "Scores",
        "Level of development",
        [shared.scaled("scores", "Scores", index("in_pooled", "scores"))],
    ),
    Sheet("Ranks", "Rank within each year", [Result("ranks", "Ranks", index("in_pooled", "ranks"), "both")]),
    Sheet(
        "Pooled scores",
        "Level of development on one scale for all years",
        [shared.scaled("pooled", "Scores", index("TRUE", "scores"))],
    ),
]

CONVERGENCE = [
    Sheet(
        "Sigma",
        "Do the differences shrink?",
        [
            over_time("Figure 1. Coefficients of variation", "out_sigma", ["V_S", "V_Q", "V_d"], "Coefficient"),
            over_time("Figures 2 and 3. Shape", "out_sigma", ["Excess kurtosis", "Skewness"], "Coefficient"),
            over_time("Figure 4. Level", "out_sigma", ["Mean", "Median"], "Score"),
            trend("trend", "out_scores"),
            Result(
                "sigma", "The scores in each period", "SIGMA_CONVERGENCE(out_scores)", "rows", formats=SIGMA_FORMATS
            ),
        ],
        note="Hellwig scores scaled year by year have V_S = 0.5 by construction, which says nothing of convergence. "
        "The next sheet uses one scale.",
    ),
    Sheet(
        "Sigma, pooled",
        "Do the differences shrink on one scale?",
        [
            over_time("Coefficients of variation", "out_pooled_sigma", ["V_S", "V_Q", "V_d"], "Coefficient"),
            trend("pooled_trend", "out_pooled"),
            Result(
                "pooled_sigma",
                "The scores in each period",
                "SIGMA_CONVERGENCE(out_pooled)",
                "rows",
                formats=SIGMA_FORMATS,
            ),
        ],
    ),
    Sheet(
        "Beta",
        "Do weak communes grow faster?",
        [
            Result(
                "beta", "Table 1. Yearly growth on the level before", beta("linear"), "columns", formats=BETA_FORMATS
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
                "All communes and years",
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
                formats={"Start level": "0.000", "Period": "[>=10000]yyyy-mm-dd;General", "*": "0.0%"},
            ),
        ],
    ),
]

STUDY = Study(
    title="Convergence in the development of communes",
    field="economics",
    question="Do differences in development between communes shrink, and do the weak ones grow faster?",
    citation='Marek Kiczek, "Convergence in the development of the communes of Podkarpackie province".',
    data="The paper does not print its data. The 160 communes are simulated here, converging within their types; the "
    "variables and their directions are the paper's, and are described on Paper workings. "
    "The Paper sheet uses the paper's own Table 1.",
    errata=["Table 1: for all communes, the printed R² and n give an adjusted R² of 0.032, not 0.033."],
    sheets=[*DATA, *INDEX, *CONVERGENCE],
    paper=PAPER,
    checks=[
        shared.DIRECTIONS_GIVEN,
        shared.SEVERAL_KEPT,
        Check("Every score is positive, so that it has a growth rate.", "MIN(out_scores)>0"),
    ],
)
