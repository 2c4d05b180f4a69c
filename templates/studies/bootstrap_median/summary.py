"""The quantile and how sure it is, for the Summary and the report."""

from quantsheet.templates.kit import AMOUNT, Chart, KeyFigure, Sentence, Series, Summary

DISTRIBUTION = Chart(
    "The exact bootstrap distribution",
    "scatter",
    [Series("out_distribution[Cumulative weight]", "out_distribution[Value]", look="both")],
    "{is_median:Median|Quantile} of {name:label} in a resample",
    "Cumulative probability",
    y_range=(0, 1),
)

FACTS = {
    "name": "INDEX(out_exact_row,2,1)",
    "is_median": "in_level=0.5",
    **{
        column.lower().replace(" ", "_"): f"INDEX(out_exact_row[{column}],1)"
        for column in (
            "n",
            "Estimate",
            "Standard error",
            "Lower",
            "Upper",
            "Lower position",
            "Upper position",
            "Coverage",
        )
    },
    "bootstrap_mean": "INDEX(out_exact_row[Bootstrap mean],1)",
}

_VALUE = "[<1]0.0000;#,##0.00"
_ESTIMATE = " of {name:label} is {estimate:amount}, from {n:# value}, with a standard error of {standard_error}."

SUMMARY = Summary(
    answer=[
        Sentence("The median" + _ESTIMATE, "fact_is_median", "The {level:%} quantile" + _ESTIMATE),
        "Its {confidence:%} interval runs from {lower} to {upper}: the values in positions {lower_position} and "
        "{upper_position} of the sorted sample.",
        Sentence(
            "Such an interval holds the true value in {coverage:.1%} of samples, so it reaches its confidence.",
            "fact_coverage>=in_confidence",
            "Such an interval holds the true value in only {coverage:.1%} of samples; the binomial interval, chosen by "
            "the option method, never falls short.",
        ),
        "The mean over all possible resamples is {bootstrap_mean:amount}.",
    ],
    figures=[
        KeyFigure("{is_median:Median|Quantile}", "estimate", _VALUE, "{name:label}"),
        KeyFigure("Standard error", "standard_error", _VALUE, "exact bootstrap"),
        KeyFigure("Lower limit", "lower", _VALUE, "{confidence:%}, {method}"),
        KeyFigure("Upper limit", "upper", _VALUE, "{confidence:%}, {method}"),
        KeyFigure("True coverage", "coverage", "0.0%", "of the interval"),
        KeyFigure("Values", "n", AMOUNT, "in the sample"),
    ],
    chart=DISTRIBUTION,
    assumed=["The values are taken as independent draws, and the coverage is that for a population without ties."],
)

METHOD = (
    "The bootstrap distribution of a quantile is found exactly: the chance that a resample's quantile is each sorted "
    "value follows from the binomial distribution, so no random numbers are needed. The standard error and the "
    "percentile limits come from that distribution. The mirror interval moves the upper limit up one position, and "
    "the binomial interval is the distribution-free one that never covers less than its confidence. The coverage is "
    "the binomial probability that the two sorted values enclose the true quantile. Where populations are given, a "
    "simulation compares the sample median with the bootstrap mean."
)
