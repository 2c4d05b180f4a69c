"""Finding groups of similar objects, and judging them."""

VOCABULARY = {
    "clusters": "The number of clusters.",
    "data": "Objects in rows and variables in columns.",
    "groups": 'A label per row, or two columns: object and label. A blank or "incomplete" leaves the row out.',
    "norm": "How the columns are scaled first, as in NORMALIZE; zscore divides by the sample standard deviation.",
}
