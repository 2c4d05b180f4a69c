"""Table 4 from the printed counts, and Tables 2 and 3 as far as their own figures go."""

from quantsheet.templates.kit import Columns, Comparison, Figure, Figures, Paper, Printed, Result

_WOMEN = '(paper_counts[Sex]="women")'
_MODEL = ("Estimate", "Standard error", "Wald", "p-value", "Odds ratio")

PAPER = Paper(
    [
        Figures(
            "Table 1. Totals",
            [
                Figure("Persons", "22078", "SUM(paper_counts[Persons])"),
                Figure("Women", "9770", f"SUMPRODUCT(paper_counts[Persons]*{_WOMEN})"),
            ],
        ),
        Comparison("Table 2. p-values, from chi-square", "table-2.csv", {"p-value": "out_paper_gray[p-value]"}),
        Comparison(
            "Table 3. From the printed estimates and Wald statistics",
            "table-3.csv",
            {heading: f"out_paper_hazards[{heading}]" for heading in ("p-value", "Hazard ratio")},
        ),
        Comparison(
            "Table 3. Standard errors, from the same",
            "table-3.csv",
            {"Standard error": "out_paper_hazards[Standard error]"},
            "differs",
        ),
        Comparison(
            "Table 4. Multinomial logit",
            "table-4.csv",
            {heading: f"out_paper_odds[{heading}]" for heading in _MODEL},
            labels=2,
        ),
        Figures(
            "Text on Table 4",
            [Figure("Women's odds of removal, % lower", "61", "100*(1-EXP(INDEX(out_paper_odds,7,3)))", "erratum")],
        ),
    ],
    workings=[
        Printed("counts", "Table 1 as printed", "counts.csv"),
        Printed("causes", "Its main causes", "causes.csv"),
        Printed("table_2", "Table 2 as printed", "table-2.csv"),
        Printed("table_3", "Table 3 as printed", "table-3.csv"),
        Columns(
            "paper_gray",
            "Table 2",
            {"Cause": "paper_table_2[Cause]", "p-value": "CHISQ.DIST.RT(paper_table_2[Chi-square],1)"},
            "fixed",
        ),
        Columns(
            "paper_hazards",
            "Table 3",
            {
                "Cause": "paper_table_3[Cause]",
                "Standard error": "ABS(paper_table_3[Estimate])/SQRT(paper_table_3[Wald])",
                "p-value": "CHISQ.DIST.RT(paper_table_3[Wald],1)",
                "Hazard ratio": "EXP(paper_table_3[Estimate])",
            },
            "fixed",
        ),
        Columns(
            "paper_states",
            "Final states",
            {"State": "TABLE_VALUES(paper_causes,2,paper_counts[Cause])", "Woman": f"1*{_WOMEN}"},
            "fixed",
        ),
        Result(
            "paper_odds",
            "Table 4",
            'MLOGIT_FIT(out_paper_states[State],INDEX(out_paper_states,0,2),"censored",paper_counts[Persons])',
        ),
    ],
)
