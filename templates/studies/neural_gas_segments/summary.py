"""The segments, what marks them, and whether another run finds them too."""

from quantsheet.templates.kit import DECIMAL_2, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_largest, heading, largest, smallest
from quantsheet.templates.studies.cluster_blocks import NUMBERS_ARE_CHOSEN, contrast_facts, separation_facts

DRAWN = range(1, 6)  # the components whose edges the chart shows

MAP = Chart(
    "Respondents and the network's edges",
    "scatter",
    [
        Series("out_map_rows[y]", "out_map_rows[x]", name="Respondents"),
        *(
            Series(
                f"out_map_edges_{each}[y]",
                f"out_map_edges_{each}[x]",
                name=f"Part {each}{{no_part_{each}: (none)|}}",
                look="line",
            )
            for each in DRAWN
        ),
    ],
    "First principal component",
    "Second principal component",
)

_SIZES = "out_tree[Size]"

FACTS = {
    **{f"no_part_{each}": f"COUNT(out_map_edges_{each}[y])=0" for each in DRAWN},
    **separation_facts("out_quality"),
    **contrast_facts("out_by_segment"),
    "respondents": f"SUM({_SIZES})",
    "segments": "ROWS(out_tree)-1",
    "largest": f"{largest(_SIZES)}/fact_respondents",
    "smallest": f"{smallest(_SIZES)}/fact_respondents",
    "question": heading("out_tree", 4),
    "answer": at_largest("out_tree[4]", _SIZES),
    "answer_share": at_largest("out_tree[5]", _SIZES),
    "reseeded": "out_next_seed[Adjusted Rand index, Value]",
    "k_means": "out_k_means[Adjusted Rand index, Value]",
    "stable": "fact_reseeded>0.8",
}

SUMMARY = Summary(
    answer=[
        Sentence(
            "The {respondents} respondents are put into {segments} segments; the largest holds {largest:.0%} of them "
            "and the smallest {smallest:.0%}.",
            "fact_segments>1",
            "All {respondents} respondents are in one segment.",
        ),
        Sentence(
            "The largest segment has no typical answer to {question:label}.",
            'fact_answer="mixed"',
            "In the largest segment, {answer_share:.0%} answer “{answer:label}” to {question:label}.",
        ),
        "Of the rated items, {contrast:label} divides the segments most: its mean is {high} in segment {high_group} "
        "and {low} in segment {low_group}.",
        Sentence(
            "The segments are {separated} separated (mean silhouette {silhouette:.2f}), and another random seed gives "
            "{stable:much the same|other} ones (adjusted Rand index {reseeded:.2f}, where 1 is the same grouping).",
            "fact_segments>1",
        ),
    ],
    figures=[
        KeyFigure("Segments", "segments", "0", "of {respondents} respondents"),
        KeyFigure("Largest segment", "largest", "0%", "of the respondents"),
        KeyFigure("Separation", "silhouette", DECIMAL_2, "mean silhouette"),
        KeyFigure("Agreement with another seed", "reseeded", DECIMAL_2, "adjusted Rand index"),
        KeyFigure("Agreement with k-means", "k_means", DECIMAL_2, "adjusted Rand index"),
    ],
    chart=MAP,
    assumed=["Every question in the survey is clustered on; reversed items are not recoded.", NUMBERS_ARE_CHOSEN],
    title="Segments among a survey's respondents",
)
