from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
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
    Paper,
    Result,
    Series,
    Sheet,
    Study,
    Text,
    When,
)
from quantsheet.templates.studies.accounting_information_filter.summary import (
    ACTUALS,
    CORRELATIONS,
    FACTS,
    FLAGGED,
    JUDGED,
    LET_IN,
    SUMMARY,
)

OUTCOME = "TABLE_COLUMNS(in_information,INDEX(in_information,1,2))"
SIGNALS = "TABLE_COLUMNS(in_information,INDEX(in_information,1,3):INDEX(in_information,1,COLUMNS(in_information)))"
DEMAND = 'IF(COUNTIF(INDEX(in_variants,1,0),"demand")>0,"demand",INDEX(in_variants,1,6))'

BEFORE, AFTER = "out_bridge[Level before]", "out_bridge[Level after]"
LOW, HIGH = f"IF({BEFORE}<{AFTER},{BEFORE},{AFTER})", f"IF({BEFORE}<{AFTER},{AFTER},{BEFORE})"
ABOVE_ZERO = "(out_span[High]*(out_span[High]>0)-out_span[Low]*(out_span[Low]>0))"
IS_PROFIT = '(RIGHT(out_bridge[1],6)="profit")'


def screen(view: str) -> str:
    return f'SCREEN_SIGNALS({OUTCOME},{SIGNALS},in_rules,in_alpha,"{view}")'


def rolling(view: str) -> str:
    return f'ROLLING_PLAN({OUTCOME},{SIGNALS},in_window_length,in_rules,in_tolerance,in_alpha,"{view}")'


def variance(view: str) -> str:
    return f'PLAN_VARIANCE(in_plan,in_plan_fixed,in_actual_fixed,"{view}")'


LOOP = Sheet(
    "Loop",
    "The planning loop",
    [
        Cells(
            "loop",
            "The paper's stages, and where they stand now",
            [
                ["Stage", "Sheet", "Measure", "Value"],
                ["1. Gather outside information", "Information", "Signals on offer", "=ROWS(out_screen)-1"],
                ["2. Keep what is relevant", "Filter", "Signals let in", f"=SUMPRODUCT({LET_IN})"],
                [
                    "3. Cost the draft decisions",
                    "Decisions",
                    "The best variant",
                    '=TEXTJOIN(", ",TRUE,IF(out_decisions[Rank]=1,out_decisions[1],""))',
                ],
                ["4. Compare result and plan", "Deviations", "Profit less plan", "=out_effects[Total, Deviation]"],
                ["5. Revise the model", "Cycle", "Plans beyond the tolerance", f"={FLAGGED}"],
            ],
            formats={"Value": AMOUNT},
            reported=False,
        )
    ],
    note="The stages and their order are the paper's. It has no formula or number, so every calculation here is a "
    "textbook method chosen to fill a stage.",
)

FILTER = [
    Sheet(
        "Information",
        "What is to be planned, and the signals that might help",
        [
            Options(
                "Options",
                [
                    Option("alpha", "Significance level", 0.05),
                    Option("window_length", "Periods behind each plan", 13, assumed=True),
                    Option("tolerance", "Tolerated deviation", 0.1, format="0%"),
                ],
            ),
            Input(
                "rules",
                "Rules for the signals",
                "standin-rules.csv",
                goes_with="information",
                note="Optional. The mode is auto, always or never.",
            ),
            Input("information", "The outcome and the signals", "standin-ice-cream.csv", "both", least_columns=3),
        ],
        note="Period, the outcome, then the signals; oldest first. For the next period's plan, add a row with signals "
        "and no outcome. Give a lag to any signal that is not known in time."
        "{example_information: The example plans ice cream per head.|}",
    ),
    Sheet(
        "Filter",
        "Which signals deserve a place in the plan",
        [
            CORRELATIONS,
            Result(
                "screen",
                "Figure 2. The filter",
                screen("summary"),
                "rows",
                formats={"Completeness": "0%", "Correlation": DECIMAL_4, "p-value": P_VALUE},
                shades=[Highlight('OR(@="admitted",@="always")', columns=["Verdict"])],
            ),
            Result(
                "model",
                "The model that remains",
                screen("model"),
                "rows",
                formats={"Estimate": "0.0#####", "Standard error": "0.0#####", "t": DECIMAL_2},
                quiet=True,
            ),
        ],
        note="A signal is judged beside those already in, so a weak correlation may still pass. The p-values only "
        "screen; they are no valid tests after selection.",
    ),
]

