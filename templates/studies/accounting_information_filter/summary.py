"""The answer: which signals belong in the plan, how well it does, which decision pays, and why profit moved."""

from quantsheet.templates.kit import AMOUNT, SIGNED, WHOLE, Chart, KeyFigure, Sentence, Summary, When
from quantsheet.templates.kit.phrases import at_largest, below_heading, count_where, heading, largest, last, names_where

ACTUALS = f"COUNT({below_heading('in_information', 2)})"
JUDGED = When(f"{ACTUALS}>in_window_length", "Off: no planned period has an actual yet.")
LET_IN = '((out_screen[Verdict]="admitted")+(out_screen[Verdict]="always"))'
FLAGGED = count_where("out_plans[Flag]=TRUE")
CORRELATIONS = Chart(
    "Each signal's correlation with {outcome:label}", "stacked_bar", "out_bars", "Signal", "Correlation"
)

_EFFECTS = "(INDEX(out_bridge,3,{0}):INDEX(out_bridge,ROWS(out_bridge)-1,{0}))"
_STEPS, _AMOUNTS = _EFFECTS.format(1), _EFFECTS.format(2)
_ALONG = f"{_AMOUNTS}*SIGN(out_effects[Total, Deviation])"
FACTS = {
    "outcome": heading("in_information", 2),
    "signals": "ROWS(out_screen)-1",
    "admitted": count_where(LET_IN),
    "admitted_names": names_where("out_screen[1]", LET_IN),
    "r_squared": "out_model[R², Estimate]",
    "periods": "out_model[n, Estimate]",
    "plans": "out_accuracy[Plan, n]",
    "error": "out_accuracy[Plan, Mean absolute error]",
    "naive_error": "out_accuracy[Last actual, Mean absolute error]",
    "flagged": FLAGGED,
    "next_period": last("out_plans[#labels]"),
    "next_plan": f"IF(ISNUMBER({last('out_plans[Actual]')}),NA(),1*{last('out_plans[Plan]')})",
    "variants": "ROWS(out_decisions)-1",
    "best": names_where("out_decisions[1]", "out_decisions[Rank]=1"),
    "best_profit": largest("out_decisions[Net profit]"),
    "planned_profit": "out_bridge[Planned profit, Amount]",
    "actual_profit": "out_bridge[Actual profit, Amount]",
    "deviation": "out_effects[Total, Deviation]",
    "cause": f"LOWER({at_largest(_STEPS, _ALONG)})",
    "effect": at_largest(_AMOUNTS, _ALONG),
}

SUMMARY = Summary(
    answer=[
        Sentence(
            "The filter lets {admitted:,.0f} of {signals:# signal} into the plan for {outcome:label}: "
            "{admitted_names:list}. That model explains {r_squared:.0%} of its variance over {periods:# period}.",
            "fact_admitted>0",
            "Of {signals:# signal}, none passes the filter at the {alpha:%} level, so the plan for {outcome:label} "
            "is its mean.",
        ),
        Sentence(
            "There are too few periods to try plans that each rest on the {window_length} before; add periods, or "
            "lower the option window_length.",
            f"NOT({JUDGED.condition})",
            "Made from the {window_length} periods before each, {plans:# plan} missed by {error} on average, "
            "against {naive_error} for repeating the last actual; {flagged:,.0f} missed by over {tolerance:%}.",
        ),
        "The plan for {outcome:label} in {next_period:period} is {next_plan}.",
        "Of {variants:# draft decision}, the highest net profit is {best_profit:amount} after tax at {tax_rate:%}, "
        "from: {best:list}.",
        Sentence(
            "Profit was {actual_profit:amount} against a plan of {planned_profit:amount}; the main cause was "
            "{cause} ({effect:+,.0f}).",
            "ROUND(fact_deviation,6)<>0",
            "Profit was {actual_profit:amount}, as planned.",
        ),
    ],
    figures=[
        KeyFigure("Signals let in", "admitted", WHOLE, "of {signals:,.0f}"),
        KeyFigure("Variance explained", "r_squared", "0%", "n = {periods:,.0f}"),
        KeyFigure("Plans beyond the tolerance", "flagged", WHOLE, "of {plans:,.0f}, at {tolerance:%}"),
        KeyFigure("Best net profit", "best_profit", AMOUNT, "{best:list}"),
        KeyFigure("Profit less plan", "deviation", SIGNED, "{unit}"),
    ],
    chart=CORRELATIONS,
    assumed=[
        "The second column, {outcome:label}, is what is planned, and those after it are the signals.",
        "The signals are chosen on the same periods that they explain, which flatters the model. A plan knows its "
        "own period's signals unless the input rules lags them.",
        Sentence(
            "No fixed costs are given, so profit is the products' contribution; set the options plan_fixed and "
            "actual_fixed.",
            'AND(COUNTA(in_plan)>0,in_plan_fixed="",in_actual_fixed="")',
        ),
        Sentence("Demand for the draft decisions is multiplied by {demand_factor:label}.", "in_demand_factor<>1"),
    ],
)
