from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    P_VALUE,
    PERCENT,
    Cells,
    Chart,
    Check,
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
from quantsheet.templates.kit.phrases import below_heading
from quantsheet.templates.studies.confusion_blocks import EVENT, event_block
from quantsheet.templates.studies.quality_of_life_logit.paper import PAPER
from quantsheet.templates.studies.quality_of_life_logit.summary import CLEAREST, FACTS, ODDS_CHART, SUMMARY

# Whole columns with their headings are equally high, so that blanks at their ends cannot shift rows.
OUTCOME, INCOME = "INDEX(in_survey,0,2)", "INDEX(in_survey,0,3)"
HEADINGS = "INDEX(in_survey,1,4):INDEX(in_survey,1,COLUMNS(in_survey))"
ANSWERS = f"TABLE_COLUMNS(in_survey,IF(COUNTA(in_terms)>1,{below_heading('in_terms', 1)},{HEADINGS}))"
SIGNIFICANT = Highlight("AND(ISNUMBER(@),@<=1-in_confidence)", "bold", ["p-value", "Wald p-value"])


def logit(show: str, by: str = "out_groups", new_cases: str = '""') -> str:
    return f'LOGIT_FIT({OUTCOME},out_codes,{by},{new_cases},{EVENT},in_cutoff,in_inference,in_confidence,"{show}")'


# One label for every household that has a group, so that the pooled model and the groups' rest on the same rows.
EVERYONE = 'IF(ISNUMBER(out_groups),"All",out_groups)'
ALL_FITTED = "COUNT(out_fit[n])=ROWS(out_fit)-1"
ESTIMATES = {"*p-value": P_VALUE, "t": DECIMAL_2, "Wald": DECIMAL_2, "Group": "General", "*": "#,##0.000"}

DATA = [
    Sheet(
        "Survey",
        "The households' answers",
        [Input("survey", "Survey", "standin-survey.csv", "both", least_columns=4)],
        note="An id, the yes-or-no outcome, the income that splits the sample, then any variables."
        "{example_survey: The example is simulated.|}",
    ),
    Sheet(
        "Settings",
        "The model's variables and their codes",
        [
            Options(
                "Options",
                [
                    Option("bins", "Income groups", 5),
                    Option("positive", "Outcome that is the event", note="Blank: 1, yes, or the rarer"),
                    Option("inference", "Tests and limits by", "t", choices=("t", "normal")),
                    Option("cutoff", "Cutoff", 0.5),
                    Option("confidence", "Confidence", 0.95, format="0%"),
                ],
            ),
            event_block(below_heading("in_survey", 2)),
            Input("terms", "Variables in the model", "terms.csv", goes_with="survey", note="Empty: all of them."),
            Input(
                "categories",
                "Table 1. Codes of worded answers",
                "table-1-categories.csv",
                goes_with="survey",
                note="A worded variable with no codes enters as dummies.",
            ),
        ],
    ),
]

SCREENING = Sheet(
    "Screening",
    "Which variables go with the outcome, and the income groups",
    [
        Result(
            "screen",
            "Table 2. Chi-square tests against {outcome_name:label}",
            f"CROSSTAB_TEST({OUTCOME},TABLE_COLUMNS(in_survey,{HEADINGS}))",
            "rows",
            formats={"p-value": P_VALUE, "Chi-square": DECIMAL_2, "Expected under 5": "0%"},
            shades=[SIGNIFICANT],
            note="A test is unreliable where over 20% of the expected counts are under 5.",
        ),
        Chart(
            "Figure 1. {income_name:label} by group",
            "column",
            [Series(f"out_incomes[{heading}]", "out_incomes[Group]") for heading in ("Mean", "Standard deviation")],
            "Income group",
            "{income_name:label}",
            reported=False,
        ),
        Result(
            "incomes",
            "The groups by {income_name:label}",
            f"GROUP_STATS({INCOME},out_groups)",
            "rows",
            formats={"Group": "General", "n": AMOUNT},
        ),
    ],
)

