"""The printed national tables, and the medians of the printed cluster centres."""

from quantsheet.templates.kit import Comparison, Figure, Figures, Paper, Printed, Result

_CLASSES = ("Age 20-29", "Age 30-39", "Age 40-49", "Age 50-59", "Age 60+")
_PRINTED_MEDIANS = {"2002": "40.9", "2011": "36.4"}
_SHARES = {"age": ("36.4", "30.3", "33.2"), "sex": ("38.3", "40.4", "21.4")}


def _change(level: str) -> str:
    return f"100*(paper_education[{level}, All 2011]/paper_education[{level}, All 2002]-1)"


def _median(year: str) -> str:
    return f"GROUPED_MEDIAN(paper_ages[Lower bound],paper_ages[Share {year}])"


def _with_width_4(median: str) -> str:
    return f"FLOOR({median},5)+MOD({median},5)*4/5"


PAPER = Paper(
    [
        Figures(
            "Table 1. Changes from 2002 to 2011, in per cent",
            [
                Figure("Higher education", "71.7", _change("higher")),
                Figure("Primary and lower secondary", "-22.1", _change("primary and lower secondary")),
                Figure("Incomplete primary or none", "-61.1", _change("incomplete primary or none")),
            ],
        ),
        Comparison("Table 2. Index by sex", "table-2.csv", {"Index": "100*paper_sexes[3]/paper_sexes[2]"}),
        Comparison(
            "Table 3. Index by age",
            "table-3.csv",
            {"Index": "100*paper_ages[Share 2011]/paper_ages[Share 2002]"},
            "differs",
            rows=[*(f"{age}-{age + 4}" for age in range(20, 65, 5)), "65+"],
            note="The printed shares are rounded, and the printed indices come from unrounded ones.",
        ),
        Figures(
            "Table 3. Median age",
            [
                *(Figure(year, printed, _median(year), "differs") for year, printed in _PRINTED_MEDIANS.items()),
                *(
                    Figure(f"{year}, with classes 4 years wide", printed, _with_width_4(_median(year)))
                    for year, printed in _PRINTED_MEDIANS.items()
                ),
            ],
            note="The class 40-44 is 5 years wide. A width of 4 gives the printed medians, but the paper states "
            "neither its formula nor how finely its data were classed.",
        ),
        Comparison(
            "Table 4. Median age of each cluster",
            "table-4.csv",
            {"Median age": "out_paper_medians[Median]"},
            "differs",
            labels=2,
            by_position=True,
            note="The paper used five-year classes and prints ten-year ones. The clusters' order is the same.",
        ),
        Figures(
            "Counties by their move between the years, in per cent",
            [
                Figure(
                    f"By {basis}: {move}",
                    printed,
                    f"100*paper_agreement[{basis}, {move}]/paper_agreement[{basis}, counties]",
                )
                for basis, shares in _SHARES.items()
                for move, printed in zip(("same", "higher", "lower"), shares, strict=True)
            ],
            note="The county data and the cross-tables are not printed, so the clusters and W cannot be recomputed.",
        ),
    ],
    workings=[
        Printed("education", "Table 1 as printed", "education-structure.csv"),
        Printed("sexes", "Table 2 as printed", "sex-structure.csv"),
        Printed("ages", "Table 3 as printed", "age-structure.csv"),
        Printed("centres", "Table 4 as printed: 8 clusters of 2002, then of 2011", "table-4.csv", columns=_CLASSES),
        Result("paper_medians", "Their median ages", "GROUPED_MEDIAN({20,30,40,50,60},paper_centres)"),
        Printed("table_5", "Table 5 as printed", "table-5.csv"),
        Printed("agreement", "Agreement of the years, from the text", "agreement-text.csv"),
    ],
)
