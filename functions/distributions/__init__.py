"""Probability distributions: fitted, tested, simulated and resampled."""

VOCABULARY = {
    "data": "A column per variable; blanks are skipped.",
    "family": "The kind of distribution.",
    "parameters": "The family's parameters, in the order of DIST_FIT; the help of DIST_VALUE lists them.",
    "sizes": "Sample sizes, as a list.",
}
