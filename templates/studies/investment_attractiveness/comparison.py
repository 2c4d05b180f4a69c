"""The index set against the PLS model."""

from quantsheet.templates.kit import DECIMAL_4, PERCENT, Cells, Chart, Columns, Result, Sheet, When
from quantsheet.templates.studies import ranking_blocks as shared

DEPENDENT = "out_equation[Stone-Geisser, To]"

_CLASSES = {"Index": "out_index[Class]", "PLS": "out_latent_classes[Group name]"}
_GROUPINGS = 'TABLE_COLUMNS(out_index,"Class"),TABLE_COLUMNS(out_latent_classes,"Group name")'
_SAME_DISTRICTS = When("ROWS(out_latents)=ROWS(out_index)", "Off: blanks leave the PLS model with fewer districts.")
_COMMON_BLOCKS = When(
    "SUMPRODUCT(1*ISNUMBER(MATCH(out_block_weights[Block],out_latents[#headings],0)))>0",
    "Off: no latent has the name of a block.",
)


def _spearman(index_columns: str, latent_columns: str) -> str:
    """Column by column, the mean product of the standardised ranks."""
    products = "*".join(
        f'TABLE_VALUES(NORMALIZE(RANK_SCORES(TABLE_COLUMNS({scores},{columns}),"ties=average"),"max","zscore"))'
        for scores, columns in (("out_index", index_columns), ("out_latents", latent_columns))
    )
    return f"MMULT(TRANSPOSE({products}),SIGN(out_index[Rank]))/(ROWS(out_index)-1)"


COMPARISON = [
    Sheet(
        "Comparison",
        "Do the two methods agree?",
        [
            Cells(
                "spearman",
                "The index against the dependent latent",
                [["Score", "Spearman"], ["Overall", "=SUM(" + _spearman('"Overall"', DEPENDENT) + ")"]],
                formats={"Spearman": DECIMAL_4},
            ),
            Cells(
                "class_counts",
                "Districts per class",
                [
                    ["Class", *_CLASSES],
                    *(
                        [letter, *(f'=SUMPRODUCT(1*({classes}="{letter}"))' for classes in _CLASSES.values())]
                        for letter in "ABCDEF"
                    ),
                ],
            ),
            Chart("Figures 2 and 3. Classes", "column", "out_class_counts", "Class", "Districts"),
            Chart("Figure 9. Differences", "column", ["out_differences[Count]"], "Classes lower by PLS", "Districts"),
            Columns(
                "block_spearman",
                "Each block against its latent",
                {
                    "Block": 'TABLE_VALUES(TABLE_ROWS(out_block_weights,"Block",out_latents[#headings]),1)',
                    "Spearman": _spearman("out_block_spearman[Block]", "out_block_spearman[Block]"),
                },
                formats={"Spearman": DECIMAL_4},
                when=_COMMON_BLOCKS,
            ),
            Result(
                "differences",
                "Classes lower by PLS",
                f'GROUP_AGREEMENT({_GROUPINGS},"differences")',
                "rows",
                formats={"Share": PERCENT},
            ),
        ],
        when=_SAME_DISTRICTS,
    ),
    shared.group_moves_sheet(_GROUPINGS, "the index", "PLS"),
]
