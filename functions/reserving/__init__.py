"""Claims reserves from run-off triangles."""

VOCABULARY = {
    "triangle": (
        "The run-off triangle: origins (accident or underwriting years) in rows, oldest first, and lags (development "
        "periods) in columns. A blank is not yet known; 0 is zero."
    ),
    "kind": "incremental or cumulative. If omitted it is inferred and stated; give it when there are few lags.",
    "tail": 'The tail factor, for development after the last lag, or "fit" for TAIL_FACTOR with its defaults.',
    "average": "How link ratios are averaged: volume (volume-weighted) or simple (their arithmetic mean).",
    "diagonals": "Average only this many of the latest link ratios in each development step. All if omitted.",
    "exclude": "Link ratios to leave out, a row each: the origin and the lag that the ratio starts from. A third "
    "column may give the reason.",
    "factors": "Age-to-age factors in place of the volume-weighted ones: a DEVELOPMENT_FACTORS table, or a row or "
    "column with one per step.",
    "premium": "Earned premium per origin, matched by label if both have labels.",
    "loss_ratio": "Expected ultimate claims over premium: one fraction, or one per origin.",
    "origin": "The column of accident or underwriting periods.",
    "development": "The column of lags, or of valuation years, quarters, months or dates.",
}
