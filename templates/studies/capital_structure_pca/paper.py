"""What can be recomputed from the printed tables; the companies' statements are not printed."""

from quantsheet.templates.kit import DECIMAL_4, Columns, Figure, Figures, Paper, Printed, Result

_DOMINANT = {
    1: {"TANG": "5", "NDTS": "5", "GR": "1", "LIQ": "1"},
    2: {"TANG": "2", "NDTS": "1", "LIQ": "1", "SIZE": "1"},
}
_BEFORE = "INDEX(paper_table_3,1,9):INDEX(paper_table_3,ROWS(paper_table_3)-1,9)"

PAPER = Paper(
    [
        Figures(
            "Tables 1 and 2",
            [
                Figure("Companies listed", "117", "SUM(paper_table_1[Listed])"),
                Figure("Included", "90", "SUM(paper_table_1[Included])"),
                Figure("Rejected", "27", "SUM(paper_table_1[Rejected])"),
                Figure("Per cent included", "77", "100*SUM(paper_table_1[Included])/SUM(paper_table_1[Listed])"),
                Figure("Mean debt ratio", "0.46", "AVERAGE(paper_table_2[Debt ratio])"),
            ],
        ),
        Figures(
            "Years in which a variable dominates a factor",
            [
                Figure(f"{variable}, factor {factor}", printed, f"out_paper_counts[{variable}, Factor {factor}]")
                for factor, counts in _DOMINANT.items()
                for variable, printed in counts.items()
            ],
        ),
        Figures(
            "Table 3. Variance explained, in per cent",
            [Figure("2015, factor 1", "28.78", "100*INDEX(out_paper_check,2,3)/6", "differs")],
            note="The printed column is not the variance of the printed loadings. Every eigenvalue that it implies is "
            "above 1, so it seems to give the principal components that set the number of factors.",
        ),
    ],
    workings=[
        Printed("table_1", "Table 1 as printed", "table-1-sample.csv"),
        Printed("table_2", "Table 2 as printed", "table-2.csv", note="The second 2011 in print is taken as 2014."),
        Printed("table_3", "Table 3 as printed", "table-3.csv", formats={"[A-Z][A-Z]*": DECIMAL_4}),
        Columns(
            "paper_implied",
            "Eigenvalues implied by its last column",
            {
                "Year": "paper_table_3[Year]",
                "Factor": "paper_table_3[Factor]",
                "Eigenvalue": f"(paper_table_3[9]-IF(paper_table_3[Factor]=1,0,{_BEFORE}))*6/100",
            },
            "fixed",
        ),
        Result("paper_counts", "Dominant loadings", "LOADING_SUMMARY(paper_table_3)"),
        Result("paper_names", "Dominant variables", 'LOADING_SUMMARY(paper_table_3,"show=names")'),
        Result(
            "paper_check",
            "The printed factors are centroids",
            'LOADING_SUMMARY(paper_table_3,"show=check")',
            note="Centroid factors make the last column 0. It is, up to rounding, but for one row each of 2004 and "
            "2010.",
        ),
    ],
)