MODELS = [
    Sheet(
        "Pooled",
        "One model for everyone, and whether the groups need their own",
        [
            Cells(
                "equality",
                "Likelihood-ratio test of equal coefficients in all groups",
                [
                    ["Statistic", "Value"],
                    ["Chi-square", "=2*(SUM(out_fit[Log-likelihood])-SUM(out_pooled_fit[Log-likelihood]))"],
                    ["df", "=ROWS(out_summary)-ROWS(out_pooled)"],
                    [
                        "p-value",
                        '=IFERROR(CHISQ.DIST.RT(ABS(out_equality[Chi-square, Value]),out_equality[df, Value]),"")',
                    ],
                ],
                note="The constant counts among the coefficients.",
                when=When(
                    f"AND({ALL_FITTED},ROWS(out_fit)>2)", "Off: it needs two groups or more, each with a fitted model."
                ),
            ),
            Result(
                "pooled",
                "One model for everyone",
                logit("summary", EVERYONE),
                "rows",
                formats=ESTIMATES,
                shades=[SIGNIFICANT],
                note="The limits are those of the odds ratio. Bold is significant.",
            ),
        ],
    ),
    Sheet(
        "Tables 3 and 4",
        "A logit for each income group",
        [
            Result(
                "summary",
                "Tables 3 and 4. Estimates and odds ratios",
                logit("summary"),
                "rows",
                formats=ESTIMATES,
                shades=[SIGNIFICANT],
                quiet=True,
            )
        ],
        note="Group 1 has the lowest {income_name:label}. The limits are those of the odds ratio. Bold is significant.",
    ),
    Sheet(
        "Odds ratios",
        "One variable's effect across the groups",
        [
            Options(
                "Options",
                [
                    Option(
                        "term",
                        "Term to chart",
                        choices="out_pooled[Term]",
                        blank_means=CLEAREST.format("Term"),
                        goes_with="survey",
                        note="Blank: the clearest",
                    )
                ],
            ),
            ODDS_CHART,
            Result(
                "odds",
                "By group",
                'TABLE_ROWS(out_summary,"Term",in_term)',
                "rows",
                formats=ESTIMATES,
                reported=False,
            ),
        ],
    ),
    Sheet(
        "Table 5",
        "How well the models fit",
        [Result("fit", "Table 5. Likelihoods and R²", logit("fit"), "rows", formats={"p-value": P_VALUE})],
    ),
    Sheet(
        "Table 6",
        "How often the models are right",
        [
            Result(
                "hits",
                "Table 6. Hits and misses",
                logit("confusion"),
                "rows",
                headings={"TN": "True negative", "FP": "False positive", "FN": "False negative", "TP": "True positive"},
                formats={"Accuracy": PERCENT, "Hit odds ratio": "0.0"},
                quiet=True,
            )
        ],
        note="On the rows that were fitted, so new households would be classed somewhat less well.",
    ),
    Sheet(
        "What if",
        "A household's chance in each income group",
        [
            Result(
                "what_if",
                "Probability that {outcome_name:label} is {event:label}",
                logit("predictions", new_cases="in_households"),
                "rows",
                formats={"Probability": PERCENT},
            ),
            Input(
                "households",
                "Households",
                "what-if.csv",
                "both",
                goes_with="survey",
                note="The model's variables, as codes.",
            ),
        ],
        needs=["households"],
    ),
]

WORKINGS = Sheet(
    "Workings",
    "Groups and coded answers",
    [
        Columns(
            "keys",
            "Codes",
            {
                "Answer": 'IFERROR(in_categories[1]&": "&in_categories[2],"none")',
                "Code": 'IFERROR(in_categories[3],"")',
            },
        ),
        # A weight of 1 for each household keeps those without an income, at either end, in the result.
        Result(
            "groups",
            "Income groups",
            "QUANTILE_GROUPS(in_survey[3],in_bins,SIGN(ROW(in_survey[#labels])))",
            "rows",
            reported=False,
        ),
        Result("pooled_fit", "The fit of one model for everyone", logit("fit", EVERYONE), "rows", quiet=True),
        Result(
            "codes",
            "The model's variables",
            f'IFERROR(TABLE_VALUES(out_keys,"Code",INDEX({ANSWERS},1,0)&": "&{ANSWERS}),{ANSWERS})',
            "both",
        ),
    ],
)

STUDY = Study(
    title="What makes households satisfied with life",
    field="classification",
    question="Which answers raise the odds of a yes-or-no outcome, and do they differ between poorer and richer "
    "households?",
    citation='Beata Kasprzyk, "Czynniki determinujące subiektywną ocenę jakości życia według modeli logitowych".',
    data="The paper's survey of 835 households is not published. The one here is simulated, with the outcome drawn "
    "from the paper's fourth model. The codes of the worded answers are inferred from how the paper reads its odds "
    "ratios.",
    errata=[
        "Table 5: -2 ln L of model I is 74.5116, twice the printed loss, not 47.5117.",
        "Table 5: McFadden's R² of models IV and V are swapped. The lowest is model II's 0.42, not the text's 0.48.",
    ],
    sheets=[*DATA, *MODELS, SCREENING, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "Every income group's model could be fitted.",
            "COUNT(out_fit[n])=in_bins",
            "Some income groups are empty or have no model; lower the option bins, or name fewer variables in the "
            "input terms.",
        ),
        Check(
            "The models use at least 90% of the households.",
            "SUM(IFERROR(out_fit[n],0))>=0.9*(ROWS(in_survey)-1)",
            "Over 10% of the households are in no group's model; leave variables with many blanks out of the input "
            "terms, or lower the option bins.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The households are split into groups of equal size by income, and a logistic regression is fitted to each "
    "group and to all together by maximum likelihood. An odds ratio says how a step of one in a variable multiplies "
    "the odds of the event while the others stay the same; its limits are Wald's. A likelihood-ratio test asks whether "
    "the groups' models differ. A survey shows which answers go together, and not what causes what.",
    synonyms=["life satisfaction", "well-being", "survey", "logistic regression", "odds ratio", "jakość życia"],
)