ACCOUNTS = [
    Sheet(
        "Accounts",
        "The firm's own figures",
        [
            Input("variants", "Draft decisions", "standin-variants.csv", goes_with="information"),
            Input("plan", "Plan and result", "standin-plan-actual.csv", goes_with="information"),
        ],
        note="A table left empty switches off the sheet that needs it: Decisions or Deviations."
        "{example: The example's figures are invented.|}",
    ),
    Sheet(
        "Decisions",
        "Draft decisions, costed",
        [
            Options(
                "Options",
                [Option("tax_rate", "Tax rate", 0.19, format="0%"), Option("demand_factor", "Multiply demand by", 1)],
            ),
            Chart("Net profit of each draft decision", "bar", ["out_decisions[Net profit]"], "Variant", "Net profit"),
            Result(
                "decisions",
                "Figure 3. Income, cost and tax",
                "DECISION_VARIANTS(out_scaled,in_tax_rate)",
                "rows",
                formats={"*": AMOUNT},
                shades=[Highlight("@=1", columns=["Rank"])],
            ),
        ],
        needs=["variants"],
    ),
    Sheet(
        "Deviations",
        "The result against the plan",
        [
            Options(
                "Fixed costs",
                [
                    Option("plan_fixed", "Planned fixed costs", 60000, format=AMOUNT, goes_with="plan"),
                    Option("actual_fixed", "Actual fixed costs", 62500, format=AMOUNT, goes_with="plan"),
                ],
            ),
            Result(
                "bridge",
                "From planned to actual profit",
                variance("bridge"),
                formats={"*": AMOUNT},
                quiet=True,
                reported=False,
            ),
            Chart(
                "From planned to actual profit",
                "stacked_column",
                [
                    Series("out_waterfall[Base]", look="hidden"),
                    *(f"out_waterfall[{part}]" for part in ("Profit", "Favourable", "Adverse", "Below zero")),
                ],
                "Step",
                "Profit",
            ),
            Result(
                "effects", "Figure 1. The deviation and its causes", variance("summary"), "rows", formats={"*": AMOUNT}
            ),
        ],
        note="A positive effect is favourable. Volume and mix need all quantities in one unit.",
        needs=["plan"],
    ),
]

ENOUGH = When(
    f"AND({ACTUALS}>=in_window_length,ROWS(in_information)-1>in_window_length)",
    "Off: there are no more periods than the window takes.",
)
ERRORS = {"plan": "Plan", "naive": "Last actual", "MAE": "Mean absolute error", "RMSE": "Root mean squared error"}

CYCLE = [
    Sheet(
        "Cycle",
        "Each period planned from the ones before",
        [
            Result(
                "accuracy",
                "Against repeating the last actual",
                rolling("accuracy"),
                headings=ERRORS,
                when=JUDGED,
                quiet=True,
            ),
            Chart("Plan and actual", "line", "out_lines", "Period", "{outcome:label}"),
            Columns(
                "cycle",
                "Figure 4. Plans and deviations",
                {
                    "Period": "out_plans[#labels]",
                    **{each: f"out_plans[{each}]" for each in ("Plan", "Actual", "Deviation", "Relative deviation")},
                    "Tolerance": 'IF(ISNUMBER(out_plans[Deviation]),IF(out_plans[Flag]=TRUE,"beyond","within"),"")',
                    "Signals": "out_plans[Signals]",
                },
                formats={"Relative deviation": PERCENT},
                shades=[Highlight('@="beyond"', "bad", ["Tolerance"])],
            ),
        ],
        note="A plan knows its own period's signals unless they are lagged, which flatters it.",
        when=ENOUGH,
    ),
    Sheet(
        "Adaptation",
        "How the filter changes its mind",
        [
            Result(
                "admitted",
                "Signals let in for each period",
                rolling("signals"),
                "both",
                shades=[Highlight("@=1")],
                quiet=True,
                reported=False,
            )
        ],
        when=ENOUGH,
    ),
]

