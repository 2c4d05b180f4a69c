"""What the workbenches on funds share: a table of prices or returns, its risk-free rate and its frequency."""

from quantsheet.templates.kit import PERCENT, Check, Option, Result, Role, Roles, Sentence, When

PERIOD = Role("period", "Dates", "Date", "period", usual_headings=("date", "data", "month", "period"))
INDEX_NAMES = ("benchmark", "wig", "wig20", "sp500", "msci", "ftse", "dax", "stoxx")
RF_HEADINGS = ("rf", "risk-free", "risk free", "riskfree", "risk-free rate", "t-bill", "t-bills", "treasury bills")

_UNIT_IS_CLEAR = When("NOT(out_as_fractions[#has units])", "Off: set the option kind to say what the table holds.")


def reading_options(roles: Roles) -> list[Option]:
    has_rf = roles.is_given("rf")
    return [
        Option(
            "kind", "The table holds", choices=("returns", "per_cent", "prices"), note="Blank: returns, as fractions"
        ),
        Option(
            "rf_kind",
            "The risk-free column holds",
            "same",
            choices=("same", "returns", "yearly", "yearly_per_cent"),
            note="same: like the other columns",
            applies=has_rf,
        ),
        Option(
            "rf_rate",
            "Yearly risk-free rate",
            blank_means="0",
            format=PERCENT,
            note="Without a risk-free column; blank: 0",
            applies=f"NOT({has_rf})",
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
    # The functions that compound returns are those that can tell per cent from fractions.
    tried = f'IF(in_kind="",FUND_RATIOS({call},"returns")),"Not needed: the option kind is set.")'
    trial = Result("as_fractions", "The returns, tried as fractions", tried, "rows", reported=False, quiet=True)
    return [
        *([] if prefix else [trial]),
        Result(f"{prefix}basis", "Periods", f'{call},"summary")', reported=False),
        Result(
            f"{prefix}safe", "Risk-free returns", f'{call},"rf")', "rows", formats={"Risk*": "0.000%"}, reported=False
        ),
        Result(
            f"{prefix}history",
            "Returns",
            f'{call},"returns")',
            "both",
            formats={"*": PERCENT},
            when=_UNIT_IS_CLEAR,
            reported=False,
        ),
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


KIND_IS_KNOWN = Check(
    "The option kind is set, or the returns look like fractions.",
    _UNIT_IS_CLEAR.condition,
    "The returns seem to be in per cent, since as fractions they would be very large. Set the option kind to per_cent, "
    "or to returns if they are fractions.",
)


def plausible(result: str) -> Check:
    return Check(
        "The returns and the risk-free rate look like fractions per period.",
        f"NOT({result}[#has warning])",
        "The returns or the risk-free rate drew a warning. If it is about their units, set the options kind and "
        "rf_kind.",
    )


PER_YEAR = basis("Periods a year")
FACTS = {
    "n": basis("n"),
    "step": basis("Period"),
    "per_year": PER_YEAR,
    "years": years(),
    "start": basis("First period"),
    "end": basis("Last period"),
    "if_blank_kind": '"returns"',
    "if_blank_periods_per_year": PER_YEAR,
}
