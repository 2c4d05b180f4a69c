from dataclasses import replace
from typing import Literal

from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    Cells,
    Chart,
    Check,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.studies.default_decrement_tables.paper import PAPER
from quantsheet.templates.studies.default_decrement_tables.summary import FACTS, INCIDENCE, SUMMARY

BASES = {"count": 2, "value": 5}  # the number of the first of their three tables
TABLE_WORDS = {
    "Period": "Month",
    "l": "At the start",
    "q": "Chance of exit",
    "d": "Exits",
    "L": "Months lived",
    "T": "Months from here on",
    "e": "Expected months left",
}
RATE_WORDS = {
    "Period": "Month",
    "MMR": "Marginal rate",
    "SR": "Survival rate",
    "CMR": "Cumulative rate",
    "Incidence": "Share defaulted",
}
TABLE = {"Chance*": DECIMAL_4, "Expected*": DECIMAL_2, "*": AMOUNT}
# Which column holds an amount and which a probability depends on the number of causes.
BY_CAUSE = {"*": "[>1]#,##0;[=0]0;0.0000"}
ELIMINATED = {"*": "[>=100]#,##0;0.0000"}
RATES = {"*": PERCENT}
LOOKS: dict[str, Literal["points", "line", "dashed"]] = {
    "Crude": "points",
    "Altman": "line",
    "One cause eliminated": "dashed",
}
FILLED = (
    "Months 1-6 and 21-24 of the example are the paper's. It does not print months 7-20, so those are filled in to "
    "agree with its totals."
)


def decrements(basis: str, show: str, cause: str = '""') -> str:
    return f'DECREMENT_TABLE(in_by_{basis},{cause},in_radix,"{show}")'


def cause_option(name: str, label: str, usual: str, place: int) -> Option:
    """Left blank, it means the usual heading, or failing that the cause in this place."""
    # A cause's five columns begin with "l " and its name; the input cannot tell, since it may have a cohort column.
    placed = f"MID(INDEX(out_count_causes,1,MIN({5 * place - 3},COLUMNS(out_count_causes)-4)),3,255)"
    return Option(
        name,
        label,
        usual,
        choices="in_by_count[#headings]",
        blank_means=f'IF(COUNTIF(in_by_count,"{usual}")>0,"{usual}",{placed})',
        goes_with="by_count",
    )


def tables(basis: str, number: int) -> list[Sheet]:
    return [
        Sheet(
            f"Table {number}",
            f"The decrement table by {basis}",
            [
                Result(
                    f"{basis}_all",
                    f"Table {number}. Exits from all causes, by {basis}",
                    decrements(basis, "summary"),
                    "rows",
                    headings=TABLE_WORDS,
                    formats=TABLE,
                    quiet=True,
                )
            ],
            note="The cohort is scaled to {radix:,.0f} at the start.",
            needs=[f"by_{basis}"],
        ),
        Sheet(
            f"Table {number + 1}",
            f"The causes of exit by {basis}",
            [
                Result(
                    f"{basis}_causes",
                    f"Table {number + 1}. By cause",
                    decrements(basis, "causes"),
                    "both",
                    formats=BY_CAUSE,
                    quiet=True,
                    reported=False,
                )
            ],
            note="l is what has yet to leave by a cause, d what does so in the month and q the month's probability. "
            "psi is the chance of ever leaving by that cause.",
            needs=[f"by_{basis}"],
        ),
        Sheet(
            f"Table {number + 2}",
            f"The table by {basis} with one cause eliminated",
            [
                Result(
                    f"{basis}_without",
                    f"Table {number + 2}. Without {{eliminated_name}}, by {basis}",
                    decrements(basis, "eliminated", "in_eliminated"),
                    "both",
                    headings={**TABLE_WORDS, "Gain": "Months gained"},
                    formats=ELIMINATED,
                    quiet=True,
                    reported=basis == "count",
                )
            ],
            note="q is a month's chance of exit by a cause. The gain is in expected life, over all loans and for those "
            "that would have left by the eliminated cause. The causes are assumed independent.",
            needs=[f"by_{basis}"],
        ),
    ]


