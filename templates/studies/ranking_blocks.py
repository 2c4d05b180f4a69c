"""The steps that the studies of rankings share: the criteria, the screen, the groups and the comparisons."""

from typing import Any

from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    PERCENT,
    WHOLE,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
)
from quantsheet.templates.kit.chart_blocks import ChartKind

DIRECTIONS = Input(
    "directions",
    "Directions",
    "criteria.csv",
    columns=["Variable", "Direction"],
    goes_with="data",
    note="max if more is better, min for a cost, or the best value. Empty: all max.",
)
WEIGHTS = Input(
    "weights",
    "Weights",
    "criteria.csv",
    columns=["Variable", "Weight"],
    goes_with="data",
    note="Only proportions matter. Empty: equal.",
)
DIRECTIONS_GIVEN = Check(
    "The directions are filled in; without them every criterion counts as a benefit.", "COUNTA(in_directions)>0"
)
SEVERAL_KEPT = Check("At least two variables pass the screen.", "SUMPRODUCT(1*out_screening[Kept])>1")

SCORE_FORMATS = {"Rank": WHOLE, "Group": WHOLE, "Count": WHOLE, "*": DECIMAL_4}
STATISTICS_FORMATS = {
    "n": WHOLE,
    "CV": "0.000",
    **dict.fromkeys(("Mean", "Median", "Minimum", "Maximum", "Standard deviation", "Max/min", "Skewness"), DECIMAL_2),
}

_NUMERALS = ("I", "II", "III", "IV")


def criteria_sheet(options: list[Option], *inputs: Input, note: str = "") -> Sheet:
    return Sheet(
        "Criteria",
        "How the variables are judged",
        [Options("Options", options, note=note), *inputs],
        note="Variables and objects are matched to the Data sheet by name, so their order does not matter.",
    )


def objects_named(variables: str) -> Check:
    """Numeric codes under an unfamiliar heading would be read as one more of the `variables`."""
    return Check(
        "The first column of the data is read as names. A column of numeric codes needs the heading Id.",
        f"SUMPRODUCT(1*({variables}=INDEX(in_data,1,1)))=0",
    )


def screening_options(min_ratio: float | None, max_corr: float | str | None, keep: str | None) -> list[Option]:
    return [
        Option("min_cv", "CV must exceed", 0.1, note="0: no test"),
        Option("min_ratio", "Max/min must exceed", min_ratio, note="Blank: no test"),
        Option("require", "Tests to pass", "both", choices=("both", "either")),
        Option("max_corr", "Largest correlation", max_corr, note="A number, test, or blank"),
        Option("alpha", "Significance level", 0.05),
        Option("keep", "Keep in any case", keep, note="Names, with semicolons", goes_with="data"),
    ]


def screening(title: str, candidates: str = "in_data") -> Result:
    """The screen under `screening_options`, as `out_screening`."""
    shades = [Highlight("LEN(@)>0", "bad", ["Reason"])]
    return Result("screening", title, _screen(candidates, "summary"), "rows", formats=STATISTICS_FORMATS, shades=shades)


def correlations_sheet(candidates: str = "in_data") -> Sheet:
    matrix = Result(
        "correlations",
        "Pearson's correlations",
        _screen(candidates, "correlations"),
        "both",
        formats={"*": DECIMAL_2},
        shades=[ColourScale(0)],
    )
    return Sheet("Correlations", "Which variables repeat one another", [matrix])


def screening_sheets() -> list[Sheet]:
    """They leave the criteria that pass in `out_kept`."""
    kept = Result("kept", "Their values", _screen("in_data", "data"), "both", formats={"*": "General"})
    return [
        Sheet("Screening", "Which variables are worth keeping", [screening("Table 2. The candidate variables")]),
        correlations_sheet(),
        Sheet("Kept", "The variables that enter the score", [kept]),
    ]


def ranked(name: str, title: str, formula: str) -> Result:
    """A table of scores with their ranks or groups."""
    return Result(name, title, formula, "rows", formats=SCORE_FORMATS)


