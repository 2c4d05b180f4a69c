"""Predicting a class, and judging the prediction."""

VOCABULARY = {
    "y": "The class of each row.",
    "x": (
        "Explanatory variables, a column each. Text becomes dummy variables; its first level in sorted order is the "
        "reference."
    ),
    "actual": "The true class of each case.",
    "new_cases": "Further rows of x to predict, matched to it by header, else by position.",
    "positive": "The label that counts as the event. If omitted: 1, TRUE or yes, and of other labels the rarer.",
    "cutoff": "The event is predicted where its probability is above this.",
    "positives": "The number of events.",
    "negatives": "The number of non-events.",
}
