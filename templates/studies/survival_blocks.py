"""What the survival studies share: the unit of time, the overall test, and the charts of their curves."""

from quantsheet.templates.kit import DECIMAL_2, P_VALUE, Chart, Option, Result, Sentence, Sheet
from quantsheet.templates.kit.phrases import heading

TESTS = ("gehan", "logrank", "breslow", "tarone_ware", "peto")
POINTS = '"points=150"'  # with more, a step is too narrow to see

_UNITS = {
    365.25: ("day", "dni"),
    52: ("week", "tyg"),
    12: ("month", "mies"),
    4: ("quarter", "kwart"),
    1: ("year", "lat"),
}
_TEST_NAMES = ("Gehan's", "the log-rank", "Breslow's", "Tarone and Ware's", "Peto's")


def year_option(table: str) -> Option:
    """How many units of time make a year: as the heading of the table's second column says, or else 12."""
    inferred = "12"
    for count, words in reversed(_UNITS.items()):
        found = ",".join(f'ISNUMBER(SEARCH("{word}",{heading(f"in_{table}", 2)}))' for word in words)
        inferred = f"IF(OR({found}),{count},{inferred})"
    note = "units of time; blank: as their heading says, or else 12"
    return Option("year", "A year is", note=note, blank_means=inferred, goes_with=table)


def column_facts(table: str) -> dict[str, str]:
    """The user's headings of the first three columns, for `columns_taken` and the charts."""
    return {name: heading(f"in_{table}", place) for place, name in enumerate(("kind", "time", "outcome"), 1)}


def columns_taken(kind: str, outcome: str) -> list[Sentence | str]:
    return [
        Sentence(
            f"The columns are read by position: {{kind:label}} as the {kind}, {{time:label}} as the time and "
            f"{{outcome:label}} as {outcome}.",
            "NOT(fact_example)",
        ),
        "A year is taken to be {year:label} units of {time:label}; the option year changes that.",
    ]


def overall_test(title: str, formula: str) -> Result:
    formats = {"Chi-square": DECIMAL_2, "df": "0", "p-value": P_VALUE, "z": DECIMAL_2}
    return Result("overall_test", title, formula, "rows", formats=formats, quiet=True)


TEST_FACTS = {
    "test_name": "CHOOSE(MATCH(in_test,{{{}}},0),{})".format(
        *(",".join(f'"{word}"' for word in words) for words in (TESTS, _TEST_NAMES))
    ),
    "chi_square": "out_overall_test[Chi-square, Value]",
    "df": "out_overall_test[df, Value]",
    "p": "out_overall_test[p-value, Value]",
}
TEST_VERDICT = Sentence(
    "Survival differs by {kind:label} at the {alpha:%} level ({test_name} test, chi-square {chi_square} on {df} df, "
    "{p:p}).",
    "fact_p<in_alpha",
    "No difference in survival by {kind:label} is shown at the {alpha:%} level ({test_name} test, {p:p}).",
)
GEHAN = Sentence(
    "Gehan's test, the paper's choice, stresses early closures and assumes that all groups are censored alike; the "
    "option test offers the log-rank test.",
    'in_test="gehan"',
)


def step_sheet(figure: str, name: str, formula: str) -> Sheet:
    """The points of one chart. They grow both ways, and so need a sheet of their own."""
    formats = {"Time": "0.0", "*": "0.0%"}
    points = Result(name, "Each time before and after its step", formula, "both", formats=formats, quiet=True)
    return Sheet(f"{figure} data", f"The points of {figure}", [points], workings=True)


def step_chart(title: str, name: str, y_title: str, top: float | None = 1) -> Chart:
    """Each curve ends where the observation of its group does."""
    x_title = "{time:label} since the start"
    return Chart(title, "scatter", f"out_{name}", x_title, y_title, look="line", y_range=(0, top), ragged=True)
