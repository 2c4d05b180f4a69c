"""What follows from the printed counts and statistics. The durations themselves are not printed."""

from quantsheet.templates.kit import Columns, Comparison, Figure, Figures, Paper, Printed, Result

_SAME_GROUP = "--(out_paper_rates[Sections]=TRANSPOSE(out_paper_rates[Sections]))"
_MERGED = ("P+Q", "C+H+S", "F+G+N")

PAPER = Paper(
    [
        Comparison("Table 1. Share closed", "table-1.csv", {"Closed, %": "out_paper_rates[Closed]"}),
        Comparison(
            "Table 2. p-values of the pairs, from z",
            "table-2-pairs.csv",
            {"p": "out_paper_pairs[p]"},
            labels=2,
            by_position=True,
            tolerance=0.00015,
            note="z is printed rounded, which can move p by one in the last digit.",
        ),
        Figures(
            "Table 2. The groups that the printed pairs give",
            [
                Figure("Number of groups", "8", "MAX(out_paper_groups[Group])"),
                *(
                    Figure(
                        f"{members}, closed, %",
                        printed,
                        f"out_paper_rates[{members[0]}, Group closed]",
                    )
                    for members, printed in zip(_MERGED, ("29.2", "36.7", "42.5"), strict=True)
                ),
                *(
                    Figure(
                        f"{members}, p from chi-square",
                        printed,
                        f"CHISQ.DIST.RT(paper_groups[{members}, Statistic],2)",
                        tolerance=0.0001,
                    )
                    for members, printed in (("C+H+S", "0.1052"), ("F+G+N", "0.4651"))
                ),
            ],
        ),
        Figures(
            "All 13 sections",
            [
                Figure("Opened", "57209", "SUM(paper_sections[Opened])"),
                Figure("Closed", "21531", "SUM(paper_sections[Closed])"),
                Figure("Closed, %", "37.6", "100*SUM(paper_sections[Closed])/SUM(paper_sections[Opened])"),
                Figure(
                    "Closed in 24 months, %",
                    "23.2",
                    "SUMPRODUCT(paper_sections[Opened],TABLE_VALUES(paper_groups,5,out_paper_rates[Sections]))"
                    "/SUM(paper_sections[Opened])",
                    "differs",
                ),
            ],
            note="The last figure is the mean of the groups' rates; the paper's may cover all 21 sections.",
        ),
    ],
    workings=[
        Printed("sections", "Table 1 as printed", "sections.csv"),
        Printed("pairs", "Table 2 as printed: pairs", "table-2-pairs.csv"),
        Printed("groups", "Table 2 as printed: groups", "table-2-groups.csv"),
        Columns(
            "paper_pairs",
            "p from z",
            {
                "First": "paper_pairs[First]",
                "Second": "paper_pairs[Second]",
                "p": "2*NORM.S.DIST(-ABS(paper_pairs[z]),TRUE)",
            },
            "fixed",
        ),
        Result("paper_groups", "Groups", "GROUP_BY_PVALUES(paper_pairs,paper_sections[Section])"),
        Columns(
            "paper_rates",
            "Closure rates, %",
            {
                "Section": "paper_sections[Section]",
                "Sections": 'TABLE_VALUES(out_paper_groups,"Members",paper_sections[Section])',
                "Closed": "100*paper_sections[Closed]/paper_sections[Opened]",
                "Group closed": f"100*MMULT({_SAME_GROUP},paper_sections[Closed])"
                f"/MMULT({_SAME_GROUP},paper_sections[Opened])",
            },
            "fixed",
        ),
    ],
)
