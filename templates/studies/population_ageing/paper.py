"""The printed tables against each other, and the figures in the text. The head counts are not printed."""

from quantsheet.templates.kit import Comparison, Figure, Figures, Paper
from quantsheet.templates.kit.paper_blocks import Verdict
from quantsheet.templates.studies.population_ageing.printed import CHARTS, IMPLIED, MEASURES, TABLES


def _share(country: str, measure: str, printed: str, verdict: Verdict = "matches") -> Figure:
    formula = f"out_implied[{country}, {measure}: both sexes]"
    return Figure(f"{country}, {measure.lower()}, %", printed, formula, verdict, tolerance=0.1)


def _countries(measure: str, condition: str) -> str:
    return f"SUMPRODUCT(--(ABS(out_implied[{measure}: gap]){condition}))"


PAPER = Paper(
    [
        Figures(
            "Figures in the text",
            [
                _share("Bulgaria", "Prospective", "18.2"),
                _share("Turkey", "Prospective", "5.7"),
                _share("Turkey", "Healthy life", "7.1"),
                _share("Bulgaria", "Healthy life", "17.2", "differs"),
                Figure("Table 1, gaps under 2 points", "3", _countries("Traditional", "<2"), "erratum"),
                Figure("Table 2, gaps within 1 point", "30", _countries("Prospective", "<=1")),
                Figure("Table 3, gaps above 2 points", "3", _countries("Healthy life", ">2")),
            ],
            note="Recomputed on the Paper workings sheet from shares that are printed to 0.1.",
        ),
        *(
            Comparison(
                f"Table {number}. Women among the old, from the two shares and Table 1",
                f"table-{number}.csv",
                {"Women among the old": f"out_implied[{measure}: women among the old]"},
                tolerance=0.45,
                note="Rounding the shares to 0.1 can move the result by 0.45.",
            )
            for measure, number in MEASURES.items()
            if number > 1
        ),
        *CHARTS,
    ],
    workings=[*TABLES, *IMPLIED],
)
