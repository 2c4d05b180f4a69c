"""The survey is not published, so the printed statistics are recomputed from the printed estimates."""

from quantsheet.templates.kit import DECIMAL_4, Cells, Columns, Comparison, Paper, Printed, Result
from quantsheet.templates.studies.confusion_blocks import measures_block

_MODELS = ("I", "II", "III", "IV", "V")
_FIT = ("-2 ln L", "Null -2 ln L", "Likelihood ratio", "McFadden R²")
_TERMS = 6
_DEGREES = (160, 161, 162)


def _tested(heading: str, df: int = 161) -> str:
    return f"out_tests_{df}[{heading}]"


def _likelihoods(model: str) -> Result:
    loss, events, others = (f"paper_table_5[{model}, {heading}]" for heading in ("loss", "n_1", "n_0"))
    return Result(f"fit_{model.lower()}", f"Model {model}", f"LOGIT_STATS(-{loss},{events},{others},{_TERMS})")


def _fit(model: str) -> list[str]:
    return [model, *(f"=out_fit_{model.lower()}[{name}, Value]" for name in _FIT)]


def _of_first_model(column: int) -> str:
    """One column of model I's five terms, beside their names."""
    return f"TABLE_COLUMNS(INDEX(paper_estimates,1,2):INDEX(paper_estimates,6,4),{column - 2})"


PAPER = Paper(
    [
        Comparison(
            "Table 2. p from chi-square and df",
            "table-2.csv",
            {"p": "CHISQ.DIST.RT(paper_table_2[Chi-square],paper_table_2[df])"},
            tolerance=0.001,
        ),
        Comparison(
            "Tables 3 and 4. t and odds ratios",
            "tables-3-4.csv",
            {"t": "out_paper_tests[t]", "Odds ratio": "out_paper_tests[Odds ratio]"},
            "differs",
            labels=2,
            tolerance=0.007,
            note="Model V, pay satisfaction: the printed t would need a standard error of 0.745.",
        ),
        Comparison(
            "Tables 3 and 4. p-values",
            "tables-3-4.csv",
            {"p of t": "out_paper_tests[p-value]", "p of Wald": "out_paper_tests[Wald p-value]"},
            "differs",
            labels=2,
            tolerance=0.0015,
            note="Model I, pay satisfaction: Wald's p is 0.004.",
        ),
        Comparison(
            "Tables 3 and 4. Wald's statistic as the printed t squared",
            "tables-3-4.csv",
            {"Wald": "paper_estimates[t]^2"},
            "differs",
            labels=2,
            tolerance=0.006,
            note="Model II, savings: 6.245 implies a t of 2.499.",
        ),
        Comparison(
            "Table 3. Limits of model I's odds ratios",
            "table-3-intervals.csv",
            {"Lower": "out_paper_limits[Lower]", "Upper": "out_paper_limits[Upper]"},
            tolerance=0.15,
            note="By Student's t on 161 df. The estimates are rounded, which moves the largest limit most.",
        ),
        Comparison(
            "Table 5. -2 ln L and McFadden's R²",
            "table-5.csv",
            {"-2 ln L": "out_paper_fit[-2 ln L]", "McFadden R²": "out_paper_fit[McFadden R²]"},
            "erratum",
            tolerance=0.0003,
        ),
        Comparison(
            "Table 5. Likelihood ratio",
            "table-5.csv",
            {"Likelihood ratio": "out_paper_fit[Likelihood ratio]"},
            tolerance=0.0003,
        ),
        Comparison(
            "Table 5. The model with a constant alone",
            "table-5.csv",
            {"Null -2 ln L": "out_paper_fit[Null -2 ln L]"},
            "differs",
            tolerance=0.005,
            note="Models II and III have the same counts, so II's figure may be a misreading of the copy.",
        ),
        Comparison(
            "Table 6. Hit rates",
            "table-6.csv",
            {"Per cent correct": "100*out_paper_hits[Accuracy]", "Hit odds ratio": "out_paper_hits[Hit odds ratio]"},
            note="From the whole-number matrices that fit the printed counts and rates.",
        ),
    ],
    workings=[
        Printed("table_2", "Table 2 as printed", "table-2.csv"),
        Printed("table_5", "Table 5 as printed", "table-5.csv"),
        *map(_likelihoods, _MODELS),
        Cells(
            "paper_fit",
            "Table 5 from the loss and the counts",
            [["Model", *_FIT], *map(_fit, _MODELS)],
            formats={"*": DECIMAL_4},
        ),
        Printed("matrices", "The matrices that Table 6 implies", "confusion-implied.csv"),
        measures_block("paper_hits", "Table 6 from them", "paper_matrices"),
        Printed("estimates", "Tables 3 and 4 as printed", "tables-3-4.csv"),
        *(
            Result(
                f"tests_{df}",
                f"Their tests on {df} df",
                f"COEF_TABLE(paper_estimates[Estimate],paper_estimates[se],{df})",
            )
            for df in _DEGREES
        ),
        Columns(
            "paper_tests",
            "Tables 3 and 4 from the estimates and standard errors",
            {
                "Model": "paper_estimates[Model]",
                "Term": "paper_estimates[Term]",
                "t": _tested("t"),
                "p-value": "CHOOSE(paper_estimates[t df]-159,"
                + ",".join(_tested("p-value", df) for df in _DEGREES)
                + ")",
                **{heading: _tested(heading) for heading in ("Wald", "Wald p-value", "Odds ratio")},
            },
            "fixed",
        ),
        Result(
            "paper_limits",
            "Model I",
            f"COEF_TABLE({_of_first_model(3)},{_of_first_model(4)},161)",
        ),
    ],
    note="The survey is not published, so the statistics are recomputed from the printed estimates and counts.",
)
