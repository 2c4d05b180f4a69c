"""What the survival studies share: the overall test, and the charts of their curves."""

from quantsheet.templates.kit import DECIMAL_2, P_VALUE, Cells, Chart, Columns, Result, Sheet

TESTS = ("gehan", "logrank", "breslow", "tarone_ware", "peto")

_MOST_STEPS = 150  # with more, a step is too narrow to see


def overall_test(title: str, formula: str) -> Cells:
    """A SURVIVAL_TEST summary without its z, which only two groups have."""
    formats = {"Chi-square": DECIMAL_2, "df": "0", "p-value": P_VALUE}
    rows = [[name, f'=TABLE_VALUES({formula},"Value","{name}")'] for name in formats]
    return Cells("overall_test", title, [["Statistic", "Value"], *rows], formats=formats)


def drawn_times(times: str) -> Columns:
    """The times at which charts read the curves: all that occur, or evenly spaced ones if those are too many."""
    distinct = f'TABLE_VALUES(KAPLAN_MEIER({times},1*ISNUMBER({times}),"show=curves"),1)'
    even = f"MAX({times})*{{{';'.join(map(str, range(_MOST_STEPS + 1)))}}}/{_MOST_STEPS}"
    return Columns(
        "times",
        "Times drawn",
        {"Time": f"IF(ROWS({distinct})>{_MOST_STEPS + 1},{even},{distinct})"},
        formats={"Time": "0.0"},
        note=f"Every time that occurs; if there are over {_MOST_STEPS}, that many evenly spaced ones.",
    )


def step_sheet(figure: str, name: str, formula: str, *beside: Columns) -> Sheet:
    """The points of one chart. They grow both ways, and so need a sheet of their own."""
    points = Result(name, "Each time before and after its step", formula, "both", formats={"Time": "0.0", "*": "0.0%"})
    return Sheet(f"{figure} data", f"The points of {figure}", [*beside, points])


def step_chart(title: str, name: str, y_title: str, top: float | None = 1) -> Chart:
    """Each curve ends where the observation of its group does."""
    return Chart(
        title, "scatter", f"out_{name}", "Time since the start", y_title, look="line", y_range=(0, top), ragged=True
    )
