"""The paper's artificial example, in which one outlier sways the weights."""

from quantsheet.templates.kit import DECIMAL_2, DECIMAL_4, Cells, ColourScale, Columns, Printed, Result
from quantsheet.templates.kit.blocks import Block

WEIGHTINGS = ("equal", "cv_raw", "cv", "corr", "cv_corr")

_THREE_DECIMALS = {"*": "0.000"}


def headings(kind: str, weightings: tuple[str, ...] = WEIGHTINGS) -> list[str]:
    return [f"{weighting} {kind}" for weighting in weightings]


def _stability(view: str, weightings: tuple[str, ...] = WEIGHTINGS) -> str:
    return f'RANK_STABILITY(paper_example,"max","{",".join(weightings)}",0,"exclusive","show={view}")'


def _part(view: str, kind: str, title: str) -> Columns:
    """The columns of a view that are on raw data, or on capped data."""
    source = f"out_example_{view}"
    labels = {"Variable" if view == "weights" else "Object": f"{source}[#labels]"}
    columns = labels | {heading: f"{source}[{heading}]" for heading in headings(kind)}
    return Columns(f"{view}_{kind}", title, columns, "fixed", formats={} if view == "ranks" else _THREE_DECIMALS)


def _disagreement(label: str, statistic: str, source: str = "out_example_of_five") -> list[str]:
    return [label, *(f"={source}[{statistic}, {kind}]" for kind in ("Raw", "Capped"))]


EXAMPLE: list[Block] = [
    Printed("example", "Table 1. The artificial example", "example.csv", note="X1 of O08 is an outlier."),
    Result("example_scaled", "Table 1. Scaled values", "NORMALIZE(paper_example)", formats=_THREE_DECIMALS),
    Result(
        "example_statistics",
        "Table 1. Statistics",
        "SCREEN_VARIABLES(paper_example,0)",
        formats=_THREE_DECIMALS,
    ),
    Result(
        "example_fences",
        "Table 1. Quartiles and fences",
        'CAP_OUTLIERS(paper_example,1.5,0,"exclusive","fences")',
        formats={"Capped": "0", "*": DECIMAL_2},
    ),
    *(Result(f"example_{view}", f"All {view}", _stability(view)) for view in ("weights", "scores", "ranks")),
    *(
        _part(view, kind, f"Table {number}. {view.capitalize()} on {kind} data")
        for number, kind in ((2, "raw"), (3, "capped"))
        for view in ("weights", "scores", "ranks")
    ),
    Result("example_of_five", "All five weightings", _stability("summary")),
    Result("example_of_four", "Without cv_raw", _stability("summary", ("equal", "cv", "corr", "cv_corr"))),
    *(
        Result(
            f"ar_max_{kind}",
            f"Table 4. ar_max on {kind} data",
            f'RANK_AGREEMENT(out_scores_{kind},"armax","show=matrix")',
            formats={"*": DECIMAL_2},
            shades=[ColourScale()],
        )
        for kind in ("raw", "capped")
    ),
    Cells(
        "example_summary",
        "How far the weightings disagree",
        [
            ["Statistic", "Raw", "Capped"],
            _disagreement("Tau", "Tau"),
            _disagreement("Mean mu", "Mean mu"),
            _disagreement("Tau without cv_raw", "Tau", "out_example_of_four"),
        ],
        formats={"*": DECIMAL_4},
    ),
]
