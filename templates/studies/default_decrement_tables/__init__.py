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

BASES = {"count": 2, "value": 5}  # the number of the first of their three tables
TABLE = {"q": DECIMAL_4, "e": DECIMAL_2, "*": AMOUNT}
# Which column holds an amount and which a probability depends on the number of causes.
BY_CAUSE = {"*": "[>1]#,##0;[=0]0;0.0000"}
ELIMINATED = {"*": "[>=100]#,##0;0.0000"}
RATES = {"*": PERCENT}
LOOKS: dict[str, Literal["points", "line", "dashed"]] = {
    "Crude": "points",
    "MMR": "line",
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
                    f"{basis}_all", f"Table {number}. All causes", decrements(basis, "summary"), "rows", formats=TABLE
                )
            ],
            note="l is what remains at the start of a month, d what leaves in it and q their ratio. L is the time "
            "lived in the month, T that from it on, and e the expected months left.",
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
                    f"Table {number + 2}. Without the cause chosen on the Counts sheet",
                    decrements(basis, "eliminated", "in_eliminated"),
                    "both",
                    formats=ELIMINATED,
                )
            ],
            note="Gain is the extra months of expected life, over all loans and for those that would have left by that "
            "cause. The causes are assumed independent.",
            needs=[f"by_{basis}"],
        ),
    ]


def default_rates(basis: str) -> Columns:
    table, months = f"out_{basis}_all", f"out_{basis}_rates[Month]"
    return Columns(
        f"{basis}_rates",
        f"Default rates by {basis}",
        {
            "Month": f"INDEX({table},2,1):INDEX({table},MAX(2,ROWS({table})-1),1)",
            "Crude": f"TABLE_VALUES({decrements(basis, 'causes', 'in_default')},4,{months})",
            "MMR": f'TABLE_VALUES(out_{basis}_altman,"MMR",{months})',
            "One cause eliminated": f'TABLE_VALUES(out_{basis}_without,"q "&in_default,{months})',
        },
        formats=RATES,
        when=When("in_default<>in_eliminated", "Off: default is the cause eliminated."),
    )


def from_loans(basis: str) -> Sheet:
    exits = f"out_loans_{basis}"
    return Sheet(
        f"Loans by {basis}",
        f"The loans' exits and default rates by {basis}",
        [
            Result(
                f"loans_{basis}_altman",
                "Mortality rates",
                f'ALTMAN_MORTALITY({exits},"default")',
                "rows",
                formats=RATES,
            ),
            Result(
                f"loans_{basis}_table", "All causes", f'DECREMENT_TABLE({exits},"",in_radix)', "rows", formats=TABLE
            ),
            Result(
                f"loans_{basis}_cohorts",
                "MMR of each cohort",
                f'ALTMAN_MORTALITY({exits},"default","cohorts")',
                "both",
                formats=RATES,
            ),
        ],
    )


def exits_from_loans(basis: str) -> Sheet:
    formula = f'LOAN_DECREMENTS(in_loans,in_term,"{basis}",in_lags)'
    return Sheet(
        f"Exits by {basis}",
        f"The loans as exits, by {basis}",
        [Result(f"loans_{basis}", "Exits by month and cohort", formula, "both", formats={"*": AMOUNT})],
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
            ),
            Input("by_count", "Exits by number of loans", "standin-exits-count.csv", "both"),
        ],
        note="Month, an optional cohort, then a column per cause. Every loan must exit once: put those still running "
        f"in a column of their own, at the last month observed. {FILLED}",
    ),
    Sheet(
        "Values",
        "Amounts that left in each month, by cause",
        [Input("by_value", "Exits by value", "standin-exits-value.csv", "both", goes_with="by_count")],
        note=f"Optional, and laid out as the Counts sheet. {FILLED}",
    ),
]

RATE_SHEETS = [
    Sheet(
        "Table 1",
        "Altman's mortality rates",
        [
            Result(
                f"{basis}_altman",
                f"Table 1. By {basis}",
                f"ALTMAN_MORTALITY(in_by_{basis},in_default)",
                "rows",
                formats=RATES,
                needs=[f"by_{basis}"],
            )
            for basis in BASES
        ],
        note="MMR is the month's default rate and SR its complement. CMR compounds MMR as if no loan left otherwise, "
        "so it exceeds the incidence, which is the share that did default.",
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
            Chart(
                "Cumulative incidence, by count",
                "stacked_column",
                "out_incidence",
                "Month",
                "Share of loans",
                y_range=(0, 1),
            ),
            *map(default_rates, BASES),
            Result(
                "incidence",
                "Cumulative incidence, by count",
                'TABLE_COLUMNS(out_count_causes,IF(LEFT(out_count_causes[#headings],10)="Incidence ",'
                'out_count_causes[#headings],""))',
                "both",
                formats=RATES,
            ),
        ],
        note="Figure 1 leaves out the last month, which collects the defaults on the final instalments. With one "
        "cohort, MMR and the crude probability are the same.",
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
    note="Optional, and apart from the Counts and Values sheets. The example's 1,000 loans are simulated.",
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
    ],
    paper=PAPER,
    checks=[
        Check(
            "The Counts sheet has other exits than defaults; without them every rate is too high.",
            "MAX(out_count_altman[Incidence])<1",
        ),
        Check(
            'Some loans on the Loans sheet have the cause "default"; no other word is counted as one.',
            "MAX(out_loans_count_altman[Incidence])>0",
        ),
        Check("The exits by count and by value cover the same months.", "ROWS(out_count_all)=ROWS(out_value_all)"),
    ],
)
