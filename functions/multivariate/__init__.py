"""Components, factors, maps and distances."""

VOCABULARY = {
    "data": "Objects in rows and variables in columns.",
    "norm": "How the columns are scaled first, as in NORMALIZE; zscore divides by the sample standard deviation.",
}
