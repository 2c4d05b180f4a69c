"""The paper prints no raw data, so what can be checked is what it derives from its own scores."""

from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_4,
    Cells,
    Columns,
    Comparison,
    Figure,
    Figures,
    Highlight,
    Paper,
    Printed,
    Result,
)

YEARS = range(2009, 2013)
CLASSES = [Highlight('@="inconsistent"', "bad")]


def _scores(year: int) -> str:
    return f'TABLE_ROWS(paper_scores,"Year",{year})'


PAPER = Paper(
    [
        Comparison(
            "Table 3. CRS over NIRS",
            "table-3.csv",
            {f"CRS/NIRS {year}": f"out_classes_{year}[CRS/NIRS]" for year in YEARS},
            note="Its heading has the symbol of scale efficiency, but the figures are this ratio, as the text says.",
        ),
        Figures(
            "Table 2. VRS scores of 2011",
            [
                Figure(office, printed, f"out_classes_2011[{office}, NIRS]", "erratum")
                for office, printed in (("Lublin", "0.6846"), ("Zabrze", "0.6893"))
            ],
            note="Where the NIRS score is above the CRS score, the VRS score must equal it.",
        ),
        Comparison(
            "Table 4. Places by super-efficiency",
            "table-4-places.csv",
            {str(year): f"out_places[{column}]" for column, year in enumerate(YEARS, 2)},
        ),
        Columns(
            "printed_classes",
            "Table 1. The classes that follow from the printed scores",
            {
                "Office": "out_classes_2009[#labels]",
                **{f"Class {year}": f"out_classes_{year}[Class]" for year in YEARS},
            },
            "fixed",
            shades=CLASSES,
        ),
        Cells(
            "printed_years",
            "The printed CRS scores by year",
            [
                ["Year", "Mean", "Number efficient"],
                *(
                    [year, f"=AVERAGE(paper_table_2[CRS {year}])", f"=SUMPRODUCT(--(paper_table_2[CRS {year}]=1))"]
                    for year in YEARS
                ),
            ],
        ),
        Columns(
            "implied_staff",
            "Figure 2. The staff of 2012 that the quoted excess implies",
            {
                "Office": "paper_excess[#labels]",
                "Excess staff": "paper_excess[Excess staff]",
                "Implied staff": "paper_excess[Excess staff]/(1-paper_excess[CRS 2012])",
            },
            "fixed",
            formats={"*": AMOUNT},
        ),
    ],
    workings=[
        Printed("scores", "Tables 2 to 4 as printed, in one list", "printed-scores.csv"),
        Printed("table_2", "Table 2 as printed", "table-2.csv"),
        Printed("excess", "Figure 2 as quoted in the text", "figure-2-text.csv"),
        *(
            Result(
                f"classes_{year}",
                f"Returns to scale in {year}",
                f"DEA_CLASSIFY({_scores(year)},0.00005)",
                formats={"*": DECIMAL_4},
                shades=CLASSES,
            )
            for year in YEARS
        ),
        Result("places", "Places", 'RANK_SCORES(TABLE_PIVOT(paper_scores,"Office","Year","Super"))'),
    ],
    note="The paper does not print its offices' data. These figures rest on its printed scores, so your data do not "
    "change them.",
)