WORKINGS = Sheet(
    "Workings",
    "The tables behind the what-if cell and the charts",
    [
        Columns(
            "span",
            "Each step's range",
            {"Step": "out_bridge[1]", "Low": LOW, "High": HIGH},
            "fixed",
            formats={"*": AMOUNT},
        ),
        Columns(
            "waterfall",
            "The waterfall",
            {
                "Step": "out_span[Step]",
                "Base": "out_span[Low]*(out_span[Low]>0)+out_span[High]*(out_span[High]<0)",
                "Profit": f"{ABOVE_ZERO}*{IS_PROFIT}",
                "Adverse": f"{ABOVE_ZERO}*(1-{IS_PROFIT})*(out_bridge[Amount]<0)",
                "Favourable": f"{ABOVE_ZERO}*(1-{IS_PROFIT})*(out_bridge[Amount]>0)",
                "Below zero": "out_span[Low]*(out_span[Low]<0)-out_span[High]*(out_span[High]<0)",
            },
            "fixed",
            formats={"*": AMOUNT},
        ),
        Result(
            "scaled",
            "The variants with demand multiplied",
            f'IF(ISNUMBER(in_variants),in_variants*IF(INDEX(in_variants,1,0)={DEMAND},in_demand_factor,1),in_variants&"")',
            "rows",
            needs=["variants"],
        ),
        Columns(
            "bars",
            "Correlations",
            {
                "Signal": "out_screen[1]",
                "Let in": f"IF({LET_IN}*ISNUMBER(out_screen[Correlation]),out_screen[Correlation],0)",
                "Left out": f"IF((1-{LET_IN})*ISNUMBER(out_screen[Correlation]),out_screen[Correlation],0)",
            },
        ),
        Result("plans", "The plans", rolling("summary"), "rows", when=ENOUGH, reported=False),
        Result(
            "lines",
            "Periods with a plan and an actual",
            "INDEX(out_cycle,1,1):INDEX(out_cycle,1+COUNT(out_cycle[Actual]),3)",
            "rows",
            when=JUDGED,
        ),
    ],
)

STUDY = Study(
    title="An information filter for management accounting",
    field="decisions",
    question="Which outside data belong in the plan, which draft decision pays best, and why did the result miss the "
    "plan?",
    citation='"Modelowanie systemu informacyjnego rachunkowości zarządczej na przykładzie przedsiębiorstwa branży '
    'spożywczej".',
    data="The paper has none. The ice cream series is Hildreth and Lu's (1960): 30 four-week periods of 1951-1953, "
    "with two simulated columns of noise added. The variants and the plan are invented.",
    sheets=[LOOP, *FILTER, *CYCLE, *ACCOUNTS, WORKINGS],
    paper=Paper(
        [
            Text(
                "Nothing to recompute",
                [
                    "The paper describes its system in four diagrams and prints no formula, table or number.",
                    "Forward selection, contribution costing, variance analysis and the rolling regression are this "
                    "workbook's ways of filling its stages. Do not cite them as the paper's.",
                ],
            )
        ],
        note="The stages on the Loop sheet are the paper's; the calculations are not.",
    ),
    checks=[
        Check(
            "The plans miss by less than repeating the last actual would.",
            "out_accuracy[Plan, Mean absolute error]<out_accuracy[Last actual, Mean absolute error]",
            "The plans do no better than repeating the last actual; try other signals, or change the option "
            "window_length.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    unit="",
    method="Signals enter a least-squares model one at a time, the most significant first, while their p-value is at "
    "most {alpha:%}. Each period's plan repeats that selection on the {window_length} periods before it, and is "
    "compared with the actual. Draft decisions are costed on the lesser of demand and capacity. The gap between "
    "planned and actual profit is split into volume, mix, price, unit cost and fixed cost. The source gives the order "
    "of these stages; the calculations are textbook methods.",
    synonyms=["variance analysis", "budget against actual", "controlling", "forward selection", "analiza odchyleń"],
)
