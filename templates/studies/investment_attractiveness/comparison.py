"""The index set against the PLS model."""

from dataclasses import replace

from quantsheet.templates.kit import DECIMAL_4, PERCENT, Cells, Chart, Columns, Result, Sheet, When
from quantsheet.templates.kit.phrases import inner_cells
from quantsheet.templates.studies import ranking_blocks as shared

DEPENDENT = "out_equation[Stone-Geisser, To]"

_CLASSES = {"Index": "out_index[Class]", "PLS": "out_latent_classes[Group name]"}
_GROUPINGS = "out_classes_index,out_classes_pls"
_SAME_DISTRICTS = When("ROWS(out_latents)=ROWS(out_index)", "Off: blanks leave the PLS model with fewer districts.")
_COMMON_BLOCKS = When(
    "SUMPRODUCT(1*ISNUMBER(MATCH(out_block_weights[Block],out_latents[#headings],0)))>0",
    "Off: no latent has the name of a block.",
)


def _block_ranks(scores: str) -> Result:
    formula = f'RANK_SCORES(TABLE_COLUMNS(out_{scores},out_common[Block]),"ties=average")'
    return shared.working(f"{scores}_ranks", "Ranks by block", formula, "both")


def _block_spearman() -> str:
    """Column by column, Pearson's correlation of the two tables of ranks."""
    a, b = (f"({inner_cells(f'out_{scores}_ranks')}-ROWS(out_index)/2)" for scores in ("index", "latents"))
    ab, aa, bb = (f"MMULT(TRANSPOSE({x}*{y}),SIGN(out_index[Rank]))" for x, y in ((a, b), (a, a), (b, b)))
    return f"{ab}/SQRT({aa}*{bb})"


COMPARISON_WORKINGS = [
    shared.pairs("out_both"),
    Columns(
        "both",
        "The two scores",
        {"Object": "out_index[#labels]", "Index": "out_index[Overall]", "PLS": "out_latent_classes[Score]"},
        when=_SAME_DISTRICTS,
    ),
    *(
        Columns(
            f"classes_{name.lower()}", "Classes", {"Object": classes.partition("[")[0] + "[#labels]", name: classes}
        )
        for name, classes in _CLASSES.items()
    ),
    replace(
        shared.working(
            "common", "Blocks that have a latent", 'TABLE_ROWS(out_block_weights,"Block",out_latents[#headings])'
        ),
        when=_COMMON_BLOCKS,
    ),
]

COMPARISON = [
    Sheet(
        "Comparison",
        "Do the two methods agree?",
        [
            Cells(
                "spearman",
                "The index against the dependent latent",
                [["Score", "Spearman"], ["Overall", f"={shared.of_pair('Spearman')}"]],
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
                {"Block": "out_common[Block]", "Spearman": _block_spearman()},
                formats={"Spearman": DECIMAL_4},
            ),
            Result(
                "differences",
                "Classes lower by PLS",
                f'GROUP_AGREEMENT({_GROUPINGS},"differences")',
                "rows",
                formats={"Share": PERCENT},
                reported=False,
                quiet=True,
            ),
        ],
        when=_SAME_DISTRICTS,
    ),
    shared.group_moves_sheet(_GROUPINGS, "the index", "PLS"),
    *(
        Sheet(name, title, [_block_ranks(scores)], when=_SAME_DISTRICTS, workings=True)
        for scores, name, title in (
            ("index", "Block ranks", "Ranks in the blocks"),
            ("latents", "Latent ranks", "Ranks in the latents"),
        )
    ),
]
