"""Unit roots, causality, cointegration, indices and forecasts."""

VOCABULARY = {
    "data": "Series in columns, oldest row first. Rows labelled by period are put in order and checked for gaps.",
    "lags": "The order of the VAR in levels; an error-correction model has one lagged difference fewer.",
    "trend": "none (n), constant (c) or trend (ct), which includes a constant.",
    "diff": "How many times to difference the series first.",
    "break_at": "A structural break: the label, or else the row number, of the first row of the new regime.",
    "smoothing": "The Hodrick-Prescott λ; 100 times the square of periods_per_year if omitted.",
}
