from quantsheet.templates.kit import (
    AMOUNT,
    ANY_SIZE,
    DECIMAL_2,
    P_VALUE,
    Input,
    KeyFigure,
    Option,
    Options,
    Result,
    Role,
    Roles,
    Sentence,
    Sheet,
    Study,
    Summary,
)
from quantsheet.templates.workbenches import model_blocks as shared

EFFECTS = ("auto", "none", "object", "both", "random")

ROLES = Roles(
    [
        Role(
            "object", "Object", "Firm", "name", usual_headings=("firm", "company", "country", "id", "entity", "firma")
        ),
        Role("period", "Period", "Year", "period", usual_headings=("year", "period", "time", "wave", "rok")),
        Role("y", "Outcome", "Investment", usual_headings=("y", "outcome")),
        Role("x", "Explanatory columns", "Market value; Capital", "any", "several"),
    ]
)


def models(view: str) -> str:
    return f'PANEL_MODELS(out_used,{ROLES.headings("y")},{ROLES.headings("x")},in_effects,in_errors,in_alpha,"{view}")'


OPTIONS = Options(
    "The model",
    [
        Option("effects", "Effects of the chosen model", "auto", choices=EFFECTS, note="auto: as the tests advise"),
        Option("errors", "Standard errors", "cluster", choices=shared.ERRORS, note="Clusters are the objects"),
        Option("alpha", "Significance level", 0.05),
    ],
)

DATA = Sheet(
    "Data",
    "Your panel, and the model",
    [ROLES.options, OPTIONS, Input("data", "Data", "grunfeld.csv", "both")],
    note="A row per object and period, in any order. Text columns, gaps and spare columns are fine.",
)

CHOICE = Sheet(
    "Choice",
    "Which model suits the panel",
    [
        Result(
            "tests",
            "Tests of the effects",
            models("tests"),
            formats={"Statistic": DECIMAL_2, "p-value": P_VALUE},
            shades=[shared.SIGNIFICANT],
            note="Hausman's chi-square and the F tests of the effects assume independent errors of equal variance. "
            "The clustered form, after Mundlak, does not.",
        ),
        Result("fit", "The panel", models("fit"), formats={"*share*": "0.0%"}, reported=False),
        Result(
            "variation",
            "Variation within and between the objects",
            models("variation"),
            "rows",
            formats={"Share*": "0.0%", "*": ANY_SIZE},
            note="Fixed effects use only the variation within the objects.",
        ),
    ],
)

WITHIN = "{y_name}, less the object's mean"
FIT = shared.fit_chart("{y_name} within the objects: observed against fitted", f"Fitted {WITHIN}", "Observed")

DIAGNOSTICS = shared.diagnostics(
    models,
    f"Fitted {WITHIN}",
    note="The charts are of the fixed-effects model, whose residuals are free of the objects' effects.",
)

FACTS = {
    **ROLES.facts,
    **shared.MODEL_FACTS,
    "objects": "out_fit[Objects, Value]",
    "periods": "out_fit[Periods, Value]",
    "missing": "out_fit[Missing object-periods, Value]",
    "within": "out_fit[R² within objects, Value]",
    "chosen": "out_fit[Effects, Value]",
    "model_name": 'IF(fact_chosen="none","the pooled model",IF(fact_chosen="random","the random-effects model",'
    'IF(fact_chosen="both","the two-way model","the fixed-effects model")))',
    "hausman": "IF(ISNUMBER(out_tests[Hausman, p-value]),out_tests[Hausman, p-value],NA())",
    "clustered": "IF(ISNUMBER(out_tests[Clustered Hausman, p-value]),out_tests[Clustered Hausman, p-value],NA())",
    "objects_p": "out_tests[Effects of objects, p-value]",
    "is_tested": "ISNUMBER(out_tests[Hausman, p-value])",
    "rejects": "IFERROR(fact_hausman<in_alpha,FALSE)",
    "clustered_rejects": "IFERROR(fact_clustered<in_alpha,FALSE)",
}

SUMMARY = Summary(
    answer=[
        "These results are of {model_name} of {y_name}, on {n:# row} of {objects:# object} ({object_name}) over "
        "{periods:# period}, with {error_kind} errors.",
        Sentence(
            "Hausman's test cannot be made on this panel, so fixed effects are the safe choice.",
            "NOT(fact_is_tested)",
            Sentence(
                "Hausman's test rejects random effects at the {alpha:%} level ({hausman:p}), so fixed effects are "
                "needed.",
                "fact_rejects",
                Sentence(
                    "Hausman's test does not reject random effects ({hausman:p}), but its clustered form does at the "
                    "{alpha:%} level ({clustered:p}), so fixed effects are safer.",
                    "fact_clustered_rejects",
                    Sentence(
                        "The objects differ ({objects_p:p}), and Hausman's test does not reject random effects at the "
                        "{alpha:%} level ({hausman:p}).",
                        "fact_objects_p<in_alpha",
                        "The objects are not shown to differ at the {alpha:%} level ({objects_p:p}; Hausman's test, "
                        "{hausman:p}), so pooling them will do.",
                    ),
                ),
            ),
        ),
        shared.WHAT_MATTERS,
        shared.DIFFERENCE,
        shared.DOUBTS,
    ],
    figures=[
        KeyFigure("Rows used", "n", AMOUNT, "{objects:# object}, {periods:# period}"),
        KeyFigure("Explained", "within", "0.0%", "R² within the objects"),
        KeyFigure("Hausman's test", "hausman", P_VALUE, "p-value"),
        *shared.VERDICTS,
    ],
    chart=FIT,
    assumed=[
        Sentence("The panel is unbalanced: it lacks {missing:# pair} of object and period.", "fact_missing>0"),
        Sentence("The option effects chose this model, whatever the tests say.", 'in_effects<>"auto"'),
        shared.NO_CAUSE,
    ],
)

STUDY = Study(
    title="Panel regression",
    field="regression",
    question="What explains an outcome across objects and periods, and do pooled, fixed or random effects suit?",
    citation="Badi Baltagi (2021), Econometric Analysis of Panel Data, 6th edition, Springer.",
    data="Yehuda Grunfeld's 11 US firms, 1935 to 1954, in dollars of 1947, as restored by Christian Kleiber and Achim "
    "Zeileis; from statsmodels, public domain.",
    sheets=[
        DATA,
        *shared.model_sheets(models, "{model_name}"),
        CHOICE,
        DIAGNOSTICS,
        shared.model_workings(models),
        ROLES.sheet,
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Four linear models are fitted to the complete rows: pooled, with a fixed effect for each object, with "
    "fixed effects for the periods too, and with random object effects after Swamy and Arora. Unless a model is set, "
    "fixed effects are chosen if Hausman's test or its clustered form rejects random effects; otherwise random effects "
    "if the objects differ by the F test; otherwise the pooled model. Clustered errors take each object as a cluster, "
    "and their tests have one degree of freedom fewer than there are objects.",
    synonyms=["panel data", "fixed effects", "random effects", "Hausman", "longitudinal", "within", "dane panelowe"],
)