def pattern(title: str, formula: str) -> Result:
    return Result("pattern", title, formula, "rows", formats={"Best": "General", "Worst": "General", "*": DECIMAL_4})


def scaled(name: str, title: str, formula: str, centre: float | None = None) -> Result:
    return Result(name, title, formula, "both", formats={"*": "0.000"}, shades=[ColourScale(centre)])


def score_column(result: str) -> str:
    return f'TABLE_COLUMNS({result},"Score")'


def group_bars(
    name: str, title: str, grouped: str, count: int, y_title: str, kind: ChartKind = "stacked_bar"
) -> tuple[Chart, Columns]:
    """Bars in a colour per group, from a sorted summary of RANK_GROUPS; and the table that they are drawn from."""
    tests = {f"Group {_NUMERALS[number - 1]}": f"={number}" for number in range(1, count)}
    tests[f"Group {_NUMERALS[count - 1]} or lower"] = f">={count}"
    columns = {heading: f'IF({grouped}[Group]{test},{grouped}[Score],"")' for heading, test in tests.items()}
    bars = Columns(name, "For the chart", {"Object": f"{grouped}[Object]", **columns}, formats={"*": "0.000"})
    return Chart(title, kind, f"out_{name}", "Object", y_title), bars


def of_pair(scores: str, measure: str, directions: str = '"max"') -> str:
    """One measure of agreement between two columns of scores."""
    return f'INDEX(TABLE_VALUES(RANK_AGREEMENT({scores},"spearman",{directions},"pairs"),"{measure}"),1,1)'


def pair_statistics(name: str, title: str, scores: str, directions: str = '"max"') -> Cells:
    correlations = (
        [measure, *(f"={of_pair(scores, column, directions)}" for column in (measure, f"{measure} p-value"))]
        for measure in ("Spearman", "Kendall", "Pearson")
    )
    similarity = ["Kukuła", f"={of_pair(scores, 'Kukuła', directions)}", None]
    rows: list[list[Any]] = [["Measure", "Value", "p-value"], *correlations, similarity]
    return Cells(name, title, rows, formats={"Value": DECIMAL_4, "p-value": P_VALUE})


def rank_against_rank(title: str, x: str, y: str, x_title: str, y_title: str) -> Chart:
    series = [Series(y, x, name="Objects"), Series(x, x, name="Equal ranks", look="line")]
    return Chart(title, "scatter", series, x_title, y_title)


def group_moves_sheet(groupings: str, first: str, second: str) -> Sheet:
    """`groupings` are the two arguments of GROUP_AGREEMENT, which `first` and `second` describe."""
    agreement = f"GROUP_AGREEMENT({groupings}"
    return Sheet(
        "Group moves",
        "The two groupings compared",
        [
            Result("moves", "Agreement of the groups", f"{agreement})", formats={"Share*": PERCENT}),
            Result("crosstab", f"By {first} (rows) and by {second} (columns)", f'{agreement},"crosstab")', "both"),
        ],
        note=f"Higher means a later, and so a worse, group by {second} than by {first}.",
    )


def methods_sheet(methods: str) -> Sheet:
    """The ranks of `out_kept` under the study's own method and under others."""
    ranks = f"RANK_METHODS(out_kept,{methods},in_directions,in_weights)"
    shifts = Result(
        "methods",
        "Ranks by method",
        f'TABLE_SORT(RANK_AGREEMENT({ranks},"spearman","min","shifts"),"Mean rank","min")',
        "both",
        formats={"Mean rank": "0.0", "*": "General"},
    )
    note = "Not in the paper. An object with a large spread owes its place to the choice of method."
    return Sheet("Methods", "How far the ranking depends on the method", [shifts], note=note)


def _screen(candidates: str, view: str) -> str:
    return f'SCREEN_VARIABLES({candidates},in_min_cv,in_min_ratio,in_max_corr,in_keep,in_require,in_alpha,"{view}")'
