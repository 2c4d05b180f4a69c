"""What the paper's printed results imply."""

from quantsheet.templates.kit import DECIMAL_2, PERCENT, Cells, Figure, Figures, Paper, Printed

_BLOCKS = ("MZP", "MIT", "MIS", "MR", "MA")
_DISTRICT_WEIGHTS = "+".join(f"paper_weights[district, {block}]" for block in _BLOCKS)


def _implied(block: str) -> list[str]:
    own = f'(paper_loadings[Block]="{block}")'
    return [
        block,
        f"=paper_weights[district, {block}]/({_DISTRICT_WEIGHTS})",
        f"=paper_equation[{block}, Estimate]/paper_equation[{block}, Error]",
        f"=SUMPRODUCT({own}*paper_loadings[Absolute loading]^2)/SUMPRODUCT(1*{own})",
    ]


PAPER = Paper(
    [
        Figures(
            "In the text",
            [
                Figure("Indicators kept", "35", "COUNT(paper_loadings[Absolute loading])"),
                Figure("Per cent of districts in the same class", "82", "100*INDEX(paper_differences,2,2)/379"),
                Figure("Districts", "379", "SUM(paper_differences[Districts])", "differs"),
            ],
            note="The class differences come from a poor scan, so the missing district may be no slip of the paper.",
        ),
        Cells(
            "implied",
            "Implied by Table 1, equation 5 and Figures 4 to 8",
            [["Block", "Share of the weights", "Path over its error", "AVE"], *map(_implied, _BLOCKS)],
            formats={"Share*": PERCENT, "Path*": DECIMAL_2, "AVE": "0.000"},
            note="A path passes the 2s rule above 2. An AVE below 0.5 means that the block is loosely knit.",
        ),
    ],
    workings=[
        Printed("weights", "Table 1 as printed", "table-1.csv"),
        Printed("equation", "Equation 5 as printed", "equation-5.csv"),
        Printed("agreement", "Rank correlations as printed", "agreement.csv"),
        Printed("differences", "Class differences as printed", "class-differences.csv"),
        Printed("loadings", "Figures 4 to 8 as printed", "figures-4-8.csv"),
    ],
)
