"""The paper's tables, recomputed from its printed data."""

from quantsheet.templates.kit import Comparison, Figure, Figures, Paper, Printed, Result
from quantsheet.templates.studies.ranking_stability.example import EXAMPLE, WEIGHTINGS, headings

_FOUR = ("equal", "cv", "corr", "cv_corr")
_EXCLUSION = {"Raw": ("0.959", "0.944", "0.918", "0.909"), "Capped": ("0.968", "0.968", "0.971", "0.953")}
_FENCES = {"Lower fence": "out_paper_fences[Lower fence]", "Upper fence": "out_paper_fences[Upper fence]"}


def _symbols(prefix: str, kind: str, weightings: tuple[str, ...] = WEIGHTINGS) -> dict[str, str]:
    """The paper's names for the variants, such as W1, and ours."""
    return {f"{prefix}{number}": heading for number, heading in enumerate(headings(kind, weightings), 1)}


def _columns(result: str, symbols: dict[str, str]) -> dict[str, str]:
    return {symbol: f"{result}[{heading}]" for symbol, heading in symbols.items()}


PAPER = Paper(
    [
        Figures(
            "The example, in the text",
            [
                Figure("Capped X1 of O08", "20.88", "out_example_fences[X1, Upper fence]"),
                Figure("Tau, raw", "0.196", "out_example_summary[Tau, Raw]"),
                Figure("Tau, capped", "0.077", "out_example_summary[Tau, Capped]"),
                Figure("Mean mu, raw", "0.308", "out_example_summary[Mean mu, Raw]"),
                Figure("Mean mu, capped", "0.62", "out_example_summary[Mean mu, Capped]", "erratum"),
                Figure("Tau without W2, raw", "0.090", "out_example_summary[Tau without cv_raw, Raw]"),
                Figure("Tau without W2, capped", "0.028", "out_example_summary[Tau without cv_raw, Capped]", "differs"),
            ],
        ),
        Figures(
            "Pollution, in the text",
            [
                Figure("Tau, raw", "0.120", "out_paper_summary[Tau, Raw]"),
                Figure("Tau, capped", "0.064", "out_paper_summary[Tau, Capped]"),
                *(
                    Figure(
                        f"Without śląskie, against {symbol}{number}", printed, f"out_paper_exclusion[{word}, {kind}]"
                    )
                    for kind, symbol in (("Raw", "R"), ("Capped", "RN"))
                    for number, (word, printed) in enumerate(zip(_FOUR, _EXCLUSION[kind], strict=True), 1)
                ),
            ],
        ),
        Comparison("Table 1. Scaled values", "table-1.csv", "out_example_scaled"),
        Comparison(
            "Table 1. Statistics",
            "table-1-statistics.csv",
            {
                **{name: f"out_example_statistics[{name}]" for name in ("Mean", "Standard deviation", "CV", "Max/min")},
                **{name: f"out_example_fences[{name}]" for name in ("Lower quartile", "Upper quartile")},
            },
        ),
        *(
            Comparison(
                f"Table {number}. Scores and ranks on {kind} data",
                f"table-{number}.csv",
                _columns(f"out_scores_{kind}", _symbols("W", kind))
                | _columns(f"out_ranks_{kind}", _symbols("RW", kind)),
            )
            for number, kind in ((2, "raw"), (3, "capped"))
        ),
        *(
            Comparison(
                f"Table 4. ar_max on {kind} data",
                f"table-4{part}.csv",
                f"out_ar_max_{kind}",
                renamed=_symbols("W", kind),
            )
            for part, kind in (("a", "raw"), ("b", "capped"))
        ),
        Comparison("Table 5. CV", "table-5.csv", {"CV": "out_paper_variation[CV]"}),
        Comparison("Table 5. Fences", "table-5.csv", _FENCES, rows=["X1", "X2", "X3", "X5", "X6", "X7"]),
        Comparison(
            "Table 5. Fences of X4",
            "table-5.csv",
            _FENCES,
            "differs",
            rows=["X4"],
            note="The paper probably worked from unrounded data.",
        ),
        Comparison(
            "Table 6. Scores",
            "table-6.csv",
            "out_paper_scores",
            "differs",
            renamed=_symbols("W", "raw", _FOUR) | _symbols("WN", "capped", _FOUR),
            note="All 128 are within 0.0008, so some third decimals differ by one.",
        ),
        Comparison(
            "Table 7. Ranks",
            "table-7.csv",
            "out_paper_ranks",
            renamed=_symbols("R", "raw", _FOUR) | _symbols("RN", "capped", _FOUR),
        ),
    ],
    workings=[
        *EXAMPLE,
        Printed("pollution", "Table 5 as printed", "pollution.csv"),
        Result("paper_fences", "Fences", 'CAP_OUTLIERS(paper_pollution,"show=fences")'),
        Result("paper_variation", "Variation", "SCREEN_VARIABLES(paper_pollution,0)"),
        *(
            Result(
                f"paper_{view}",
                view.capitalize(),
                f'RANK_STABILITY(paper_pollution,"step=5","exclude=śląskie","show={view}")',
            )
            for view in ("scores", "ranks", "summary", "exclusion")
        ),
    ],
)
