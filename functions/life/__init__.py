"""Life tables, annuities, population ageing and multiple decrements."""

VOCABULARY = {
    "ages": "Ages in ascending order, or age groups such as 5-9 and 85+, which count from their lower bound.",
    "exits": "Period, an optional cohort, then the exits by each cause, a column each. Every unit must exit once.",
    "growth": "Indexation per payment, not per year; from an annual rate it is (1 + rate)^(1/periods_per_year) - 1.",
    "index_from": "The payment, counted from 0, that equals the stated amount; with 1 the first is smaller by growth.",
    "payment": "The amount of one payment, not of a year's.",
    "periods_per_year": "Payments in a year.",
    "radix": "The radix: the number alive at the start of the table.",
    "rate": "Effective annual interest rate, as a fraction.",
    "timing": (
        "When in each period it is paid: end (in arrears, as in Excel's PV), start (in advance, an annuity due) or "
        "middle."
    ),
}