def default_alone(basis: str) -> Result:
    formula = decrements(basis, "causes", "in_default")
    return Result(f"{basis}_default", f"Default, by {basis}", formula, "rows", needs=[f"by_{basis}"], quiet=True)


def default_rates(basis: str) -> Columns:
    def but_last(table: str, column: int | str) -> str:
        return f"INDEX({table},2,{column}):INDEX({table},MAX(2,ROWS({table})-1),{column})"

    default, without = f"out_{basis}_default", f"out_{basis}_without"
    return Columns(
        f"{basis}_rates",
        f"Default rates by {basis}",
        {
            "Month": but_last(default, 1),
            "Crude": but_last(default, 4),
            "Altman": but_last(f"out_{basis}_altman", 2),
            "One cause eliminated": but_last(without, f"MATCH(1,1*(INDEX({without},1,0)=INDEX({default},1,4)),0)"),
        },
        formats=RATES,
        when=When("in_default<>in_eliminated", "Off: default is the cause eliminated."),
        reported=False,
    )


def from_loans(basis: str) -> Sheet:
    exits = f"out_loans_{basis}"
    return Sheet(
        f"Loans by {basis}",
        f"The loans' exits and default rates by {basis}",
        [
            Result(
                f"loans_{basis}_altman",
                f"Default rates of the list of loans, by {basis}",
                f'ALTMAN_MORTALITY({exits},"default")',
                "rows",
                headings=RATE_WORDS,
                formats=RATES,
                quiet=True,
                reported=basis == "count",
            ),
            Result(
                f"loans_{basis}_table",
                "All causes",
                f'DECREMENT_TABLE({exits},"",in_radix)',
                "rows",
                headings=TABLE_WORDS,
                formats=TABLE,
                quiet=True,
                reported=False,
            ),
            Result(
                f"loans_{basis}_cohorts",
                "Marginal rate of each cohort",
                f'ALTMAN_MORTALITY({exits},"default","cohorts")',
                "both",
                formats=RATES,
                quiet=True,
                reported=False,
            ),
        ],
    )


def exits_from_loans(basis: str) -> Sheet:
    formula = f'LOAN_DECREMENTS(in_loans,in_term,"{basis}",in_lags)'
    return Sheet(
        f"Exits by {basis}",
        f"The loans as exits, by {basis}",
        [Result(f"loans_{basis}", "Exits by month and cohort", formula, "both", formats={"*": AMOUNT}, reported=False)],
        note=f"Paste these as values into the {basis.capitalize()}s sheet to get all the tables for them.",
        needs=["loans"],
    )


DATA = [
    Sheet(
        "Counts",
        "Loans that left in each month, by cause",
        [
            Options(
                "Options",
                [
                    cause_option("default", "Defaults are headed", "default", 1),
                    cause_option("eliminated", "Cause to eliminate", "prepayment", 2),
                    Option("radix", "Radix", 100_000, format=AMOUNT),
                ],
            ),
            Cells(
                "in_use",
                "Causes in use",
                [["Role", "Cause"], ["Default", "=in_default"], ["Eliminated", "=in_eliminated"]],
                reported=False,
            ),
            Input("by_count", "Exits by number of loans", "standin-exits-count.csv", "both"),
        ],
        note="Month, an optional cohort, then a column per cause. Every loan must exit once: put those still running "
        f"in a column of their own, at the last month observed. {{example_by_count:{FILLED}|}}",
    ),
    Sheet(
        "Values",
        "Amounts that left in each month, by cause",
        [Input("by_value", "Exits by value", "standin-exits-value.csv", "both", goes_with="by_count")],
        note=f"Optional, and laid out as the Counts sheet. {{example_by_value:{FILLED}|}}",
    ),
]

