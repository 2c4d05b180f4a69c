"""What the workbenches on funds share: a table of prices or returns, its risk-free rate and its frequency."""

from quantsheet.templates.kit import PERCENT, Check, Option, Result, Role, Roles, Sentence

PERIOD = Role("period", "Dates", "Date", "period", usual_headings=("date", "data", "month", "period"))
RF_HEADINGS = ("rf", "risk-free", "risk free", "riskfree", "risk-free rate", "t-bill", "t-bills", "treasury bills")

READING = [
    Option("kind", "The table holds", "returns", choices=("returns", "per_cent", "prices"), note="returns: fractions"),
    Option(
        "rf_kind",
        "The risk-free column holds",
        "same",
        choices=("same", "returns", "yearly", "yearly_per_cent"),
        note="same: like the other columns",
    ),
    Option(
        "rf_rate", "Yearly risk-free rate", blank_means="0", format=PERCENT, note="Without a risk-free column; blank: 0"
    ),
    Option("first", "First date or year", note="Blank: from the start", format="[>=10000]yyyy-mm-dd;General"),
    Option("last", "Last date or year", note="Blank: to the end", format="[>=10000]yyyy-mm-dd;General"),
    Option("periods_per_year", "Periods in a year", note="Blank: read from the dates"),
    Option("level", "Level of the value at risk", 0.95, format="0.0%"),
]


def histories(roles: Roles, last_role: str, prefix: str = "") -> list[Result]:
    """The common periods of the columns up to a role: `basis`, `rf` and `history`, which grows both ways."""
    given = roles.is_given("rf")
    rf = f'IF({given},{roles.columns("rf", "rf")},in_rf_rate),IF({given},in_rf_kind,"yearly")'
    call = (
        f'FUND_RETURNS({roles.columns("period", last_role)},in_kind,"common",{rf},in_periods_per_year,in_first,in_last'
    )
    return [
        Result(f"{prefix}basis", "Periods", f'{call},"summary")', reported=False),
        Result(
            f"{prefix}safe", "Risk-free returns", f'{call},"rf")', "rows", formats={"Risk*": "0.000%"}, reported=False
        ),
        Result(f"{prefix}history", "Returns", f'{call},"returns")', "both", formats={"*": PERCENT}, reported=False),
    ]


def basis(figure: str, prefix: str = "") -> str:
    return f"out_{prefix}basis[{figure}, Value]"


def years(prefix: str = "") -> str:
    return f"({basis('n', prefix)}/{basis('Periods a calendar year', prefix)})"


def no_rf(roles: Roles) -> Sentence:
    return Sentence(
        "There is no risk-free column, so the rate is taken as {rf_rate:.2%} a year (options rf and rf_rate).",
        f"NOT({roles.is_given('rf')})",
    )


def defaults(roles: Roles) -> dict[str, str]:
    """Facts for the report's options: the rate of 0 is in force only without a risk-free column."""
    return {"if_blank_rf_rate": f'IF({roles.is_given("rf")},"",0)', "if_blank_periods_per_year": PER_YEAR}


def plausible(result: str) -> Check:
    return Check(
        "The returns and the risk-free rate look like fractions per period.",
        f"NOT({result}[#has warning])",
        "The returns or the risk-free rate seem to be in other units. Set the options kind and rf_kind.",
    )


PER_YEAR = basis("Periods a year")
FACTS = {
    "n": basis("n"),
    "step": basis("Period"),
    "per_year": PER_YEAR,
    "years": years(),
    "start": basis("First period"),
    "end": basis("Last period"),
}
