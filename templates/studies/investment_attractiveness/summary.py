"""The leaders, the blocks that count most, and the second opinion."""

from quantsheet.templates.kit import WHOLE, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_largest, at_smallest, count_where, heading, largest, smallest
from quantsheet.templates.studies import ranking_blocks as shared

SCORES = shared.score_bars("Overall scores", "Index, from 0 to 100")

_BLOCKS, _WEIGHTS = "out_block_weights[Block]", "out_block_weights[Weight]"

FACTS = {
    **shared.ranking_facts("out_overall"),
    **shared.SAME_GROUP,
    "class_a": count_where('out_index[Class]="A"'),
    "class_f": count_where('out_index[Class]="F"'),
    "blocks": f"ROWS({_BLOCKS})",
    "heaviest": at_largest(_BLOCKS, _WEIGHTS),
    "most_weight": largest(_WEIGHTS),
    "lightest": at_smallest(_BLOCKS, _WEIGHTS),
    "least_weight": smallest(_WEIGHTS),
    "rho": shared.of_pair("Spearman"),
    "profiled": "in_district",
    **{f"latent_{number}": heading("out_latents", number + 1) for number in range(1, 6)},
}

SUMMARY = Summary(
    answer=[
        shared.first_and_last("an index", ".1f"),
        "Class A, a standard deviation or more above the mean, holds {class_a:# object}; class F, more than one below "
        "it, holds {class_f}.",
        Sentence(
            "Of the {blocks} blocks, {heaviest:label} counts most ({most_weight:.1%}) and {lightest:label} least "
            "({least_weight:.1%}).",
            "fact_most_weight-fact_least_weight>0.001",
            "The index has {blocks:# block}, with {most_weight:.1%} of the weight each.",
        ),
        "The PLS model's ranking has a Spearman correlation of {rho:.2f} with the index, and puts {same_group:.0%} of "
        "the objects in the same class.",
    ],
    figures=[
        *shared.extreme_figures("0.0"),
        KeyFigure("In class A", "class_a", WHOLE, "of {objects} objects"),
        KeyFigure("Rank correlation", "rho", "0.00", "of the index with the PLS model"),
        KeyFigure("In the same class", "same_group", "0%", "by both methods"),
    ],
    chart=SCORES,
    assumed=[
        Sentence(
            "As in the paper, a block's weight is its correlation with the index, which favours blocks that resemble "
            "the others; the option weights changes that.",
            'in_weights="iterated"',
        ),
        Sentence(
            "The PLS model's errors come from blindfolding, as in the paper. They are far smaller than sampling "
            "errors, so its 2s rule is no test of significance.",
            "COUNTA(in_paths)>0",
        ),
        Sentence(
            "The input structure has no directions, so more counts as better in every variable.",
            "AND(COUNTA(in_structure)>0,COLUMNS(in_structure)<3)",
        ),
    ],
    title="An index of themed blocks",
)
