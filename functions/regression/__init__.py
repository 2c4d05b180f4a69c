"""Least squares, on cross-sections and panels."""

VOCABULARY = {
    "x": "Explanatory variables, a column each. Text becomes dummies against its first level in sorted order.",
    "new_cases": "Further rows of x to predict, matched to it by header, else by position.",
}