RATE_SHEETS = [
    Sheet(
        "Table 1",
        "Altman's mortality rates",
        [
            Result(
                f"{basis}_altman",
                f"Table 1. Default rates by {basis}",
                f"ALTMAN_MORTALITY(in_by_{basis},in_default)",
                "rows",
                headings=RATE_WORDS,
                formats=RATES,
                quiet=True,
                needs=[f"by_{basis}"],
            )
            for basis in BASES
        ],
        note="The marginal rate (MMR) is the month's default rate. The cumulative rate (CMR) compounds it as if no "
        "loan left otherwise, so it is at least the share that did default.",
    ),
    Sheet(
        "Figures",
        "Default month by month",
        [
            Chart(
                "Figure 1. Monthly probability of default",
                "scatter",
                [
                    Series(f"out_{basis}_rates[{heading}]", name=f"{heading}, by {basis}", look=look)
                    for basis in BASES
                    for heading, look in LOOKS.items()
                ],
                "Month",
                "Probability",
            ),
            replace(INCIDENCE, reported=False),
            *map(default_rates, BASES),
            Result(
                "incidence",
                "Cumulative incidence, by count",
                'TABLE_COLUMNS(out_count_causes,IF(LEFT(out_count_causes[#headings],10)="Incidence ",'
                'out_count_causes[#headings],""))',
                "both",
                formats=RATES,
                reported=False,
            ),
        ],
        note="The last month, which closes the table, is not drawn. With one cohort, Altman's marginal rate and the "
        "crude probability are the same.",
    ),
]

LOANS = Sheet(
    "Loans",
    "A list of loans",
    [
        Options(
            "Options",
            [
                Option("term", "Instalments per loan", 24),
                Option("lags", "Instalments missed before a default", 0, note="The paper has 0."),
            ],
        ),
        Input(
            "loans",
            "Loans",
            "standin-loans.csv",
            goes_with="by_count",
            note="Cohort, instalment, exit month, and default, prepayment, scheduled or another cause.",
        ),
    ],
    note="Optional, and apart from the Counts and Values sheets. "
    "{example_loans:The example's 1,000 loans are simulated.|}",
)

STUDY = Study(
    title="Multiple-decrement tables for default risk",
    field="life",
    question="How likely is a loan to default in each month and over its life, given that others are prepaid or run "
    "their term, and what would change if prepayment were impossible?",
    citation='Ewa Wycinka, "Tablice wieloprzyczynowe w ocenie ryzyka niewypłacalności. Podejście kohortowe".',
    data=f"{FILLED} Agreement on T, e and the gains is therefore partly by construction. The list of loans is "
    "simulated.",
    sheets=[
        *DATA,
        *(sheet for basis, number in BASES.items() for sheet in tables(basis, number)),
        *RATE_SHEETS,
        LOANS,
        *map(from_loans, BASES),
        *map(exits_from_loans, BASES),
        Sheet("Workings", "The cause of default alone", list(map(default_alone, BASES))),
    ],
    paper=PAPER,
    checks=[
        Check(
            "The Counts sheet has other exits than defaults; without them every rate is too high.",
            "MAX(out_count_altman[Share defaulted])<1",
            "Every loan defaults, so the rates are too high. Add columns to the input by_count for the loans that "
            "were repaid or are still running.",
        ),
        Check(
            'Some loans on the Loans sheet have the cause "default"; no other word is counted as one.',
            "MAX(out_loans_count_altman[Share defaulted])>0",
            'No loan in the input loans has the cause "default". Write that word for each default.',
        ),
        Check(
            "The exits by count and by value cover the same months.",
            "ROWS(out_count_all)=ROWS(out_value_all)",
            "The inputs by_count and by_value end in different months, so their rates cannot be compared.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The loans form one cohort, which a multiple-decrement table follows month by month until each has left by "
    "one cause. The share that defaults is the cumulative incidence, with Wilson's interval for independent loans. "
    "Altman's cumulative rate compounds the monthly default rates and treats other exits as censoring. A cause is "
    "eliminated by Chiang's method, which takes the causes as independent.",
    synonyms=[
        "probability of default",
        "PD",
        "competing risks",
        "prepayment",
        "vintage analysis",
        "tablice wieloprzyczynowe",
    ],
)
