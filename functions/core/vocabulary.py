"""Help for the arguments that mean the same in every function.

A field adds its own as `VOCABULARY` in its `__init__.py`. A docstring's entry takes precedence over both.
"""

VOCABULARY = {
    "alpha": "Significance level.",
    "benchmark": "The benchmark's returns for the same periods.",
    "by": "A label per row; the calculation is made separately for each label.",
    "confidence": "Confidence level of the intervals, as a fraction.",
    "counts": "Frequencies: a row with count w acts as w rows.",
    "data": "A table with variables in columns.",
    "ddof": "Degrees-of-freedom correction: the divisor is n - ddof.",
    "directions": "Per column, or one for all: max (more is better; also benefit, s) or min (cost, d).",
    "first": "Start of the window, included: a date, a period label or a whole year.",
    "groups": "A label per row, naming its group.",
    "horizon": "The number of periods ahead.",
    "last": "End of the window, included: a date, a period label or a whole year.",
    "new_cases": "Further rows of x to predict.",
    "panel": "Panel data in long form: object (such as a firm or region), period, then variables.",
    "periods_per_year": "Observations in a year.",
    "reps": "Number of simulations.",
    "returns": "Simple returns per period, as fractions.",
    "rf": "Risk-free return per period: a number or a series.",
    "seed": "Random seed; the same seed gives the same result.",
    "tails": "1 for a one-sided test in the observed direction, or 2 for a two-sided test.",
    "target": 'Minimum acceptable return per period: a number, a series or "mean".',
    "values": "A row or column of numbers.",
    "weights": "Relative importance; only proportions matter. Equal if omitted.",
    "x": "Explanatory variables, a column each.",
    "y": "The outcome (dependent variable), a value per row.",
}
