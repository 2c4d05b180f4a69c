"""How many loans default, when, and how many would without the competing cause."""

from quantsheet.templates.kit import DECIMAL_2, PERCENT, Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_largest, column_headed, largest, last

_Z = "NORM.S.INV(0.975)"
_DEFAULT = "MID(INDEX(out_count_default,1,2),3,255)"


def _wilson(sign: str) -> str:
    spread = f"{_Z}*SQRT(fact_defaults*(1-fact_share)+{_Z}^2/4)"
    return f"(fact_defaults+{_Z}^2/2{sign}{spread})/(fact_loans+{_Z}^2)"


INCIDENCE = Chart(
    "Share of the loans that have left, by cause", "stacked_column", "out_incidence", "Month", "Share", y_range=(0, 1)
)

FACTS = {
    "default_name": _DEFAULT,
    "eliminated_name": "in_eliminated",
    "share": last("out_count_altman[Share defaulted]"),
    "defaults": f"SUM(TABLE_VALUES(in_by_count,{_DEFAULT}))",
    "loans": "ROUND(fact_defaults/fact_share,6)",
    "lower": _wilson("-"),
    "upper": _wilson("+"),
    "last_month": last("out_count_all[Month]"),
    "life": "INDEX(out_count_all[Expected months left],1)",
    "altman": last("out_count_altman[Cumulative rate]"),
    "by_value": last("out_value_altman[Share defaulted]"),
    "peak": largest("out_count_rates[Crude]"),
    "peak_month": at_largest("out_count_rates[Month]", "out_count_rates[Crude]"),
    "without": "SUMPRODUCT(out_count_without[At the start],"
    + column_headed("out_count_without", "INDEX(out_count_default,1,4)")
    + ")/in_radix",
    "gain": "INDEX(out_count_without[Months gained],1)",
    "listed_share": last("out_loans_count_altman[Share defaulted]"),
    "listed_value": last("out_loans_value_altman[Share defaulted]"),
}

SUMMARY = Summary(
    answer=[
        Sentence(
            "Of {loans:,.0f} loans, {share:.2%} defaulted by month {last_month:label} (95% interval {lower:.2%} to "
            "{upper:.2%}); a loan lasted {life:.1f} months on average.",
            "fact_share>0",
            "No loan defaulted by month {last_month:label}; a loan lasted {life:.1f} months on average.",
        ),
        "By value, {by_value:.2%} of the amount was in default.",
        Sentence(
            "Before the last month, the monthly chance of default peaked in month {peak_month:label}, at {peak:.2%}.",
            "fact_peak>0",
        ),
        "If no loan could leave by {eliminated_name}, {without:.2%} would default, and a loan would last {gain:.1f} "
        "months longer.",
        Sentence(
            "In your list of loans, {listed_share:.2%} defaulted by count and {listed_value:.2%} by value.",
            "fact_own_loans",
        ),
    ],
    figures=[
        KeyFigure("Loans that default", "share", PERCENT, "by month {last_month:label}"),
        KeyFigure("Altman's cumulative rate", "altman", PERCENT, "with no other exit"),
        KeyFigure("Without {eliminated_name}", "without", PERCENT, "would default"),
        KeyFigure("Mean life of a loan", "life", DECIMAL_2, "months"),
        KeyFigure("Amount in default", "by_value", PERCENT, "by value, before recoveries"),
    ],
    chart=INCIDENCE,
    assumed=[
        "The column {default_name} is taken as default and {eliminated_name} as the cause to eliminate; the options "
        "default and eliminated choose others.",
        "Periods are months, and the last one closes the table: nothing is said of loans that run beyond it.",
        "Causes are taken as independent. If sound borrowers leave first, the default rate without that exit is "
        "overstated.",
        Sentence(
            "Each listed loan has {term} instalments, as in the example; set the option term to suit your data.",
            "AND(fact_own_loans,in_term=24)",
        ),
    ],
    title="Default risk over a loan's life",
)
