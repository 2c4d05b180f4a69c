"""The paper's artificial example, in which one outlier sways the weights."""

from quantsheet.templates.kit import DECIMAL_2, DECIMAL_4, Cells, ColourScale, Printed, Result, Sheet

WEIGHTINGS = ("equal", "cv_raw", "cv", "corr", "cv_corr")

_THREE_DECIMALS = {"*": "0.000"}


def headings(kind: str, weightings: tuple[str, ...] = WEIGHTINGS) -> list[str]:
    return [f"{weighting} {kind}" for weighting in weightings]


def _stability(view: str, weightings: tuple[str, ...] = WEIGHTINGS) -> str:
    return f'RANK_STABILITY(paper_example,"max","{",".join(weightings)}",0,"exclusive","show={view}")'


def _part(view: str, kind: str) -> str:
    return f'TABLE_COLUMNS({_stability(view)},"{",".join(headings(kind))}")'


def _disagreement(label: str, statistic: str, weightings: tuple[str, ...] = WEIGHTINGS) -> list[str]:
    summary = _stability("summary", weightings)
    return [label, *(f'=TABLE_VALUES({summary},"{kind}","{statistic}")' for kind in ("Raw", "Capped"))]


EXAMPLE = Sheet(
    "Example",
    "The paper's worked example",
    [
        Printed("example", "Table 1. Eight objects", "example.csv"),
        Result("example_scaled", "Table 1. Scaled values", "NORMALIZE(paper_example)", formats=_THREE_DECIMALS),
        Result(
            "example_statistics",
            "Table 1. Statistics",
            'TABLE_COLUMNS(SCREEN_VARIABLES(paper_example,0),"Mean,Standard deviation,CV,Max/min")',
            formats=_THREE_DECIMALS,
        ),
        Result(
            "example_fences",
            "Table 1. Quartiles and fences",
            'CAP_OUTLIERS(paper_example,1.5,0,"exclusive","fences")',
            formats={"Capped": "0", "*": DECIMAL_2},
        ),
        *(
            block
            for number, kind in ((2, "raw"), (3, "capped"))
            for block in (
                Result(f"weights_{kind}", f"Weights on {kind} data", _part("weights", kind), formats=_THREE_DECIMALS),
                Result(f"scores_{kind}", f"Table {number}. Scores", _part("scores", kind), formats=_THREE_DECIMALS),
                Result(f"ranks_{kind}", f"Table {number}. Ranks", _part("ranks", kind)),
            )
        ),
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
                _disagreement("Tau without cv_raw", "Tau", tuple(each for each in WEIGHTINGS if each != "cv_raw")),
            ],
            formats={"*": DECIMAL_4},
        ),
    ],
    note="Your data do not change this sheet. X1 of O08 is an outlier; capping it brings the five weightings together.",
)
