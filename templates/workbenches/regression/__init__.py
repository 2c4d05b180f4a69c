from quantsheet.templates.kit import (
    AMOUNT,
    P_VALUE,
    Chart,
    Input,
    KeyFigure,
    Option,
    Options,
    Result,
    Role,
    Roles,
    Sentence,
    Series,
    Sheet,
    Study,
    Summary,
)
from quantsheet.templates.workbenches import model_blocks as shared
from quantsheet.templates.workbenches.states import STATES_CREDIT, STATES_FILE

FAMILIES = ("auto", "normal", "binomial", "poisson", "quasi_poisson", "negative_binomial", "gamma", "tweedie")
FURTHER = "Optional: all its headings, with semicolons between"

ROLES = Roles(
    [
        Role("y", "Outcome", "Violent crime", "any", usual_headings=("y", "outcome", "response", "target")),
        Role("x", "Explanatory columns", "Single parents; Poverty; Urban", "any", "several"),
        Role("x2", "Columns of model 2", "Single parents; Poverty; Urban; Region", "any", "any", note=FURTHER),
        Role("x3", "Columns of model 3", "Poverty; Urban", "any", "any", note=FURTHER),
        Role("exposure", "Exposure", None, count="optional", note="Optional: for counts, such as policy years"),
        Role("weights", "Weights", None, count="optional", note="Optional: the observations behind each y"),
        Role("cluster_by", "Clusters", None, "any", "optional", note="For clustered errors"),
    ]
)


def models(view: str) -> str:
    y, x, x2, x3, exposure, weights, clusters = (ROLES.headings(role.name) for role in ROLES.roles)
    options = f"in_family,in_errors,{clusters},{exposure},{weights},in_categories,in_positive,in_model,1-in_alpha"
    return f'REGRESSION_MODELS(in_data,{y},{x},{x2},{x3},{options},"{view}")'


OPTIONS = Options(
    "The model",
    [
        Option("family", "Family", "auto", choices=FAMILIES, note="auto: a logit for two values, else linear"),
        Option("errors", "Standard errors", "classical", choices=shared.ERRORS, note="hc3: unequal variances"),
        Option("categories", "Numbers that are categories", note="Optional: headings", goes_with="data"),
        Option("positive", "Event of a logit", note="Blank: 1, yes, or the rarer", goes_with="data"),
        Option(
            "model",
            "Model to describe in full",
            1,
            choices=(1, 2, 3),
            applies=f"{ROLES.count('x2')}+{ROLES.count('x3')}>0",
        ),
        Option("alpha", "Significance level", 0.05),
    ],
)

DATA = Sheet(
    "Data",
    "Your table, and the model",
    [ROLES.options, OPTIONS, Input("data", "Data", STATES_FILE, "both")],
    note="A row per case under a header. Text columns, gaps and spare columns are fine.",
)

FIT = shared.fit_chart("{y_name}: observed against fitted", "Fitted {y_measure}", "Observed {y_measure}")

DIAGNOSTICS = shared.diagnostics(
    models,
    "Fitted {y_measure}",
    Chart(
        "Influence of each row",
        "scatter",
        [Series("out_residuals[Cook's distance]", "out_residuals[Leverage]")],
        "Leverage",
        "Cook's distance",
        note="A row far to the right has unusual x; one high up moves the estimates.",
    ),
    note="{is_binary:In the charts of residuals, a point is a class of rows with similar probabilities.|}",
)

RESIDUALS = Sheet(
    "Residuals",
    "The fit, row by row",
    [
        Result("fit", "Statistics of the fit", models("fit"), formats={"p-value": P_VALUE}, reported=False),
        Result(
            "residuals", "Rows, counted from the first under the header", models("residuals"), "rows", reported=False
        ),
    ],
)

FACTS = {
    **ROLES.facts,
    **shared.MODEL_FACTS,
    "is_linear": 'out_fit[Family, Value]="normal"',
    "is_logit": 'out_fit[Family, Value]="binomial"',
    "kind": 'IF(fact_is_linear,"linear regression",IF(fact_is_logit,"logit",SUBSTITUTE(SUBSTITUTE(SUBSTITUTE('
    'SUBSTITUTE(out_fit[Family, Value],"i_p","i-p"),"_"," "),"poisson","Poisson"),"tweedie","Tweedie")&" model"))',
    "event": 'IF(AND(fact_is_logit,out_fit[Event, Value]=""),"a success",out_fit[Event, Value])',
    "is_binary": 'AND(fact_is_logit,out_fit[Event, Value]<>"")',
    "y_measure": 'IF(fact_is_logit,"share of "&fact_event,fact_y_name)',
    "explained": "out_fit[Deviance explained, Value]",
    "p": "out_fit[p-value, Value]",
    # A ratio near 1, as for one unit of a large amount, would be rounded to 1.00.
    **{f"{ratio}_percent": f"100*(fact_{ratio}-1)" for ratio in ("effect", "lower", "upper")},
    "has_exposure": ROLES.is_given("exposure"),
    "has_weights": ROLES.is_given("weights"),
}

MEASURE = "{is_logit:the odds of|the mean} {y_name}{is_logit: being |}{event:label}"

SUMMARY = Summary(
    answer=[
        "Model {model}, a {kind} of {y_name} on {variable_count:# column}, explains {explained:.1%} of its "
        "{is_linear:variance|deviance} in {n:# row}.",
        shared.WHAT_MATTERS,
        Sentence(
            shared.DIFFERENCE,
            "fact_is_linear",
            Sentence(
                shared.clearest("{effect} times " + MEASURE),
                "ABS(fact_effect_percent)>=20",
                shared.clearest(
                    "a difference of {effect_percent}% in " + MEASURE, "{lower_percent}% to {upper_percent}%"
                ),
            ),
        ),
        shared.DOUBTS,
    ],
    figures=[
        KeyFigure("Rows used", "n", AMOUNT, "model {model}"),
        KeyFigure("Explained", "explained", "0.0%", "of the {is_linear:variance (R²)|deviance}"),
        KeyFigure("Test of the model", "p", P_VALUE, "p-value, all slopes"),
        *shared.VERDICTS,
    ],
    chart=FIT,
    assumed=[
        Sentence("The mean is taken to be proportional to {exposure_name}.", "fact_has_exposure"),
        Sentence("The rows are weighted by {weights_name}.", "fact_has_weights"),
        shared.NO_CAUSE,
    ],
)

STUDY = Study(
    title="Regression",
    field="regression",
    question="Which columns explain an outcome, by how much, and can the model be trusted?",
    citation="Peter McCullagh and John Nelder (1989), Generalized Linear Models, 2nd edition, Chapman and Hall.",
    data=STATES_CREDIT,
    sheets=[
        DATA,
        *shared.model_sheets(models, "model {model}", "{is_linear:| exp of an estimate is a ratio of means or odds.}"),
        DIAGNOSTICS,
        RESIDUALS,
        shared.model_workings(models),
        ROLES.sheet,
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="A linear model is fitted by least squares, and the others by maximum likelihood: with the logit link for "
    "a binomial outcome and the log link otherwise. Each model has a constant and uses the rows that are complete in "
    "its own columns. A text column enters as dummies against its first level in sorted order. Tests and limits are "
    "Wald's and two-sided, by Student's t where the dispersion is estimated. AIC counts an estimated dispersion.",
    synonyms=[
        "linear regression",
        "OLS",
        "least squares",
        "logistic regression",
        "logit",
        "GLM",
        "Poisson regression",
        "claim frequency",
        "regresja",
        "MNK",
    ],
)
