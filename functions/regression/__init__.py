"""Linear and generalised linear models, on cross-sections and panels."""

VOCABULARY = {
    "cluster_by": 'A label per row, naming its cluster, for errors="cluster".',
    "x": (
        "Explanatory variables, a column each. Text becomes dummy variables; its first level in sorted order is the "
        "reference."
    ),
    "new_cases": "Further rows of x to predict, matched to it by header, else by position.",
}
